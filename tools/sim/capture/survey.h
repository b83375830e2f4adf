/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How each channel of a capture moves against the signals that are known so far. */
#ifndef SEGCOM_CAPTURE_SURVEY_H
#define SEGCOM_CAPTURE_SURVEY_H

#include "sim/capture/rates.h"

struct segcom_habits {
	u64 edges, falls;
	u64 signature;		/* the same for channels that always move together */

	/* Against XCK's own edges. */
	u64 high_edges;		/* it is high at so many of those */
	u64 at_rise, at_fall;	/* its edges at the same instant as one of those */
	u64 twice[2];		/* periods with two of its edges, from fall and from rise */
	u64 last_period[2];
	u64 turns;		/* falls with just one fall of XCK since the last */
	u64 xck_falls;

	/* Against the words that are taken. */
	u64 rise_ps, high_ps;
	u64 rise_clock, fall_clock, high_clocks;
	u64 period_clocks, regular;	/* pulses as many clocks apart as the two before */
	u64 usual_clocks;	/* the most words before a fall in mid-line */
	u64 unclocked;		/* pulses that no clock samples */
	u64 in_pause;		/* pulses that end while the clock pauses */

	/* Against LP. */
	u64 high_lines, runs;
	u64 in_line;		/* edges with clocks of their line on both sides */
	u64 in_latch;		/* unclocked pulses that end while LP is high */
	u64 outlasts;		/* pulses in which LP has fallen */
	u64 leads;		/* lines whose first word it takes */
};

struct segcom_survey {
	struct segcom_sink sink;
	struct segcom_roles roles;
	bool started;
	u64 levels;		/* with the active-low channels inverted */
	u64 xck_edges[2];	/* falls and rises */
	u64 xck_ps, phase_ps;
	u64 clocks, clock_ps, period_ps;
	u64 ended;		/* the channels that fell since the last clock */
	u64 lines, line_ps, line_clocks, latched;
	u64 moved[2];		/* within the line, since the last clock and the one before */
	struct segcom_habits of[SEGCOM_CAPTURE_CHANNELS];
};

static inline u64 segcom_channel_bit(int channel)
{
	return channel == SEGCOM_NO_CHANNEL ? 0 : BIT_ULL(channel);
}

/* Takes the lowest channel out of @set. */
static inline u32 segcom_take_channel(u64 *set)
{
	u32 channel = __builtin_ctzll(*set);

	*set &= *set - 1;

	return channel;
}

/* @capture is spooled. */
int segcom_survey(struct segcom_survey *s, struct segcom_capture *capture,
		  const struct segcom_roles *roles, struct segcom_error *err);

#endif
