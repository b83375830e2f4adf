// SPDX-License-Identifier: GPL-2.0-or-later

#include <stdlib.h>

#include "lib/cli.h"
#include "sim/virtual/decoder.h"
#include "sim/virtual/segments.h"

/* These put data on their inner bus 8 bits at a time, so a lone nibble gets nowhere. */
static bool gathers_nibbles(const struct segcom_chip *chip, u32 width)
{
	return width == 4 && (chip->model == SEGCOM_S6B0796 || chip->model == SEGCOM_ST8016S);
}

static u8 *latches(const struct segcom_vsegments *segments,
		   const struct segcom_vsegment_chain *chain)
{
	return segments->electrodes->column + chain->wiring->scan * segments->electrodes->columns;
}

static void bond_chip(struct segcom_vsegments *segments, struct segcom_vsegment_chain *chain,
		      u32 index)
{
	const struct segcom_chip *chip = &segments->board->panel->wiring.chip[index];
	struct segcom_electrodes *electrodes = segments->electrodes;
	u32 width = chain->wiring->width;

	for (u32 nth = 0; nth < chip->outputs; nth++) {
		s32 column = segcom_bonded_to(chip, nth);

		if (column < 0)
			continue;
		chain->output[chain->outputs++] = (struct segcom_vsegment_output){
			.word = chain->words + nth / width,
			.bit = width - 1 - nth % width,
			.column = column,
			.chip = index,
		};
		latches(segments, chain)[column] = 0;
		electrodes->column_chip[chain->wiring->scan * electrodes->columns + column] = index;
	}
	segments->chip_clocks[index] = DIV_ROUND_UP(chip->outputs, width);
	chain->words += segments->chip_clocks[index];
}

void segcom_vsegments_init(struct segcom_vsegments *segments, struct segcom_board *board,
			   struct segcom_electrodes *electrodes)
{
	const struct segcom_panel *panel = board->panel;

	*segments = (struct segcom_vsegments){
		.board = board,
		.electrodes = electrodes,
		.fr_ps = SEGCOM_LONG_AGO,
	};
	segcom_board_group(board, &segments->group, panel->wiring.segments,
			   panel->wiring.segment_chains, false);

	for (u32 n = 0; n < panel->wiring.segment_chains; n++) {
		struct segcom_vsegment_chain *chain = &segments->chain[n];
		const struct segcom_chain *wiring = &panel->wiring.segments[n];

		chain->wiring = wiring;
		chain->data_ps = SEGCOM_LONG_AGO;
		chain->sample_ps = SEGCOM_LONG_AGO;
		chain->starved = -1;
		chain->output = segcom_zalloc(panel->glass.columns, sizeof(*chain->output));
		for (u32 i = 0; i < wiring->chips; i++)
			bond_chip(segments, chain, wiring->first + i);
		chain->data = segcom_zalloc(chain->words, sizeof(*chain->data));
		for (u32 pin = 0; pin < wiring->width; pin++)
			chain->wires |= BIT_ULL(wiring->data_line[pin]);
		segments->wires |= chain->wires;
	}
}

void segcom_vsegments_free(struct segcom_vsegments *segments)
{
	for (u32 n = 0; n < SEGCOM_MAX_CHAINS; n++) {
		free(segments->chain[n].output);
		free(segments->chain[n].data);
	}
}

static void restart_line(struct segcom_vsegment_chain *chain)
{
	chain->enabled = 0;
	chain->base = 0;
	chain->taken = 0;
	chain->clocks = 0;
	chain->enable_ps = SEGCOM_LONG_AGO;
}

static void clear_if_blanked(struct segcom_vsegments *segments, struct segcom_vsegment_chain *chain)
{
	const struct segcom_chip *chips = segments->board->panel->wiring.chip;
	u8 *latch = latches(segments, chain);

	if (segments->board->levels & SEGCOM_WIRE(DISPOFF_N))
		return;
	for (u32 i = 0; i < chain->outputs; i++)
		if (segcom_blanking_clears(&chips[chain->output[i].chip]))
			latch[chain->output[i].column] = 0;
	if (chain->starved >= 0 && segcom_blanking_clears(&chips[chain->starved]))
		chain->starved = -1;
}

