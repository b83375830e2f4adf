/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The table from sRGB values to drive levels, and the user's settings that go into it. */
#ifndef SEGCOM_TONE_H
#define SEGCOM_TONE_H

#include "picture/shadow.h"

#define SEGCOM_TONE_SIZE	256
/* White, and one 8-bit step, as 16-bit sRGB values. */
#define SEGCOM_TONE_FULL	65535
#define SEGCOM_TONE_STEP	257

/**
 * struct segcom_tone_params - what the user has asked for, and what the plan gives
 * @levels: gray levels
 * @lines: the time of a frame, in lines
 * @invert: swap dark and bright
 * @dither: make the shades between two levels from a pattern of both
 * @blank: TFT glass only: leave the least voltage on every pixel
 * @has_gamma: @gamma is in use
 * @gamma: red, green and blue: the 16-bit sRGB value to show for each 8-bit one
 */
struct segcom_tone_params {
	u32 levels, lines;
	bool invert;
	bool dither;
	bool blank;
	bool has_gamma;
	u16 gamma[3][SEGCOM_TONE_SIZE];
};

/**
 * struct segcom_tone - for each column of a pixel and each sRGB value, how hard to drive it
 * @level: the gray level, or on TFT glass the code
 * @fraction: so many 256ths of the way to the next level
 * @dither: without it, every fraction is 0
 * @uniform: all three columns have the same levels
 */
struct segcom_tone {
	u8 level[3][SEGCOM_TONE_SIZE];
	u8 fraction[3][SEGCOM_TONE_SIZE];
	bool dither, uniform;
};

/* To be called once the tables are filled. */
static inline void segcom_tone_finish(struct segcom_tone *tone, bool dither)
{
	tone->dither = dither;
	tone->uniform = !memcmp(tone->level[0], tone->level[1], SEGCOM_TONE_SIZE) &&
			!memcmp(tone->level[0], tone->level[2], SEGCOM_TONE_SIZE);
}

/* The luma of BT.601, exact for grays. */
static inline u32 segcom_luma(u32 red, u32 green, u32 blue)
{
	return (77 * red + 150 * green + 29 * blue + 128) >> 8;
}

/* Added to the fraction when dithering: the R2 sequence, which is even and needs no table. */
static inline u32 segcom_tone_threshold(u32 x, u32 y)
{
	return (x * 49471 + y * 37345) >> 8 & 0xff;
}

/* The 16-bit sRGB value that a pixel's @column is to show for the client's 8-bit @value. */
u32 segcom_tone_wanted(const struct segcom_tone_params *params, enum segcom_subpixels subpixels,
		       u32 column, u32 value);

/* Fills in the levels of the columns of @span of a @row. @levels begins with column 0. */
void segcom_tone_row(const struct segcom_tone *tone, u8 *levels, const struct segcom_shadow *shadow,
		     u32 row, struct segcom_span span);

#endif
