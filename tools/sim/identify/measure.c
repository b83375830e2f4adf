// SPDX-License-Identifier: GPL-2.0-or-later

#include <stdlib.h>

#include "lib/cli.h"
#include "sim/capture/map.h"
#include "sim/identify/measure.h"
#include "sim/virtual/decoder.h"

struct meter {
	struct segcom_sink sink;
	struct segcom_decoder decoder;
	struct segcom_measurement *m;
	struct segcom_measured_frame frame;
	bool started, blanks, marked, too_long, too_wide;
	u64 levels, moved, markers;
	s64 xck_rise_ps, xck_fall_ps, lp_rise_ps, lp_fall_ps, data_ps, flm_ps, marker_ps;

	u16 word[SEGCOM_MAX_COLUMNS];	/* of the line so far */
	u32 clocks, latch_clocks;

	bool fr;
	u64 lines, fr_line, fr_flips;
	u64 fr_runs[SEGCOM_MAX_LINES + 1];	/* how often each length was seen */

	/* Frames by their number of lines, since those of power-up may be unlike the rest. */
	u64 frames[SEGCOM_MAX_LINES + 1];
	s64 frames_ps[SEGCOM_MAX_LINES + 1];
};

static void note(struct meter *meter, enum segcom_least which, s64 ps)
{
	meter->m->least_ps[which] = min(meter->m->least_ps[which], ps);
}

static void note_input(struct segcom_decoder *decoder, enum segcom_ac limit, s64 ps)
{
	static const enum segcom_least least[SEGCOM_AC_LIMITS] = {
		[SEGCOM_AC_XCK_HIGH] = SEGCOM_LEAST_XCK_WIDTH,
		[SEGCOM_AC_DATA_SETUP] = SEGCOM_LEAST_DATA_SETUP,
		[SEGCOM_AC_DATA_HOLD] = SEGCOM_LEAST_DATA_HOLD,
		[SEGCOM_AC_LP_HIGH] = SEGCOM_LEAST_LP_WIDTH,
		[SEGCOM_AC_MARKER_SETUP] = SEGCOM_LEAST_FLM_SETUP,
		[SEGCOM_AC_MARKER_HOLD] = SEGCOM_LEAST_FLM_HOLD,
	};

	note(container_of(decoder, struct meter, decoder), least[limit], ps);
}

static void take_clock(struct meter *meter, s64 now_ps)
{
	note(meter, SEGCOM_LEAST_XCK_PERIOD, now_ps - meter->xck_fall_ps);
	note(meter, SEGCOM_LEAST_XCK_WIDTH, now_ps - meter->xck_rise_ps);
	note(meter, SEGCOM_LEAST_DATA_SETUP, now_ps - meter->data_ps);
	note(meter, SEGCOM_LEAST_LATCH, now_ps - meter->lp_fall_ps);
	meter->xck_fall_ps = now_ps;

	if (meter->clocks == SEGCOM_MAX_COLUMNS) {
		meter->too_wide = true;
		return;
	}
	meter->word[meter->clocks++] = meter->levels;
	if (meter->levels & SEGCOM_WIRE(LP) && meter->xck_rise_ps > meter->lp_rise_ps)
		meter->latch_clocks++;
}

static void end_frame(struct meter *meter, s64 now_ps)
{
	struct segcom_measured_frame *frame = &meter->frame, *best = &meter->m->frame;

	if (meter->markers++ && frame->lines <= SEGCOM_MAX_LINES) {
		frame->length_ps = now_ps - meter->marker_ps;
		meter->m->frames++;
		if (frame->lit_lines * 2 > frame->lines) {
			meter->frames[frame->lines]++;
			meter->frames_ps[frame->lines] += frame->length_ps;
		}
		if (!best->lines || frame->detail > best->detail ||
		    (frame->detail == best->detail && frame->lit_lines > best->lit_lines)) {
			void *spare = best->word;

			*best = *frame;
			frame->word = spare;
		}
	}
	meter->marker_ps = now_ps;
	frame->lines = 0;
	frame->lit_lines = 0;
	frame->detail = 0;
}

