/* SPDX-License-Identifier: GPL-2.0-or-later */
/* TFT glass: each pixel holds what it was charged to, and sees that less VCOM. */
#ifndef SEGCOM_VIRTUAL_TFT_GLASS_H
#define SEGCOM_VIRTUAL_TFT_GLASS_H

#include "sim/virtual/flicker.h"
#include "sim/virtual/lh168r.h"

struct segcom_tft_row {
	s64 followed_ps;	/* how far its pixels' response has been followed */
	u32 charges;		/* since VLS came on, up to 2 */
};

/**
 * struct segcom_tft_glass - the pixels
 * @board: for the time and the log
 * @volts: by level, what a pixel sees
 * @effect: by level, where the crystal settles
 * @last: by [row][column], the level of the last charge; it is kept when VLS goes off
 * @earlier: likewise, of the charge before
 * @present: likewise, the crystal's effect; NULL if nobody asks for an instant
 * @row: each row
 * @worst_volts: the greatest DC
 */
struct segcom_tft_glass {
	struct segcom_board *board;
	double volts[SEGCOM_LEVEL_NONE + 1];
	float effect[SEGCOM_LEVEL_NONE + 1];
	u16 *last, *earlier;
	float *present;
	struct segcom_tft_row *row;
	double worst_volts;
};

/* @follow: keep track of the crystal's response, for segcom_tft_glass_instant(). */
void segcom_tft_glass_init(struct segcom_tft_glass *glass, struct segcom_board *board, bool follow);
/* The gate of @row closes on these levels. */
void segcom_tft_glass_charge(struct segcom_tft_glass *glass, u32 row, const u16 *level);
/* VLS goes off, and VCOM with it. */
void segcom_tft_glass_drain(struct segcom_tft_glass *glass);
void segcom_tft_glass_instant(struct segcom_tft_glass *glass, s64 time_ps,
			      struct segcom_view *view);
void segcom_tft_glass_settled(const struct segcom_tft_glass *glass, struct segcom_view *view);
/* Returns false unless the last two charges of every pixel in @area had one code. */
bool segcom_tft_glass_flicker(const struct segcom_tft_glass *glass, double frame_ps,
			      const struct segcom_area *area, struct segcom_flicker *flicker);
void segcom_tft_glass_free(struct segcom_tft_glass *glass);

#endif
