/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A chain of generic gate drivers: one shift register, whose outputs OE closes. */
#ifndef SEGCOM_VIRTUAL_GATES_H
#define SEGCOM_VIRTUAL_GATES_H

#include "sim/virtual/board.h"

struct segcom_vgate {
	s32 row;		/* -1 if it is not bonded */
	u32 chip;
};

/**
 * struct segcom_vgates - the chain
 * @board: its surroundings
 * @chain: its description
 * @gate: each output, in scan order
 * @outputs: how many
 * @one: the places in @gate where the register holds a 1, highest first
 * @ones: how many
 * @enabled: those outputs are at VGH
 * @opened_ps: since when
 * @closed_ps: when a row last closed
 * @closed_chip: whose
 * @cpv: its last edges
 * @stv_ps: when STV last changed
 * @stv_taken: the last rise of CPV sampled STV high
 * @marker: a frame begins at this instant
 * @row_closes: is told each row as it closes
 */
struct segcom_vgates {
	struct segcom_board *board;
	const struct segcom_chain *chain;
	struct segcom_vgate *gate;
	u32 outputs;
	u32 *one, ones;
	bool enabled;
	s64 opened_ps, closed_ps;
	u32 closed_chip;
	struct segcom_edges cpv;
	s64 stv_ps;
	bool stv_taken, marker;
	void (*row_closes)(struct segcom_vgates *gates, u32 row);
};

void segcom_vgates_init(struct segcom_vgates *gates, struct segcom_board *board,
			void (*row_closes)(struct segcom_vgates *gates, u32 row));
/* Starts afresh, with @junk or nothing in the register. */
void segcom_vgates_wake(struct segcom_vgates *gates, bool junk);
/* @powered: the chips have all their supplies from this instant on. */
void segcom_vgates_step(struct segcom_vgates *gates, bool powered);
void segcom_vgates_free(struct segcom_vgates *gates);

#endif
