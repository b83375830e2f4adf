/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What all the chips of a panel share: their inputs, when those last moved, and the log. */
#ifndef SEGCOM_VIRTUAL_BOARD_H
#define SEGCOM_VIRTUAL_BOARD_H

#include "sim/pins.h"
#include "sim/virtual/violations.h"

/* The time of an edge that has not come: long enough ago to meet any limit. */
#define SEGCOM_LONG_AGO		(-(1LL << 61))

#define SEGCOM_WIRE(name)	BIT_ULL(SEGCOM_PIN_##name)
#define SEGCOM_POWER_WIRES \
	(SEGCOM_WIRE(VDD_EN) | SEGCOM_WIRE(VLCD_EN) | SEGCOM_WIRE(DISPOFF_N))

struct segcom_edges {
	s64 rise_ps, fall_ps;
	s64 earlier_fall_ps;
};

/**
 * struct segcom_board - the chips' surroundings at one instant
 * @panel: the description
 * @limits: each chip's AC table
 * @log: the violations
 * @muted: timing is not judged yet
 * @sample_ps: how much longer than it seems a time between two edges may have been
 * @now_ps: the instant
 * @before: the levels up to it, which an edge at this instant samples
 * @levels: the levels from it on
 * @rose: the pins that rise at it
 * @fell: the pins that fall at it
 * @xck: edges up to and including this instant; on TFT, of CK
 * @lp: likewise; on TFT, of LS
 * @dispoff: likewise, of /DISPOFF
 * @junk: state of the generator of what registers hold at power-up
 */
struct segcom_board {
	const struct segcom_panel *panel;
	struct segcom_ac_table limits[SEGCOM_MAX_CHIPS];
	struct segcom_violations log;
	bool muted;
	s64 sample_ps;
	s64 now_ps;
	u64 before, levels, rose, fell;
	struct segcom_edges xck, lp, dispoff;
	u32 junk;
};

/* Chips that see the same pins, with the strictest of their limits for a quick way out. */
struct segcom_chip_group {
	u32 count;
	u8 chip[SEGCOM_MAX_CHIPS];
	s64 strictest_ps[SEGCOM_AC_LIMITS];
};

void segcom_board_init(struct segcom_board *board, const struct segcom_panel *panel);
void segcom_board_step(struct segcom_board *board, s64 time_ps, u64 levels);
u8 segcom_board_junk(struct segcom_board *board);
void segcom_board_group(struct segcom_board *board, struct segcom_chip_group *group,
			const struct segcom_chain *chains, u32 count, bool common);
void segcom_board_log_time(struct segcom_board *board, u32 chip, unsigned int rule,
			   const char *symbol, const char *what, s64 ps, s64 least_ps);
void segcom_board_too_short(struct segcom_board *board, u32 chip, enum segcom_ac limit, s64 ps);
void segcom_board_check_blanking(struct segcom_board *board, const struct segcom_chip_group *group);

static inline void segcom_board_check(struct segcom_board *board, u32 chip, enum segcom_ac limit,
				      s64 ps)
{
	if (ps + board->sample_ps < board->limits[chip].ps[limit])
		segcom_board_too_short(board, chip, limit, ps);
}

static inline void segcom_board_check_all(struct segcom_board *board,
					  const struct segcom_chip_group *group,
					  enum segcom_ac limit, s64 ps)
{
	if (ps < group->strictest_ps[limit])
		for (u32 i = 0; i < group->count; i++)
			segcom_board_check(board, group->chip[i], limit, ps);
}

/* The time since @since_ps, which is @what, must be @least_ps or more. */
static inline void segcom_board_need(struct segcom_board *board, u32 chip, unsigned int rule,
				     const char *symbol, const char *what, s64 since_ps,
				     s64 least_ps)
{
	if (board->now_ps - since_ps + board->sample_ps < least_ps)
		segcom_board_log_time(board, chip, rule, symbol, what, board->now_ps - since_ps,
				      least_ps);
}

/* Only these two datasheets say that /DISPOFF resets the line latch or the row register. */
static inline bool segcom_blanking_clears(const struct segcom_chip *chip)
{
	return chip->model == SEGCOM_S6B0796 || chip->model == SEGCOM_ST8016S;
}

/* The column or row on the output that @chip fills or scans @nth, or -1 if it is not bonded. */
static inline s32 segcom_bonded_to(const struct segcom_chip *chip, u32 nth)
{
	u32 output = chip->reverse ? chip->outputs - nth : nth + 1;

	if (output < chip->lo || output > chip->hi)
		return -1;

	return chip->pixel + (s32)(output - chip->lo) * chip->step;
}

#endif
