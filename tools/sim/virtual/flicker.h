/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How visibly the glass flickers if the pattern of its last frames goes on for ever. */
#ifndef SEGCOM_VIRTUAL_FLICKER_H
#define SEGCOM_VIRTUAL_FLICKER_H

#include "sim/virtual/settled.h"

/* In pixels of the glass, so three columns each on colour glass. */
struct segcom_area {
	u32 x, y, width, height;
};

/* In multiples of the threshold of visibility. */
struct segcom_flicker_figure {
	double worst, mean;
};

struct segcom_flicker {
	struct segcom_flicker_figure pixel, patch;
};

/**
 * struct segcom_flicker_pattern - frames that repeat
 * @panel: the glass
 * @period: how many, 2 to SEGCOM_SETTLED_FRAMES
 * @frame_ps: their mean length
 * @choose_row: selects the row that @cycle is asked about
 * @cycle: gives the crystal's effect in each frame, once its cycle has closed
 */
struct segcom_flicker_pattern {
	const struct segcom_panel *panel;
	u32 period;
	double frame_ps;
	void (*choose_row)(struct segcom_flicker_pattern *pattern, u32 y);
	void (*cycle)(const struct segcom_flicker_pattern *pattern, u32 column, double *effect);
};

void segcom_flicker_of(struct segcom_flicker *flicker, struct segcom_flicker_pattern *pattern,
		       const struct segcom_area *area);
/* Returns false if no whole period of a pattern has been seen. @area must lie on the glass. */
bool segcom_flicker_measure(struct segcom_flicker *flicker, const struct segcom_vsettled *settled,
			    const struct segcom_crystal *crystal, const struct segcom_view *view,
			    const struct segcom_area *area);

#endif
