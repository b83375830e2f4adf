/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The chips' truth tables and the bias ladder that they choose from. */
#ifndef SEGCOM_VIRTUAL_LADDER_H
#define SEGCOM_VIRTUAL_LADDER_H

#include "panel/panel.h"

enum segcom_tap { SEGCOM_V0, SEGCOM_V1, SEGCOM_V2, SEGCOM_V3, SEGCOM_V4, SEGCOM_V5 };

/* The taps by [FR][latched bit]. */
struct segcom_truth_table {
	enum segcom_tap segment[2][2];
	enum segcom_tap common[2][2];
	enum segcom_tap blanked;
};

const struct segcom_truth_table *segcom_ladder_truth_table(const struct segcom_panel *panel);
/* The height of @tap above V5 in steps, a step being VLCD / @bias. */
int segcom_ladder_steps(enum segcom_tap tap, u32 bias);

#endif
