// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Makes the pattern of FR, the drive polarity, for each frame.
 *
 * FR flips every so many lines, and every frame inverts the one before.
 *
 * The rows on which it flips drift, or they would show as faint stripes. They
 * come back after an odd number of frames that the gray period divides. So a
 * still picture repeats after that cycle with every line inverted, and two
 * cycles leave no DC on any pixel, whatever the picture and the line count.
 */

#include "base/bits.h"
#include "scan/fr.h"

#define MIN_CYCLE	15

void segcom_fr_init(struct segcom_fr *fr, u32 lines, const struct segcom_modulation *modulation)
{
	u32 period = modulation->levels - 1;

	*fr = (struct segcom_fr){
		.lines = lines,
		.run = modulation->fr_lines ?: lines,
		.drift = modulation->drifts ? modulation->fr_lines : 0,
		.cycle = period,
	};
	while (fr->cycle < MIN_CYCLE)
		fr->cycle += 2 * period;
}

void segcom_fr_levels(const struct segcom_fr *fr, bool inverted, unsigned long *levels)
{
	u32 end = segcom_fr_first_run(fr, fr->phase);
	bool high = inverted;

	memset(levels, 0, BITS_TO_LONGS(fr->lines) * sizeof(*levels));
	for (u32 line = 0; line < fr->lines; line = end, end += fr->run, high = !high)
		if (high)
			segcom_bits_set(levels, line, min(end, fr->lines));
}