static void store_line(struct meter *meter)
{
	struct segcom_measured_frame *frame = &meter->frame;

	if (frame->lines >= SEGCOM_MAX_LINES) {
		frame->lines = SEGCOM_MAX_LINES + 1;
		meter->too_long = true;
		return;
	}
	memcpy(frame->word[frame->lines], meter->word, meter->clocks * sizeof(*meter->word));
	frame->clocks[frame->lines++] = meter->clocks;
	if (meter->blanks && !(meter->levels & SEGCOM_WIRE(DISPOFF_N)))
		return;
	frame->lit_lines++;
	for (u32 i = 0; i < meter->clocks; i++)
		frame->detail += meter->word[i] != (i ? meter->word[i - 1] : 0);
}

static void take_line(struct meter *meter, s64 now_ps)
{
	bool flm = meter->levels & SEGCOM_WIRE(FLM), fr = meter->levels & SEGCOM_WIRE(FR);

	note(meter, SEGCOM_LEAST_LATCH, now_ps - max(meter->lp_rise_ps, meter->xck_fall_ps));
	note(meter, SEGCOM_LEAST_LP_PERIOD, now_ps - meter->lp_fall_ps);
	note(meter, SEGCOM_LEAST_LP_WIDTH, now_ps - meter->lp_rise_ps);
	note(meter, SEGCOM_LEAST_FLM_SETUP, now_ps - meter->flm_ps);
	meter->lp_fall_ps = now_ps;

	if (meter->lines && fr != meter->fr) {
		if (meter->fr_flips++ && meter->lines - meter->fr_line <= SEGCOM_MAX_LINES)
			meter->fr_runs[meter->lines - meter->fr_line]++;
		meter->fr_line = meter->lines;
	}
	meter->fr = fr;

	/* The capture may have begun within its first line. */
	if (flm && !meter->marked && meter->lines)
		end_frame(meter, now_ps);
	if (meter->markers)
		store_line(meter);
	if (meter->clocks)
		meter->m->latch_clocks = meter->latch_clocks;
	meter->marked = flm;
	meter->lines++;
	meter->clocks = 0;
	meter->latch_clocks = 0;
}

/* As in the virtual panel, an edge samples the levels from before it. */
static void take_pins(struct segcom_sink *sink, u64 time_ps, u64 levels)
{
	struct meter *meter = container_of(sink, struct meter, sink);
	u64 changed = meter->started ? levels ^ meter->levels : 0;
	u64 rose = changed & levels, fell = changed & ~levels;
	s64 now_ps = time_ps;

	if (rose & SEGCOM_WIRE(XCK)) {
		if (!segcom_decoder_makes_clock(&meter->m->signals))
			note(meter, SEGCOM_LEAST_XCK_WIDTH, now_ps - meter->xck_fall_ps);
		meter->xck_rise_ps = now_ps;
	}
	if (rose & SEGCOM_WIRE(LP))
		meter->lp_rise_ps = now_ps;
	if (fell & SEGCOM_WIRE(XCK))
		take_clock(meter, now_ps);
	if (fell & SEGCOM_WIRE(LP))
		take_line(meter, now_ps);
	if (changed & SEGCOM_DATA_WIRES) {
		note(meter, SEGCOM_LEAST_DATA_HOLD, now_ps - meter->xck_fall_ps);
		meter->data_ps = now_ps;
	}
	if (changed & SEGCOM_WIRE(FLM)) {
		note(meter, SEGCOM_LEAST_FLM_HOLD, now_ps - meter->lp_fall_ps);
		meter->flm_ps = now_ps;
	}
	if (changed & SEGCOM_WIRE(VLCD_EN) && (levels | meter->levels) & SEGCOM_WIRE(DISPOFF_N))
		meter->m->no_dispoff = true;
	meter->moved |= changed;
	meter->levels = levels;
	meter->started = true;
}

