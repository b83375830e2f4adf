// SPDX-License-Identifier: GPL-2.0-or-later
/* Converts a client's pixels, in any format and rotation, into the shadow buffer. */

#include "picture/pixels.h"
#include "picture/tone.h"

void segcom_screen_size(const struct segcom_glass *glass, u32 *width, u32 *height)
{
	u32 across = glass->columns / segcom_pixel_columns(glass);

	*width = glass->rotation % 180 ? glass->rows : across;
	*height = glass->rotation % 180 ? across : glass->rows;
}

/* Where screen pixel (x, y) is on the glass, in pixels. At 90 the top is at the right. */
static void to_glass(const struct segcom_glass *glass, u32 x, u32 y, u32 *gx, u32 *gy)
{
	u32 right = glass->columns / segcom_pixel_columns(glass) - 1, bottom = glass->rows - 1;
	u32 turns = glass->rotation / 90;

	*gx = turns % 2 ? y : x;
	*gy = turns % 2 ? x : y;
	if (turns == 1 || turns == 2)
		*gx = right - *gx;
	if (turns >= 2)
		*gy = bottom - *gy;
}

/* By bytes: a client may choose any pitch and offset. */
static __always_inline void fetch(enum segcom_format format, const u8 *line, u32 x, u32 *rgb)
{
	u32 word;

	switch (format) {
	case SEGCOM_XRGB8888:
		rgb[0] = line[4 * x + 2];
		rgb[1] = line[4 * x + 1];
		rgb[2] = line[4 * x];
		return;
	case SEGCOM_RGB565:
		word = line[2 * x] | line[2 * x + 1] << 8;
		rgb[0] = (word >> 11) * 33 >> 2;
		rgb[1] = (word >> 5 & 63) * 65 >> 4;
		rgb[2] = (word & 31) * 33 >> 2;
		return;
	case SEGCOM_R8:
		rgb[0] = line[x];
		break;
	default:
		rgb[0] = line[x / 8] & 0x80 >> x % 8 ? 255 : 0;
		break;
	}
	rgb[1] = rgb[0];
	rgb[2] = rgb[0];
}

/* segcom_luma(), with red and blue sharing one multiplication. */
static __always_inline u8 xrgb_luma(const u8 *pixel)
{
	const u32 red = segcom_luma(256, 0, 0), green = segcom_luma(0, 256, 0);
	const u32 blue = segcom_luma(0, 0, 256);
	u32 word;

	memcpy(&word, pixel, sizeof(word));
	word = (word & 0xff00ff) * (blue << 16 | red) >> 16;

	return (word + pixel[1] * green + 128) >> 8;
}

static __always_inline void convert_line(enum segcom_format format, enum segcom_subpixels order,
					 const u8 *line, u32 x, u32 end, u8 *shadow, long at,
					 long step)
{
	u32 rgb[3];

	if (order == SEGCOM_MONO && format == SEGCOM_XRGB8888) {
#pragma GCC unroll 4
		for (const u8 *pixel = line + 4 * x; x < end; x++, pixel += 4, at += step)
			shadow[at] = xrgb_luma(pixel);
		return;
	}

	if (order == SEGCOM_MONO) {
		for (; x < end; x++, at += step) {
			fetch(format, line, x, rgb);
			shadow[at] = segcom_luma(rgb[0], rgb[1], rgb[2]);
		}
		return;
	}

	for (; x < end; x++, at += step) {
		fetch(format, line, x, rgb);
		shadow[at + (order == SEGCOM_RGB ? 0 : 2)] = rgb[0];
		shadow[at + 1] = rgb[1];
		shadow[at + (order == SEGCOM_RGB ? 2 : 0)] = rgb[2];
	}
}

struct segcom_rect segcom_pixels_convert(const struct segcom_glass *glass, u8 *shadow,
					 const struct segcom_source *source,
					 const struct segcom_rect *damage)
{
	u32 per_pixel = segcom_pixel_columns(glass);
	long step = glass->rotation % 180 ? glass->columns : per_pixel;
	u32 x = source->x + damage->x1, end = source->x + damage->x2;
	enum segcom_subpixels order = glass->subpixels;
	u32 ax, ay, bx, by;

	if (glass->rotation >= 180)
		step = -step;

	for (u32 y = damage->y1; y < damage->y2; y++) {
		const u8 *line = source->bytes + (size_t)(source->y + y) * source->pitch;
		long at;

		to_glass(glass, damage->x1, y, &ax, &ay);
		at = ay * glass->columns + ax * per_pixel;
		/* The format that nearly all clients use gets a loop of its own. */
		if (source->format == SEGCOM_XRGB8888)
			convert_line(SEGCOM_XRGB8888, order, line, x, end, shadow, at, step);
		else
			convert_line(source->format, order, line, x, end, shadow, at, step);
	}

	to_glass(glass, damage->x1, damage->y1, &ax, &ay);
	to_glass(glass, damage->x2 - 1, damage->y2 - 1, &bx, &by);

	return (struct segcom_rect){
		min(ax, bx) * per_pixel, min(ay, by), (max(ax, bx) + 1) * per_pixel, max(ay, by) + 1
	};
}
