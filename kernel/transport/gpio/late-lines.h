/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The count of the DC that late lines of a GPIO scan have left on STN glass. */
#ifndef SEGCOM_LATE_LINES_H
#define SEGCOM_LATE_LINES_H

#include "panel/panel.h"

/**
 * struct segcom_late_lines - all zeros while nothing is scanned
 * @surplus_ns: for each line, how much more time it has had with FR high than its due
 * @worst_ns: the greatest of those in the last frame, for the count of charge
 * @growing_ns: the same for this frame, so far
 * @usual_ns: what most lines last; more than planned if the CPU has slowed down
 * @line: the line that is on the glass
 * @sign: its FR as 1 or -1, or 0 if it is not lit
 * @since_ns: when it began
 */
struct segcom_late_lines {
	s32 surplus_ns[SEGCOM_MAX_LINES];
	u32 worst_ns, growing_ns;
	u32 usual_ns;
	u32 line;
	s32 sign;
	u64 since_ns;
};

/* Ends the line on the glass, if there is one. */
void segcom_late_lines_end(struct segcom_late_lines *late, u32 planned_ns, u64 now_ns);
/* Begins a lit @line that is meant to have @fr, and returns the FR that it gets. */
bool segcom_late_lines_begin(struct segcom_late_lines *late, u32 line, bool fr);

#endif