static void count_clocks(struct segcom_measurement *m)
{
	const struct segcom_measured_frame *frame = &m->frame;
	u32 most = 0;

	for (u32 i = 0; i < frame->lines; i++) {
		u32 alike = 0;

		for (u32 j = 0; j < frame->lines; j++)
			alike += frame->clocks[j] == frame->clocks[i];
		if (frame->clocks[i] && alike > most) {
			most = alike;
			m->clocks = frame->clocks[i];
		}
	}
	for (u32 i = 0; i < frame->lines; i++)
		if (frame->clocks[i] >= m->clocks)
			m->clocked_lines = i + 1;
}

static int conclude(struct segcom_measurement *m, const struct meter *meter, const char *name,
		    struct segcom_error *err)
{
	u32 lines = m->frame.lines;

	if (meter->too_wide)
		return segcom_refuse(err, "%s: a line has more than %u clocks; is LP the right channel?",
				     name, SEGCOM_MAX_COLUMNS);
	if (!lines && meter->too_long)
		return segcom_refuse(err, "%s: a frame has more than %u lines; are LP and FLM the right channels?",
				     name, SEGCOM_MAX_LINES);
	if (!lines)
		return segcom_refuse(err, "%s: no whole frame: FLM marks %llu of the %llu lines, and must mark two; capture 50 ms or more",
				     name, meter->markers, meter->lines);
	count_clocks(m);
	if (!m->clocks)
		return segcom_refuse(err, "%s: no line has clocks; is XCK the right channel?",
				     name);

	m->still = ~meter->moved & (BIT_ULL(m->bus_width) - 1);
	m->refresh_hz = 1e12 / m->frame.length_ps;
	if (meter->frames[lines])
		m->refresh_hz = 1e12 * meter->frames[lines] / meter->frames_ps[lines];
	for (u32 run = 1; run <= SEGCOM_MAX_LINES; run++)
		if (meter->fr_runs[run] * run > meter->fr_runs[m->fr_lines] * m->fr_lines)
			m->fr_lines = run;
	if (meter->fr_flips && !m->fr_lines)
		m->fr_lines = lines;

	return 0;
}

int segcom_measure(struct segcom_measurement *m, struct segcom_capture *capture,
		   struct segcom_error *err)
{
	u64 data = capture->wires & SEGCOM_DATA_WIRES;
	u32 width = __builtin_popcountll(data);
	struct segcom_sink *sink;
	struct meter *meter;
	int ret;

	*m = (struct segcom_measurement){ .bus_width = width, .signals = capture->signals };
	if (data & (data + 1) || width > SEGCOM_CAPTURE_MAX_BUS)
		return segcom_refuse(err, "--map must give up to 16 data lines from D0 up, or none");

	meter = segcom_zalloc(1, sizeof(*meter));
	meter->sink.pins = take_pins;
	meter->m = m;
	meter->blanks = capture->wires & SEGCOM_WIRE(DISPOFF_N);
	meter->xck_rise_ps = SEGCOM_LONG_AGO;
	meter->xck_fall_ps = SEGCOM_LONG_AGO;
	meter->lp_rise_ps = SEGCOM_LONG_AGO;
	meter->lp_fall_ps = SEGCOM_LONG_AGO;
	meter->data_ps = SEGCOM_LONG_AGO;
	meter->flm_ps = SEGCOM_LONG_AGO;
	meter->frame.word = segcom_zalloc(SEGCOM_MAX_LINES, sizeof(*meter->frame.word));
	m->frame.word = segcom_zalloc(SEGCOM_MAX_LINES, sizeof(*m->frame.word));
	for (u32 i = 0; i < SEGCOM_LEASTS; i++)
		m->least_ps[i] = -SEGCOM_LONG_AGO;

	sink = segcom_decoder_init(&meter->decoder, &m->signals,
				   capture->wires & SEGCOM_WIRE(VDD_EN), &meter->sink);
	meter->decoder.timed = note_input;
	ret = segcom_capture_play(capture, sink, err) ?:
	      conclude(m, meter, capture->text.name, err);
	free(meter->frame.word);
	free(meter);

	return ret;
}

void segcom_measurement_free(struct segcom_measurement *m)
{
	free(m->frame.word);
}
