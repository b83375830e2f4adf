// SPDX-License-Identifier: GPL-2.0-or-later

#include <math.h>

#include "sim/virtual/supplies.h"

#define VDD		SEGCOM_WIRE(VDD_EN)
#define VLCD		SEGCOM_WIRE(VLCD_EN)
#define UNBLANKED	SEGCOM_WIRE(DISPOFF_N)

/* The rail of the manual's circuit: 1 uF on a ladder of 48 kOhm. */
#define FALL_US		48000
/* A description's own delay is taken to be so many time constants of its rail. */
#define DELAY_FALLS	5
/* So much of VLCD may be left as VDD goes: about a volt. */
#define HARMLESS	0.05

void segcom_vsupplies_init(struct segcom_vsupplies *supplies, const struct segcom_panel *panel,
			   u64 recorded, u64 signals)
{
	u64 wired = (panel->supplies.vdd_switched ? VDD : 0) |
		    (panel->supplies.vlcd_switched ? VLCD : 0) |
		    (panel->supplies.dispoff != SEGCOM_DISPOFF_NONE ? UNBLANKED : 0);

	*supplies = (struct segcom_vsupplies){
		.switched = wired & recorded,
		.inputs = signals | (wired & recorded & UNBLANKED),
		.incomplete = wired & ~recorded,
		.fall_ps = 1e6 * (panel->supplies.vlcd_off_delay_stated ?
				  panel->supplies.vlcd_off_delay_us / (double)DELAY_FALLS :
				  FALL_US),
	};

	/* Only this datasheet allows it, and its generic companions are taken to agree. */
	for (u32 i = 0; i < panel->wiring.chips; i++)
		if (panel->wiring.chip[i].model == SEGCOM_SED1640)
			supplies->together = true;
}

/* All chips share the supplies, so the first stands for them all. */
static void report(struct segcom_board *board, enum segcom_rule rule, const char *text)
{
	segcom_violations_add(&board->log, board->panel->wiring.segments[0].first, rule,
			      board->now_ps, "power order", "%s", text);
}

static void check_fall(struct segcom_vsupplies *supplies, struct segcom_board *board)
{
	double left = exp((supplies->off_ps - board->now_ps) / supplies->fall_ps);

	if (board->fell & VDD && supplies->falling && left > HARMLESS)
		segcom_violations_add(&board->log, board->panel->wiring.segments[0].first,
				      SEGCOM_RULE_VLCD_WITHOUT_VDD, board->now_ps, "power order",
				      "VDD goes off while VLCD, which falls by 1/e in %.3g ms, still has %.0f %%",
				      supplies->fall_ps / 1e9, 100 * left);
	if ((board->rose | board->fell) & VLCD) {
		supplies->falling = board->fell & VLCD;
		supplies->off_ps = board->now_ps;
	}
}

static void check_vlcd(const struct segcom_vsupplies *supplies, struct segcom_board *board)
{
	u64 ever = board->before | board->levels, always = board->before & board->levels;
	u64 changed = board->rose | board->fell;

	if ((board->levels & (VDD | VLCD)) == VLCD ||
	    (!supplies->together && changed & VDD && ever & VLCD))
		report(board, SEGCOM_RULE_VLCD_WITHOUT_VDD,
		       "VLCD must come on after VDD and go off before it");

	if (!(supplies->switched & UNBLANKED))
		return;
	if (board->rose & UNBLANKED && !(always & VLCD))
		report(board, SEGCOM_RULE_UNBLANKED_EARLY, "/DISPOFF is released before VLCD is on");
	else if (changed & VLCD && ever & UNBLANKED)
		report(board, SEGCOM_RULE_VLCD_UNBLANKED, "VLCD is switched while /DISPOFF is high");
}

void segcom_vsupplies_check(struct segcom_vsupplies *supplies, struct segcom_board *board)
{
	if (!(board->levels & VDD) && board->levels & supplies->inputs)
		report(board, SEGCOM_RULE_INPUT_WITHOUT_VDD,
		       "an input is driven high while VDD is off");

	if (supplies->switched & VLCD) {
		check_vlcd(supplies, board);
		check_fall(supplies, board);
	}
}
