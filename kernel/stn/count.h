/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Counts, for every bit of a line, on how many lines of a frame it differs from FR. */
#ifndef SEGCOM_COUNT_H
#define SEGCOM_COUNT_H

#include "scan/plan.h"

/* A count is a byte. */
#define SEGCOM_COUNT_MAX_LINES	255
/* Fewer lines take as long as so many. */
#define SEGCOM_COUNT_BLOCK_LINES 15

/**
 * struct segcom_counter - the place to count in
 * @raster: of the frames
 * @words: 32-bit words that hold the pixels of a line
 * @sums: the counts, as segcom_count_index() finds them
 * @block: a few lines, aligned
 */
struct segcom_counter {
	struct segcom_raster raster;
	u32 words;
	u32 *sums, *block;
};

/* The memory that serves any raster of so many @clocks a line. */
size_t segcom_counter_size(u32 clocks);
void segcom_counter_init(struct segcom_counter *counter, void *memory,
			 const struct segcom_raster *raster, u32 clocks);

/* Where among the bytes of &segcom_counter.sums a position within a line has its count. */
u32 segcom_count_index(const struct segcom_counter *counter, u32 position);

/* Counts @count lines, from @line on and @stride apart. */
void segcom_count_lines(struct segcom_counter *counter, const unsigned long *frame,
			const unsigned long *fr, u32 line, u32 stride, u32 count);

#endif