void segcom_vsegments_wake(struct segcom_vsegments *segments)
{
	struct segcom_board *board = segments->board;

	for (u32 n = 0; n < board->panel->wiring.segment_chains; n++) {
		struct segcom_vsegment_chain *chain = &segments->chain[n];
		u8 *latch = latches(segments, chain);

		for (u32 i = 0; i < chain->words; i++)
			chain->data[i] = segcom_board_junk(board) * 0x101;
		for (u32 i = 0; i < chain->outputs; i++)
			latch[chain->output[i].column] = segcom_board_junk(board) & 1;
		chain->starved = -1;
		restart_line(chain);
		clear_if_blanked(segments, chain);
	}
}

static u16 sample(struct segcom_board *board, struct segcom_vsegment_chain *chain, u32 chip)
{
	u16 word = 0;

	segcom_board_check(board, chip, SEGCOM_AC_DATA_SETUP, board->now_ps - chain->data_ps);
	chain->sample_ps = board->now_ps;
	chain->sampler = chip;
	for (u32 pin = 0; pin < chain->wiring->width; pin++)
		word |= (board->before >> chain->wiring->data_line[pin] & 1) << pin;

	return word;
}

static void clock_shift_register(struct segcom_board *board, struct segcom_vsegment_chain *chain)
{
	chain->data[chain->head] = sample(board, chain, chain->wiring->first);
	if (++chain->head == chain->words)
		chain->head = 0;
}

static void clock_cascade(struct segcom_vsegments *segments, struct segcom_vsegment_chain *chain)
{
	struct segcom_board *board = segments->board;
	u32 index = chain->wiring->first + chain->enabled;
	u16 *data = chain->data + chain->base;
	const struct segcom_chip *chip;
	u32 clocks;
	u16 word;

	if (chain->enabled == chain->wiring->chips)
		return;
	chip = &board->panel->wiring.chip[index];
	clocks = segments->chip_clocks[index];

	if (!chain->taken) {
		segcom_board_check(board, index, SEGCOM_AC_ENABLE_SETUP,
				   board->now_ps - chain->enable_ps);
		if (board->now_ps + board->sample_ps < chain->enable_ps)
			return;
	}

	word = sample(board, chain, index);
	if (chip->model == SEGCOM_KS0786) {
		/* A true shift register: only all its clocks bring the first word home. */
		memmove(data, data + 1, (clocks - 1) * sizeof(*data));
		data[clocks - 1] = word;
	} else if (!gathers_nibbles(chip, chain->wiring->width)) {
		data[chain->taken] = word;
	} else if (chain->taken & 1) {
		data[chain->taken - 1] = chain->nibble;
		data[chain->taken] = word;
	} else {
		chain->nibble = word;
	}

	if (++chain->taken < clocks)
		return;
	chain->enabled++;
	chain->base += clocks;
	chain->taken = 0;
	chain->enable_ps = board->now_ps + board->limits[index].ps[SEGCOM_AC_CARRY_DELAY];
}

/* The first chip with a bonded output that this line's data has not reached, or -1. */
static s32 find_starved(const struct segcom_panel *panel, const struct segcom_vsegment_chain *chain)
{
	const struct segcom_chip *chips = panel->wiring.chip + chain->wiring->first;
	const struct segcom_vsegment_output *first = chain->output;
	u32 fresh = chain->base;

	if (!chain->outputs)
		return -1;
	if (chain->wiring->shift_register)
		return first->word + chain->clocks < chain->words ? first->chip : -1;

	if (chain->taken) {
		const struct segcom_chip *chip = &chips[chain->enabled];

		if (gathers_nibbles(chip, chain->wiring->width))
			fresh += chain->taken & ~1;
		else if (chip->model != SEGCOM_KS0786)
			fresh += chain->taken;
	}
	if (chain->output[chain->outputs - 1].word >= fresh)
		for (u32 i = 0; i < chain->outputs; i++)
			if (chain->output[i].word >= fresh)
				return chain->output[i].chip;

	return -1;
}

