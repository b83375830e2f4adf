// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Makes up for the DC that late lines of a GPIO scan leave on STN glass.
 *
 * FR balances lines of equal length. One that is held up leaves a little DC on its
 * row and on every column, and hold-ups that keep step with the frames add up,
 * although each is too short for the stall watchdog and the hardware one. So a line gets
 * the other polarity whenever that brings its row and the columns nearer to even.
 * That costs no time, and leaves the RMS voltage, and so the picture, as it is.
 */

#include "transport/gpio/late-lines.h"

/* Longer delays count as this long, since a watchdog may have blanked the glass by then. */
#define MAX_LATE_NS	(2 * NSEC_PER_MSEC)
/* Inverting a line upsets its grays a little, so jitter is left to cancel itself or to fade. */
#define FADE_FRAMES	128
/* Columns take time to count, so they are not told of less than this fraction of a line. */
#define JITTER_PARTS	8
/* Nor of more late lines in a row than this: those come from a slower CPU, and are even. */
#define MAX_IN_A_ROW	4
/* usual_ns moves by at most this fraction of itself a line, so it tracks the median line time. */
#define USUAL_STEPS	256

size_t segcom_late_lines_size(const struct segcom_wiring *wiring)
{
	return (SEGCOM_MAX_LINES + segcom_bus_columns(wiring) + 2 * wiring->clocks) * sizeof(u32);
}

void segcom_late_lines_init(struct segcom_late_lines *late, const struct segcom_wiring *wiring,
			    void *memory)
{
	memset(memory, 0, segcom_late_lines_size(wiring));
	*late = (struct segcom_late_lines){ .wiring = wiring, .row_ns = memory };
	late->column_ns = late->row_ns + SEGCOM_MAX_LINES;
	late->shifted = (u32 *)late->column_ns + segcom_bus_columns(wiring);
	late->latched = late->shifted + wiring->clocks;
}

s32 segcom_late_lines_pull(const struct segcom_late_lines *late)
{
	const s32 *column_ns = late->column_ns;
	s64 sum = 0;

	/* One delay alone is not worth upsetting the grays of other lines. */
	if (late->widest_ns <= MAX_LATE_NS)
		return 0;

	for (u32 clock = 0; clock < late->wiring->clocks; clock++)
		for (u32 left = late->wiring->used_lines; left; left &= left - 1, column_ns++)
			sum += late->shifted[clock] & left & -left ? *column_ns : -*column_ns;

	return div_s64(sum, column_ns - late->column_ns);
}

void segcom_late_lines_end(struct segcom_late_lines *late, u32 planned_ns, u64 now_ns)
{
	s32 late_ns = min_t(s64, now_ns - late->since_ns - late->usual_ns, MAX_LATE_NS);
	s32 step_ns = late->usual_ns / USUAL_STEPS;

	late->row_ns[late->line] += late->sign * late_ns;
	late->growing_ns = max_t(u32, late->growing_ns, abs(late->row_ns[late->line]));
	late->in_a_row = (u32)abs(late_ns) > late->usual_ns / JITTER_PARTS ? late->in_a_row + 1 : 0;
	if (late->in_a_row && late->in_a_row <= MAX_IN_A_ROW)
		late->ended_ns = late->sign * late_ns;
	if (late->usual_ns)
		late->usual_ns += clamp_t(s32, late_ns, -step_ns, step_ns);
	else
		late->usual_ns = planned_ns;
	late->sign = 0;
	late->since_ns = now_ns;
}

bool segcom_late_lines_begin(struct segcom_late_lines *late, u32 line, bool fr, s32 pull_ns)
{
	s64 inversion_ns = 2LL * late->usual_ns;
	s32 *row_ns = &late->row_ns[line];
	s32 sign = fr ? 1 : -1;

	if (!line) {
		WRITE_ONCE(late->worst_ns, late->growing_ns);
		late->growing_ns = 0;
	}

	/* From here on, inverting lowers the row's square plus the columns' mean square. */
	*row_ns -= *row_ns / FADE_FRAMES;
	if (sign * ((s64)*row_ns + pull_ns) > inversion_ns) {
		sign = -sign;
		late->begun_ns = sign * inversion_ns;
		*row_ns += late->begun_ns;
	}
	late->line = line;
	late->sign = sign;

	return sign > 0;
}

static void add_to_columns(struct segcom_late_lines *late, bool fade)
{
	s32 *column_ns = late->column_ns;

	late->widest_ns = 0;
	for (u32 clock = 0; clock < late->wiring->clocks; clock++) {
		for (u32 left = late->wiring->used_lines; left; left &= left - 1, column_ns++) {
			u32 pin = left & -left;

			*column_ns -= fade ? *column_ns / FADE_FRAMES : 0;
			*column_ns += late->latched[clock] & pin ? late->ended_ns : -late->ended_ns;
			*column_ns += late->shifted[clock] & pin ? late->begun_ns : -late->begun_ns;
			late->widest_ns = max_t(u32, late->widest_ns, abs(*column_ns));
		}
	}
}

void segcom_late_lines_latched(struct segcom_late_lines *late)
{
	bool fade = late->sign && !late->line && late->widest_ns >= FADE_FRAMES;

	if (late->ended_ns || late->begun_ns || fade)
		add_to_columns(late, fade);
	late->ended_ns = 0;
	late->begun_ns = 0;
	swap(late->shifted, late->latched);
}
