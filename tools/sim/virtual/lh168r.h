/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A cascade of LH168R source drivers, from the datasheet. */
#ifndef SEGCOM_VIRTUAL_LH168R_H
#define SEGCOM_VIRTUAL_LH168R_H

#include "sim/virtual/board.h"

/* The longest cascade that the datasheet allows. */
#define SEGCOM_TFT_MAX_CHIPS	10

#define SEGCOM_LH168R_OUTPUTS	384
#define SEGCOM_LH168R_CODES	256
/* tDO2: how long the outputs take to settle. */
#define SEGCOM_LH168R_SETTLE_PS	(10000 * (s64)SEGCOM_PS_PER_NS)

/* What an output drives: a code, plus this if it is between VH0 and VH256. */
#define SEGCOM_LEVEL_HIGH	SEGCOM_LH168R_CODES
/* The level of a column that no output is bonded to, and of a pixel that was never charged. */
#define SEGCOM_LEVEL_NONE	(2 * SEGCOM_LH168R_CODES)

/**
 * struct segcom_vsource - one chip
 * @start: the last edges of its start pulse; they lie ahead while the chip before is delaying them
 * @start_taken: the last CK edge sampled the start pulse high
 * @edge: CK edges since the one that took the start pulse, or -1 in standby
 * @needed: data clocks that it takes to reach every bonded output
 * @taken: data clocks of this line
 * @latched: data clocks of the line in the hold memory
 * @full_at: the number of the CK edge at which @taken reached @needed
 * @sampled: the sampling memory, from XO1
 */
struct segcom_vsource {
	struct segcom_edges start;
	bool start_taken;
	s32 edge;
	u32 needed, taken, latched;
	u64 full_at;
	u8 sampled[SEGCOM_LH168R_OUTPUTS];
};

struct segcom_vsources {
	struct segcom_board *board;
	const struct segcom_chain *chain;
	unsigned int grade;
	struct segcom_vsource chip[SEGCOM_TFT_MAX_CHIPS];
	u16 *level;		/* by column */
	u64 clocks;
	s64 clock_ps;		/* the last rise of CK before this instant */
	s64 data_ps, rev_ps;	/* when these last changed */
	s32 sampler;		/* the chip that took data at the last rise of CK, or -1 */
	bool line_unseen;	/* the trace may have begun within the line being sampled */
	bool latch_unseen;	/* or within the one that is latched */
};

/* The output for @code, from the nine references V0 to V256 of one polarity. */
double segcom_lh168r_output(const double *reference, u32 code);

void segcom_vsources_init(struct segcom_vsources *sources, struct segcom_board *board);
/* VDD has come on, or the trace finds the chips @running. */
void segcom_vsources_wake(struct segcom_vsources *sources, bool running);
void segcom_vsources_step(struct segcom_vsources *sources);
/* A row takes the outputs, which must therefore hold a whole line. */
void segcom_vsources_shown(struct segcom_vsources *sources);
void segcom_vsources_free(struct segcom_vsources *sources);

#endif
