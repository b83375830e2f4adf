/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How much DC a scan puts on the glass before it cancels, and how to stay below the limit. */
#ifndef SEGCOM_BALANCE_H
#define SEGCOM_BALANCE_H

#include "gray.h"
#include "scan.h"

/* Without a VLCD, the glass is taken to be usual: an off pixel sees this, RMS. */
#define SEGCOM_THRESHOLD_MV	2100

#define SEGCOM_BALANCE_PHASES	(BIT(SEGCOM_MAX_GRAY_BITS) - 1)
#define SEGCOM_BALANCE_FRAMES	(2 * SEGCOM_BALANCE_PHASES)

static_assert(SEGCOM_COUNTER_FRAMES <= SEGCOM_BALANCE_FRAMES, "a counter's frames must fit too");

/**
 * struct segcom_balance - what a choice needs for a moment, and a stack has no room for
 * @undriven: for each frame, the charge of a column that is never driven
 * @sums: for each frame, what driving all rows up to a phase adds to that
 */
struct segcom_balance {
	s16 undriven[SEGCOM_BALANCE_FRAMES];
	s16 sums[SEGCOM_BALANCE_FRAMES][SEGCOM_BALANCE_PHASES + 1];
};

int segcom_balance_check(const struct segcom_plan *plan, const struct segcom_panel *panel,
			 struct segcom_error *err);
struct segcom_rhythm segcom_balance_choose(struct segcom_balance *work,
					   const struct segcom_panel *panel,
					   const struct segcom_plan *plan, u32 levels,
					   u32 fr_lines);

#endif
