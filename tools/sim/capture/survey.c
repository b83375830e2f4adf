// SPDX-License-Identifier: GPL-2.0-or-later

#include "sim/capture/survey.h"

static void note_clock(struct segcom_survey *s, u64 time_ps, u64 fell)
{
	u64 period_ps = time_ps - s->clock_ps;

	if (period_ps > s->period_ps + s->period_ps / 2)
		while (s->ended)
			s->of[segcom_take_channel(&s->ended)].in_pause++;
	while (s->moved[1])
		s->of[segcom_take_channel(&s->moved[1])].in_line++;
	while (!s->line_clocks && fell)
		s->of[segcom_take_channel(&fell)].leads++;
	s->moved[1] = s->moved[0];
	s->moved[0] = 0;
	s->ended = 0;
	s->period_ps = period_ps;
	s->clock_ps = time_ps;
	s->clocks++;
	s->line_clocks++;
}

/* A row clock takes FLM in LP's place. */
static void note_row(struct segcom_survey *s)
{
	for (u64 rest = s->levels; rest;) {
		u32 i = segcom_take_channel(&rest);

		s->of[i].high_lines++;
		s->of[i].runs += !(s->latched & BIT_ULL(i));
	}
	s->latched = s->levels;
}

static void note_line(struct segcom_survey *s, u64 time_ps)
{
	s->lines++;
	s->line_ps = time_ps;
	s->line_clocks = 0;
	s->moved[0] = 0;
	s->moved[1] = 0;
}

static void note_fall(const struct segcom_survey *s, struct segcom_habits *h, u64 time_ps,
		      bool in_latch)
{
	u64 clocks = s->clocks - h->fall_clock;

	h->falls++;
	h->turns += s->xck_edges[0] == h->xck_falls + 1;
	h->xck_falls = s->xck_edges[0];
	h->high_ps += time_ps - h->rise_ps;
	h->high_clocks += s->clocks - h->rise_clock;
	h->unclocked += s->clocks == h->rise_clock;
	h->in_latch += s->clocks == h->rise_clock && in_latch;
	h->outlasts += s->line_ps > h->rise_ps && s->line_ps < time_ps;
	/* A blank line may have no clocks. */
	h->regular += !clocks || clocks == h->period_clocks;
	if (!in_latch)
		h->usual_clocks = max(h->usual_clocks, min(clocks, s->line_clocks));
	h->period_clocks = clocks ?: h->period_clocks;
	h->fall_clock = s->clocks;
}

static void note_xck(struct segcom_survey *s, u64 time_ps, bool rise, u64 changed)
{
	s->xck_edges[rise]++;
	s->phase_ps = time_ps - s->xck_ps;
	s->xck_ps = time_ps;
	for (u64 rest = s->levels; rest;)
		s->of[segcom_take_channel(&rest)].high_edges++;
	while (changed) {
		struct segcom_habits *h = &s->of[segcom_take_channel(&changed)];

		*(rise ? &h->at_rise : &h->at_fall) += 1;
	}
}

static void note_edge(const struct segcom_survey *s, struct segcom_habits *h, u64 time_ps)
{
	h->edges++;
	h->signature = h->signature * 1000003 + s->clocks;
	for (u32 rise = 0; rise < 2; rise++) {
		/* What a line does while the clock pauses is no word. */
		h->twice[rise] += h->last_period[rise] == s->xck_edges[rise] &&
				  time_ps - s->xck_ps < s->phase_ps;
		h->last_period[rise] = s->xck_edges[rise];
	}
}

static void survey_change(struct segcom_sink *sink, u64 time_ps, u64 channels)
{
	struct segcom_survey *s = container_of(sink, struct segcom_survey, sink);
	const struct segcom_roles *roles = &s->roles;
	u64 xck = segcom_channel_bit(roles->xck), lp = segcom_channel_bit(roles->lp);
	u64 levels = channels ^ roles->active_low;
	u64 changed = s->started ? levels ^ s->levels : 0, fell = changed & ~levels;
	u64 taking = fell & (xck | segcom_channel_bit(roles->xck2));

	if (roles->clocking == SEGCOM_RISING_EDGE || roles->clocking == SEGCOM_BOTH_EDGES)
		taking = changed & xck & (roles->clocking == SEGCOM_RISING_EDGE ? levels : xck);
	if (changed & xck)
		note_xck(s, time_ps, levels & xck, changed);
	if (taking)
		note_clock(s, time_ps, taking);
	if (fell & (segcom_channel_bit(roles->row) ?: lp))
		note_row(s);
	if (fell & lp)
		note_line(s, time_ps);
	if (s->line_clocks)
		s->moved[0] |= changed;
	s->ended |= fell;

	while (changed) {
		u32 i = segcom_take_channel(&changed);
		struct segcom_habits *h = &s->of[i];

		note_edge(s, h, time_ps);
		if (fell & BIT_ULL(i)) {
			note_fall(s, h, time_ps, s->levels & levels & lp);
		} else {
			h->rise_ps = time_ps;
			h->rise_clock = s->clocks;
		}
	}
	s->levels = levels;
	s->started = true;
}

int segcom_survey(struct segcom_survey *s, struct segcom_capture *capture,
		  const struct segcom_roles *roles, struct segcom_error *err)
{
	*s = (struct segcom_survey){ .sink.pins = survey_change, .roles = *roles };

	return segcom_capture_play_channels(capture, &s->sink, err);
}
