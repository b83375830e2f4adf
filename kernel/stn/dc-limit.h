/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How much DC a scan puts on the glass before it cancels, and how to stay below the limit. */
#ifndef SEGCOM_DC_LIMIT_H
#define SEGCOM_DC_LIMIT_H

#include "scan/plan.h"
#include "stn/frame-length.h"

/* Without a VLCD, the glass is taken to be usual: an off pixel sees this, RMS. */
#define SEGCOM_THRESHOLD_MV	2100

#define SEGCOM_DC_PHASES	(BIT(SEGCOM_MAX_GRAY_BITS) - 1)
#define SEGCOM_DC_FRAMES	(2 * SEGCOM_DC_PHASES)

static_assert(SEGCOM_MODULE_FR_FRAMES <= SEGCOM_DC_FRAMES, "a counter's frames must fit too");

/**
 * struct segcom_dc_scratch - working memory of the prediction, too large for a stack
 * @undriven: for each frame, the charge of a column that is never driven
 * @sums: for each frame, what driving all rows up to a phase adds to that
 */
struct segcom_dc_scratch {
	s16 undriven[SEGCOM_DC_FRAMES];
	s16 sums[SEGCOM_DC_FRAMES][SEGCOM_DC_PHASES + 1];
};

/* segcom_plan_check(), and then refuses a scan on which even black and white would leave DC. */
int segcom_stn_plan_check(const struct segcom_plan *plan, const struct segcom_panel *panel,
			  const char *limit, struct segcom_error *err);
struct segcom_modulation segcom_stn_choose_modulation(void *scratch,
						      const struct segcom_panel *panel,
						      const struct segcom_plan *plan, u32 levels,
						      u32 fr_lines);

#endif
