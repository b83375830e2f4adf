/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The steps of segcom_panel_describe() that have files of their own. */
#ifndef SEGCOM_DESCRIBE_STEPS_H
#define SEGCOM_DESCRIBE_STEPS_H

#include "node.h"
#include "panel.h"

/* Reads the chains below @display, and works out the panel's size from them. */
int segcom_chains_read(struct segcom_panel *panel, const struct segcom_node *display);

/* After the other properties; on STN glass it only refuses what does not belong there. */
void segcom_tft_read(struct segcom_panel *panel, const struct segcom_node *display);
void segcom_pru_pins_read(struct segcom_panel *panel, const struct segcom_node *display);

/* Refuses what is well formed but would harm the chips or the glass. */
int segcom_ratings_check(const struct segcom_panel *panel, const struct segcom_node *display);

#endif
