// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Chooses the number of lines in an STN frame, adding blank ones if the module
 * makes its own FR.
 *
 * Against a module's counter, the length of a frame is all that the host can
 * choose. A counter of n inverts every frame that has an odd multiple of n pulses.
 */

#include "stn/frame-length.h"

/* If the count is not known, an odd number of pulses balances every one in the end. */
static u32 module_count(const struct segcom_panel *panel)
{
	return panel->scan.module_fr_known ? panel->scan.module_fr_lines : panel->scan.module_fr;
}

bool segcom_frames_cancel(const struct segcom_panel *panel, u32 pulses)
{
	u32 n = module_count(panel);

	return !n || pulses % (2 * n) == n;
}

/**
 * segcom_frame_lines() - how many lines a frame needs
 * @panel: the panel
 * @least_blank: blank lines that the transport needs for itself
 * @extra_pulses: LP pulses that it sends in each frame besides the lines
 *
 * Return: the scan's lines plus blank ones.
 */
u32 segcom_frame_lines(const struct segcom_panel *panel, u32 least_blank, u32 extra_pulses)
{
	/* With only one line, FLM would be high at every LP, and so mark no frame. */
	u32 least = max(panel->wiring.scan_lines + max(panel->scan.blank_lines, least_blank), 2U);

	for (u32 lines = least; lines <= SEGCOM_MAX_LINES; lines++)
		if (segcom_frames_cancel(panel, lines + extra_pulses))
			return lines;

	return least;
}
EXPORT_SYMBOL_GPL(segcom_frame_lines);

u32 segcom_most_frame_lines(const struct segcom_panel *panel)
{
	return min_t(u32, SEGCOM_MAX_LINES, panel->wiring.scan_lines + panel->scan.blank_lines + 2 +
					    2 * module_count(panel));
}
