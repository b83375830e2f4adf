// SPDX-License-Identifier: GPL-2.0-or-later

#include <stdlib.h>

#include "lib/cli.h"
#include "sim/virtual/commons.h"

static void add_run(struct segcom_vcommons *commons, u32 index, u32 nth, u32 stages, u32 scan,
		    bool takes_flm)
{
	const struct segcom_chip *chip = &commons->board->panel->wiring.chip[index];

	commons->run[commons->runs++] = (struct segcom_vcommon_run){
		.first = commons->stages,
		.stages = stages,
		.chip = index,
		.scan = scan,
		.takes_flm = takes_flm,
	};
	for (u32 i = 0; i < stages; i++) {
		s32 row = segcom_bonded_to(chip, nth + i);

		commons->row[commons->stages++] = row;
		if (row >= 0) {
			commons->electrodes->row[row] = 0;
			commons->electrodes->row_scan[row] = scan;
		}
	}
}

static void add_chain(struct segcom_vcommons *commons, const struct segcom_chain *chain)
{
	u32 scan = chain->scan;

	for (u32 index = chain->first; index < chain->first + chain->chips; index++) {
		const struct segcom_chip *chip = &commons->board->panel->wiring.chip[index];
		u32 stages = chip->dual ? chip->outputs / 2 : chip->outputs;

		add_run(commons, index, 0, stages, scan, index == chain->first && !chain->chained);
		if (chip->dual)
			add_run(commons, index, stages, chip->outputs - stages, ++scan, true);
	}
}

void segcom_vcommons_init(struct segcom_vcommons *commons, struct segcom_board *board,
			  struct segcom_electrodes *electrodes)
{
	const struct segcom_panel *panel = board->panel;
	size_t stages = 0;

	*commons = (struct segcom_vcommons){
		.board = board,
		.electrodes = electrodes,
		.flm_ps = SEGCOM_LONG_AGO,
		.marker_ps = SEGCOM_LONG_AGO,
	};
	segcom_board_group(board, &commons->group, panel->wiring.commons,
			   panel->wiring.common_chains, true);

	for (u32 i = 0; i < commons->group.count; i++)
		stages += panel->wiring.chip[commons->group.chip[i]].outputs;
	commons->stage = segcom_zalloc(stages, sizeof(*commons->stage));
	commons->row = segcom_zalloc(stages, sizeof(*commons->row));
	for (u32 n = 0; n < panel->wiring.common_chains; n++)
		add_chain(commons, &panel->wiring.commons[n]);
}

void segcom_vcommons_free(struct segcom_vcommons *commons)
{
	free(commons->stage);
	free(commons->row);
}

static void drive_rows(struct segcom_vcommons *commons)
{
	const struct segcom_board *board = commons->board;
	const s32 *row = commons->row;
	u8 *selected = commons->electrodes->row;
	u8 *stage = commons->stage;

	memset(commons->selected, 0, sizeof(commons->selected));
	for (u32 n = 0; n < commons->runs; n++) {
		const struct segcom_vcommon_run *run = &commons->run[n];

		if (!(board->levels & SEGCOM_WIRE(DISPOFF_N)) &&
		    segcom_blanking_clears(&board->panel->wiring.chip[run->chip]))
			memset(stage + run->first, 0, run->stages);

		for (u32 i = run->first, end = i + run->stages; i < end; i++) {
			if (row[i] < 0)
				continue;
			selected[row[i]] = stage[i];
			if (stage[i] && ++commons->selected[run->scan] == 2)
				commons->second_chip[run->scan] = run->chip;
		}
	}
}

void segcom_vcommons_wake(struct segcom_vcommons *commons)
{
	for (u32 i = 0; i < commons->stages; i++)
		commons->stage[i] = segcom_board_junk(commons->board) & 1;
	drive_rows(commons);
}

void segcom_vcommons_flush(struct segcom_vcommons *commons)
{
	memset(commons->stage, 0, commons->stages);
	drive_rows(commons);
}

static void shift(struct segcom_vcommons *commons)
{
	struct segcom_board *board = commons->board;
	s64 period = board->now_ps - board->lp.earlier_fall_ps;

	segcom_board_check_all(board, &commons->group, SEGCOM_AC_LP_PERIOD, period);
	segcom_board_check_all(board, &commons->group, SEGCOM_AC_LP_HIGH,
			       board->now_ps - board->lp.rise_ps);

	/* Last run first, so that each still sees the old carry of the one before it. */
	for (u32 n = commons->runs; n--;) {
		struct segcom_vcommon_run *run = &commons->run[n];
		u8 *stage = commons->stage + run->first;
		u8 input, carry = stage[run->stages - 1];

		if (run->takes_flm) {
			input = !!(board->before & SEGCOM_WIRE(FLM));
			segcom_board_check(board, run->chip, SEGCOM_AC_MARKER_SETUP,
					   board->now_ps - commons->flm_ps);
		} else {
			const struct segcom_vcommon_run *source = &commons->run[n - 1];
			s64 delay = board->limits[source->chip].ps[SEGCOM_AC_CARRY_DELAY];

			input = commons->stage[run->first - 1];
			if (source->carry_moved)
				segcom_board_check(board, run->chip, SEGCOM_AC_MARKER_SETUP,
						   period - delay);
		}
		memmove(stage + 1, stage, run->stages - 1);
		stage[0] = input;
		run->carry_moved = stage[run->stages - 1] != carry;
	}
}

/* The limits that a module has beyond its chips'. */
static void check_module(struct segcom_vcommons *commons)
{
	struct segcom_board *board = commons->board;
	const struct segcom_panel *panel = board->panel;
	bool flm_moves = (board->rose | board->fell) & SEGCOM_WIRE(FLM);
	u32 chip = commons->run[0].chip, max_hz = panel->scan.max_refresh_hz;

	if (board->rose & SEGCOM_WIRE(LP) && !panel->signals.row_line &&
	    (board->levels & SEGCOM_POWER_WIRES) == SEGCOM_POWER_WIRES)
		segcom_board_need(board, chip, SEGCOM_RULE_FLM_LEAD, "FLM lead", "FLM to LP rise",
				  flm_moves ? board->now_ps : commons->flm_ps,
				  panel->signals.flm_lead_ns * SEGCOM_PS_PER_NS);
	if (!max_hz || !(board->fell & SEGCOM_WIRE(LP)) || !(board->before & SEGCOM_WIRE(FLM)))
		return;
	segcom_board_need(board, chip, SEGCOM_RULE_FRAME_PERIOD, "refresh", "a frame",
			  commons->marker_ps, SEGCOM_PS_PER_SEC / max_hz);
	commons->marker_ps = board->now_ps;
}

void segcom_vcommons_step(struct segcom_vcommons *commons)
{
	struct segcom_board *board = commons->board;

	segcom_board_check_blanking(board, &commons->group);
	if (!board->muted)
		check_module(commons);
	if (board->fell & SEGCOM_WIRE(LP))
		shift(commons);
	if (board->fell & (SEGCOM_WIRE(LP) | SEGCOM_WIRE(DISPOFF_N)))
		drive_rows(commons);

	if (!((board->rose | board->fell) & SEGCOM_WIRE(FLM)))
		return;
	commons->flm_ps = board->now_ps;
	for (u32 n = 0; n < commons->runs; n++)
		if (commons->run[n].takes_flm)
			segcom_board_check(board, commons->run[n].chip, SEGCOM_AC_MARKER_HOLD,
					   board->now_ps - board->lp.fall_ps);
}
