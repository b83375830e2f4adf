/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Test patterns, and what they are drawn with. A canvas has the screen's size. */
#ifndef SEGCOM_CTL_PATTERN_H
#define SEGCOM_CTL_PATTERN_H

#include "core/panel.h"
#include "lib/image.h"

#define SEGCOM_BLACK	0x000000
#define SEGCOM_WHITE	0xffffff

struct segcom_pattern {
	const char *name;
	void (*draw)(struct segcom_image *canvas, const struct segcom_panel *panel);
};

/* ramps, checker, crosstalk, edges, chips, white, black or gray; else NULL. */
const struct segcom_pattern *segcom_pattern_find(const char *name);

/* All of these clip. */
void segcom_canvas_fill(struct segcom_image *canvas, int x, int y, int width, int height, u32 rgb);
/* Likewise in the glass's own pixels, whatever the rotation. On colour glass x is column / 3. */
void segcom_canvas_fill_glass(struct segcom_image *canvas, const struct segcom_panel *panel, int x,
			      int y, int width, int height, u32 rgb);
/* Digits, '.', 'C', 'F' and 'S', black on white, around a pixel of the glass. */
void segcom_canvas_label(struct segcom_image *canvas, const struct segcom_panel *panel, int x,
			 int y, int scale, const char *text);

#endif
