// SPDX-License-Identifier: GPL-2.0-or-later

#include <err.h>

#include "bench/rig.h"
#include "stn/phase.h"
#include "stn/stn.h"
#include "lib/cli.h"
#include "panel/chips.h"
#include "transport/dpi/describe.h"
#include "transport/dpi/tools.h"
#include "harness/unit/plain-panel.h"

struct rig_heap rig_heap;
bool segcom_neon_allowed;

void *__wrap_malloc(size_t size)
{
	rig_heap.allocations++;

	return __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
	rig_heap.allocations++;

	return __real_calloc(count, size);
}

void *__wrap_realloc(void *old, size_t size)
{
	rig_heap.allocations++;

	return __real_realloc(old, size);
}

/* The heap only grows. */
void __wrap_free(void *piece)
{
}

void *segcom_zalloc(size_t count, size_t size)
{
	void *piece = (u8 *)rig_heap.words + rig_heap.used;

	rig_heap.allocations++;
	rig_heap.used += roundup(count * size, 64);
	if (rig_heap.used > sizeof(rig_heap.words))
		errx(1, "the rig's heap is too small");

	return piece;
}

static u32 any_clock(struct segcom_wire_host *host, u32 hz)
{
	return hz;
}

static void template(struct segcom_sim_bus *bus, unsigned long *words)
{
	segcom_wire_template(&container_of(bus, struct rig, bus)->wire, words);
}

static void write_control(struct segcom_sim_bus *bus, struct segcom_frame *frame,
			  const struct segcom_control *control)
{
	struct rig *rig = container_of(bus, struct rig, bus);

	segcom_wire_write_control(&rig->wire, frame, control);
}

static void send(struct segcom_sim_bus *bus, struct segcom_frame *frame,
		 const struct segcom_control *control)
{
	write_control(bus, frame, control);
	container_of(bus, struct rig, bus)->sent = frame;
	bus->now_ps += bus->plan->frame_ns * SEGCOM_PS_PER_NS;
}

static struct segcom_sim_bus *on_spi(struct rig *rig)
{
	struct segcom_wire_host host = {
		.clock = any_clock, .max_bytes = U32_MAX, .pause_ns = SEGCOM_WIRE_TYPICAL_PAUSE_NS,
	};
	struct segcom_error err = {};

	if (segcom_wire_plan(&rig->wire, &rig->panel, rig->panel.scan.refresh_hz, &host, &err))
		errx(1, "%s", err.text);
	/* As if SPI were fast enough for any size, so that no frame is a repeat. */
	rig->wire.plan.frame_ns = NSEC_PER_SEC / rig->panel.scan.refresh_hz;
	rig->wire.plan.line_ns = rig->wire.plan.frame_ns / rig->wire.plan.raster.lines;
	rig->bus = (struct segcom_sim_bus){
		.template = template, .prepare = write_control, .send = send,
		.plan = &rig->wire.plan,
	};

	return &rig->bus;
}

static struct segcom_sim_bus *tft_on_spi(struct rig *rig)
{
	struct segcom_wiring *wiring = &rig->panel.wiring;

	rig->panel.glass.kind = SEGCOM_GLASS_TFT;
	rig->panel.glass.subpixels = SEGCOM_RGB;
	rig->panel.tft.has_pol = true;
	wiring->chip[0].model = SEGCOM_GENERIC_GATE;
	wiring->chip[1].model = SEGCOM_LH168R;
	wiring->segments[0].width = 6;
	wiring->clocks = rig->panel.glass.columns / 6;

	return on_spi(rig);
}

/* The port plays the frame without the processor. */
static void pass_frame(struct segcom_sim_bus *bus)
{
	bus->now_ps += bus->plan->frame_ns * SEGCOM_PS_PER_NS;
}

static struct segcom_sim_bus *laptop_on_dpi(struct rig *rig)
{
	struct segcom_panel *panel = &rig->panel;
	struct segcom_wiring *wiring = &panel->wiring;
	const struct segcom_chip commons = wiring->chip[0], segments = wiring->chip[1];
	struct segcom_error err = {};
	struct segcom_sim_bus *bus;

	*wiring = (struct segcom_wiring){
		.chip = { commons, segments, segments }, .commons = { { .chips = 1 } },
		.chips = 3, .segment_chains = 2, .common_chains = 1, .scans = 2,
		.scan_lines = panel->glass.rows / 2, .data_lines = 16, .used_lines = 0xffff,
		.clocks = panel->glass.columns / 8,
	};
	wiring->chip[0].dual = true;
	for (u32 scan = 0; scan < 2; scan++) {
		wiring->segments[scan] = (struct segcom_chain){
			.first = 1 + scan, .chips = 1, .scan = scan, .width = 8
		};
		for (u32 line = 0; line < 8; line++)
			wiring->segments[scan].data_line[line] = 8 * scan + line;
	}
	panel->glass.subpixels = SEGCOM_RGB;
	panel->supplies.dispoff_gpio = true;
	panel->scan.risks_dc = false;
	panel->transport.type = &segcom_dpi_type;
	*segcom_dpi_config(panel) = (struct segcom_dpi_config){ 48, 16 };
	bus = segcom_sim_dpi_new(panel, 120, &(struct segcom_bus_options){}, &err);
	if (!bus)
		errx(1, "%s", err.text);
	bus->end_frame = pass_frame;

