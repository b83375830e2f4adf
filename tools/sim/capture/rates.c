// SPDX-License-Identifier: GPL-2.0-or-later

#include "sim/capture/rates.h"

#define MIN_LINE_CLOCKS		4
#define MIN_FRAME_LINES		8
#define MAX_MARKER_LINES	4
#define MAX_LATCH_CLOCKS	8

/* Takes the lowest channel out of @set. */
static u32 take(u64 *set)
{
	u32 channel = __builtin_ctzll(*set);

	*set &= *set - 1;

	return channel;
}

struct habits {
	u64 edges, falls;
	u64 signature;		/* the same for channels that always move together */

	/* Against XCK. */
	u64 rise_ps, high_ps;
	u64 rise_clock, fall_clock, high_clocks;
	u64 period_clocks, regular;	/* pulses as many clocks apart as the two before */
	u64 unclocked;		/* pulses that no clock samples */
	u64 in_pause;		/* pulses that end while the clock pauses */

	/* Against LP. */
	u64 high_lines, runs;
	u64 in_line;		/* edges with clocks of their line on both sides */
};

struct survey {
	struct segcom_sink sink;
	const struct segcom_roles *roles;
	bool started;
	u64 levels;
	u64 clocks, clock_ps, period_ps;
	u64 ended;		/* the channels that fell since the last clock */
	u64 lines, line_clocks, latched;
	u64 moved[2];		/* within the line, since the last clock and the one before */
	struct habits of[SEGCOM_CAPTURE_CHANNELS];
};

static u64 channel_bit(int channel)
{
	return channel == SEGCOM_NO_CHANNEL ? 0 : BIT_ULL(channel);
}

static void note_clock(struct survey *s, u64 time_ps)
{
	u64 period_ps = time_ps - s->clock_ps;

	if (period_ps > s->period_ps + s->period_ps / 2)
		while (s->ended)
			s->of[take(&s->ended)].in_pause++;
	while (s->moved[1])
		s->of[take(&s->moved[1])].in_line++;
	s->moved[1] = s->moved[0];
	s->moved[0] = 0;
	s->ended = 0;
	s->period_ps = period_ps;
	s->clock_ps = time_ps;
	s->clocks++;
	s->line_clocks++;
}

static void note_line(struct survey *s)
{
	for (u64 rest = s->levels; rest;) {
		u32 i = take(&rest);

		s->of[i].high_lines++;
		s->of[i].runs += !(s->latched & BIT_ULL(i));
	}
	s->latched = s->levels;
	s->lines++;
	s->line_clocks = 0;
	s->moved[0] = 0;
	s->moved[1] = 0;
}

static void note_fall(const struct survey *s, struct habits *h, u64 time_ps)
{
	u64 clocks = s->clocks - h->fall_clock;

	h->falls++;
	h->high_ps += time_ps - h->rise_ps;
	h->high_clocks += s->clocks - h->rise_clock;
	h->unclocked += s->clocks == h->rise_clock;
	/* A blank line may have no clocks. */
	h->regular += !clocks || clocks == h->period_clocks;
	h->period_clocks = clocks ?: h->period_clocks;
	h->fall_clock = s->clocks;
}

static void survey_change(struct segcom_sink *sink, u64 time_ps, u64 levels)
{
	struct survey *s = container_of(sink, struct survey, sink);
	u64 changed = s->started ? levels ^ s->levels : 0, fell = changed & ~levels;

	if (fell & channel_bit(s->roles->xck))
		note_clock(s, time_ps);
	if (fell & channel_bit(s->roles->lp))
		note_line(s);
	if (s->line_clocks)
		s->moved[0] |= changed;
	s->ended |= fell;

	while (changed) {
		u32 i = take(&changed);
		struct habits *h = &s->of[i];

		h->edges++;
		h->signature = h->signature * 1000003 + s->clocks;
		if (fell & BIT_ULL(i)) {
			note_fall(s, h, time_ps);
		} else {
			h->rise_ps = time_ps;
			h->rise_clock = s->clocks;
		}
	}
	s->levels = levels;
	s->started = true;
}

static int run_survey(struct survey *s, struct segcom_capture *capture,
		      const struct segcom_roles *roles, struct segcom_error *err)
{
	*s = (struct survey){ .sink.pins = survey_change, .roles = roles };

	return segcom_capture_play_channels(capture, &s->sink, err);
}

