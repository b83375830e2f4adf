/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A client's buffer, and the screen that clients see. */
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

/* The pixels of a row of the glass. */
static inline u32 segcom_glass_width(const struct segcom_glass *glass)
{
	return glass->columns / segcom_pixel_columns(glass);
}

static inline void segcom_screen_size(const struct segcom_glass *glass, u32 *width, u32 *height)
{
	*width = glass->rotation % 180 ? glass->rows : segcom_glass_width(glass);
	*height = glass->rotation % 180 ? segcom_glass_width(glass) : glass->rows;
}

#endif
