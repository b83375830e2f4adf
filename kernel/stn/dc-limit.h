/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How much charge STN glass takes, in the terms of one plan. */
#ifndef SEGCOM_DC_LIMIT_H
#define SEGCOM_DC_LIMIT_H

#include "scan/plan.h"

/* The most DC that glass takes, as a mean over this time. */
#define SEGCOM_MAX_DC_MV	50
#define SEGCOM_DC_WINDOW_NS	(2ULL * NSEC_PER_SEC)

/* Without a VLCD, the glass is taken to be usual: an off pixel sees this, RMS. */
#define SEGCOM_THRESHOLD_MV	2100

/* The unit of charge is one bias step, VLCD / B, for so long. */
#define SEGCOM_CHARGE_NS	32

/**
 * struct segcom_dc_budget - charges under one plan, at the highest VLCD
 * @line: what a column gets from one line
 * @row: what a row gets from one frame
 * @frame: the most that a pixel's charge can range over in a frame and its repeat
 * @limit: the most that a pixel may gather; never less than @frame
 * @uncounted: the most that the uneven last line of a chained scan adds, unless it is paired
 * @part_lines: so many lines are counted at a time; their order is not looked at
 * @blind: each column is taken to get the worst, since a module's counter has too many
 *	phases to follow, or since no pair of frames can do harm
 * @paired: every frame is shown twice, for that reason or for the transport's
 * @strict: a frame that would exceed @limit can be, and is, kept off the glass
 * @bound_mv: the most DC that any pictures can leave; 0 if nothing is promised
 */
struct segcom_dc_budget {
	s32 line, row, frame;
	s32 limit, uncounted;
	u32 part_lines;
	bool blind, paired, strict;
	u32 bound_mv;
};

/* There is no charge, or it follows a counter that is not known. */
static inline bool segcom_charge_is_uncounted(const struct segcom_panel *panel)
{
	return panel->glass.electroluminescent ||
	       (panel->scan.module_fr && !panel->scan.module_fr_known);
}

/* What puts an undriven pixel of usual glass at its threshold. */
u32 segcom_usual_vlcd_uv(const struct segcom_panel *panel);

/* For how many phases of a module's counter each column's charge is followed. */
u32 segcom_dc_phases(const struct segcom_panel *panel);
void segcom_dc_budget(struct segcom_dc_budget *budget, const struct segcom_panel *panel,
		      const struct segcom_plan *plan);

/* segcom_plan_check(), and then refuses a scan of which a single frame is too much DC. */
int segcom_stn_plan_check(struct segcom_plan *plan, const struct segcom_panel *panel,
			  const char *limit, struct segcom_error *err);
struct segcom_modulation segcom_stn_choose_modulation(const struct segcom_panel *panel,
						      const struct segcom_plan *plan, u32 levels,
						      u32 fr_lines);

#endif
