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
#include "../core/tft.h"
#include "bitbang.h"

u32 segcom_bitbang_writes(const struct segcom_bitbang_host *host, u32 ns)
{
	return max(DIV_ROUND_UP(ns, host->fastest_ns), 1U);
}

/* Sets the time of a line whose worst case takes so many @writes. */
int segcom_bitbang_pace(struct segcom_bitbang *bb, const struct segcom_panel *panel, u32 refresh_hz,
			u32 least_ns, u64 writes, struct segcom_error *err)
{
	const struct segcom_bitbang_host *host = bb->host;
	u32 lines = bb->plan.raster.lines;
	u64 line_ns = div_u64((writes * host->typical_ns + host->wake_ns) * 100, host->share);

	line_ns = max_t(u64, line_ns, max_t(u32, NSEC_PER_SEC / refresh_hz / lines, least_ns));
	bb->plan.xck_ns = (bb->high + bb->low) * host->typical_ns;
	bb->plan.line_ns = min_t(u64, line_ns, U32_MAX);
	bb->plan.frame_ns = line_ns * lines;

	return segcom_plan_check(&bb->plan, panel, "the speed of the GPIOs is the limit", err);
}

int segcom_bitbang_plan(struct segcom_bitbang *bb, const struct segcom_panel *panel,
			u32 refresh_hz, struct segcom_bitbang_host *host, struct segcom_error *err)
{
	u32 lines = segcom_frame_lines(panel, 0, 0), lines_used = 0, period;
	struct segcom_timing t;

	if (panel->tft)
		return segcom_bitbang_plan_tft(bb, panel, refresh_hz, host, err);

	segcom_panel_timing(panel, &t);
	*bb = (struct segcom_bitbang){
		.host = host,
		.clocks = panel->clocks,
		.has_fr = !panel->module_fr,
		.high = segcom_bitbang_writes(host, max(t.xck_high, t.setup)),
		.low = segcom_bitbang_writes(host, max(t.xck_low, t.hold)),
		.before = segcom_bitbang_writes(host, max(t.lp_before, t.unblank)),
		.latch = segcom_bitbang_writes(host, t.lp_high),
		.after = segcom_bitbang_writes(host, t.lp_after),
		.rest = segcom_bitbang_writes(host, t.line),
		.fr_late = !panel->module_fr && t.fr_window && host->typical_ns > t.fr_window,
	};
	period = segcom_bitbang_writes(host, t.xck_period);
	if (period > bb->high + bb->low)
		bb->low = period - bb->high;

	for (u32 c = 0; c < panel->segment_chains; c++)
		for (u32 i = 0; i < panel->segments[c].width; i++, lines_used++)
			bb->used |= BIT(panel->segments[c].data_line[i]);

	segcom_raster_plain(&bb->plan.raster, panel, lines, 1);

	/*
	 * A line may come out a quarter short after a late one, and must keep its
	 * limit even so. The three are FLM up and down, and FR.
	 */
	return segcom_bitbang_pace(bb, panel, refresh_hz, 2 * t.line,
				   (u64)bb->clocks * (lines_used + bb->high + bb->low) +
				   bb->before + bb->latch + bb->after + 3, err);
}

/* Catching up after a late line would make the following ones short. */
void segcom_bitbang_next_line(struct segcom_bitbang *bb, u64 now_ns)
{
	if (!bb->due_ns || now_ns > bb->due_ns + bb->plan.line_ns / 4) {
		bb->late_lines += !!bb->due_ns;
		bb->due_ns = now_ns;
	}
	bb->due_ns += bb->plan.line_ns;
	bb->lines++;
}

void segcom_bitbang_repeat(const struct segcom_bitbang *bb, u32 pin, bool level, u32 times)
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

	segcom_bitbang_repeat(bb, SEGCOM_BITBANG_XCK, true, bb->high);
	segcom_bitbang_repeat(bb, SEGCOM_BITBANG_XCK, false, bb->low);
}

static bool line_fr(struct segcom_bitbang *bb, const struct segcom_control *control, u32 line,
		    u64 now_ns)
{
	struct segcom_ledger *ledger = &bb->host->ledger;
	bool meant = segcom_bit_get(control->fr, line), fr = meant;

	if (!bb->has_fr)
		return false;

	segcom_ledger_close(ledger, bb->plan.line_ns, now_ns);
	if (control->lit)
		fr = segcom_ledger_open(ledger, line, meant);
	bb->inverted_lines += fr != meant;

	return fr;
}

static void latch(struct segcom_bitbang *bb, const struct segcom_control *control, u32 line)
{
	struct segcom_bitbang_host *host = bb->host;
	u64 now_ns;
	bool fr;

	change(bb, SEGCOM_BITBANG_FLM, &bb->flm, control->marker && !line);
	segcom_bitbang_repeat(bb, SEGCOM_BITBANG_LP, false, bb->before);

	now_ns = host->wait(host, bb->due_ns);
	fr = line_fr(bb, control, line, now_ns);
	host->atomic(host, true);
	segcom_bitbang_repeat(bb, SEGCOM_BITBANG_LP, true, bb->latch);
	host->write(host, SEGCOM_BITBANG_LP, false);
	change(bb, SEGCOM_BITBANG_FR, &bb->fr, fr);
	host->atomic(host, false);
	segcom_bitbang_repeat(bb, SEGCOM_BITBANG_LP, false, bb->after - 1);
	segcom_bitbang_next_line(bb, now_ns);
}

void segcom_bitbang_frame(struct segcom_bitbang *bb, struct segcom_frame *frame,
			  const struct segcom_control *control)
{
	const struct segcom_raster *raster = &bb->plan.raster;
	const unsigned long *words = frame->words;

	if (raster->tft.slots) {
		segcom_tft_stamp(raster, frame, control);
		segcom_bitbang_frame_tft(bb, words);
		return;
	}

	for (u32 line = 0; line < raster->lines; line++) {
		u32 bit = line * raster->pitch;

		for (u32 clock = 0; clock < bb->clocks; clock++, bit += raster->stride)
			shift(bb, words[bit / BITS_PER_LONG] >> bit % BITS_PER_LONG & bb->used);
		latch(bb, control, line);
	}
}

void segcom_bitbang_park(struct segcom_bitbang *bb)
{
	static const struct segcom_control all_low;

	if (!bb->due_ns)
		return;
	if (bb->plan.raster.tft.slots) {
		segcom_bitbang_park_tft(bb);
		return;
	}

	for (u32 clock = 0; clock < bb->clocks; clock++)
		shift(bb, 0);
	latch(bb, &all_low, 0);
	segcom_bitbang_repeat(bb, SEGCOM_BITBANG_LP, false, bb->rest);
	memset(&bb->host->ledger, 0, sizeof(bb->host->ledger));
	bb->due_ns = 0;
}
