// SPDX-License-Identifier: GPL-2.0-or-later

#include "sim/capture/survey.h"

#define MIN_LINE_CLOCKS		4
#define MIN_FRAME_LINES		8
#define MAX_MARKER_LINES	4
#define MAX_LATCH_CLOCKS	8
#define MAX_LATCH_TRIES		6

static bool mostly(u64 part, u64 whole)
{
	return part * 4 > whole * 3;
}

/* A picture of horizontal bars moves its data lines like FLM or FR, but all of them alike. */
static bool has_twin(const struct segcom_survey *s, u64 spare, u32 channel)
{
	const struct segcom_habits *h = &s->of[channel];

	for (u64 rest = spare & ~BIT_ULL(channel); rest;) {
		const struct segcom_habits *other = &s->of[segcom_take_channel(&rest)];

		if (other->edges == h->edges && other->high_lines == h->high_lines &&
		    other->signature == h->signature)
			return true;
	}

	return false;
}

/* Each of these says how well a channel fits: more is better, and 0 is not at all. */
static double fits_xck(const struct segcom_survey *s, u64 spare, u32 channel)
{
	return s->of[channel].falls;
}

/* A vertical line also pulses once a line, but is clocked in, and ends while the clock runs. */
static double fits_lp(const struct segcom_survey *s, u64 spare, u32 channel)
{
	const struct segcom_habits *h = &s->of[channel];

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

static double fits_flm(const struct segcom_survey *s, u64 spare, u32 channel)
{
	const struct segcom_habits *h = &s->of[channel];

	if (!h->runs || h->falls > h->runs + 1 || h->high_lines > h->runs * MAX_MARKER_LINES ||
	    h->high_lines * MIN_FRAME_LINES / 2 > s->lines)
		return 0;

	return (has_twin(s, spare, channel) ? 1.0 : 4.0) + (h->high_lines == h->runs) + !h->in_line;
}

static double fits_fr(const struct segcom_survey *s, u64 spare, u32 channel)
{
	const struct segcom_habits *h = &s->of[channel];

	if (h->edges < 2 || h->edges > s->lines + 2 ||
	    (h->in_line * 4 > h->edges && h->edges * 2 > s->lines) ||
	    mostly(h->high_lines, s->lines) || mostly(s->lines - h->high_lines, s->lines) ||
	    has_twin(s, spare, channel))
		return 0;

	/* Some controllers flip it in mid-line. */
	return h->in_line * 4 > h->edges ? 1 : h->edges;
}

static double fits_row(const struct segcom_survey *s, u64 spare, u32 channel)
{
	const struct segcom_habits *h = &s->of[channel];

	return mostly(h->in_latch, s->lines) && h->falls <= s->lines + 1;
}

static double fits_enable(const struct segcom_survey *s, u64 spare, u32 channel)
{
	const struct segcom_habits *h = &s->of[channel];

	return mostly(h->in_latch, s->lines) && h->usual_clocks >= MIN_LINE_CLOCKS &&
	       h->falls <= s->clocks / h->usual_clocks + 2 * s->lines &&
	       mostly(h->falls * h->usual_clocks, s->clocks) &&
	       h->high_clocks <= h->falls;
}

static double fits_xck2(const struct segcom_survey *s, u64 spare, u32 channel)
{
	return s->of[channel].turns * 10 > s->xck_edges[0] * 9 && s->xck_edges[0];
}

static void choose(const struct segcom_survey *s, u64 *spare, int *role,
		   double (*fits)(const struct segcom_survey *s, u64 spare, u32 channel))
{
	double best = 0;

	if (*role != SEGCOM_NO_CHANNEL)
		return;
	for (u64 rest = *spare; rest;) {
		u32 i = segcom_take_channel(&rest);
		/* A /DISPOFF that pulses in each frame is like an FLM that rests high. */
		double fit = fits(s, *spare, i) * (s->roles.active_low & BIT_ULL(i) ? 0.6 : 1);

		if (fit > best) {
			best = fit;
			*role = i;
		}
	}
	*spare &= ~segcom_channel_bit(*role);
}

/* A word is steady around the edge that takes it, and a line carries one bit for each. */
static void find_edges(const struct segcom_survey *s, u64 spare, struct segcom_roles *roles)
{
	u64 edges = 0, twice = 0, at_rise = 0, at_fall = 0;

	while (spare) {
		const struct segcom_habits *h = &s->of[segcom_take_channel(&spare)];
		u64 low_edges = s->xck_edges[0] + s->xck_edges[1] - h->high_edges;

		/* Pulses that XCK's edges do not see are no data. */
		if (min(h->high_edges, low_edges) * 2 < h->falls)
			continue;
		edges += h->edges;
		twice += min(h->twice[0], h->twice[1]);
		at_rise += h->at_rise;
		at_fall += h->at_fall;
	}
	if (twice * 100 > edges)
		roles->clocking = SEGCOM_BOTH_EDGES;
	else if (at_fall * 4 > edges && at_rise * 8 < at_fall)
		roles->clocking = SEGCOM_RISING_EDGE;
	else
		roles->either_edge = at_rise * 8 < edges;
}

static int find_clocks(struct segcom_survey *s, struct segcom_capture *capture, u64 *spare,
		       struct segcom_roles *roles, struct segcom_error *err)
{
	u64 others;

	if (roles->xck == SEGCOM_NO_CHANNEL) {
		if (segcom_survey(s, capture, roles, err))
			return -EINVAL;
		choose(s, spare, &roles->xck, fits_xck);
	}
	if (segcom_survey(s, capture, roles, err))
		return -EINVAL;
	if (!roles->stated || roles->clocking == SEGCOM_TWO_CLOCKS)
		choose(s, spare, &roles->xck2, fits_xck2);

	others = segcom_capture_spare(capture) & ~segcom_channel_bit(roles->xck);
	if (roles->xck2 != SEGCOM_NO_CHANNEL)
		roles->clocking = SEGCOM_TWO_CLOCKS;
	else if (!roles->stated)
		find_edges(s, others | segcom_capture_channels(capture, SEGCOM_DATA_WIRES), roles);

	others = *spare | segcom_channel_bit(roles->lp) | segcom_channel_bit(roles->flm);
	while (others) {
		u32 i = segcom_take_channel(&others);

		if (mostly(s->of[i].high_edges, s->xck_edges[0] + s->xck_edges[1]))
			roles->active_low |= BIT_ULL(i);
	}

	return 0;
}

/* With @roles->lp given: the clocks that pulse within it, and FLM. Leaves their survey in @s. */
static int find_marker(struct segcom_survey *s, struct segcom_capture *capture, u64 *spare,
		       struct segcom_roles *roles, struct segcom_error *err)
{
	int row = roles->row;

	if (segcom_survey(s, capture, roles, err))
		return -EINVAL;
	if (roles->seeks_clocks) {
		choose(s, spare, &roles->row, fits_row);
		choose(s, spare, &roles->enable, fits_enable);
	}
	if (row != roles->row && segcom_survey(s, capture, roles, err))
		return -EINVAL;
	choose(s, spare, &roles->flm, fits_flm);

	return 0;
}

/* Of the @likely channels, those that stay high beyond the falls of what was taken for LP. */
static u64 outlasting(const struct segcom_survey *s, u64 likely)
{
	u64 found = 0;

	while (likely) {
		u32 i = segcom_take_channel(&likely);

		if (mostly(s->of[i].outlasts, s->of[i].falls) &&
		    mostly(s->of[i].unclocked, s->of[i].falls))
			found |= BIT_ULL(i);
	}

	return found;
}

/*
 * FLM, a row clock and an enable clock pulse much as LP does. So the likeliest are tried in
 * turn: LP is the last to fall of those under which some other channel marks frames.
 */
static int find_latch(struct segcom_survey *s, struct segcom_capture *capture, u64 *spare,
		      struct segcom_roles *roles, struct segcom_error *err)
{
	const struct segcom_roles known = *roles;
	const u64 all = *spare;
	struct segcom_survey plain;
	u64 likely = all;
	bool marked = false;

	if (segcom_survey(&plain, capture, &known, err))
		return -EINVAL;
	for (u32 tries = 0; tries < MAX_LATCH_TRIES; tries++) {
		struct segcom_roles trial = known;
		u64 left;

		choose(&plain, &likely, &trial.lp, fits_lp);
		if (trial.lp == SEGCOM_NO_CHANNEL)
			break;
		left = all & ~BIT_ULL(trial.lp);
		if (find_marker(s, capture, &left, &trial, err))
			return -EINVAL;
		if (trial.flm != SEGCOM_NO_CHANNEL || !tries) {
			*roles = trial;
			*spare = left;
		}
		marked |= trial.flm != SEGCOM_NO_CHANNEL;
		if (marked)
			likely = outlasting(s, likely);
	}

	return 0;
}

static void sort_the_rest(const struct segcom_survey *s, u32 count, u64 spare,
			  struct segcom_roles *roles)
{
	for (u32 i = 0; i < count; i++) {
		const struct segcom_habits *h = &s->of[i];

		if (h->edges > 2)
			roles->busy |= BIT_ULL(i);
		if (h->in_line > 2 || (h->edges > 2 && has_twin(s, spare, i)))
			roles->moving |= BIT_ULL(i);
		else if (mostly(h->high_lines, s->lines))
			roles->high |= BIT_ULL(i);
	}
}

int segcom_rates_recognise(struct segcom_capture *capture, u64 spare, struct segcom_roles *roles,
			   struct segcom_error *err)
{
	struct segcom_survey s;

	/* Each signal is known by its relation to the one before. */
	if (segcom_capture_spool(capture, err) || find_clocks(&s, capture, &spare, roles, err) ||
	    (roles->lp == SEGCOM_NO_CHANNEL ? find_latch : find_marker)(&s, capture, &spare, roles,
									err))
		return -EINVAL;

	roles->active_low &= segcom_channel_bit(roles->lp) | segcom_channel_bit(roles->flm);
	if (segcom_survey(&s, capture, roles, err))
		return -EINVAL;
	choose(&s, &spare, &roles->fr, fits_fr);
	sort_the_rest(&s, capture->channels.count, spare, roles);

	if (roles->enable != SEGCOM_NO_CHANNEL)
		roles->enable_words = s.of[roles->enable].usual_clocks;
	if (roles->xck2 != SEGCOM_NO_CHANNEL && s.of[roles->xck2].leads > s.of[roles->xck].leads)
		swap(roles->xck, roles->xck2);

	return 0;
}
