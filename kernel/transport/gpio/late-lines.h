/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The count of the DC that late lines of a GPIO scan have left on STN glass. */
#ifndef SEGCOM_LATE_LINES_H
#define SEGCOM_LATE_LINES_H

#include "panel/panel.h"

/**
 * struct segcom_late_lines - the count
 * @wiring: the panel's
 * @row_ns: for each line, how much more time it has had with FR high than its due
 * @column_ns: the same for each column; time counts negative while it is not driven
 * @shifted: for each clock, the data of the line that comes next; the scan fills it in
 * @latched: the same for the line on the glass
 * @widest_ns: the greatest of @column_ns, either way
 * @worst_ns: the greatest of @row_ns in the last frame, for the count of charge
 * @growing_ns: the same for this frame, so far
 * @usual_ns: what most lines last; more than planned if the CPU has slowed down
 * @in_a_row: so many lines have lasted another time than that
 * @line: the line that is on the glass
 * @sign: its FR as 1 or -1, or 0 if it is not lit
 * @since_ns: when it began
 * @ended_ns: what the line before it has to add to its columns
 * @begun_ns: what it has to add itself, for being inverted
 */
struct segcom_late_lines {
	const struct segcom_wiring *wiring;
	s32 *row_ns, *column_ns;
	u32 *shifted, *latched;
	u32 widest_ns, worst_ns, growing_ns;
	u32 usual_ns, in_a_row;
	u32 line;
	s32 sign;
	u64 since_ns;
	s32 ended_ns, begun_ns;
};

size_t segcom_late_lines_size(const struct segcom_wiring *wiring);
/* Starts a count in so much @memory, which is then @late->row_ns. */
void segcom_late_lines_init(struct segcom_late_lines *late, const struct segcom_wiring *wiring,
			    void *memory);

/*
 * These come in this order for each line. The first and the last take time, and
 * so stay clear of the deadline for LP.
 */

/* By how much the columns would have the shifted line with FR low, in the mean. */
s32 segcom_late_lines_pull(const struct segcom_late_lines *late);
/* Ends the line on the glass, if there is one. */
void segcom_late_lines_end(struct segcom_late_lines *late, u32 planned_ns, u64 now_ns);
/* Begins a lit @line that is meant to have @fr, and returns the FR that it gets. */
bool segcom_late_lines_begin(struct segcom_late_lines *late, u32 line, bool fr, s32 pull_ns);
void segcom_late_lines_latched(struct segcom_late_lines *late);

#endif