static bool mostly(u64 part, u64 whole)
{
	return part * 4 > whole * 3;
}

/* A picture of horizontal bars moves its data lines like FLM or FR, but all of them alike. */
static bool has_twin(const struct survey *s, u64 spare, u32 channel)
{
	const struct habits *h = &s->of[channel];

	for (u64 rest = spare & ~BIT_ULL(channel); rest;) {
		const struct habits *other = &s->of[take(&rest)];

		if (other->edges == h->edges && other->high_lines == h->high_lines &&
		    other->signature == h->signature)
			return true;
	}

	return false;
}

/* Each of these says how well a channel fits: more is better, and 0 is not at all. */
static double fits_xck(const struct survey *s, u64 spare, u32 channel)
{
	return s->of[channel].falls;
}

/* A vertical line also pulses once a line, but is clocked in, and ends while the clock runs. */
static double fits_lp(const struct survey *s, u64 spare, u32 channel)
{
	const struct habits *h = &s->of[channel];

	if (h->falls < MIN_FRAME_LINES || !mostly(h->regular + 2, h->falls) ||
	    s->clocks < h->falls * MIN_LINE_CLOCKS / 2 || h->high_clocks * 3 > s->clocks ||
	    h->high_clocks > h->falls * MAX_LATCH_CLOCKS)
		return 0;
	if (mostly(h->unclocked, h->falls))
		return 2.0 * h->falls;
	/* Of two that pulse as often, the shorter is LP. */
	if (mostly(h->in_pause, h->falls))
		return h->falls * (1 + 0.5 / (1 + h->high_ps / (h->falls * (s->period_ps + 1.0))));

	return 1.0 / h->falls;
}

static double fits_flm(const struct survey *s, u64 spare, u32 channel)
{
	const struct habits *h = &s->of[channel];

	if (!h->runs || h->falls > h->runs + 1 || h->high_lines > h->runs * MAX_MARKER_LINES ||
	    h->high_lines * MIN_FRAME_LINES / 2 > s->lines)
		return 0;

	return (has_twin(s, spare, channel) ? 1.0 : 4.0) + (h->high_lines == h->runs) + !h->in_line;
}

static double fits_fr(const struct survey *s, u64 spare, u32 channel)
{
	const struct habits *h = &s->of[channel];

	if (h->edges < 2 || h->edges > s->lines + 2 || h->in_line * 4 > h->edges ||
	    mostly(h->high_lines, s->lines) || mostly(s->lines - h->high_lines, s->lines) ||
	    has_twin(s, spare, channel))
		return 0;

	return h->edges;
}

static void choose(const struct survey *s, u64 *spare, int *role,
		   double (*fits)(const struct survey *s, u64 spare, u32 channel))
{
	double best = 0;

	if (*role != SEGCOM_NO_CHANNEL)
		return;
	for (u64 rest = *spare; rest;) {
		u32 i = take(&rest);
		double fit = fits(s, *spare, i);

		if (fit > best) {
			best = fit;
			*role = i;
		}
	}
	*spare &= ~channel_bit(*role);
}

int segcom_rates_recognise(struct segcom_capture *capture, u64 spare, struct segcom_roles *roles,
			   struct segcom_error *err)
{
	struct survey s;

	if (segcom_capture_spool(capture, err))
		return -EINVAL;

	/* Each signal is known by its relation to the one before. */
	if (roles->xck == SEGCOM_NO_CHANNEL) {
		if (run_survey(&s, capture, roles, err))
			return -EINVAL;
		choose(&s, &spare, &roles->xck, fits_xck);
	}
	if (roles->lp == SEGCOM_NO_CHANNEL) {
		if (run_survey(&s, capture, roles, err))
			return -EINVAL;
		choose(&s, &spare, &roles->lp, fits_lp);
	}
	if (run_survey(&s, capture, roles, err))
		return -EINVAL;
	choose(&s, &spare, &roles->flm, fits_flm);
	choose(&s, &spare, &roles->fr, fits_fr);

	for (u32 i = 0; i < capture->channels.count; i++) {
		const struct habits *h = &s.of[i];

		if (h->in_line > 2 || (h->edges > 2 && has_twin(&s, spare, i)))
			roles->moving |= BIT_ULL(i);
		else if (mostly(h->high_lines, s.lines))
			roles->high |= BIT_ULL(i);
	}

	return 0;
}
