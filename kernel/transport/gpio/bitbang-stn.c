// SPDX-License-Identifier: GPL-2.0-or-later
/* Writes a frame for STN glass to the GPIOs: data on XCK, then LP on a deadline. */

#include "base/bits.h"
#include "stn/dc-limit.h"
#include "stn/frame-length.h"
#include "transport/gpio/bitbang.h"

static int segcom_bitbang_plan_stn(struct segcom_bitbang *bb, const struct segcom_panel *panel,
				   u32 refresh_hz, struct segcom_error *err)
{
	const struct segcom_bitbang_host *host = bb->host;
	struct segcom_timing t;
	u32 period;

	segcom_chips_timing(&panel->wiring, panel->supplies.vdd_uv, &t);
	bb->clocks = panel->wiring.clocks;
	bb->used = panel->wiring.used_lines;
	bb->has_fr = !panel->scan.module_fr;
	bb->high = segcom_bitbang_writes(host, max(t.xck_high, t.setup));
	bb->low = segcom_bitbang_writes(host, max(t.xck_low, t.hold));
	bb->before = segcom_bitbang_writes(host, max(t.lp_before, t.unblank));
	bb->latch = segcom_bitbang_writes(host, t.lp_high);
	bb->after = segcom_bitbang_writes(host, t.lp_after);
	bb->rest = segcom_bitbang_writes(host, t.line);
	bb->fr_late = bb->has_fr && t.fr_window && host->typical_ns > t.fr_window;
	period = segcom_bitbang_writes(host, t.xck_period);
	if (period > bb->high + bb->low)
		bb->low = period - bb->high;

	segcom_raster_plain(&bb->plan.raster, &panel->wiring, segcom_frame_lines(panel, 0, 0), 1);

	/*
	 * A line may come out a quarter short after a late one, and must keep its
	 * limit even so. The + 3 is two writes of FLM and one of FR.
	 */
	segcom_bitbang_set_rate(bb, refresh_hz, 2 * t.line,
				(u64)bb->clocks * (hweight32(bb->used) + bb->high + bb->low) +
				bb->before + bb->latch + bb->after + 3);

	return segcom_stn_plan_check(&bb->plan, panel, SEGCOM_BITBANG_LIMIT, err);
}

static void change(const struct segcom_bitbang *bb, u32 pin, bool *now, bool level)
{
	if (*now != level)
		bb->host->write(bb->host, pin, level);
	*now = level;
}

static void shift(struct segcom_bitbang *bb, u32 clock, u32 data)
{
	bb->host->late.shifted[clock] = data;
	for (unsigned long left = bb->data ^ data; left; left &= left - 1)
		bb->host->write(bb->host, __ffs(left), data & left & -left);
	bb->data = data;

	segcom_bitbang_repeat(bb, SEGCOM_BITBANG_XCK, true, bb->high);
	segcom_bitbang_repeat(bb, SEGCOM_BITBANG_XCK, false, bb->low);
}

static bool line_fr(struct segcom_bitbang *bb, const struct segcom_control *control, u32 line,
		    s32 pull_ns, u64 now_ns)
{
	struct segcom_late_lines *late = &bb->host->late;
	bool meant = segcom_bit_get(control->fr, line), fr = meant;

	if (!bb->has_fr)
		return false;

	segcom_late_lines_end(late, bb->plan.line_ns, now_ns);
	if (control->lit)
		fr = segcom_late_lines_begin(late, line, meant, pull_ns);
	bb->inverted_lines += fr != meant;

	return fr;
}

static void latch(struct segcom_bitbang *bb, const struct segcom_control *control, u32 line)
{
	struct segcom_bitbang_host *host = bb->host;
	s32 pull_ns = segcom_late_lines_pull(&host->late);
	u64 now_ns;
	bool fr;

	change(bb, SEGCOM_BITBANG_FLM, &bb->flm, control->marker && !line);
	segcom_bitbang_repeat(bb, SEGCOM_BITBANG_LP, false, bb->before);

	now_ns = host->wait(host, bb->due_ns);
	fr = line_fr(bb, control, line, pull_ns, now_ns);
	host->atomic(host, true);
	segcom_bitbang_repeat(bb, SEGCOM_BITBANG_LP, true, bb->latch);
	host->write(host, SEGCOM_BITBANG_LP, false);
	change(bb, SEGCOM_BITBANG_FR, &bb->fr, fr);
	host->atomic(host, false);
	segcom_bitbang_repeat(bb, SEGCOM_BITBANG_LP, false, bb->after - 1);
	segcom_bitbang_next_line(bb, now_ns);
	segcom_late_lines_latched(&host->late);
}

static void segcom_bitbang_frame_stn(struct segcom_bitbang *bb, struct segcom_frame *frame,
				     const struct segcom_control *control)
{
	const struct segcom_raster *raster = &bb->plan.raster;
	const unsigned long *words = frame->words;

	for (u32 line = 0; line < raster->lines; line++) {
		u32 bit = line * raster->pitch;

		for (u32 clock = 0; clock < bb->clocks; clock++, bit += raster->stride)
			shift(bb, clock,
			      words[bit / BITS_PER_LONG] >> bit % BITS_PER_LONG & bb->used);
		latch(bb, control, line);
	}
}

static void segcom_bitbang_park_stn(struct segcom_bitbang *bb)
{
	static const struct segcom_control all_low;
	struct segcom_late_lines *late = &bb->host->late;

	for (u32 clock = 0; clock < bb->clocks; clock++)
		shift(bb, clock, 0);
	latch(bb, &all_low, 0);
	segcom_bitbang_repeat(bb, SEGCOM_BITBANG_LP, false, bb->rest);
	segcom_late_lines_init(late, late->wiring, late->row_ns);
}

const struct segcom_bitbang_format segcom_bitbang_stn = {
	.describe = segcom_gpio_describe_stn,
	.plan = segcom_bitbang_plan_stn,
	.frame = segcom_bitbang_frame_stn,
	.park = segcom_bitbang_park_stn,
};
