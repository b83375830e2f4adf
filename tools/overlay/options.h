/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The command line of segcom-overlay. */
#ifndef SEGCOM_OVERLAY_OPTIONS_H
#define SEGCOM_OVERLAY_OPTIONS_H

#include "overlay/dacs.h"

/* Options that become properties of the display. */
enum segcom_setting { SEGCOM_SET_SPEED, SEGCOM_SET_REFRESH, SEGCOM_SET_ROTATION, SEGCOM_SETTINGS };

struct segcom_overlay_options {
	const struct segcom_board *board;
	const char *panel, *transport, *output, *root;
	const char *font, *fbcon_map;
	bool mainline, enable, list;
	bool hat, no_sensor, backlight, touch, dark_text;
	u32 setting[SEGCOM_SETTINGS];
	bool given[SEGCOM_SETTINGS];
	u32 gpio_ns;
	struct segcom_dac_wish dac;
};

/* Returns 0, or the exit status after it has said what is wrong. */
int segcom_overlay_options_read(struct segcom_overlay_options *asked, int argc, char **argv);

#endif
