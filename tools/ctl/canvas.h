/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A picture of the screen's size, and what draws on it. */
#ifndef SEGCOM_CTL_CANVAS_H
#define SEGCOM_CTL_CANVAS_H

#include "picture/pixels.h"
#include "lib/image.h"

#define SEGCOM_BLACK	0x000000
#define SEGCOM_WHITE	0xffffff

/* In pixels, whatever the rotation. */
/* Black. Its pixels are the caller's to free. */
void segcom_canvas_init(struct segcom_image *canvas, const struct segcom_panel *panel);
/* As a PNG. */
int segcom_canvas_save(const struct segcom_image *canvas, const char *path,
		       struct segcom_error *err);

/* All of these clip. */
void segcom_canvas_fill(struct segcom_image *canvas, int x, int y, int width, int height, u32 rgb);
/* Likewise in the glass's own pixels, whatever the rotation. On colour glass x is column / 3. */
void segcom_canvas_fill_glass(struct segcom_image *canvas, const struct segcom_panel *panel, int x,
			      int y, int width, int height, u32 rgb);
/* Digits, '.', 'C', 'F' and 'S', black on white, around a pixel of the glass. */
void segcom_canvas_label(struct segcom_image *canvas, const struct segcom_panel *panel, int x,
			 int y, int scale, const char *text);

#endif
