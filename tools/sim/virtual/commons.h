/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The common chips: from FLM and LP to the selected rows. */
#ifndef SEGCOM_VIRTUAL_COMMONS_H
#define SEGCOM_VIRTUAL_COMMONS_H

#include "sim/virtual/board.h"
#include "sim/virtual/electrodes.h"

/* A chip's shift register, or half of it in dual mode. */
struct segcom_vcommon_run {
	u32 first, stages;
	u32 chip, scan;
	bool takes_flm;		/* or else the carry of the run before it */
	bool carry_moved;	/* its last stage changed at the last LP */
};

struct segcom_vcommons {
	struct segcom_board *board;
	struct segcom_electrodes *electrodes;
	struct segcom_chip_group group;
	struct segcom_vcommon_run run[2 * SEGCOM_MAX_CHIPS];
	u32 runs, stages;
	u8 *stage;		/* all registers end to end, in the order of scanning */
	s32 *row;		/* the row on each stage, or -1 */
	s64 flm_ps, marker_ps;		/* when FLM last changed */
	u32 selected[SEGCOM_MAX_SCANS];		/* how many rows */
	u32 second_chip[SEGCOM_MAX_SCANS];	/* whose row is the one too many */
};

void segcom_vcommons_init(struct segcom_vcommons *commons, struct segcom_board *board,
			  struct segcom_electrodes *electrodes);
void segcom_vcommons_free(struct segcom_vcommons *commons);
/* VDD has come on: the registers hold junk. */
void segcom_vcommons_wake(struct segcom_vcommons *commons);
/* For a trace that joins a running panel: as if the registers had been flushed. */
void segcom_vcommons_flush(struct segcom_vcommons *commons);
/* Follows the board's present instant. */
void segcom_vcommons_step(struct segcom_vcommons *commons);

#endif
