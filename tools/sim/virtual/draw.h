/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From the crystal's state to a picture. */
#ifndef SEGCOM_VIRTUAL_DRAW_H
#define SEGCOM_VIRTUAL_DRAW_H

#include "lib/png-write.h"
#include "sim/virtual/crystal.h"

#define SEGCOM_DRAW_MAX_SCALE	32

struct segcom_drawing {
	struct segcom_png_source source;
	const struct segcom_panel *panel;
	const struct segcom_view *view;
	u32 scale;
};

/* Pixels across the glass. */
u32 segcom_draw_width(const struct segcom_panel *panel);
/* One pixel a pixel, with fully off and fully on at the ends of the sRGB scale. */
void segcom_draw_raw(struct segcom_drawing *drawing, const struct segcom_panel *panel,
		     const struct segcom_view *view);
/* As the panel looks. A @scale of 0 picks one. */
void segcom_draw_glass(struct segcom_drawing *drawing, const struct segcom_panel *panel,
		       const struct segcom_view *view, u32 scale);

#endif
