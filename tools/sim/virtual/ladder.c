// SPDX-License-Identifier: GPL-2.0-or-later

#include "sim/virtual/ladder.h"

/* Also the ST8016S's. Pin V12 is on V2 or V1, and V43 on V3 or V4, in segment or common mode. */
static const struct segcom_truth_table s6b0796 = {
	.segment = { { SEGCOM_V3, SEGCOM_V5 }, { SEGCOM_V2, SEGCOM_V0 } },
	.common = { { SEGCOM_V4, SEGCOM_V0 }, { SEGCOM_V1, SEGCOM_V5 } },
	.blanked = SEGCOM_V5,
};

/* The commons of these two have no datasheet here; the segments leave them only one choice. */
static const struct segcom_truth_table sed1640 = {
	.segment = { { SEGCOM_V3, SEGCOM_V5 }, { SEGCOM_V2, SEGCOM_V0 } },
	.common = { { SEGCOM_V4, SEGCOM_V0 }, { SEGCOM_V1, SEGCOM_V5 } },
	.blanked = SEGCOM_V0,
};

static const struct segcom_truth_table ks0786 = {
	.segment = { { SEGCOM_V2, SEGCOM_V0 }, { SEGCOM_V3, SEGCOM_V5 } },
	.common = { { SEGCOM_V1, SEGCOM_V5 }, { SEGCOM_V4, SEGCOM_V0 } },
	.blanked = SEGCOM_V0,
};

/* A description that mixes tables is refused, and generic chips follow the named ones. */
const struct segcom_truth_table *segcom_ladder_truth_table(const struct segcom_panel *panel)
{
	for (u32 i = 0; i < panel->wiring.chips; i++) {
		if (panel->wiring.chip[i].model == SEGCOM_SED1640)
			return &sed1640;
		if (panel->wiring.chip[i].model == SEGCOM_KS0786)
			return &ks0786;
	}

	return &s6b0796;
}

int segcom_ladder_steps(enum segcom_tap tap, u32 bias)
{
	return tap <= SEGCOM_V2 ? (int)bias - (int)tap : SEGCOM_V5 - (int)tap;
}
