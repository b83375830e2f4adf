/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The functions behind the table of operations for STN glass. */
#ifndef SEGCOM_STN_H
#define SEGCOM_STN_H

#include "panel/glass.h"
#include "picture/tone.h"

/* balance.c */
extern const struct segcom_balance_ops segcom_stn_balance;

/* describe.c */
extern const char *const segcom_stn_properties[];
int segcom_stn_read_data_lines(struct segcom_wiring *wiring, const struct segcom_node *node,
			       struct segcom_chain *chain);
void segcom_stn_describe(struct segcom_panel *panel, const struct segcom_node *node);
u32 segcom_stn_default_fr_lines(u32 scan_lines);
int segcom_stn_check_fr_lines(const struct segcom_panel *panel, u32 fr_lines,
			      struct segcom_error *err);

/* tone.c */
void segcom_stn_build_tone(struct segcom_tone *tone, const struct segcom_panel *panel,
			   const struct segcom_tone_params *params);

#endif
