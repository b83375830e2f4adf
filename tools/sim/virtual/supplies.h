/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The supplies as the chips get them, and the order in which they may be switched. */
#ifndef SEGCOM_VIRTUAL_SUPPLIES_H
#define SEGCOM_VIRTUAL_SUPPLIES_H

#include "sim/virtual/board.h"

struct segcom_vsupplies {
	u64 switched;		/* the power wires that the panel has and the trace records */
	u64 inputs;		/* the wires that lead into a chip */
	bool incomplete;	/* the trace lacks a power wire that the panel has */
	bool together;		/* VDD and VLCD may be switched at the same instant */
	double fall_ps;		/* the time constant with which VLCD falls */
	bool falling;		/* it has been switched off, at off_ps */
	s64 off_ps;
};

/* @recorded are the wires of the trace, @signals the ones that the chips listen to. */
void segcom_vsupplies_init(struct segcom_vsupplies *supplies, const struct segcom_panel *panel,
			   u64 recorded, u64 signals);
/* Judges the board's present instant. */
void segcom_vsupplies_check(struct segcom_vsupplies *supplies, struct segcom_board *board);

/* What is not switched is on, but a VLCD of the module's own making needs VDD. */
static inline u64 segcom_vsupplies_apply(const struct segcom_vsupplies *supplies, u64 levels)
{
	levels |= SEGCOM_POWER_WIRES & ~supplies->switched;
	if (!(levels & SEGCOM_WIRE(VDD_EN)))
		levels &= supplies->switched | ~SEGCOM_WIRE(VLCD_EN);

	return levels;
}

#endif
