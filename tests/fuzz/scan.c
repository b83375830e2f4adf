// SPDX-License-Identifier: GPL-2.0-or-later
/* The promise behind a description: if it is accepted and planned, its waveform does no harm. */

#include "fuzz.h"
#include "lib/cli.h"
#include "lib/fdt-tree.h"
#include "sim/driver.h"
#include "sim/virtual/tft.h"
#include "lib/panel-kind.h"
#include "transport/gpio/describe.h"
#include "transport/transports.h"

#define FRAMES		3
#define QUIET_PS	(10 * NSEC_PER_USEC * SEGCOM_PS_PER_NS)
/* Enough for 320x240 on every transport. */
#define MAX_STEPS	2000000
/* The most that a wait for VLCD lasts under a running scan. */
#define WAIT_FRAMES	4
/* STN glass is scanned for longer than DC is averaged, if that costs no more. */
#define LONG_STEPS	1000000
#define FRAME_STEPS	500
#define LONG_NS		(2200 * NSEC_PER_MSEC)
#define MAX_DOTS	100000
#define MAX_TRANSPORTS	8

static struct {
	u64 inputs, accepted, planned, long_scans, scanned[2][MAX_TRANSPORTS];
} tally;

static void print_tally(void)
{
	fprintf(stderr, "tally: %llu inputs, %llu accepted, %llu planned, %llu over 2 s; scanned",
		tally.inputs, tally.accepted, tally.planned, tally.long_scans);
	for (u32 tft = 0; tft < 2; tft++) {
		fputs(tft ? "; TFT:" : " STN:", stderr);
		for (u32 i = 0; segcom_transports[i]; i++)
			fprintf(stderr, "%s %llu %s", i ? "," : "", tally.scanned[tft][i],
				segcom_transports[i]->type->name);
	}
	fputc('\n', stderr);
}

static u32 chained_scans(const struct segcom_wiring *wiring)
{
	u32 count = 0;

	for (u32 c = 0; c < wiring->common_chains; c++)
		count += wiring->commons[c].chained;

	return count;
}

/* May be 0. Work is counted and not timed, so that an input does the same on every host. */
static u32 affordable_frames(const struct segcom_panel *panel, const struct segcom_sim_bus *bus)
{
	const struct segcom_plan *plan = bus->plan;
	/* The marker takes a frame to get through each chained scan, as it does in the flush. */
	u32 few = FRAMES + chained_scans(&panel->wiring);
	u64 lines = plan->raster.lines, frames = few + 1 + chained_scans(&panel->wiring);
	u64 steps = plan->raster.bits;

	if (panel->transport.type == &segcom_gpio_type)
		steps += lines * (plan->raster.tft.slots ?: panel->wiring.clocks) * plan->xck_ns /
			 SEGCOM_SIM_GPIO_NS;
	/* Each of a DPI port's samples is looked at, and its two buffers hold four frames. */
	steps += bus->bytes_held / sizeof(u32) / 4 / 8;
	steps += lines * (panel->glass.columns + panel->glass.rows) / 4;
	if (panel->supplies.dispoff == SEGCOM_DISPOFF_NONE)
		frames += 2 * WAIT_FRAMES;

	if (panel->glass.columns * panel->glass.rows > MAX_DOTS || frames * steps > MAX_STEPS)
		return 0;
	frames = few + LONG_NS / plan->frame_ns;
	if (!segcom_is_tft(panel) && frames * (steps + FRAME_STEPS) <= LONG_STEPS)
		return frames;

	return few;
}

/* The columns of the glass take turns: plain, in stripes that gather the most DC, and noise. */
static u8 shade(const struct segcom_panel *panel, u32 column, u32 row, u32 noise)
{
	u32 stripe = panel->scan.module_fr_lines ?: panel->scan.fr_lines ?: 1;
	u8 undriven = panel->glass.negative ? 0 : 255, gray = 188 + column / 8 * 23;
	const u8 kinds[] = {
		gray, noise >> 24, row / stripe % 2 * 255, row / stripe % 2 ? undriven : gray,
		row % 2 ? undriven : gray, (noise >> 31) * 255, 255, 0,
	};

	return kinds[column % ARRAY_SIZE(kinds)];
}

static void commit_picture(struct segcom_sim_driver *driver)
{
	struct segcom_source source = { .format = SEGCOM_R8 };
	bool turned = driver->panel->glass.rotation % 180;
	u32 height, noise = 1;
	u8 *bytes;

	segcom_screen_size(&driver->panel->glass, &source.pitch, &height);
	bytes = segcom_zalloc(source.pitch, height);
	for (u32 i = 0; i < source.pitch * height; i++) {
		u32 x = i % source.pitch, y = i / source.pitch;

		bytes[i] = shade(driver->panel, turned ? y : x, turned ? x : y, noise);
		noise = noise * 1664525 + 1013904223;
	}
	source.bytes = bytes;
	segcom_sim_driver_commit(driver, &source, NULL);
	free(bytes);
}

