// SPDX-License-Identifier: GPL-2.0-or-later
/* From pixels to drive levels: the invert knob, DRM's GAMMA_LUT, luma and dither. */

#include "base/bits.h"
#include "neon/neon.h"
#include "picture/tone.h"

#define BLOCK_PIXELS	32

u32 segcom_tone_wanted(const struct segcom_tone_params *params, enum segcom_subpixels subpixels,
		       u32 column, u32 value)
{
	if (params->invert)
		value = 255 - value;
	if (!params->has_gamma)
		return value * SEGCOM_TONE_STEP;
	if (subpixels == SEGCOM_MONO)
		return segcom_luma(params->gamma[0][value], params->gamma[1][value],
				   params->gamma[2][value]);

	return params->gamma[subpixels == SEGCOM_BGR ? 2 - column : column][value];
}

/*
 * segcom_luma() in the top byte of two multiplications. The one for green takes the whole
 * pixel, and the one that red and blue share takes back what that has added for them.
 */
struct luma_factors {
	u32 pixel, red_blue, rounding;
};

static __always_inline struct luma_factors luma_factors(void)
{
	const u32 green = segcom_luma(0, 256, 0) << 8;
	struct luma_factors f = {
		green, (segcom_luma(0, 0, 256) << 16 | segcom_luma(256, 0, 0)) - green, 128 << 16
	};

	/* Or the compiler makes several shifts and additions of each. */
	OPTIMIZER_HIDE_VAR(f.pixel);
	OPTIMIZER_HIDE_VAR(f.red_blue);
	OPTIMIZER_HIDE_VAR(f.rounding);

	return f;
}

static __always_inline u32 luma(u32 pixel, struct luma_factors f)
{
	u32 sum = (pixel & 0xff00ff) * f.red_blue + f.rounding;

	OPTIMIZER_HIDE_VAR(sum);

	return (sum + pixel * f.pixel) >> 24;
}

static __always_inline u32 level_of(const struct segcom_tone *tone, u32 colour, u32 value, u32 x,
				    u32 y, const bool dither)
{
	return tone->level[colour][value] +
	       (dither ? (tone->fraction[colour][value] + segcom_tone_threshold(x, y)) >> 8 : 0);
}

static __always_inline void mono_row(const struct segcom_tone *tone, u8 *levels, const u32 *pixels,
				     u32 x, u32 end, u32 y, const bool dither)
{
	const struct luma_factors factors = luma_factors();

	for (; x < end; x++)
		levels[x] = level_of(tone, 0, luma(pixels[x], factors), x, y, dither);
}

/* The usual case. By itself, and without a count, it fits into ARMv7's registers. */
static noinline void mono_blocks(const u8 *table, u8 *to, const u32 *from, const u32 *end)
{
	const struct luma_factors factors = luma_factors();

	for (; from != end; from += BLOCK_PIXELS, to += BLOCK_PIXELS) {
#pragma GCC unroll 16
		for (u32 i = 0; i < BLOCK_PIXELS; i += 2) {
			u64 pair = segcom_load_pair(from + i);

			to[i] = table[luma(pair, factors)];
			to[i + 1] = table[luma(pair >> 32, factors)];
		}
	}
}

static __always_inline void colour_row(const struct segcom_tone *tone, u8 *levels,
				       const u32 *pixels, u32 x, u32 end, u32 y, bool rgb,
				       const bool dither)
{
	const u8 *green = (const u8 *)(pixels + x) + 1;
	const long first = rgb ? 1 : -1;

#pragma GCC unroll 2
	for (x *= 3, end *= 3; x < end; x += 3, green += sizeof(*pixels)) {
		levels[x] = level_of(tone, 0, green[first], x, y, dither);
		levels[x + 1] = level_of(tone, 1, green[0], x + 1, y, dither);
		levels[x + 2] = level_of(tone, 2, green[-first], x + 2, y, dither);
	}
}

void segcom_tone_row(const struct segcom_tone *tone, u8 *levels, const struct segcom_shadow *shadow,
		     u32 row, struct segcom_span span)
{
	const enum segcom_subpixels order = shadow->glass->subpixels;
	const u32 *pixels = shadow->pixels + row * shadow->width;
	u32 x = span.from;

	if (!tone->dither && tone->uniform)
		x += segcom_neon_levels(levels + x * segcom_pixel_columns(shadow->glass),
					pixels + x, span.to - x, order, tone->level[0]);
	if (!tone->dither && order == SEGCOM_MONO) {
		u32 count = rounddown(span.to - x, BLOCK_PIXELS);

		mono_blocks(tone->level[0], levels + x, pixels + x, pixels + x + count);
		x += count;
	}

	if (order == SEGCOM_MONO && tone->dither)
		mono_row(tone, levels, pixels, x, span.to, row, true);
	else if (order == SEGCOM_MONO)
		mono_row(tone, levels, pixels, x, span.to, row, false);
	else if (tone->dither)
		colour_row(tone, levels, pixels, x, span.to, row, order == SEGCOM_RGB, true);
	else
		colour_row(tone, levels, pixels, x, span.to, row, order == SEGCOM_RGB, false);
}
