// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Every line gets the time that the worst one needs, and LP comes on a
 * deadline, so line times do not depend on the picture.
 *
 * The kernel has no delay below a microsecond on ARM, which is several XCK
 * periods. A short time is made by repeating a write instead: that also holds
 * when a bus queues the writes, which a delay in the CPU would not.
 */

#include "../core/bits.h"
#include "bitbang.h"

static u32 writes_for(const struct segcom_bitbang_host *host, u32 ns)
{
	return max(DIV_ROUND_UP(ns, host->fastest_ns), 1U);
}

static u64 worst_line_ns(const struct segcom_bitbang *bb, u32 lines_used)
{
	/* FLM up and down, and FR. */
	u64 writes = (u64)bb->clocks * (lines_used + bb->high + bb->low) +
		     bb->before + bb->latch + bb->after + 3;

	return div_u64((writes * bb->host->typical_ns + bb->host->wake_ns) * 100, bb->host->share);
}

int segcom_bitbang_plan(struct segcom_bitbang *bb, const struct segcom_panel *panel,
			u32 refresh_hz, struct segcom_bitbang_host *host, struct segcom_error *err)
{
	u32 lines = segcom_fr_frame_lines(panel, 0, 0), lines_used = 0, period;
	struct segcom_timing t;
	u64 line_ns;

	segcom_panel_timing(panel, &t);
	*bb = (struct segcom_bitbang){
		.host = host,
		.clocks = panel->clocks,
		.has_fr = !panel->module_fr,
		.high = writes_for(host, max(t.xck_high, t.setup)),
		.low = writes_for(host, max(t.xck_low, t.hold)),
		.before = writes_for(host, max(t.lp_before, t.unblank)),
		.latch = writes_for(host, t.lp_high),
		.after = writes_for(host, t.lp_after),
		.fr_late = !panel->module_fr && t.fr_window && host->typical_ns > t.fr_window,
	};
	period = writes_for(host, t.xck_period);
	if (period > bb->high + bb->low)
		bb->low = period - bb->high;

	for (u32 c = 0; c < panel->segment_chains; c++)
		for (u32 i = 0; i < panel->segments[c].width; i++, lines_used++)
			bb->used |= BIT(panel->segments[c].data_line[i]);

	/* A line may come out a quarter short after a late one, and must keep its limit even so. */
	line_ns = max_t(u32, NSEC_PER_SEC / refresh_hz / lines, 2 * t.line);
	line_ns = max(line_ns, worst_line_ns(bb, lines_used));

	segcom_raster_plain(&bb->plan.raster, panel, lines, 1);
	bb->plan.xck_ns = (bb->high + bb->low) * host->typical_ns;
	bb->plan.line_ns = min_t(u64, line_ns, U32_MAX);
	bb->plan.frame_ns = line_ns * lines;

	return segcom_plan_check(&bb->plan, panel, "the speed of the GPIOs is the limit", err);
}

static void repeat(const struct segcom_bitbang *bb, u32 pin, bool level, u32 times)
{
	while (times--)
		bb->host->write(bb->host, pin, level);
}

static void change(const struct segcom_bitbang *bb, u32 pin, bool *now, bool level)
{
	if (*now != level)
		bb->host->write(bb->host, pin, level);
	*now = level;
}

static void shift(struct segcom_bitbang *bb, u32 data)
{
	for (unsigned long left = bb->data ^ data; left; left &= left - 1)
		bb->host->write(bb->host, __ffs(left), data & left & -left);
	bb->data = data;

	repeat(bb, SEGCOM_BITBANG_XCK, true, bb->high);
	repeat(bb, SEGCOM_BITBANG_XCK, false, bb->low);
}

static void latch(struct segcom_bitbang *bb, bool flm, bool fr)
{
	struct segcom_bitbang_host *host = bb->host;
	u64 now_ns;

	change(bb, SEGCOM_BITBANG_FLM, &bb->flm, flm);
	repeat(bb, SEGCOM_BITBANG_LP, false, bb->before);

	now_ns = host->wait(host, bb->due_ns);
	host->atomic(host, true);
	repeat(bb, SEGCOM_BITBANG_LP, true, bb->latch);
	host->write(host, SEGCOM_BITBANG_LP, false);
	change(bb, SEGCOM_BITBANG_FR, &bb->fr, fr && bb->has_fr);
	host->atomic(host, false);
	repeat(bb, SEGCOM_BITBANG_LP, false, bb->after - 1);

	/* Catching up would make the following lines short as well. */
	if (!bb->due_ns || now_ns > bb->due_ns + bb->plan.line_ns / 4) {
		bb->late_lines += !!bb->due_ns;
		bb->due_ns = now_ns;
	}
	bb->due_ns += bb->plan.line_ns;
}

void segcom_bitbang_frame(struct segcom_bitbang *bb, const unsigned long *words,
			  const struct segcom_control *control)
{
	const struct segcom_raster *raster = &bb->plan.raster;

	for (u32 line = 0; line < raster->lines; line++) {
		u32 bit = line * raster->pitch;

		for (u32 clock = 0; clock < bb->clocks; clock++, bit += raster->stride)
			shift(bb, words[bit / BITS_PER_LONG] >> bit % BITS_PER_LONG & bb->used);
		latch(bb, control->marker && !line, segcom_bit_get(control->fr, line));
	}
}

void segcom_bitbang_park(struct segcom_bitbang *bb)
{
	if (!bb->due_ns)
		return;

	for (u32 clock = 0; clock < bb->clocks; clock++)
		shift(bb, 0);
	latch(bb, false, false);
	bb->due_ns = 0;
}
