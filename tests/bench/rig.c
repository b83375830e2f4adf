// SPDX-License-Identifier: GPL-2.0-or-later

#include <err.h>

#include "bench/rig.h"
#include "stn/phase.h"
#include "stn/stn.h"
#include "lib/cli.h"
#include "harness/unit/plain-panel.h"

struct rig_heap rig_heap;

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

struct rig *rig_new(u32 columns, u32 rows, u32 levels)
{
	struct segcom_wire_host host = {
		.clock = any_clock, .max_bytes = U32_MAX, .pause_ns = SEGCOM_WIRE_TYPICAL_PAUSE_NS,
	};
	struct segcom_tone_params params = { .levels = levels };
	struct rig *rig = segcom_zalloc(1, sizeof(*rig));
	struct segcom_error err = {};
	u32 pixels = columns * rows;

	plain_panel(&rig->panel, &segcom_spi_type, columns, rows);
	rig->panel.scan.fr_lines = segcom_stn_default_fr_lines(rows);
	if (segcom_wire_plan(&rig->wire, &rig->panel, rig->panel.scan.refresh_hz, &host, &err))
		errx(1, "%ux%u cannot be scanned over SPI", columns, rows);
	/* As if SPI were fast enough for any size, so that no frame is a repeat. */
	rig->wire.plan.frame_ns = NSEC_PER_SEC / rig->panel.scan.refresh_hz;
	rig->wire.plan.line_ns = rig->wire.plan.frame_ns / rig->wire.plan.raster.lines;
	rig->bus = (struct segcom_sim_bus){
		.template = template, .prepare = write_control, .send = send,
		.plan = &rig->wire.plan,
	};
	segcom_sim_driver_init(&rig->driver, &rig->panel, &rig->bus, &params);

	rig->client = segcom_zalloc(pixels, sizeof(u32));
	rig->source = (struct segcom_source){
		.bytes = (u8 *)rig->client, .pitch = columns * 4, .format = SEGCOM_XRGB8888,
	};
	rig->screen = (struct segcom_rect){ 0, 0, columns, rows };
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
			u32 at = y * rig->panel.glass.columns + x, value, level;

			do {
				value = paint == RIG_BLACK_WHITE ? 255 * rig_random(rig, 2) :
								   rig_random(rig, 256);
				level = rig->driver.tone.drive[0][value] >> 8;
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
		u32 bit = r->row[at / columns].bit + r->column_bit[at % columns];

		if ((bytes[bit / 8] >> (7 - bit % 8) & 1) != rig->plain.out[at])
			errx(1, "pixel (%u, %u) differs from the plain modulator's in frame %u",
			     at % columns, at / columns, r->gray.frame);
	}
}
