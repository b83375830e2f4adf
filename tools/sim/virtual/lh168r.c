// SPDX-License-Identifier: GPL-2.0-or-later

#include <stdlib.h>

#include "lib/cli.h"
#include "sim/virtual/lh168r.h"

#define CLOCKS		64
#define PORT_OUTPUTS	3
#define CLOCK_OUTPUTS	(2 * PORT_OUTPUTS)
#define DATA_WIRES	(BIT_ULL(SEGCOM_PIN_POLB + 1) - 1)

/* The sheet has a table for VCC from 2.7 V, and one for less. 1/fCK is that of the fastest CK. */
static const struct {
	const char *symbol, *what;
	u32 ps[2];
} limits[SEGCOM_RULES] = {
	[SEGCOM_AC_XCK_PERIOD]		= { "fCK", "CK period", { 15385, 25000 } },
	[SEGCOM_AC_XCK_HIGH]		= { "tCWH", "CK high time", { 4000, 8000 } },
	[SEGCOM_AC_XCK_LOW]		= { "tCWL", "CK low time", { 4000, 8000 } },
	[SEGCOM_AC_DATA_SETUP]		= { "tSUD", "data set-up", { 4000, 6000 } },
	[SEGCOM_AC_DATA_HOLD]		= { "tHD", "data hold", { 1000, 6000 } },
	[SEGCOM_AC_ENABLE_SETUP]	= { "tSUSP", "start pulse set-up", { 3000, 6000 } },
	[SEGCOM_RULE_START_HOLD]	= { "tHSP", "start pulse hold", { 2000, 6000 } },
	[SEGCOM_AC_CARRY_DELAY]		= { "tDSP", "start pulse delay", { 11000, 19000 } },
	[SEGCOM_RULE_LS_TO_START]	= { "tLSSP", "LS rise to start pulse", { 15385, 25000 } },
	[SEGCOM_AC_XCK_RISE_LP_RISE]	= { "tHLS", "CK rise to LS rise", { 7000, 7000 } },
	[SEGCOM_AC_LP_HIGH]		= { "tWLS", "LS high time", { 15385, 25000 } },
	[SEGCOM_RULE_REV_SETUP]		= { "tSURV", "REV set-up", { 14000, 14000 } },
	[SEGCOM_RULE_REV_HOLD]		= { "tHRV", "REV hold", { 10000, 10000 } },
};

/* The resistor below tap @step of the 32 from V224 to V256: R70 to R72 in eighths, then R73. */
static double last_resistor(u32 step)
{
	static const double r7[] = { 0.33, 0.36, 0.45 };
	static const double r73[] = { 1, 1, 1, 1, 0.87, 0.87, 0.87, 2.35 };

	return step < 24 ? r7[step / 8] / 8 : 0.99 * r73[step - 24] / 8.96;
}

double segcom_lh168r_output(const double *reference, u32 code)
{
	const double *from = reference + code / 32;
	double share = 0;

	for (u32 step = 0; step < code % 32; step++)
		share += code < 224 ? 1.0 / 32 : last_resistor(step) / 2.13;

	return from[0] + (from[1] - from[0]) * share;
}

static const struct segcom_chip *described(const struct segcom_vsources *sources, u32 n)
{
	return &sources->board->panel->wiring.chip[sources->chain->first + n];
}

static void check(struct segcom_vsources *sources, u32 n, unsigned int rule, s64 since_ps)
{
	segcom_board_need(sources->board, sources->chain->first + n, rule, limits[rule].symbol,
			  limits[rule].what, since_ps, limits[rule].ps[sources->grade]);
}

static void check_all(struct segcom_vsources *sources, unsigned int rule, s64 since_ps)
{
	if (sources->board->now_ps - since_ps < limits[rule].ps[sources->grade])
		for (u32 n = 0; n < sources->chain->chips; n++)
			check(sources, n, rule, since_ps);
}

