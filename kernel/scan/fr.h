/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The pattern of FR, the drive polarity, over the lines of a frame. */
#ifndef SEGCOM_FR_H
#define SEGCOM_FR_H

#include "panel/panel.h"

#define SEGCOM_FR_WORDS		BITS_TO_LONGS(SEGCOM_MAX_LINES)

/**
 * struct segcom_control - the control lines during one frame
 * @marker: FLM starts a scan; without it the frame only flushes the commons
 * @lit: /DISPOFF is high
 * @fr_before: FR as the frame before left it
 * @fr: FR for each line
 */
struct segcom_control {
	bool marker;
	bool lit;
	bool fr_before;
	unsigned long fr[SEGCOM_FR_WORDS];
};

/**
 * struct segcom_modulation - the FR and gray settings of a scan, as the glass has chosen them
 * @levels: gray levels
 * @fr_lines: lines between flips; 0 is once a frame
 * @drifts: the rows on which FR flips move from frame to frame
 * @paired: every frame is sent again with FR inverted, whatever its charge
 */
struct segcom_modulation {
	u32 levels, fr_lines;
	bool drifts, paired;
};

/**
 * struct segcom_fr - the pattern of one frame
 * @lines: in the frame
 * @run: lines between flips
 * @drift: lines by which the flips move in a cycle
 * @cycle: frames until they are back on the same rows; odd, and a multiple of the gray period
 * @phase: this frame's place in the cycle
 */
struct segcom_fr {
	u32 lines, run, drift;
	u32 cycle, phase;
};

void segcom_fr_init(struct segcom_fr *fr, u32 lines, const struct segcom_modulation *modulation);

/* Lines up to the first flip at @phase. Two phases share it, so black and white cancel soon. */
static inline u32 segcom_fr_first_run(const struct segcom_fr *fr, u32 phase)
{
	return fr->run - phase / 2 * fr->drift / (fr->cycle / 2 + 1);
}

/* Writes a bit for each line, and clears the rest of the last word. */
void segcom_fr_levels(const struct segcom_fr *fr, bool inverted, unsigned long *levels);

#endif
