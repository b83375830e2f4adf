// SPDX-License-Identifier: GPL-2.0-or-later

#include "sim/virtual/board.h"

void segcom_board_init(struct segcom_board *board, const struct segcom_panel *panel)
{
	const struct segcom_edges none = { SEGCOM_LONG_AGO, SEGCOM_LONG_AGO, SEGCOM_LONG_AGO };

	memset(board, 0, sizeof(*board));
	board->panel = panel;
	board->xck = none;
	board->lp = none;
	board->dispoff = none;
	board->junk = 0x5e6c0111;
	segcom_violations_init(&board->log, panel->wiring.chips);
}

static void note_edges(const struct segcom_board *board, struct segcom_edges *edges, u64 wire)
{
	if (board->rose & wire)
		edges->rise_ps = board->now_ps;
	if (board->fell & wire) {
		edges->earlier_fall_ps = edges->fall_ps;
		edges->fall_ps = board->now_ps;
	}
}

void segcom_board_step(struct segcom_board *board, s64 time_ps, u64 levels)
{
	board->now_ps = time_ps;
	board->before = board->levels;
	board->levels = levels;
	board->rose = levels & ~board->before;
	board->fell = board->before & ~levels;

	note_edges(board, &board->xck, SEGCOM_WIRE(XCK));
	note_edges(board, &board->lp, SEGCOM_WIRE(LP));
	note_edges(board, &board->dispoff, SEGCOM_WIRE(DISPOFF_N));

	/* A chip cannot be reset before it has power. */
	if (board->rose & SEGCOM_WIRE(VDD_EN))
		board->dispoff.fall_ps = time_ps;
}

/* Xorshift from a fixed seed, so that a trace always gives the same picture. */
u8 segcom_board_junk(struct segcom_board *board)
{
	board->junk ^= board->junk << 13;
	board->junk ^= board->junk >> 17;
	board->junk ^= board->junk << 5;

	return board->junk >> 24;
}

/* Looks up the limits of all chips in @chains and makes a group of them. */
void segcom_board_group(struct segcom_board *board, struct segcom_chip_group *group,
			const struct segcom_chain *chains, u32 count, bool common)
{
	memset(group, 0, sizeof(*group));
	for (const struct segcom_chain *chain = chains; chain < chains + count; chain++) {
		for (u32 chip = chain->first; chip < chain->first + chain->chips; chip++) {
			struct segcom_ac_table *table = &board->limits[chip];

			segcom_ac_lookup(table, &board->panel->wiring.chip[chip], common,
					 board->panel->supplies.vdd_uv);
			group->chip[group->count++] = chip;
			for (int i = 0; i < SEGCOM_AC_LIMITS; i++)
				group->strictest_ps[i] = max(group->strictest_ps[i], table->ps[i]);
		}
	}
}

void segcom_board_log_time(struct segcom_board *board, u32 chip, unsigned int rule,
			   const char *symbol, const char *what, s64 ps, s64 least_ps)
{
	segcom_violations_add(&board->log, chip, rule, board->now_ps, symbol,
			      "%s is %.9g ns, needs %.9g ns", what, (double)ps / SEGCOM_PS_PER_NS,
			      (double)least_ps / SEGCOM_PS_PER_NS);
}

void segcom_board_too_short(struct segcom_board *board, u32 chip, enum segcom_ac limit, s64 ps)
{
	const struct segcom_ac_table *table = &board->limits[chip];

	if (board->muted || !table->symbol[limit])
		return;
	segcom_board_log_time(board, chip, limit, table->symbol[limit], segcom_ac_describe(limit),
			      ps, table->ps[limit]);
}

/* The /DISPOFF limits, which segment and common mode have alike. */
void segcom_board_check_blanking(struct segcom_board *board, const struct segcom_chip_group *group)
{
	if (board->rose & SEGCOM_WIRE(DISPOFF_N))
		segcom_board_check_all(board, group, SEGCOM_AC_DISPOFF_LOW,
				       board->now_ps - board->dispoff.fall_ps);
	if (board->fell & SEGCOM_WIRE(LP) && board->levels & SEGCOM_WIRE(DISPOFF_N))
		segcom_board_check_all(board, group, SEGCOM_AC_DISPOFF_REMOVAL,
				       board->now_ps - board->dispoff.rise_ps);
}