static void take_data(struct segcom_vsources *sources, u32 n, u32 clock)
{
	const struct segcom_board *board = sources->board;
	struct segcom_vsource *chip = &sources->chip[n];
	bool left = described(sources, n)->reverse;
	u8 *pair = chip->sampled + CLOCK_OUTPUTS * (left ? CLOCKS - 1 - clock : clock);

	for (u32 port = 0; port < 2; port++) {
		u8 *pixel = pair + PORT_OUTPUTS * (port ^ (left && board->panel->tft.swap_ports));
		u64 data = board->before >> 24 * port;

		if (board->before & BIT_ULL(SEGCOM_PIN_POLA + port))
			data = ~data;
		for (u32 i = 0; i < PORT_OUTPUTS; i++)
			pixel[i] = data >> 8 * i;
	}
	check(sources, n, SEGCOM_AC_DATA_SETUP, sources->data_ps);
	sources->sampler = n;
	chip->taken = clock + 1;
	if (chip->taken == chip->needed)
		chip->full_at = sources->clocks;
}

static void sample_start(struct segcom_vsources *sources, u32 n)
{
	struct segcom_vsource *chip = &sources->chip[n];
	struct segcom_board *board = sources->board;
	s64 rise_ps = chip->start.rise_ps, fall_ps = chip->start.fall_ps;
	bool risen = rise_ps < board->now_ps, fallen = fall_ps < board->now_ps;
	bool high = risen && (!fallen || fall_ps < rise_ps);

	check(sources, n, SEGCOM_AC_ENABLE_SETUP, max(rise_ps, fall_ps));
	if (high && chip->start_taken) {
		segcom_violations_add(&board->log, sources->chain->first + n,
				      SEGCOM_RULE_START_WIDTH, board->now_ps, "tWSP",
				      "two CK edges sample the start pulse");
	} else if (high) {
		chip->edge = 0;
		if (!n)
			sources->line_unseen = false;
	}
	chip->start_taken = high;
}

/* The last chip first, so that none sees what this very edge launches. */
static void clock_rises(struct segcom_vsources *sources)
{
	const struct segcom_board *board = sources->board;
	s64 passed_ps = board->now_ps + limits[SEGCOM_AC_CARRY_DELAY].ps[sources->grade];

	check_all(sources, SEGCOM_AC_XCK_PERIOD, sources->clock_ps);
	check_all(sources, SEGCOM_AC_XCK_LOW, board->xck.fall_ps);
	sources->clock_ps = board->now_ps;
	sources->clocks++;
	sources->sampler = -1;

	for (u32 n = sources->chain->chips; n--;) {
		struct segcom_vsource *chip = &sources->chip[n];
		bool last = n + 1 == sources->chain->chips;
		s32 clock;

		sample_start(sources, n);
		if (chip->edge < 0)
			continue;
		clock = chip->edge - (s32)board->panel->tft.first_data_edge;
		if (clock >= 0 && clock < CLOCKS)
			take_data(sources, n, clock);
		if (!last && chip->edge == CLOCKS - 1)
			chip[1].start.rise_ps = passed_ps;
		if (!last && chip->edge == CLOCKS)
			chip[1].start.fall_ps = passed_ps;
		chip->edge = clock < CLOCKS ? chip->edge + 1 : -1;
	}
}

static void latch_chip(struct segcom_vsources *sources, u32 n)
{
	const struct segcom_chip *wiring = described(sources, n);
	struct segcom_vsource *chip = &sources->chip[n];
	struct segcom_board *board = sources->board;
	bool rev = board->before & SEGCOM_WIRE(REV);
	u64 spare = sources->clocks - chip->full_at;
	s32 column = wiring->pixel;

	if (chip->taken >= chip->needed && spare < board->panel->tft.clocks_before_ls)
		segcom_violations_add(&board->log, sources->chain->first + n,
				      SEGCOM_RULE_EARLY_LS, board->now_ps, "clocks before LS",
				      "%llu CK edges follow the last data, needs %u", spare,
				      board->panel->tft.clocks_before_ls);

	/* REV high makes XO1 positive, and neighbours are opposite. */
	for (u32 output = wiring->lo; output <= wiring->hi; output++, column += wiring->step)
		sources->level[column] = chip->sampled[output - 1] +
					 (output % 2 == rev ? SEGCOM_LEVEL_HIGH : 0);
	chip->latched = chip->taken;
	chip->taken = 0;
	chip->edge = -1;
	if (n)
		chip->start.rise_ps = SEGCOM_LONG_AGO;
}

static void ls_rises(struct segcom_vsources *sources)
{
	check_all(sources, SEGCOM_AC_XCK_RISE_LP_RISE, sources->clock_ps);
	check_all(sources, SEGCOM_RULE_REV_SETUP, sources->rev_ps);
	for (u32 n = 0; n < sources->chain->chips; n++)
		latch_chip(sources, n);
	sources->latch_unseen = sources->line_unseen;
	sources->line_unseen = false;
}

