/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The drive polarity of every line, chosen so that no picture leaves DC on the glass. */
#ifndef SEGCOM_FR_H
#define SEGCOM_FR_H

#include "panel/panel.h"

#define SEGCOM_FR_WORDS		BITS_TO_LONGS(SEGCOM_MAX_LINES)

/*
 * A picture that lasts longer leaves too little DC to be worth a reversal,
 * which would upset the balance of the grays around it.
 */
#define SEGCOM_FR_MAX_SHORT_RUN	31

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
 * @paired: every frame is sent again with FR inverted, which balances any picture at once
 * @may_pair: that is done too while settings change fast
 */
struct segcom_modulation {
	u32 levels, fr_lines;
	bool drifts, paired, may_pair;
};

struct segcom_fr {
	u32 lines;	/* a frame */
	u32 flip_lines;	/* lines between flips; 0 is once a frame */
	u32 cycle;	/* frames until the flips are back on the same rows; odd */
	u32 frame;	/* within that cycle */
	u32 picture_frames;	/* frames that the picture has lasted */
	bool inverted;
	bool uncancelled;	/* the last short picture of an odd length is not yet cancelled */
	bool drifts, paired;
	bool odd_count;	/* an odd number of frames has been scanned */
};

void segcom_fr_init(struct segcom_fr *fr, u32 lines, const struct segcom_modulation *modulation);
void segcom_fr_follow(struct segcom_fr *fr, const struct segcom_modulation *modulation);

/* Lines up to the first flip in both frames of a @pair; black and white balance within it. */
static inline u32 segcom_fr_first_run(const struct segcom_fr *fr, u32 pair)
{
	return (fr->flip_lines ?: fr->lines) -
	       fr->drifts * pair * fr->flip_lines / (fr->cycle / 2 + 1);
}

/* Whether the next frame repeats the previous one, as the second of a pair. */
static inline bool segcom_fr_repeats(const struct segcom_fr *fr)
{
	return fr->paired && fr->odd_count;
}

/* A scan starts with a whole pair of frames. */
static inline void segcom_fr_restart(struct segcom_fr *fr)
{
	fr->frame = 0;
	fr->picture_frames = 0;
	fr->uncancelled = false;
	fr->odd_count = false;
}

/* Writes the next frame's FR into @control. @new_picture: that frame shows a new picture. */
void segcom_fr_next(struct segcom_fr *fr, bool new_picture, struct segcom_control *control);

#endif
