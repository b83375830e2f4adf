// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Chooses the number of lines in an STN frame, adding blank ones if the module
 * makes its own FR.
 *
 * Against a module's counter, the length of a frame is all that the host can
 * choose. If the pattern of FR only creeps from frame to frame, or one of its
 * harmonics does, DC builds up for seconds before it cancels.
 */

#include "stn/frame-length.h"

/* How many start values of the module's FR counter are tried; the real one is unknown. */
#define STARTS		8
/* A swing of so many frames is not worth another blank line. */
#define GOOD_FRAMES	2
#define MAX_TRIES	32

static u32 swing_from(const struct segcom_panel *panel, u32 pulses, u32 frames, u32 start)
{
	u32 n = panel->scan.module_fr_lines, step = pulses % (2 * n), column = 0, row = 0;
	u32 total[SEGCOM_MODULE_FR_FRAMES] = {};

	/* The worst picture drives just the rows that lean one way. */
	for (u32 line = 0; line < pulses; line++) {
		u32 count = (start + line) % (2 * n);
		s32 charge = 0;

		for (u32 frame = 0; frame < frames; frame++) {
			charge += count < n ? 1 : -1;
			count += count + step < 2 * n ? step : step - 2 * n;
			total[frame] += abs(charge);
			row = max_t(u32, row, abs(charge));
			column = max(column, total[frame]);
		}
		segcom_yield();
	}

	return column + row * (panel->glass.bias - 1);
}

/**
 * segcom_module_fr_swing() - the most charge that black and white can gather on a pixel
 * @panel: one that has module_fr_lines
 * @pulses: of LP in a frame
 * @frames: for how long; at most SEGCOM_MODULE_FR_FRAMES
 *
 * Return: that charge, in the unit of dc-limit.c.
 */
u32 segcom_module_fr_swing(const struct segcom_panel *panel, u32 pulses, u32 frames)
{
	u32 n = panel->scan.module_fr_lines, swing = 0;

	for (u32 start = 0; start < n; start += DIV_ROUND_UP(n, STARTS))
		swing = max(swing, swing_from(panel, pulses, min(frames, 2 * n), start));

	return swing;
}

/* A counter of @n needs at least as many factors of two as the frame. */
static bool balances(u32 pulses, u32 n)
{
	return n % (pulses & -pulses) == 0;
}

/**
 * segcom_frame_lines() - how many lines a frame needs
 * @panel: the panel
 * @least_blank: blank lines that the transport needs for itself
 * @extra_pulses: LP pulses that it sends in each frame besides the lines
 *
 * A module with a counter gets blank lines until that balances, and up to an
 * eighth more until it does so soon. If its count is not known, an odd number
 * of pulses suits every one.
 *
 * Return: the scan's lines plus blank ones.
 */
u32 segcom_frame_lines(const struct segcom_panel *panel, u32 least_blank, u32 extra_pulses)
{
	/* With only one line, FLM would be high at every LP, and so mark no frame. */
	u32 lines = max(panel->wiring.scan_lines + max(panel->scan.blank_lines, least_blank), 2U);
	u32 most = min_t(u32, lines + min_t(u32, lines / 8, MAX_TRIES) + 1, SEGCOM_MAX_LINES);
	u32 n = panel->scan.module_fr_known ? panel->scan.module_fr_lines : 1;
	u32 best, least = U32_MAX;

	if (!panel->scan.module_fr || !n)
		return lines;

	best = lines + !balances(lines + extra_pulses, n);
	if (!panel->scan.module_fr_known)
		return best;

	for (u32 i = best; i <= most; i++) {
		u32 pulses = i + extra_pulses, swing;

		if (!balances(pulses, n))
			continue;
		swing = segcom_module_fr_swing(panel, pulses, SEGCOM_MODULE_FR_FRAMES);
		if (swing <= GOOD_FRAMES * (pulses + panel->glass.bias))
			return i;
		/* Lines cost contrast, so a small gain does not count. */
		if (swing < least - least / 8) {
			least = swing;
			best = i;
		}
	}

	return best;
}
EXPORT_SYMBOL_GPL(segcom_frame_lines);
