/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds how a panel is really wired from what someone sees on it. There is no I/O here. */
#ifndef SEGCOM_CTL_WIRING_H
#define SEGCOM_CTL_WIRING_H

#include "base/error.h"
#include "panel/panel.h"
#include "lib/image.h"

/**
 * typedef segcom_wiring_ask_fn - shows a picture of the screen's size and puts a question
 *
 * Returns the answer, from 1 to @choices; 0 if none fits; or a negative value to stop.
 */
typedef int (*segcom_wiring_ask_fn)(void *context, const struct segcom_image *picture,
				    const char *question, u32 choices);

/**
 * struct segcom_inquiry - one inquiry
 * @loaded: the description that the driver is using
 * @ask: the user
 * @context: for @ask
 * @fixed: the result: a description that gives the right picture
 * @skipped: the result: how many checks could not be drawn on this panel
 */
struct segcom_inquiry {
	const struct segcom_panel *loaded;
	segcom_wiring_ask_fn ask;
	void *context;
	struct segcom_panel fixed;
	u32 skipped;
};

/* Returns -ECANCELED if @ask said to stop, and -EINVAL if the answers fit no wiring. */
int segcom_wiring_find(struct segcom_inquiry *wiring, struct segcom_error *err);
/* What differs, as device-tree source for the display node; empty if nothing. Free it. */
char *segcom_wiring_fix(const struct segcom_inquiry *wiring);

#endif
