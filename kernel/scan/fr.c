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

	*fr = (struct segcom_fr){ .lines = lines, .cycle = period };
	while (fr->cycle < MIN_CYCLE)
		fr->cycle += 2 * period;
	segcom_fr_follow(fr, modulation);
}

/* Call before each frame. Applies those parts of @modulation that can change now without DC. */
void segcom_fr_follow(struct segcom_fr *fr, const struct segcom_modulation *modulation)
{
	if (!fr->odd_count)
		fr->paired = modulation->paired;
	if (fr->frame % 2 || segcom_fr_repeats(fr))
		return;
	fr->flip_lines = modulation->fr_lines;
	fr->drifts = modulation->drifts;
}

/*
 * A picture shown for an odd number of frames leaves one frame unbalanced. If a
 * client alternates two such pictures, each always leaves the same sign; a
 * reversal after every second one makes them cancel.
 */
static void end_picture(struct segcom_fr *fr)
{
	if (fr->picture_frames % 2 && fr->picture_frames <= SEGCOM_FR_MAX_SHORT_RUN) {
		fr->inverted ^= fr->uncancelled;
		fr->uncancelled = !fr->uncancelled;
	}
	fr->picture_frames = 0;
}

static void next_pattern(struct segcom_fr *fr, unsigned long *levels)
{
	u32 run = fr->flip_lines ?: fr->lines;
	u32 end = segcom_fr_first_run(fr, fr->frame / 2);
	bool high = fr->inverted;

	memset(levels, 0, BITS_TO_LONGS(fr->lines) * sizeof(*levels));
	for (u32 line = 0; line < fr->lines; line = end, end += run, high = !high)
		if (high)
			segcom_bits_set(levels, line, min(end, fr->lines));

	if (++fr->frame == fr->cycle)
		fr->frame = 0;
}

/* Bits beyond the last line stay clear, since transports compare whole words. */
static void invert_pattern(const struct segcom_fr *fr, unsigned long *levels)
{
	for (u32 i = 0; i < fr->lines / BITS_PER_LONG; i++)
		levels[i] = ~levels[i];
	if (fr->lines % BITS_PER_LONG)
		levels[fr->lines / BITS_PER_LONG] ^= BIT(fr->lines % BITS_PER_LONG) - 1;
}

void segcom_fr_next(struct segcom_fr *fr, bool new_picture, struct segcom_control *control)
{
	control->fr_before = segcom_bit_get(control->fr, fr->lines - 1);
	if (new_picture)
		end_picture(fr);
	if (segcom_fr_repeats(fr))
		invert_pattern(fr, control->fr);
	else
		next_pattern(fr, control->fr);

	fr->inverted = !fr->inverted;
	fr->odd_count = !fr->odd_count;
	if (fr->picture_frames <= SEGCOM_FR_MAX_SHORT_RUN)
		fr->picture_frames++;
}
