/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The segment chips: from XCK and the data lines to the line latches. */
#ifndef SEGCOM_VIRTUAL_SEGMENTS_H
#define SEGCOM_VIRTUAL_SEGMENTS_H

#include "sim/virtual/board.h"
#include "sim/virtual/electrodes.h"

/* A bonded output: the bit of the chain's data register that it latches, and its column. */
struct segcom_vsegment_output {
	u32 word;
	u16 column;
	u8 bit;
	u8 chip;
};

/**
 * struct segcom_vsegment_chain - a cascade of segment chips
 * @wiring: its description
 * @wires: the host data lines that it listens to
 * @data: the chips' data registers, a word for each clock of a whole line
 * @words: their length
 * @head: shift register: where the oldest word is, @data being a ring
 * @output: the bonded outputs in fill order
 * @outputs: how many
 * @enabled: the chip that takes the next clock, counted within the chain
 * @base: where its register begins in @data
 * @taken: the clocks that it has taken
 * @nibble: the first of two that it gathers
 * @enable_ps: when its enable input goes active
 * @clocks: since the last LP
 * @data_ps: when a data line last changed
 * @sample_ps: when a chip last took data
 * @sampler: which chip that was
 * @starved: a chip that latched old data onto the glass at the last LP, or -1
 * @starved_clocks: the clocks of that line
 */
struct segcom_vsegment_chain {
	const struct segcom_chain *wiring;
	u64 wires;
	u16 *data;
	u32 words, head;
	struct segcom_vsegment_output *output;
	u32 outputs;
	u32 enabled, base, taken;
	u8 nibble;
	s64 enable_ps;
	u64 clocks;
	s64 data_ps, sample_ps;
	u32 sampler;
	s32 starved;
	u64 starved_clocks;
};

struct segcom_vsegments {
	struct segcom_board *board;
	struct segcom_electrodes *electrodes;
	struct segcom_chip_group group;
	struct segcom_vsegment_chain chain[SEGCOM_MAX_CHAINS];
	u32 chip_clocks[SEGCOM_MAX_CHIPS];
	u64 wires;	/* the data lines of all chains */
	s64 quiet_ps;	/* the longest that XCK has been low within this LP pulse */
	s64 fr_ps;	/* a change of FR that still waits for its LP, or SEGCOM_LONG_AGO */
};

void segcom_vsegments_init(struct segcom_vsegments *segments, struct segcom_board *board,
			   struct segcom_electrodes *electrodes);
void segcom_vsegments_free(struct segcom_vsegments *segments);
/* VDD has come on. */
void segcom_vsegments_wake(struct segcom_vsegments *segments);
/* Follows the board's present instant. */
void segcom_vsegments_step(struct segcom_vsegments *segments);
/* The line in the latches is being shown on a row of @scan. */
void segcom_vsegments_shown(struct segcom_vsegments *segments, u32 scan);
bool segcom_vsegments_starved(const struct segcom_vsegments *segments);

#endif
