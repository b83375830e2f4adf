// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * FR flips every so many lines, and every frame inverts the one before.
 *
 * The rows on which it flips drift, or they would show as faint stripes. They
 * come back after an odd number of frames that the gray period divides. So a
 * still picture repeats after that cycle with every line inverted, and two
 * cycles leave no DC on any pixel, whatever the picture and the line count.
 */

#include "bits.h"
#include "fr.h"

#define MIN_CYCLE	15

/*
 * A picture that lasts longer leaves too little DC to be worth a reversal,
 * which would upset the balance of the grays around it.
 */
#define MAX_SHORT_RUN	31

static bool is_prime(u32 n)
{
	for (u32 d = 2; d * d <= n; d++)
		if (n % d == 0)
			return false;

	return true;
}

/* A prime near the root of the duty, which few patterns in a picture keep step with. */
u32 segcom_fr_default_lines(const struct segcom_panel *panel)
{
	u32 lines = 0;

	for (u32 n = 3; n * n <= panel->scan_lines; n++)
		if (is_prime(n))
			lines = n;

	return lines;
}

/* Against a counter of @n, which needs at least as many factors of two as the frame. */
static bool balances(u32 pulses, u32 n)
{
	return n % (pulses & -pulses) == 0;
}

/* If its pattern only creeps from frame to frame, DC builds up for seconds before it cancels. */
static u32 creep(u32 pulses, u32 n)
{
	return min(pulses % (2 * n), 2 * n - pulses % (2 * n));
}

/* For how many of a frame's @pulses the worst picture can keep one polarity on a pixel. */
u32 segcom_fr_unbalanced_lines(const struct segcom_panel *panel, u32 pulses)
{
	u32 n = panel->module_fr_lines, c;

	if (!n || n >= pulses)
		return max(n, pulses);
	c = creep(pulses, n);

	/* Stripes like the pattern go out of step with it by c / n of their height a frame. */
	return div_u64((u64)pulses * (n * n + c * c), max(2 * n * c, 1U));
}

/**
 * segcom_fr_frame_lines() - how many lines a frame needs
 * @panel: the panel
 * @least_blank: blank lines that the transport needs for itself
 * @extra_pulses: LP pulses that it sends in each frame besides the lines
 *
 * A module that makes FR by counting LP pulses gets blank lines until that
 * balances. If its count is not known, an odd number of pulses suits every one.
 *
 * Return: the scan's lines plus blank ones.
 */
u32 segcom_fr_frame_lines(const struct segcom_panel *panel, u32 least_blank, u32 extra_pulses)
{
	u32 lines = panel->scan_lines + max(panel->blank_lines, least_blank);
	u32 most = min_t(u32, lines + lines / 8 + 1, SEGCOM_MAX_LINES);
	u32 n = panel->module_fr_known ? panel->module_fr_lines : 1;
	u32 best;

	if (!panel->module_fr || !n)
		return lines;

	best = lines + !balances(lines + extra_pulses, n);
	for (u32 i = lines; i <= most; i++) {
		if (!balances(i + extra_pulses, n))
			continue;
		if (3 * creep(i + extra_pulses, n) >= n)
			return i;
		/* Against a counter that outlasts the frame, more lines gain nothing. */
		if (n < lines && creep(i + extra_pulses, n) > creep(best + extra_pulses, n))
			best = i;
	}

	return best;
}
EXPORT_SYMBOL_GPL(segcom_fr_frame_lines);

void segcom_fr_init(struct segcom_fr *fr, u32 lines, u32 every, u32 gray_levels)
{
	u32 period = gray_levels - 1;

	*fr = (struct segcom_fr){ .lines = lines, .every = every, .cycle = period };
	while (fr->cycle < MIN_CYCLE)
		fr->cycle += 2 * period;
}

/*
 * A picture shown for an odd number of frames leaves one frame unbalanced. If a
 * client alternates two such pictures, each always leaves the same sign; a
 * reversal after every second one makes them cancel.
 */
static void end_picture(struct segcom_fr *fr)
{
	if (fr->held % 2 && fr->held <= MAX_SHORT_RUN) {
		fr->inverted ^= fr->odd_run;
		fr->odd_run = !fr->odd_run;
	}
	fr->held = 0;
}

void segcom_fr_next(struct segcom_fr *fr, bool new_picture, struct segcom_control *control)
{
	unsigned long *levels = control->fr;
	u32 run = fr->every ?: fr->lines;
	u32 end = segcom_fr_first_run(fr, fr->frame / 2);
	bool high;

	if (new_picture)
		end_picture(fr);
	high = fr->inverted;

	control->fr_before = segcom_bit_get(levels, fr->lines - 1);
	memset(levels, 0, BITS_TO_LONGS(fr->lines) * sizeof(*levels));
	for (u32 line = 0; line < fr->lines; line = end, end += run, high = !high)
		if (high)
			segcom_bits_set(levels, line, min(end, fr->lines));

	fr->inverted = !fr->inverted;
	if (++fr->frame == fr->cycle)
		fr->frame = 0;
	if (fr->held <= MAX_SHORT_RUN)
		fr->held++;
}
