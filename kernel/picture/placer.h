/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Puts the bytes of a row of the glass at their places in a line. */
#ifndef SEGCOM_PLACER_H
#define SEGCOM_PLACER_H

#include "base/port.h"

/**
 * struct segcom_placer_run - columns that go in groups, as a shift clock takes them
 * @column: the first
 * @end: the one after the last
 * @width: of a group, 4 or 8; its columns go to places side by side
 * @reversed: those places descend
 * @step: from the places of one group to those of the next
 */
struct segcom_placer_run {
	u16 column, end;
	u8 width;
	bool reversed;
	s32 step;
};

/**
 * struct segcom_placer - the order of one scan's columns
 * @place: for each column
 * @run: in the order of their columns. Any column that is in none is placed by itself.
 * @runs: how many
 */
struct segcom_placer {
	u32 *place;
	struct segcom_placer_run *run;
	u32 runs;
};

/* The least and the greatest place that was written. */
struct segcom_placed {
	u32 least, most;
};

/* Takes so much @memory. Fill in @placer->place, and then have the runs found. */
size_t segcom_placer_size(u32 columns);
void segcom_placer_init(struct segcom_placer *placer, void *memory, u32 columns);
void segcom_placer_find_runs(struct segcom_placer *placer, u32 columns);

/* Places the columns from @from up to @to; @row begins with column 0. */
struct segcom_placed segcom_placer_put(const struct segcom_placer *placer, u8 *line, const u8 *row,
				       u32 from, u32 to);

#endif
