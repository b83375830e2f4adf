// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Adds up the charge of each column and each row from the frames that are sent.
 *
 * With FR as the sign, a column gets one bias step, VLCD / B, for each line on
 * which it is driven and minus one for any other. A row gets B - 1 steps while it
 * is selected. dc-limit.h has the unit.
 */

#include "base/bits.h"
#include "stn/charge.h"
#include "stn/frame-length.h"

#define SECOND_NS	(SEGCOM_DC_WINDOW_NS / 2)

static u32 most_sums(const struct segcom_panel *panel)
{
	return segcom_bus_columns(&panel->wiring) * segcom_dc_phases(panel) +
	       segcom_most_frame_lines(panel);
}

size_t segcom_charge_size(const struct segcom_panel *panel)
{
	return most_sums(panel) * sizeof(struct segcom_sum) +
	       segcom_counter_size(panel->wiring.clocks);
}

static struct segcom_range range_of(s32 start, struct segcom_frame_charge frame)
{
	return (struct segcom_range){ start + frame.least, start + frame.total - frame.least };
}

static struct segcom_range join(struct segcom_range a, struct segcom_range b)
{
	return (struct segcom_range){ min(a.low, b.low), max(a.high, b.high) };
}

static struct segcom_range widen(struct segcom_range range, s32 low, s32 high)
{
	return (struct segcom_range){ range.low + low, range.high + high };
}

static s32 reach(struct segcom_range range, s32 from)
{
	return max(from - range.low, range.high - from);
}

/* Sums count from here again, so they never overflow. */
static void next_second(struct segcom_sum *s)
{
	s->all = widen(join(s->earlier, s->recent), -s->before, -s->before);
	s->earlier = widen(s->recent, -s->before, -s->before);
	s->recent = range_of(0, s->shown);
	s->before = 0;
}

u32 segcom_charge_age(struct segcom_charge *charge, u64 now_ns)
{
	u32 seconds;

	for (seconds = 0; seconds < 3 && now_ns - charge->second_ns >= SECOND_NS; seconds++) {
		for (u32 kind = 0; kind < SEGCOM_SUM_KINDS; kind++)
			for (u32 i = 0; i < charge->sums[kind].count; i++)
				next_second(&charge->sums[kind].sum[i]);
		charge->second_ns += SECOND_NS;
	}
	if (now_ns - charge->second_ns >= SECOND_NS)
		charge->second_ns = now_ns;

	return seconds;
}

static void set_next(struct segcom_sums sums, s32 total, s32 least)
{
	for (struct segcom_sum *s = sums.sum; s < sums.sum + sums.count; s++)
		s->next = (struct segcom_frame_charge){ total, least };
}

/*
 * Within a part of the frame, the worst is that all lines of one sign come first.
 * The frame's repeat goes the same way backwards, so the bounds are made to suit both.
 */
static __always_inline void add_part(struct segcom_sums columns, const u8 *counts, s32 line_charge,
				     s32 whole, const bool first)
{
	for (struct segcom_sum *s = columns.sum; s < columns.sum + columns.count; s++) {
		s32 up = counts[s->index] * line_charge, down = up - whole, change = up + down;
		s32 total = first ? 0 : s->next.total;

		s->next.least = first ? down :
				min(s->next.least + min(change, 0), down + min(total, 0));
		s->next.total = total + change;
	}
}

static void count_in_parts(struct segcom_charge *charge, struct segcom_sums columns,
			   const unsigned long *frame)
{
	const u32 lines = charge->counter.raster.lines, most = charge->budget.part_lines;
	const u8 *counts = (const u8 *)charge->counter.sums;
	const s32 line_charge = charge->budget.line;

	for (u32 line = 0; line < lines; line += most) {
		const u32 part = min(lines - line, most);
		const s32 whole = part * line_charge;

		segcom_count_lines(&charge->counter, frame, charge->fr, line, 1, part);
		if (line)
			add_part(columns, counts, line_charge, whole, false);
		else
			add_part(columns, counts, line_charge, whole, true);
	}
}

