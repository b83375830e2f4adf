/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * From a client's buffer to the shadow buffer, which has one sRGB byte for each
 * column and row of the glass, the right way up for the glass.
 */
#ifndef SEGCOM_PIXELS_H
#define SEGCOM_PIXELS_H

#include "panel/panel.h"

enum segcom_format {
	SEGCOM_XRGB8888,
	SEGCOM_RGB565,
	SEGCOM_R8,
	SEGCOM_R1,
};

/* @x2 and @y2 are just outside. */
struct segcom_rect {
	u32 x1, y1, x2, y2;
};

/* A client's buffer, of which the screen shows the part from (@x, @y) on. */
struct segcom_source {
	const u8 *bytes;
	u32 pitch;
	u32 x, y;
	enum segcom_format format;
};

static inline u32 segcom_pixel_columns(const struct segcom_glass *glass)
{
	return glass->subpixels == SEGCOM_MONO ? 1 : 3;
}

/* The screen as clients see it. */
void segcom_screen_size(const struct segcom_glass *glass, u32 *width, u32 *height);

/* Copies @damage, which lies on the screen, and returns the columns and rows that it covers. */
struct segcom_rect segcom_pixels_convert(const struct segcom_glass *glass, u8 *shadow,
					 const struct segcom_source *source,
					 const struct segcom_rect *damage);

#endif
