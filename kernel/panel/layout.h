/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which output of which chip each row and column of the glass is on. */
#ifndef SEGCOM_LAYOUT_H
#define SEGCOM_LAYOUT_H

#include "panel/panel.h"

/**
 * struct segcom_output_place - a chip's output that is bonded to the glass
 * @chain: its chain
 * @reg: its chip's place in the chain
 * @pixel: its row or column
 * @scan: its scan
 * @when: a row: the line that selects it, from FLM on; a column: the clock that fills it
 * @nth: a column: its place among the outputs that this clock fills
 * @reverse: a column: its chip fills from the highest output down
 */
struct segcom_output_place {
	const struct segcom_chain *chain;
	u32 reg;
	u32 pixel;
	u32 scan;
	u32 when;
	u32 nth;
	bool reverse;
};

/* The host data line that fills a column of STN glass. The highest pin carries the first output. */
static inline u32 segcom_place_data_line(const struct segcom_output_place *place)
{
	return place->chain->data_line[place->chain->width - 1 - place->nth];
}

/* Any result but 0 ends the walk, which then returns -EINVAL. */
typedef int segcom_visit_fn(void *context, const struct segcom_output_place *place);

int segcom_layout_rows(const struct segcom_wiring *wiring, segcom_visit_fn *visit, void *context);
int segcom_layout_columns(const struct segcom_wiring *wiring, u32 scan, segcom_visit_fn *visit,
			  void *context);
u32 segcom_chain_clocks(const struct segcom_wiring *wiring, const struct segcom_chain *chain);

#endif