/* Each further phase of a module's counter has the other sign on every nth line. */
static void count_phase(struct segcom_charge *charge, const unsigned long *frame, u32 phase)
{
	const u32 lines = charge->counter.raster.lines, n = charge->panel->scan.module_fr_lines;
	struct segcom_sum *first = charge->sums[SEGCOM_COLUMN_SUMS].sum;
	struct segcom_sum *sum = first + phase * charge->columns;
	const struct segcom_sum *from = sum - charge->columns;
	const u8 *counts = (const u8 *)charge->counter.sums;
	const s32 line_charge = charge->budget.line, whole = lines * line_charge;
	u32 line = phase - 1;

	do {
		s32 part = line < lines ? min_t(u32, DIV_ROUND_UP(lines - line, n),
						SEGCOM_COUNT_MAX_LINES) : 0;

		segcom_count_lines(&charge->counter, frame, charge->fr, line, n, part);
		for (u32 i = 0; i < charge->columns; i++) {
			s32 total = from[i].next.total -
				    2 * (2 * counts[first[i].index] - part) * line_charge;

			sum[i].next = (struct segcom_frame_charge){ total, (total - whole) / 2 };
		}
		from = sum;
		line += part * n;
	} while (line < lines);
}

void segcom_charge_count(struct segcom_charge *charge, const unsigned long *frame,
			 const struct segcom_fr *fr, bool odd)
{
	const struct segcom_dc_budget *budget = &charge->budget;
	struct segcom_sums columns = charge->sums[SEGCOM_COLUMN_SUMS];
	struct segcom_sums rows = charge->sums[SEGCOM_ROW_SUMS];
	const s32 row_charge = budget->row;

	if (!frame) {
		set_next(columns, 0, 0);
		set_next(rows, 0, 0);
		charge->next_rows = rows.count;
		return;
	}

	segcom_fr_levels(fr, odd, charge->fr);
	charge->next_rows = min(fr->run, fr->lines);
	for (u32 line = 0; line < charge->next_rows; line++) {
		s32 down = segcom_bit_get(charge->fr, line) ? -row_charge : 0;

		rows.sum[line].next = (struct segcom_frame_charge){ 2 * down + row_charge, down };
	}

	if (budget->blind) {
		set_next(columns, 0, -(s32)fr->lines * budget->line);
		return;
	}
	count_in_parts(charge, (struct segcom_sums){ columns.sum, charge->columns }, frame);
	for (u32 phase = 1; phase < segcom_dc_phases(charge->panel); phase++)
		count_phase(charge, frame, phase);
}

static void set_ranges(struct segcom_sums sums, s32 shown, s32 all, s32 recent, s32 earlier)
{
	for (struct segcom_sum *s = sums.sum; s < sums.sum + sums.count; s++) {
		s->before = 0;
		s->shown = (struct segcom_frame_charge){ 0, -shown };
		s->all = (struct segcom_range){ -all, all };
		s->recent = (struct segcom_range){ -recent, recent };
		s->earlier = (struct segcom_range){ -earlier, earlier };
	}
}

/* Makes @count sums of them, each with the worst past of any, as the frame on the glass ends. */
static void mix(struct segcom_sums *sums, u32 count, bool once)
{
	s32 all = 0, recent = 0, earlier = 0;

	for (struct segcom_sum *s = sums->sum; s < sums->sum + sums->count; s++) {
		s32 now = s->before + (once ? s->shown.total : 0);

		all = max(all, reach(s->all, now));
		recent = max(recent, reach(s->recent, now));
		earlier = max(earlier, reach(s->earlier, now));
	}
	sums->count = count;
	set_ranges(*sums, 0, all, recent, earlier);
}

void segcom_charge_plan(struct segcom_charge *charge, void *memory,
			const struct segcom_panel *panel, const struct segcom_plan *plan)
{
	const struct segcom_wiring *wiring = &panel->wiring;
	const struct segcom_raster *raster = &plan->raster;
	struct segcom_sums *columns = &charge->sums[SEGCOM_COLUMN_SUMS];
	struct segcom_sum *sum = memory;
	u32 count;

	charge->panel = panel;
	segcom_dc_budget(&charge->budget, panel, plan);
	charge->columns = segcom_bus_columns(wiring);
	count = charge->columns * segcom_dc_phases(panel);
	charge->sums[SEGCOM_ROW_SUMS].sum = sum + count;
	if (charge->budget.blind)
		count = 1;
	columns->sum = sum;
	if (columns->count != count)
		mix(columns, count, false);
	segcom_counter_init(&charge->counter, sum + most_sums(panel), raster, wiring->clocks);

	for (u32 clock = 0; clock < wiring->clocks; clock++)
		for (u32 line = 0; line < wiring->data_lines; line++)
			if (wiring->used_lines & BIT(line))
				sum++->index = segcom_count_index(&charge->counter,
								  clock * raster->stride +
								  raster->lane[line]);
}

void segcom_charge_mix(struct segcom_charge *charge)
{
	for (u32 kind = 0; kind < SEGCOM_SUM_KINDS; kind++)
		mix(&charge->sums[kind], charge->sums[kind].count, false);
}