	return bus;
}

static void ignore_pins(struct segcom_sink *sink, u64 time_ps, u64 levels)
{
}

struct rig *rig_new(u32 width, u32 rows, u32 levels, const struct rig_options *options)
{
	struct segcom_tone_params params = { .levels = levels, .dither = options->dither };
	static struct segcom_sink nowhere = { ignore_pins };
	struct rig *rig = segcom_zalloc(1, sizeof(*rig));
	struct segcom_sim_bus *bus;
	u32 pixels = width * rows;

	plain_panel(&rig->panel, &segcom_spi_type, options->glass ? 3 * width : width, rows);
	rig->panel.glass.rotation = options->rotation;
	rig->panel.scan.fr_lines = segcom_stn_default_fr_lines(rows);
	bus = options->glass == RIG_LAPTOP ? laptop_on_dpi(rig) :
	      options->glass == RIG_TFT ? tft_on_spi(rig) : on_spi(rig);
	bus->sink = &nowhere;
	segcom_sim_driver_init(&rig->driver, &rig->panel, bus, &params);

	segcom_screen_size(&rig->panel.glass, &rig->screen.x2, &rig->screen.y2);
	rig->client = segcom_zalloc(pixels, sizeof(u32));
	/* In another format, the same bytes are noise too. */
	rig->source = (struct segcom_source){
		.bytes = (u8 *)rig->client, .pitch = rig->screen.x2 * 4, .format = options->format,
	};
	rig->plain = (struct plain){
		__ffs(levels), pixels,
		segcom_zalloc(pixels, 1), segcom_zalloc(pixels, 1), segcom_zalloc(pixels, 1),
	};

	return rig;
}

void rig_start(struct rig *rig)
{
	rig->driver.power.ops->scan(&rig->driver.power, true);
	/* From here on, each frame is drawn just before it is sent. */
	rig_frame(rig);
	rig_frame(rig);
}

u32 rig_random(struct rig *rig, u32 below)
{
	rig->seed = rig->seed * 1664525 + 1013904223;

	return (u64)rig->seed * below >> 32;
}

void rig_paint(struct rig *rig, const struct segcom_rect *rect, enum rig_paint paint)
{
	u32 top = BIT(rig->plain.bits) - 1;

	for (u32 y = rect->y1; y < rect->y2; y++) {
		for (u32 x = rect->x1; x < rect->x2; x++) {
			u32 at = y * rig->screen.x2 + x, value, level;

			do {
				value = paint == RIG_BLACK_WHITE ? 255 * rig_random(rig, 2) :
								   rig_random(rig, 256);
				level = rig->driver.tone.level[0][value];
			} while (paint == RIG_GRAY &&
				 (!level || level == top || level == rig->plain.level[at]));
			rig->client[at] = value * 0x010101;
			rig->plain.level[at] = level;
		}
	}
}

void rig_commit(struct rig *rig, const struct segcom_rect *rect)
{
	segcom_sim_driver_commit(&rig->driver, &rig->source, rect);
}

/* With any repeat of the frame before, which the count of charge may ask for. */
struct segcom_frame *rig_frame(struct rig *rig)
{
	const struct segcom_sequencer *seq = &rig->driver.sequencer;
	u32 repeats;

	do {
		repeats = seq->repeats;
		segcom_sim_driver_frame(&rig->driver);
	} while (seq->repeats != repeats);

	return rig->sent;
}

void rig_plain_seek(struct rig *rig, u32 frames)
{
	const struct plain *plain = &rig->plain;
	u32 columns = rig->panel.glass.columns;

	for (u32 at = 0; at < plain->pixels; at++)
		plain->sum[at] = segcom_phase(plain->bits, at % columns, at / columns);
	for (u32 i = 0; i <= frames % (BIT(plain->bits) - 1); i++)
		plain_step(plain);
}

void rig_compare(const struct rig *rig, const struct segcom_frame *frame)
{
	const struct segcom_stn_renderer *r = rig->driver.renderer;
	const u8 *bytes = (const u8 *)frame->words;
	u32 columns = rig->panel.glass.columns;

	for (u32 at = 0; at < rig->plain.pixels; at++) {
		u32 bit = r->row[at / columns].bit + r->columns[0].place[at % columns];

		if ((bytes[bit / 8] >> (7 - bit % 8) & 1) != rig->plain.out[at])
			errx(1, "pixel (%u, %u) differs from the plain modulator's in frame %u",
			     at % columns, at / columns, r->gray.frame);
	}
}
