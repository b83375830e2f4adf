/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The glass as it was last lit, with time to settle: RMS over one period of the last frames. */
#ifndef SEGCOM_VIRTUAL_SETTLED_H
#define SEGCOM_VIRTUAL_SETTLED_H

#include "sim/virtual/crystal.h"
#include "sim/virtual/glass.h"

/* The longest gray period, with every frame shown twice; finding it takes the hashes of two. */
#define SEGCOM_SETTLED_FRAMES	(2 * 63)
#define SEGCOM_SETTLED_HASHES	(2 * SEGCOM_SETTLED_FRAMES + 1)

/* A row's pixels are kept as codes: 0 is undriven, 1 is @least, and each further adds @step. */
struct segcom_settled_row {
	float least, step;
};

struct segcom_vsettled {
	const struct segcom_panel *panel;
	u64 count;		/* frames kept so far; the rings hold the last of them */
	bool whole;		/* what kind they are */
	u32 broken;		/* frames in a row that were not whole */
	struct segcom_vframe frame[SEGCOM_SETTLED_HASHES];
	struct segcom_settled_row *rows;
	u8 *codes;
};

void segcom_vsettled_init(struct segcom_vsettled *settled, const struct segcom_panel *panel);
void segcom_vsettled_free(struct segcom_vsettled *settled);
void segcom_vsettled_add(struct segcom_vsettled *settled, const struct segcom_vframe *frame);
void segcom_vsettled_view(const struct segcom_vsettled *settled,
			  const struct segcom_crystal *crystal, struct segcom_view *view);
/* The frames that the last pattern takes, or 0 if the trace does not show a whole one. */
u32 segcom_vsettled_period(const struct segcom_vsettled *settled);
/* The frame @age before the last, and the energies of one of its rows. */
const struct segcom_vframe *segcom_vsettled_frame(const struct segcom_vsettled *settled, u32 age);
void segcom_vsettled_row(const struct segcom_vsettled *settled, u32 age, u32 row, float *energy);

#endif