static s32 distance_in_next(struct segcom_sums sums, bool once)
{
	s32 worst = 0;

	for (struct segcom_sum *s = sums.sum; s < sums.sum + sums.count; s++) {
		struct segcom_range next = range_of(s->before + once * s->shown.total, s->next);
		struct segcom_range all = join(s->all, next);

		worst = max(worst, max(next.high - all.low, all.high - next.low));
	}

	return worst;
}

s32 segcom_charge_distance_in_next(const struct segcom_charge *charge, bool once)
{
	s32 columns = distance_in_next(charge->sums[SEGCOM_COLUMN_SUMS], once);
	s32 by_kind[SEGCOM_SUM_KINDS];

	if (charge->next_rows == charge->sums[SEGCOM_ROW_SUMS].count)
		return columns + distance_in_next(charge->sums[SEGCOM_ROW_SUMS], once);
	segcom_charge_distance(charge, once, by_kind);

	return columns + by_kind[SEGCOM_ROW_SUMS] + charge->budget.row;
}

struct segcom_frame_end segcom_charge_show_next(struct segcom_charge *charge, bool once)
{
	struct segcom_frame_end result = {};

	if (charge->next_rows != charge->sums[SEGCOM_ROW_SUMS].count)
		mix(&charge->sums[SEGCOM_ROW_SUMS], charge->next_rows, once);

	for (u32 kind = 0; kind < SEGCOM_SUM_KINDS; kind++) {
		const struct segcom_sums sums = charge->sums[kind];
		s32 distance = 0, furthest = 0;

		for (struct segcom_sum *s = sums.sum; s < sums.sum + sums.count; s++) {
			const struct segcom_frame_charge frame = s->next;
			s32 before = s->before + (s->shown.total & -once);
			struct segcom_range range = range_of(before, frame);

			s->before = before;
			s->shown = frame;
			s->recent = join(s->recent, range);
			s->all = join(s->all, range);
			distance = max(distance, reach(s->all, before + frame.total));
			furthest = max(furthest, max(frame.total, 0) - frame.least);
		}
		result.distance += distance;
		result.reach += furthest;
	}

	return result;
}

s32 segcom_charge_distance(const struct segcom_charge *charge, bool once, s32 *by_kind)
{
	for (u32 kind = 0; kind < SEGCOM_SUM_KINDS; kind++) {
		const struct segcom_sums sums = charge->sums[kind];
		s32 worst = 0;

		for (struct segcom_sum *s = sums.sum; s < sums.sum + sums.count; s++)
			worst = max(worst, reach(s->all, s->before + (once ? s->shown.total : 0)));
		by_kind[kind] = worst;
	}

	return by_kind[SEGCOM_COLUMN_SUMS] + by_kind[SEGCOM_ROW_SUMS];
}

void segcom_charge_skew(struct segcom_charge *charge, s32 by_256ths)
{
	for (u32 kind = 0; kind < SEGCOM_SUM_KINDS; kind++) {
		const struct segcom_sums sums = charge->sums[kind];

		for (struct segcom_sum *s = sums.sum; s < sums.sum + sums.count; s++) {
			s->before += s->shown.total / 256 * by_256ths;
			s->recent = join(s->recent, range_of(s->before, s->shown));
			s->all = join(s->all, s->recent);
		}
	}
}

/* More than twice the limit tells nothing more, and might overflow. */
static struct segcom_range widen_within(struct segcom_range range, s32 by, s32 at, s32 limit)
{
	return (struct segcom_range){
		max(range.low - by, at - 2 * limit), min(range.high + by, at + 2 * limit)
	};
}

void segcom_charge_widen(struct segcom_charge *charge, const s32 *by_kind)
{
	s32 limit = charge->budget.limit;

	for (u32 kind = 0; kind < SEGCOM_SUM_KINDS; kind++) {
		const struct segcom_sums sums = charge->sums[kind];
		s32 by = min(by_kind[kind], limit);

		for (struct segcom_sum *s = sums.sum; s < sums.sum + sums.count; s++) {
			s->all = widen_within(s->all, by, s->before, limit);
			s->recent = widen_within(s->recent, by, s->before, limit);
			s->earlier = widen_within(s->earlier, by, s->before, limit);
		}
	}
}

void segcom_charge_assume(struct segcom_charge *charge, const s32 *by_kind)
{
	for (u32 kind = 0; kind < SEGCOM_SUM_KINDS; kind++) {
		s32 distance = by_kind[kind], row = charge->budget.row;
		s32 frame = kind == SEGCOM_ROW_SUMS ? row : charge->budget.frame - row;

		set_ranges(charge->sums[kind], min(distance, frame), distance, distance, distance);
	}
}
