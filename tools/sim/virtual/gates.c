// SPDX-License-Identifier: GPL-2.0-or-later

#include <stdlib.h>

#include "lib/cli.h"
#include "sim/virtual/gates.h"
#include "sim/virtual/lh168r.h"

static void check(struct segcom_vgates *gates, u32 chip, unsigned int rule, const char *symbol,
		  const char *what, s64 since_ps, u32 ns)
{
	segcom_board_need(gates->board, chip, rule, symbol, what, since_ps, ns * SEGCOM_PS_PER_NS);
}

static void check_cpv(struct segcom_vgates *gates, bool rises)
{
	const struct segcom_chain *chain = gates->chain;

	for (u32 chip = chain->first; chip < chain->first + chain->chips; chip++) {
		const struct segcom_generic_timing *t =
			&gates->board->panel->wiring.chip[chip].timing;

		if (!rises) {
			check(gates, chip, SEGCOM_AC_XCK_HIGH, "tCPVH", "CPV high time",
			      gates->cpv.rise_ps, t->width_ns);
			continue;
		}
		check(gates, chip, SEGCOM_AC_XCK_PERIOD, "tCPV", "CPV period", gates->cpv.rise_ps,
		      t->period_ns);
		check(gates, chip, SEGCOM_AC_XCK_LOW, "tCPVL", "CPV low time", gates->cpv.fall_ps,
		      t->width_ns);
		if (chip == chain->first)
			check(gates, chip, SEGCOM_AC_MARKER_SETUP, "tSU", "STV set-up",
			      gates->stv_ps, t->setup_ns);
	}
}

/* Returns how many rows are open, and the chip of the last. */
static u32 open_rows(const struct segcom_vgates *gates, u32 *chip)
{
	u32 count = 0;

	for (u32 i = 0; i < gates->ones && gates->enabled; i++) {
		if (gates->gate[gates->one[i]].row >= 0) {
			*chip = gates->gate[gates->one[i]].chip;
			count++;
		}
	}

	return count;
}

static void close_rows(struct segcom_vgates *gates)
{
	if (!open_rows(gates, &gates->closed_chip))
		return;
	gates->closed_ps = gates->board->now_ps;
	segcom_board_need(gates->board, gates->closed_chip, SEGCOM_RULE_UNSETTLED, "tDO2",
			  "a row's open time", gates->opened_ps, SEGCOM_LH168R_SETTLE_PS);
	for (u32 i = 0; i < gates->ones; i++)
		if (gates->gate[gates->one[i]].row >= 0)
			gates->row_closes(gates, gates->gate[gates->one[i]].row);
}

static void shift(struct segcom_vgates *gates)
{
	bool stv = gates->board->before & SEGCOM_WIRE(STV);
	u32 kept = 0;

	for (u32 i = 0; i < gates->ones; i++)
		if (gates->one[i] + 1 < gates->outputs)
			gates->one[kept++] = gates->one[i] + 1;
	if (stv)
		gates->one[kept++] = 0;
	gates->ones = kept;
	gates->marker = stv && !gates->stv_taken;
	gates->stv_taken = stv;
}

static void check_ls(struct segcom_vgates *gates)
{
	struct segcom_board *board = gates->board;
	u32 chip = gates->closed_chip;

	if (open_rows(gates, &chip))
		segcom_violations_add(&board->log, chip, SEGCOM_RULE_OPEN_AT_LS, board->now_ps,
				      "open row", "a row is open as LS latches the next line");
	else
		check(gates, chip, SEGCOM_RULE_CLOSED_LATE, "tGLS", "row closing to LS rise",
		      gates->closed_ps, board->panel->wiring.chip[chip].timing.latch_ns);
}

void segcom_vgates_step(struct segcom_vgates *gates, bool powered)
{
	struct segcom_board *board = gates->board;
	bool enabled = powered && !(board->levels & SEGCOM_WIRE(OE));
	bool clocked = board->rose & SEGCOM_WIRE(CPV);
	u32 chip = gates->chain->first, count;

	gates->marker = false;
	if (board->fell & SEGCOM_WIRE(CPV)) {
		check_cpv(gates, false);
		gates->cpv.fall_ps = board->now_ps;
	}
	if (clocked || enabled != gates->enabled) {
		close_rows(gates);
		if (clocked) {
			check_cpv(gates, true);
			gates->cpv.rise_ps = board->now_ps;
			shift(gates);
		}
		gates->enabled = enabled;
		gates->opened_ps = board->now_ps;
		count = open_rows(gates, &chip);
		if (count > 1)
			segcom_violations_add(&board->log, chip, SEGCOM_RULE_SEVERAL_ROWS,
					      board->now_ps, "several rows",
					      "%u rows are open at once", count);
	}
	if ((board->rose | board->fell) & SEGCOM_WIRE(STV)) {
		chip = gates->chain->first;
		check(gates, chip, SEGCOM_AC_MARKER_HOLD, "tH", "STV hold", gates->cpv.rise_ps,
		      board->panel->wiring.chip[chip].timing.hold_ns);
		gates->stv_ps = board->now_ps;
	}
	if (board->rose & SEGCOM_WIRE(LS))
		check_ls(gates);
}

void segcom_vgates_wake(struct segcom_vgates *gates, bool junk)
{
	gates->ones = 0;
	for (u32 place = gates->outputs; junk && place--;)
		if (segcom_board_junk(gates->board) & 1 || !place)
			gates->one[gates->ones++] = place;
	gates->enabled = false;
	gates->stv_taken = false;
	gates->closed_chip = gates->chain->first;
	gates->closed_ps = SEGCOM_LONG_AGO;
	gates->cpv.rise_ps = SEGCOM_LONG_AGO;
	gates->cpv.fall_ps = SEGCOM_LONG_AGO;
	gates->stv_ps = SEGCOM_LONG_AGO;
}

void segcom_vgates_init(struct segcom_vgates *gates, struct segcom_board *board,
			void (*row_closes)(struct segcom_vgates *gates, u32 row))
{
	const struct segcom_chain *chain = board->panel->wiring.commons;
	const struct segcom_chip *chips = board->panel->wiring.chip;
	struct segcom_vgate *gate;

	*gates = (struct segcom_vgates){ board, chain, .row_closes = row_closes };
	for (u32 chip = chain->first; chip < chain->first + chain->chips; chip++)
		gates->outputs += chips[chip].outputs;
	gates->one = segcom_zalloc(gates->outputs, sizeof(*gates->one));
	gates->gate = segcom_zalloc(gates->outputs, sizeof(*gates->gate));

	gate = gates->gate;
	for (u32 chip = chain->first; chip < chain->first + chain->chips; chip++)
		for (u32 nth = 0; nth < chips[chip].outputs; nth++, gate++)
			*gate = (struct segcom_vgate){ segcom_bonded_to(&chips[chip], nth), chip };
}

void segcom_vgates_free(struct segcom_vgates *gates)
{
	free(gates->one);
	free(gates->gate);
}
