/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The steps of segcom_panel_describe() that have files of their own. */
#ifndef SEGCOM_DESCRIBE_STEPS_H
#define SEGCOM_DESCRIBE_STEPS_H

#include "panel/node.h"
#include "panel/panel.h"

/* Reads the chains below @display. The kind and size of the glass follow from them. */
int segcom_chains_read(struct segcom_wiring *wiring, struct segcom_glass *glass,
		       const struct segcom_node *display);

/* Refuses what is well formed but would harm the chips or the glass. */
int segcom_ratings_check(const struct segcom_panel *panel, const struct segcom_node *display);

#endif
