// SPDX-License-Identifier: GPL-2.0-or-later
/* Writes a frame for STN glass to the GPIOs: data on XCK, then LP on a deadline. */

#include "base/bits.h"
#include "stn/dc-limit.h"
#include "stn/frame-length.h"
#include "stn/signals.h"
#include "transport/gpio/bitbang.h"

/* For the instructions between a deadline and its LP. */
#define LATCH_SLACK_NS	1000

static int segcom_bitbang_plan_stn(struct segcom_bitbang *bb, const struct segcom_panel *panel,
				   u32 refresh_hz, struct segcom_error *err)
{
	struct segcom_timing t;
	u32 period, others, latch_ns, lines = segcom_frame_lines(panel, 0, 0);
	u32 toggles = hweight32(panel->wiring.used_lines);
	u64 clock_ps, latch_ps;

	segcom_stn_timing(panel, &t);
	bb->clocks = panel->wiring.clocks;
	bb->used = panel->wiring.used_lines;
	bb->has_fr = !panel->scan.module_fr;
	bb->signals = panel->signals;
	bb->least_line_ns = t.line;
	bb->least_frame_ns = t.frame;
	bb->high = segcom_bitbang_writes(bb, max(t.xck_high, t.setup));
	bb->low = segcom_bitbang_writes(bb, max(t.xck_low, t.hold));
	bb->before = segcom_bitbang_writes(bb, max(max(t.lp_before, t.unblank), t.flm_lead));
	bb->latch = segcom_bitbang_writes(bb, t.lp_high);
	bb->after = segcom_bitbang_writes(bb, t.lp_after);
	bb->rest = segcom_bitbang_writes(bb, t.line);
	bb->fr_late = bb->has_fr && t.fr_window &&
		      bb->times.typical_ps > t.fr_window * SEGCOM_BITBANG_PS_PER_NS;
	/* Through banks, the data takes two writes of every period. */
	period = segcom_bitbang_writes(bb, t.xck_period);
	others = bb->high + (bb->host->banks.count ? 2 : 0);
	if (period > others + bb->low)
		bb->low = period - others;

	segcom_raster_plain(&bb->plan.raster, &panel->wiring, lines, 1);

	/* Other clocks put the bus twice a word. The + 3 is two writes of FLM and one of FR. */
	clock_ps = segcom_bitbang_clock_ps(bb, toggles);
	if (!segcom_clock_is_plain(&bb->signals))
		clock_ps += segcom_bitbang_clock_ps(bb, 1);
	latch_ps = (bb->latch + bb->after + 3ULL) * bb->times.typical_ps;
	if (segcom_early_lines(&bb->signals))
		latch_ps += (bb->latch + 2ULL * toggles + 4) * bb->times.typical_ps;
	latch_ns = LATCH_SLACK_NS + div_u64(latch_ps, SEGCOM_BITBANG_PS_PER_NS);
	segcom_bitbang_set_rate(bb, refresh_hz,
				max(DIV_ROUND_UP(t.frame + latch_ns, lines), t.line + latch_ns),
				bb->clocks * clock_ps + latch_ps +
				(u64)bb->before * bb->times.typical_ps);

	return segcom_stn_plan_check(&bb->plan, panel, SEGCOM_BITBANG_LIMIT, err);
}

static void put_lp(const struct segcom_bitbang *bb, bool active, u32 times)
{
	bool low = segcom_host_active_low(&bb->signals) & SEGCOM_SIGNAL_LP;

	segcom_bitbang_repeat(bb->host, SEGCOM_BITBANG_LP, active != low, times);
}

static void put_flm(struct segcom_bitbang *bb, bool active)
{
	bool low = segcom_host_active_low(&bb->signals) & SEGCOM_SIGNAL_FLM;

	segcom_bitbang_repeat(bb->host, SEGCOM_BITBANG_FLM, active != low, 1);
	bb->flm = active;
}

/* Pins are low while nothing is scanned, since VDD may be off. This takes them to rest. */
static void wake(struct segcom_bitbang *bb)
{
	if (!segcom_host_active_low(&bb->signals))
		return;
	put_flm(bb, false);
	segcom_bitbang_repeat(bb->host, SEGCOM_BITBANG_LP, false, bb->latch);
	put_lp(bb, false, bb->after + bb->rest);
}

static void shift_by_levels(struct segcom_bitbang *bb, const u32 *data)
{
	for (u32 half = 0; half < 2 * bb->clocks; half++) {
		struct segcom_clock_levels clocks = segcom_clock_levels(&bb->signals, half / 2,
									bb->clocks, half % 2);

		segcom_bitbang_put(bb, data[half / 2] | clocks.lines);
		segcom_bitbang_repeat(bb->host, SEGCOM_BITBANG_XCK, clocks.xck,
				      half % 2 ? bb->low : bb->high);
	}
	segcom_bitbang_repeat(bb->host, SEGCOM_BITBANG_XCK, false, 1);
}