static void latch_line(struct segcom_vsegments *segments, struct segcom_vsegment_chain *chain)
{
	const struct segcom_vsegment_output *out = chain->output, *end = out + chain->outputs;
	u32 head = chain->head, words = chain->words;
	u8 *latch = latches(segments, chain);
	const u16 *data = chain->data;

	for (; out < end; out++) {
		u32 word = head + out->word;

		latch[out->column] = data[word < words ? word : word - words] >> out->bit & 1;
	}
	chain->starved = find_starved(segments->board->panel, chain);
	chain->starved_clocks = chain->clocks;
	restart_line(chain);
}

/* Generic chips take their last word under LP too, and then ignore the clock. */
static bool ignores_clock(const struct segcom_vsegments *segments)
{
	const struct segcom_panel *panel = segments->board->panel;

	for (u32 n = 0; n < panel->wiring.segment_chains; n++)
		if (segments->chain[n].clocks + 1 < segments->chain[n].words ||
		    panel->wiring.segments[n].shift_register)
			return false;
	for (u32 i = 0; i < segments->group.count; i++)
		if (panel->wiring.chip[segments->group.chip[i]].model != SEGCOM_GENERIC_SEGMENT)
			return false;

	return true;
}

static void check_clock(struct segcom_vsegments *segments)
{
	const struct segcom_chip_group *all = &segments->group;
	struct segcom_board *board = segments->board;
	const struct segcom_edges *xck = &board->xck, *lp = &board->lp;
	s64 now = board->now_ps;

	if (board->rose & SEGCOM_WIRE(XCK)) {
		if (!segcom_decoder_makes_clock(&board->panel->signals))
			segcom_board_check_all(board, all, SEGCOM_AC_XCK_LOW, now - xck->fall_ps);
		return;
	}
	segcom_board_check_all(board, all, SEGCOM_AC_XCK_HIGH, now - xck->rise_ps);
	segcom_board_check_all(board, all, SEGCOM_AC_XCK_PERIOD, now - xck->earlier_fall_ps);

	/* Only its fall tells whether a clock near LP ends one line or begins the next. */
	if ((board->before | board->levels) & SEGCOM_WIRE(LP)) {
		if (xck->rise_ps > lp->rise_ps && !ignores_clock(segments))
			segcom_board_check_all(board, all, SEGCOM_AC_XCK_RISE_LP_RISE,
					       lp->rise_ps - xck->rise_ps);
	} else if (xck->earlier_fall_ps <= lp->fall_ps && lp->rise_ps != SEGCOM_LONG_AGO) {
		segcom_board_check_all(board, all, SEGCOM_AC_LP_RISE_XCK_RISE,
				       xck->rise_ps - lp->rise_ps);
		segcom_board_check_all(board, all, SEGCOM_AC_LP_FALL_XCK_FALL, now - lp->fall_ps);
	}
}

static void check_latch_pulse(struct segcom_vsegments *segments)
{
	const struct segcom_chip_group *all = &segments->group;
	struct segcom_board *board = segments->board;
	const struct segcom_edges *xck = &board->xck, *lp = &board->lp;
	s64 now = board->now_ps;

	if (board->rose & SEGCOM_WIRE(LP)) {
		segcom_board_check_all(board, all, SEGCOM_AC_XCK_RISE_LP_RISE, now - xck->rise_ps);
		segments->quiet_ps = 0;
		return;
	}
	if (!(board->before & SEGCOM_WIRE(XCK)))
		segments->quiet_ps = max(segments->quiet_ps, now - max(lp->rise_ps, xck->fall_ps));
	if (board->fell & SEGCOM_WIRE(LP)) {
		segcom_board_check_all(board, all, SEGCOM_AC_LP_HIGH, now - lp->rise_ps);
		segcom_board_check_all(board, all, SEGCOM_AC_LP_HIGH_XCK_LOW, segments->quiet_ps);
		segcom_board_check_all(board, all, SEGCOM_AC_XCK_FALL_LP_FALL, now - xck->fall_ps);
	}
}

