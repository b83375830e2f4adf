// SPDX-License-Identifier: GPL-2.0-or-later

#include "sim/virtual/decoder.h"

#define XCK	SEGCOM_WIRE(XCK)
#define XCK2	SEGCOM_WIRE(XCK2)
#define LP	SEGCOM_WIRE(LP)
#define FLM	SEGCOM_WIRE(FLM)

u64 segcom_clock_wires(const struct segcom_signals *signals)
{
	return (signals->second_line ? XCK2 : 0) | (signals->row_line ? SEGCOM_WIRE(YSCL) : 0) |
	       (signals->enable_line ? SEGCOM_WIRE(XECL) : 0);
}

static u64 inverted(const struct segcom_signals *signals)
{
	return (signals->clocking == SEGCOM_RISING_EDGE ? XCK : 0) |
	       (signals->active_low & SEGCOM_SIGNAL_LP ? LP : 0) |
	       (signals->active_low & SEGCOM_SIGNAL_FLM ? FLM : 0);
}

static void timed(struct segcom_decoder *d, enum segcom_ac limit, s64 ps)
{
	if (d->timed)
		d->timed(d, limit, ps);
}

static void fault(struct segcom_decoder *d, const char *text)
{
	if (d->fault && d->whole)
		d->fault(d, text);
}

static void pass_on(struct segcom_decoder *d, u64 time_ps, u64 levels)
{
	d->out_ps = max(d->out_ps, time_ps);
	d->next->pins(d->next, d->out_ps, levels);
}

static bool takes_word(struct segcom_decoder *d, s64 now_ps, u64 changed, u64 fell)
{
	u32 pin = fell & XCK2 ? SEGCOM_PIN_XCK2 : SEGCOM_PIN_XCK;

	if (!(d->signals.clocking == SEGCOM_BOTH_EDGES ? changed & XCK : fell & (XCK | XCK2)))
		return false;
	if (d->signals.second_line && (fell & (XCK | XCK2)) != (d->words % 2 ? XCK2 : XCK))
		fault(d, "XCK and XCK2 must take turns, with XCK first");
	timed(d, SEGCOM_AC_XCK_HIGH,
	      now_ps - (d->signals.clocking == SEGCOM_BOTH_EDGES ? d->word_ps : d->rise_ps[pin]));
	d->word_ps = now_ps;
	d->words++;
	if (!d->signals.enable_line || !d->whole)
		return true;

	timed(d, SEGCOM_AC_DATA_SETUP, now_ps - d->enable_ps);
	if (!d->room)
		return false;
	d->room--;

	return true;
}

/* LP is the first chip's enable, and each fall of the enable clock hands that on. */
static void hand_on_enable(struct segcom_decoder *d, s64 now_ps, bool in_latch)
{
	timed(d, SEGCOM_AC_XCK_HIGH, now_ps - d->rise_ps[SEGCOM_PIN_XECL]);
	timed(d, SEGCOM_AC_DATA_HOLD, now_ps - d->word_ps);
	if (d->room && !in_latch)
		fault(d, "XECL falls before the chip that it enables has all its words");
	d->room = d->signals.enable_words;
	d->enable_ps = now_ps;
}

static void shift_row(struct segcom_decoder *d, s64 now_ps)
{
	timed(d, SEGCOM_AC_LP_HIGH, now_ps - d->rise_ps[SEGCOM_PIN_YSCL]);
	timed(d, SEGCOM_AC_MARKER_SETUP, now_ps - d->flm_ps);
	d->flm = d->levels & FLM;
	d->row_ps = now_ps;
	d->row_clocks++;
}

/* An LP that follows no word, such as the one from rest to a first line, needs no clock. */
static void end_line(struct segcom_decoder *d)
{
	if (d->signals.row_line && d->row_clocks != 1 && d->words)
		fault(d, "YSCL must fall once before each fall of LP");
	if (d->signals.enable_line && d->enable_ps < d->rise_ps[SEGCOM_PIN_LP]) {
		if (d->words)
			fault(d, "XECL must fall while LP is high");
		d->room = d->signals.enable_words;
	}
	d->whole = true;
	d->words = 0;
	d->row_clocks = 0;
}

static void decode(struct segcom_sink *sink, u64 time_ps, u64 pins)
{
	struct segcom_decoder *d = container_of(sink, struct segcom_decoder, sink);
	u64 clocks = segcom_clock_wires(&d->signals);
	u64 levels = (pins & ~(SEGCOM_CLOCK_WIRES & ~clocks)) ^ inverted(&d->signals);
	u64 changed = d->started ? levels ^ d->levels : 0, fell = changed & ~levels;
	bool own_clock = segcom_decoder_makes_clock(&d->signals);
	bool takes = takes_word(d, time_ps, changed, fell);

	if (d->has_vdd && !(pins & SEGCOM_WIRE(VDD_EN))) {
		d->started = false;
		d->whole = false;
		pass_on(d, time_ps, pins);
		return;
	}

	for (u64 rose = changed & levels & (BIT_ULL(SEGCOM_PINS) - 1); rose; rose &= rose - 1)
		d->rise_ps[__builtin_ctzll(rose)] = time_ps;
	if (fell & SEGCOM_WIRE(XECL))
		hand_on_enable(d, time_ps, d->levels & LP);
	if (fell & SEGCOM_WIRE(YSCL))
		shift_row(d, time_ps);
	if (changed & FLM) {
		timed(d, SEGCOM_AC_MARKER_HOLD, time_ps - d->row_ps);
		d->flm_ps = time_ps;
	}
	if (fell & LP)
		end_line(d);
	d->levels = levels;
	d->started = true;

	if (d->signals.row_line)
		levels = (levels & ~FLM) | (d->flm ? FLM : 0);
	if (own_clock && takes)
		pass_on(d, time_ps++, levels & ~XCK);
	pass_on(d, time_ps, own_clock ? levels | XCK : levels);
}

struct segcom_sink *segcom_decoder_init(struct segcom_decoder *decoder,
					const struct segcom_signals *signals, bool has_vdd,
					struct segcom_sink *next)
{
	*decoder = (struct segcom_decoder){
		.sink.pins = decode,
		.next = next,
		.signals = *signals,
		.has_vdd = has_vdd,
		.word_ps = SEGCOM_LONG_AGO,
		.enable_ps = SEGCOM_LONG_AGO,
		.flm_ps = SEGCOM_LONG_AGO,
		.row_ps = SEGCOM_LONG_AGO,
	};
	for (u32 pin = 0; pin < SEGCOM_PINS; pin++)
		decoder->rise_ps[pin] = SEGCOM_LONG_AGO;

	return segcom_signals_are_usual(signals) ? next : &decoder->sink;
}
