/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The first segcom panel on this machine, and its folder in sysfs. */
#ifndef SEGCOM_CTL_CARD_H
#define SEGCOM_CTL_CARD_H

#include "core/error.h"

#define SEGCOM_KNOB_BYTES	256

struct segcom_card {
	char folder[64];	/* of the knobs */
	char node[64];		/* in /dev/dri */
};

int segcom_card_find(struct segcom_card *card, struct segcom_error *err);
/* @text has SEGCOM_KNOB_BYTES, and ends with the knob's newline and a NUL. */
int segcom_card_get(const struct segcom_card *card, const char *knob, char *text,
		    struct segcom_error *err);
int segcom_card_set(const struct segcom_card *card, const char *knob, const char *text,
		    struct segcom_error *err);
/* Whether the display node has a property. @cell, unless NULL, gets its first number if so. */
bool segcom_card_property(const struct segcom_card *card, const char *name, u32 *cell);

#endif
