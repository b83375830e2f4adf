/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The inputs of a module with unusual signals. It passes on the usual ones: XCK falls for each
 * word that the chips take, and LP and FLM are active high.
 */
#ifndef SEGCOM_VIRTUAL_DECODER_H
#define SEGCOM_VIRTUAL_DECODER_H

#include "sim/virtual/board.h"

/**
 * struct segcom_decoder - the state of those inputs
 * @sink: takes the connector's pins
 * @next: gets the usual ones
 * @timed: optional; is told each time that only the connector shows
 * @fault: optional; is told of a clock that is missing or out of turn
 * @signals: the module's
 * @has_vdd: the pins include VDD_EN
 * @started: @levels are known
 * @levels: the connector's, with LP and FLM active high
 * @out_ps: the last time that @next was told
 * @rise_ps: of each pin
 * @word_ps: when a word was last taken
 * @enable_ps: when the enable clock last fell
 * @flm_ps: when FLM last moved
 * @row_ps: when the row clock last fell
 * @whole: this line was seen from its start
 * @words: of this line
 * @room: words that the enabled chip still takes
 * @row_clocks: in this line
 * @flm: as the row clock took it
 */
struct segcom_decoder {
	struct segcom_sink sink, *next;
	void (*timed)(struct segcom_decoder *decoder, enum segcom_ac limit, s64 ps);
	void (*fault)(struct segcom_decoder *decoder, const char *text);
	struct segcom_signals signals;
	bool has_vdd, started;
	u64 levels, out_ps;
	s64 rise_ps[SEGCOM_PINS], word_ps, enable_ps, flm_ps, row_ps;
	bool whole;
	u32 words, room, row_clocks;
	bool flm;
};

/* Returns the sink to feed, which for the usual signals is @next itself. */
struct segcom_sink *segcom_decoder_init(struct segcom_decoder *decoder,
					const struct segcom_signals *signals, bool has_vdd,
					struct segcom_sink *next);
/* The further clocks that such a module has pins for. */
u64 segcom_clock_wires(const struct segcom_signals *signals);

/* Then the XCK that is passed on is low for only an instant, and its width means nothing. */
static inline bool segcom_decoder_makes_clock(const struct segcom_signals *signals)
{
	return signals->clocking >= SEGCOM_BOTH_EDGES || signals->enable_line;
}

#endif
