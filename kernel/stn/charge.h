/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The charge on STN glass, as a sum for each column and each row. A pixel's
 * charge is its column's plus its row's.
 *
 * A *distance* is how far a pixel's charge can be from any value that it has had
 * in the last 2 s, or a little longer. Its DC is the distance over that time.
 */
#ifndef SEGCOM_CHARGE_H
#define SEGCOM_CHARGE_H

#include "stn/count.h"
#include "stn/dc-limit.h"

/* After so long, nothing of the past is left in a distance. */
#define SEGCOM_CHARGE_MEMORY_NS	(3 * SEGCOM_DC_WINDOW_NS / 2)

struct segcom_range {
	s32 low, high;
};

/* What a frame adds: @total in the end, and on the way from @least to @total - @least. */
struct segcom_frame_charge {
	s32 total, least;
};

/**
 * struct segcom_sum - the charge of a column or a row
 * @before: as the frame on the glass began, and so after each pair of it
 * @shown: that frame
 * @next: the one that was counted last
 * @all: where the charge has been, in this second and the two before
 * @recent: in this second
 * @earlier: in the one before
 * @index: a column's, among the counter's bytes
 */
struct segcom_sum {
	s32 before;
	struct segcom_frame_charge shown, next;
	struct segcom_range all, recent, earlier;
	u32 index;
};

/* The sums for columns, or for rows. A distance is the worst column's plus the worst row's. */
struct segcom_sums {
	struct segcom_sum *sum;
	u32 count;
};

enum { SEGCOM_COLUMN_SUMS, SEGCOM_ROW_SUMS, SEGCOM_SUM_KINDS };

/**
 * struct segcom_charge - lasts from probe to unbind, through all plans
 * @panel: the panel
 * @budget: under the present plan
 * @counter: counts the columns' bits
 * @sums: the columns come once for each phase of a module's counter. The rows are those up
 *	to a flip of FR: every other row has had the same as one of them, or the opposite.
 * @columns: in each phase
 * @next_rows: how many of those rows the next frame has
 * @second_ns: when the present second began
 * @fr: room for a frame's pattern
 */
struct segcom_charge {
	const struct segcom_panel *panel;
	struct segcom_dc_budget budget;
	struct segcom_counter counter;
	struct segcom_sums sums[SEGCOM_SUM_KINDS];
	u32 columns, next_rows;
	u64 second_ns;
	unsigned long fr[SEGCOM_FR_WORDS];
};

/* The first plan needs so much zeroed memory besides, and every later one the same. */
size_t segcom_charge_size(const struct segcom_panel *panel);
void segcom_charge_plan(struct segcom_charge *charge, void *memory,
			const struct segcom_panel *panel, const struct segcom_plan *plan);

/* Forgets what is old enough. Returns how many seconds have ended, or 3 if more have. */
u32 segcom_charge_age(struct segcom_charge *charge, u64 now_ns);

/* Works out the next frame. @frame is NULL if the glass is not driven. */
void segcom_charge_count(struct segcom_charge *charge, const unsigned long *frame,
			 const struct segcom_fr *fr, bool odd);

/* Of a frame that is shown once. */
struct segcom_frame_end {
	s32 distance;
	s32 reach;	/* the furthest that it has taken a pixel's charge from where that began */
};

/* With @once, the frame on the glass is shown an odd number of times; else in pairs. */
s32 segcom_charge_distance_in_next(const struct segcom_charge *charge, bool once);
struct segcom_frame_end segcom_charge_show_next(struct segcom_charge *charge, bool once);

/* The distance as the frame on the glass ends, in all and for each kind of sum. */
s32 segcom_charge_distance(const struct segcom_charge *charge, bool once, s32 *by_kind);

/* The frame on the glass has been shown for so much of a frame more, or less. */
void segcom_charge_skew(struct segcom_charge *charge, s32 by_256ths);
/* Each kind of sum has moved by up to so much, either way. */
void segcom_charge_widen(struct segcom_charge *charge, const s32 *by_kind);
/* On dark glass: any column may go on as any other, or as its opposite; and so may rows. */
void segcom_charge_mix(struct segcom_charge *charge);
/* Nothing is known any more but that the distances are these at most, as any frame ends. */
void segcom_charge_assume(struct segcom_charge *charge, const s32 *by_kind);

#endif
