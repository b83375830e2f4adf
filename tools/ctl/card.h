/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A segcom panel on this machine, and its folder in sysfs. */
#ifndef SEGCOM_CTL_CARD_H
#define SEGCOM_CTL_CARD_H

#include "panel/panel.h"
#include "ctl/system.h"

#define SEGCOM_KNOB_BYTES	256
#define SEGCOM_KNOBS		9

struct segcom_card {
	u32 number;			/* the N of cardN, which may change with each boot */
	char name[NAME_MAX - 15];	/* stable: the node's path, with dashes for slashes */
	char device[NAME_MAX + 1];	/* as the kernel log calls it */
	char folder[PATH_MAX];		/* of the knobs */
	char node[PATH_MAX];		/* in /dev/dri */
};

/* Every knob that some panel has. */
extern const char *const segcom_knobs[SEGCOM_KNOBS];
/* What --card said, or NULL. main() takes that option for every command. */
extern const char *segcom_card_wanted;

/* The one that was asked for, or else the only one. */
int segcom_card_find(struct segcom_card *card, struct segcom_error *err);
int segcom_card_describe(const struct segcom_card *card, struct segcom_panel *panel,
			 struct segcom_error *err);
bool segcom_card_has(const struct segcom_card *card, const char *knob);
/* @text has SEGCOM_KNOB_BYTES, and ends with the knob's newline and a NUL. */
int segcom_card_get(const struct segcom_card *card, const char *knob, char *text,
		    struct segcom_error *err);
/* A refusal has the driver's own reason, if the kernel log can be read. */
int segcom_card_set(const struct segcom_card *card, const char *knob, const char *text,
		    struct segcom_error *err);
/* Whether the display node has a property. @cell, unless NULL, gets its first number if so. */
bool segcom_card_property(const struct segcom_card *card, const char *name, u32 *cell);

#endif
