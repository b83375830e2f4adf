/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The squared voltage on every pixel, summed frame by frame. */
#ifndef SEGCOM_VIRTUAL_GLASS_H
#define SEGCOM_VIRTUAL_GLASS_H

#include "sim/virtual/electrodes.h"

/**
 * struct segcom_vframe - what the glass got from one first-line marker to the next
 * @start_ps: when it began
 * @length_ps: with the pause that belongs to it
 * @lines: LP pulses
 * @whole: every row had its turn
 * @followed: the next marker ended it, so @length_ps and @lines are the scan's period
 * @hash: of the lines shown, the same for frames with the same picture
 * @energy: by [row][column], in squared ladder steps times ps
 * @off_energy: what a pixel of a typical row gets if it is off
 * @on_energy: and if it is on
 */
struct segcom_vframe {
	s64 start_ps, length_ps;
	u64 lines;
	bool whole, followed;
	u64 hash;
	float *energy;
	double off_energy, on_energy;
};

struct segcom_vglass;

typedef void segcom_vframe_fn(struct segcom_vglass *glass, const struct segcom_vframe *frame);

/**
 * struct segcom_vglass - the frame being scanned
 * @electrodes: what drives it
 * @panel: the description
 * @done: is given each frame in which the glass was driven
 * @frame: the one handed out
 * @base: by [scan][column], the energy of a pixel whose row is never selected
 * @extra: likewise, what it would have got on top if its row were always selected
 * @selected: by [row][column], the part of @extra that came while the row was selected. A row
 *	takes @extra off when it is selected and adds it when it is let go, so a line costs the
 *	same however many rows there are.
 * @open: the rows that have taken it off
 * @row_ps: how long each row has been selected
 * @sorted: room to find the median of that
 * @start_ps: when this frame began
 * @marked: a marker began it
 * @lines: LP pulses since
 * @lit_lines: the same when the glass was last driven
 * @driven_ps: how long it has been driven
 * @lit_until_ps: when it last was
 * @hash: of the lines so far
 * @period_ps: the length of the last whole frame that was followed
 * @shortest_row_ps: the least that a row was selected in the last whole frame
 */
struct segcom_vglass {
	const struct segcom_electrodes *electrodes;
	const struct segcom_panel *panel;
	segcom_vframe_fn *done;
	struct segcom_vframe frame;
	double *base, *extra, *selected;
	u8 *open;
	s64 *row_ps, *sorted;
	s64 start_ps;
	bool marked;
	u64 lines, lit_lines;
	s64 driven_ps, lit_until_ps;
	u64 hash;
	s64 period_ps, shortest_row_ps;
};

void segcom_vglass_init(struct segcom_vglass *glass, const struct segcom_panel *panel,
			const struct segcom_electrodes *electrodes, segcom_vframe_fn *done);
void segcom_vglass_free(struct segcom_vglass *glass);
/* The electrodes have been as they are from @from_ps to @to_ps. */
void segcom_vglass_hold(struct segcom_vglass *glass, s64 from_ps, s64 to_ps);
/* LP falls; @marker if it brings in a first-line marker. */
void segcom_vglass_line(struct segcom_vglass *glass, s64 time_ps, bool marker);
/* The frame so far, or NULL if nothing has been driven in it. */
const struct segcom_vframe *segcom_vglass_peek(struct segcom_vglass *glass);
void segcom_vglass_end(struct segcom_vglass *glass);

#endif
