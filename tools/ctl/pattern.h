/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Test patterns. */
#ifndef SEGCOM_CTL_PATTERN_H
#define SEGCOM_CTL_PATTERN_H

#include "ctl/canvas.h"

struct segcom_pattern {
	const char *name;
	void (*draw)(struct segcom_image *canvas, const struct segcom_panel *panel);
};

/* ramps, checker, crosstalk, edges, chips, white, black or gray; else NULL. */
const struct segcom_pattern *segcom_pattern_find(const char *name);

#endif
