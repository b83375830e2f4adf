/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What was tuned, as a text file. */
#ifndef SEGCOM_CTL_SETTINGS_H
#define SEGCOM_CTL_SETTINGS_H

#include "ctl/kms.h"

#define SEGCOM_SETTINGS_VERSION		1U
#define SEGCOM_SETTINGS_MAX_BYTES	(64 << 10)

struct segcom_settings {
	/* In the order of segcom_knobs[], as the driver prints them; empty if not given. */
	char knob[SEGCOM_KNOBS][SEGCOM_KNOB_BYTES];
	bool has_lut;	/* the file speaks of it, if only to say that there is none */
	struct segcom_lut lut;
};

/* Takes any bytes, and touches nothing. @path is for messages. */
int segcom_settings_parse(struct segcom_settings *settings, const void *bytes, size_t size,
			  const char *path, struct segcom_error *err);
void segcom_settings_print(const struct segcom_settings *settings, FILE *file);

/* A @path of NULL is the panel's own file in /etc/segcom. */
int segcom_settings_save(const struct segcom_card *card, const char *path,
			 struct segcom_error *err);

#endif