/* FR may move a little before or after LP falls, so a change has to wait for its verdict. */
static void check_fr(struct segcom_vsegments *segments)
{
	s64 most = segments->group.strictest_ps[SEGCOM_AC_FR_DELAY];
	struct segcom_board *board = segments->board;
	s64 seen = most + board->sample_ps;
	bool lit = (board->before & board->levels & SEGCOM_POWER_WIRES) == SEGCOM_POWER_WIRES;

	if (segments->fr_ps != SEGCOM_LONG_AGO && board->now_ps - segments->fr_ps > seen) {
		for (u32 i = 0; i < segments->group.count; i++) {
			u32 chip = segments->group.chip[i];
			const char *symbol = board->limits[chip].symbol[SEGCOM_AC_FR_DELAY];

			if (symbol)
				segcom_violations_add(&board->log, chip, SEGCOM_AC_FR_DELAY,
						      segments->fr_ps, symbol,
						      "FR changes more than %llu ns from a fall of LP",
						      most / SEGCOM_PS_PER_NS);
		}
		segments->fr_ps = SEGCOM_LONG_AGO;
	}

	if (!lit || board->muted || board->now_ps - board->lp.fall_ps <= seen)
		segments->fr_ps = SEGCOM_LONG_AGO;
	else if ((board->rose | board->fell) & SEGCOM_WIRE(FR) &&
		 segments->fr_ps == SEGCOM_LONG_AGO)
		segments->fr_ps = board->now_ps;
}

void segcom_vsegments_step(struct segcom_vsegments *segments)
{
	struct segcom_board *board = segments->board;
	u64 changed = board->rose | board->fell;

	if (changed & SEGCOM_WIRE(XCK))
		check_clock(segments);
	if ((board->before | board->levels) & SEGCOM_WIRE(LP))
		check_latch_pulse(segments);
	if (changed & (SEGCOM_WIRE(LP) | SEGCOM_WIRE(DISPOFF_N)))
		segcom_board_check_blanking(board, &segments->group);
	if (segments->group.strictest_ps[SEGCOM_AC_FR_DELAY])
		check_fr(segments);

	for (u32 n = 0; n < board->panel->wiring.segment_chains; n++) {
		struct segcom_vsegment_chain *chain = &segments->chain[n];

		if (board->fell & SEGCOM_WIRE(XCK)) {
			chain->clocks++;
			if (chain->wiring->shift_register)
				clock_shift_register(board, chain);
			else
				clock_cascade(segments, chain);
		}
		if (changed & chain->wires) {
			segcom_board_check(board, chain->sampler, SEGCOM_AC_DATA_HOLD,
					   board->now_ps - chain->sample_ps);
			chain->data_ps = board->now_ps;
		}
		if (board->fell & SEGCOM_WIRE(LP))
			latch_line(segments, chain);
		if (board->fell & (SEGCOM_WIRE(LP) | SEGCOM_WIRE(DISPOFF_N)))
			clear_if_blanked(segments, chain);
	}
}

void segcom_vsegments_shown(struct segcom_vsegments *segments, u32 scan)
{
	struct segcom_board *board = segments->board;

	for (u32 n = 0; n < board->panel->wiring.segment_chains; n++) {
		struct segcom_vsegment_chain *chain = &segments->chain[n];

		if (chain->wiring->scan != scan || chain->starved < 0)
			continue;
		segcom_violations_add(&board->log, chain->starved, SEGCOM_RULE_SHORT_LINE,
				      max(board->lp.fall_ps, 0LL), "short line",
				      "LP after %llu clocks of the chain's %u shows old data",
				      chain->starved_clocks, chain->words);
		chain->starved = -1;
	}
}

bool segcom_vsegments_starved(const struct segcom_vsegments *segments)
{
	for (u32 n = 0; n < segments->board->panel->wiring.segment_chains; n++)
		if (segments->chain[n].starved >= 0)
			return true;

	return false;
}