static void drive(const struct segcom_panel *panel, struct segcom_sim_bus *bus,
		  struct segcom_sink *sink)
{
	const struct segcom_tone_params params = { .levels = panel->scan.gray_levels };
	struct segcom_sim_driver driver;

	bus->sink = sink;
	bus->now_ps = QUIET_PS;
	sink->pins(sink, 0, 0);
	segcom_sim_driver_init(&driver, panel, bus, &params);
	commit_picture(&driver);
	segcom_fuzz_require(!segcom_power_up(&driver.power), "power-up fails");
	for (u32 left = affordable_frames(panel, bus); left; left--)
		segcom_sim_driver_frame(&driver);
	segcom_power_down(&driver.power);
	sink->pins(sink, bus->now_ps + QUIET_PS, bus->levels);
	segcom_sim_driver_release(&driver);
}

static void judge(const struct segcom_board *board, const struct segcom_virtual_summary *summary)
{
	const struct segcom_panel *panel = board->panel;
	bool clean = true;

	for (u32 i = 0; i < board->log.kinds; i++)
		clean &= panel->scan.risks_dc && !strcmp(board->log.list[i].symbol, "DC");
	if (!clean)
		segcom_violations_print(&board->log, panel, stderr);
	segcom_fuzz_require(clean, "an accepted description gives a violation");
	segcom_fuzz_require(summary->frames, "an accepted description lights no frame");
}

static void scan_stn(const struct segcom_panel *panel, struct segcom_sim_bus *bus)
{
	struct segcom_virtual *virt = segcom_virtual_new(panel, &(struct segcom_virtual_options){});

	drive(panel, bus, &virt->sink);
	segcom_virtual_end(virt);
	judge(&virt->board, &virt->summary);
	segcom_virtual_free(virt);
}

/*
 * On real glass VCOM and the lower references lie off centre, to cancel a kickback that the model
 * lacks. So it gets centred ones, and its DC rule judges the order of polarities.
 */
static void scan_tft(const struct segcom_panel *panel, struct segcom_sim_bus *bus)
{
	struct segcom_panel centred = *panel;
	struct segcom_vtft *tft;

	centred.gamma.vcom_uv = panel->vlcd.uv / 2;
	for (u32 i = 0; i < SEGCOM_REFERENCES / 2; i++)
		centred.gamma.reference_uv[SEGCOM_REFERENCES - 1 - i] =
			panel->vlcd.uv - panel->gamma.reference_uv[i];
	tft = segcom_vtft_new(&centred, &(struct segcom_virtual_options){});
	drive(panel, bus, &tft->sink);
	segcom_vtft_end(tft);
	judge(&tft->board, &tft->summary);
	segcom_vtft_free(tft);
}

void segcom_fuzz_scan(const void *fdt, size_t size)
{
	static struct segcom_panel panel;
	struct segcom_error err = {};
	struct segcom_sim_bus *bus;

	if (!tally.inputs++)
		atexit(print_tally);
	if (segcom_fuzz_refused(segcom_panel_from_fdt(&panel, fdt, size, "input", &err), &err))
		return;
	tally.accepted++;

	bus = segcom_sim_bus_new(&panel, panel.scan.refresh_hz, &(struct segcom_bus_options){},
				 &err);
	if (segcom_fuzz_refused(!bus, &err))
		return;
	tally.planned++;

	if (panel.supplies.dispoff == SEGCOM_DISPOFF_NONE) {
		u32 most_us = WAIT_FRAMES * bus->plan->frame_ns / NSEC_PER_USEC;

		panel.supplies.vlcd_on_delay_us = min(panel.supplies.vlcd_on_delay_us, most_us);
		panel.supplies.vlcd_off_delay_us = min(panel.supplies.vlcd_off_delay_us, most_us);
		panel.supplies.vlcd_off_delay_stated = true;
	}
	if (affordable_frames(&panel, bus)) {
		(segcom_is_tft(&panel) ? scan_tft : scan_stn)(&panel, bus);
		for (u32 i = 0; segcom_transports[i]; i++)
			tally.scanned[segcom_is_tft(&panel)][i] +=
				segcom_transports[i]->type == panel.transport.type;
		tally.long_scans += affordable_frames(&panel, bus) * bus->plan->frame_ns >
				    LONG_NS;
	}
	free(bus);
}
