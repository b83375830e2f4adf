/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The gray modulator: first-order sigma-delta over frames, a machine word of pixels at once. */
#ifndef SEGCOM_GRAY_H
#define SEGCOM_GRAY_H

#include "panel/panel.h"

/**
 * struct segcom_gray - the modulator of one frame-long string of bits
 * @bits: planes; the levels are 0 to @period
 * @period: 2^@bits - 1 frames; a pixel of level v is driven in v of them
 * @frame: where in the period the outputs are
 * @words: the string's length
 * @swizzle: the raster's
 * @cells: for each word, @bits planes of level, as many of sum in the form that gray.c
 *	describes, then the output
 * @phases: for each word, @bits planes of the sums at frame 0, inverted
 */
struct segcom_gray {
	u32 bits, period, frame;
	u32 words, swizzle;
	unsigned long *cells;
	unsigned long *phases;
};

static inline u32 segcom_gray_cell_words(u32 bits)
{
	return 2 * bits + 1;
}

static inline unsigned long segcom_gray_output(const struct segcom_gray *gray, u32 word)
{
	return gray->cells[(word + 1) * segcom_gray_cell_words(gray->bits) - 1];
}

/* Takes a byte for each position in @word. A phase is 1 to the period. */
void segcom_gray_set_phases(struct segcom_gray *gray, u32 word, const u8 *phases);
unsigned long segcom_gray_set_levels(struct segcom_gray *gray, u32 word, u32 count,
				     const u8 *levels);

void segcom_gray_step(struct segcom_gray *gray, u32 word, u32 count, unsigned long *out);

#endif