/* An edge samples the level from before it, so what changes with it breaks the hold time. */
void segcom_vsources_step(struct segcom_vsources *sources)
{
	const struct segcom_board *board = sources->board;
	u64 changed = board->rose | board->fell;

	if (board->rose & SEGCOM_WIRE(CK))
		clock_rises(sources);
	if (board->fell & SEGCOM_WIRE(CK))
		check_all(sources, SEGCOM_AC_XCK_HIGH, board->xck.rise_ps);
	if (changed & DATA_WIRES) {
		if (sources->sampler >= 0)
			check(sources, sources->sampler, SEGCOM_AC_DATA_HOLD, sources->clock_ps);
		sources->data_ps = board->now_ps;
	}

	if (changed & SEGCOM_WIRE(SP))
		check(sources, 0, SEGCOM_RULE_START_HOLD, sources->clock_ps);
	if (board->fell & SEGCOM_WIRE(SP))
		sources->chip[0].start.fall_ps = board->now_ps;
	if (board->rose & SEGCOM_WIRE(SP)) {
		sources->chip[0].start.rise_ps = board->now_ps;
		check(sources, 0, SEGCOM_RULE_LS_TO_START, board->lp.rise_ps);
	}

	if (changed & SEGCOM_WIRE(REV)) {
		bool reading = board->before & SEGCOM_WIRE(LS);

		check_all(sources, SEGCOM_RULE_REV_HOLD,
			  reading ? board->now_ps : board->lp.fall_ps);
		sources->rev_ps = board->now_ps;
	}
	if (board->rose & SEGCOM_WIRE(LS))
		ls_rises(sources);
	if (board->fell & SEGCOM_WIRE(LS))
		check_all(sources, SEGCOM_AC_LP_HIGH, board->lp.rise_ps);
}

void segcom_vsources_shown(struct segcom_vsources *sources)
{
	struct segcom_board *board = sources->board;

	for (u32 n = 0; n < sources->chain->chips; n++) {
		const struct segcom_vsource *chip = &sources->chip[n];

		if (chip->latched < chip->needed)
			segcom_violations_add(&board->log, sources->chain->first + n,
					      SEGCOM_RULE_SHORT_LINE, board->now_ps, "short line",
					      "a row shows a line of %u data clocks, needs %u",
					      chip->latched, chip->needed);
	}
}

void segcom_vsources_wake(struct segcom_vsources *sources, bool running)
{
	struct segcom_board *board = sources->board;

	for (u32 n = 0; n < sources->chain->chips; n++) {
		const struct segcom_chip *wiring = described(sources, n);
		struct segcom_vsource *chip = &sources->chip[n];
		u32 furthest = wiring->reverse ? wiring->outputs - wiring->lo : wiring->hi - 1;

		*chip = (struct segcom_vsource){
			.start = { SEGCOM_LONG_AGO, SEGCOM_LONG_AGO },
			.needed = furthest / CLOCK_OUTPUTS + 1,
		};
		for (u32 i = 0; i < SEGCOM_LH168R_OUTPUTS; i++)
			chip->sampled[i] = segcom_board_junk(board);
		latch_chip(sources, n);
	}
	if (board->levels & SEGCOM_WIRE(SP))
		sources->chip[0].start.rise_ps++;
	sources->clock_ps = SEGCOM_LONG_AGO;
	sources->data_ps = SEGCOM_LONG_AGO;
	sources->rev_ps = SEGCOM_LONG_AGO;
	sources->sampler = -1;
	sources->line_unseen = running;
	sources->latch_unseen = running;
}

void segcom_vsources_init(struct segcom_vsources *sources, struct segcom_board *board)
{
	const struct segcom_panel *panel = board->panel;

	*sources = (struct segcom_vsources){
		.board = board,
		.chain = panel->wiring.segments,
		.grade = panel->supplies.vdd_uv < 2700000,
		.level = segcom_zalloc(panel->glass.columns, sizeof(u16)),
	};
	for (u32 column = 0; column < panel->glass.columns; column++)
		sources->level[column] = SEGCOM_LEVEL_NONE;
}

void segcom_vsources_free(struct segcom_vsources *sources)
{
	free(sources->level);
}