static void shift_any(struct segcom_bitbang *bb, const u32 *data)
{
	for (const u32 *end = data + bb->clocks; data < end; data++) {
		segcom_bitbang_put(bb, *data);
		segcom_bitbang_repeat(bb->host, SEGCOM_BITBANG_XCK, true, bb->high);
		segcom_bitbang_repeat(bb->host, SEGCOM_BITBANG_XCK, false, bb->low);
	}
}

/* The same where all pins are in one bank, as on a Pi. This loop decides the refresh rate. */
static noinline void shift_by_bank(struct segcom_bitbang *bb, const u32 *data)
{
	struct segcom_gpio_banks *banks = &bb->host->banks;
	const struct segcom_gpio_line xck = banks->line[SEGCOM_BITBANG_XCK];
	const u32 high = bb->high, low = bb->low;

	for (const u32 *end = data + bb->clocks; data < end; data++) {
		segcom_gpio_bank_put(xck.bank, banks->bus_pins, *data);
		segcom_gpio_burst(xck.to[true], xck.bit, high);
		segcom_gpio_burst(xck.to[false], xck.bit, low);
	}
}

/* Sends the line that has been unpacked for the count of late lines. */
static void shift(struct segcom_bitbang *bb)
{
	if (!segcom_clock_is_plain(&bb->signals))
		shift_by_levels(bb, bb->host->late.shifted);
	else if (bb->host->banks.count == 1)
		shift_by_bank(bb, bb->host->late.shifted);
	else
		shift_any(bb, bb->host->late.shifted);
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

static void pulse(struct segcom_bitbang *bb)
{
	u32 early = segcom_early_lines(&bb->signals);

	if (early) {
		segcom_bitbang_put(bb, bb->bus | early);
		put_lp(bb, true, bb->latch);
		segcom_bitbang_put(bb, bb->bus & ~early);
	}
	put_lp(bb, true, bb->latch);
	put_lp(bb, false, 1);
}

static void latch(struct segcom_bitbang *bb, const struct segcom_control *control, u32 line)
{
	struct segcom_bitbang_host *host = bb->host;
	s32 pull_ns = segcom_late_lines_pull(&host->late);
	u64 now_ns;
	bool fr;

	if (bb->flm != (control->marker && !line))
		put_flm(bb, !bb->flm);
	put_lp(bb, false, bb->before);

	now_ns = host->wait(host, bb->due_ns);
	fr = line_fr(bb, control, line, pull_ns, now_ns);
	host->atomic(host, true);
	pulse(bb);
	if (fr != bb->fr)
		segcom_bitbang_repeat(host, SEGCOM_BITBANG_FR, fr, 1);
	bb->fr = fr;
	host->atomic(host, false);
	put_lp(bb, false, bb->after - 1);
	segcom_bitbang_next_line(bb, now_ns);
	/* A line may come out a quarter short after a late one, and must keep its limit. */
	if (bb->least_line_ns > bb->plan.line_ns / 2)
		bb->due_ns = max(bb->due_ns, host->wait(host, 0) + bb->least_line_ns);
	segcom_late_lines_latched(&host->late);
}

static void segcom_bitbang_frame_stn(struct segcom_bitbang *bb, struct segcom_frame *frame,
				     const struct segcom_control *control)
{
	const struct segcom_raster *raster = &bb->plan.raster;
	const u32 stride = raster->stride, used = bb->used;
	u64 earliest_ns = 0;

	if (!bb->due_ns)
		wake(bb);
	for (u32 line = 0; line < raster->lines; line++) {
		const u32 *words = (const u32 *)frame->words + line * (raster->pitch / 32);
		u32 *data = bb->host->late.shifted, *end = data + bb->clocks;

		for (u32 bit = 0; data < end; bit += stride)
			*data++ = words[bit / 32] >> bit % 32 & used;
		shift(bb);
		latch(bb, control, line);
		if (!line && bb->least_frame_ns)
			earliest_ns = bb->host->wait(bb->host, 0) + bb->least_frame_ns;
	}
	/* A frame that began late may not catch up at the cost of the module's highest refresh. */
	bb->due_ns = max(bb->due_ns, earliest_ns);
}

static void segcom_bitbang_park_stn(struct segcom_bitbang *bb)
{
	static const struct segcom_control all_low;
	struct segcom_late_lines *late = &bb->host->late;

	memset(late->shifted, 0, bb->clocks * sizeof(*late->shifted));
	shift(bb);
	latch(bb, &all_low, 0);
	put_lp(bb, false, bb->rest);
	if (segcom_host_active_low(&bb->signals)) {
		segcom_bitbang_repeat(bb->host, SEGCOM_BITBANG_FLM, false, bb->before);
		segcom_bitbang_repeat(bb->host, SEGCOM_BITBANG_LP, false, 1);
	}
	segcom_late_lines_init(late, late->wiring, late->row_ns);
}

const struct segcom_bitbang_format segcom_bitbang_stn = {
	.describe = segcom_gpio_describe_stn,
	.plan = segcom_bitbang_plan_stn,
	.frame = segcom_bitbang_frame_stn,
	.park = segcom_bitbang_park_stn,
};
