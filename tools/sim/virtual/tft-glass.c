// SPDX-License-Identifier: GPL-2.0-or-later

#include <math.h>
#include <stdlib.h>

#include "lib/cli.h"
#include "lib/srgb.h"
#include "sim/virtual/draw.h"
#include "sim/virtual/tft-glass.h"

#define TAPS		(SEGCOM_REFERENCES / 2)
#define LAST_CODE	(SEGCOM_LH168R_CODES - 1)
#define MAX_DC_VOLTS	0.05
/* The crystal's time constant: 22 ms from 10 to 90 %. */
#define TAU_PS		(10.0 * SEGCOM_PS_PER_MSEC)

/* What each code puts on a pixel if the chip's own ladder spans 47.5 to 2.5 % of VLS from VCOM. */
static void design_volts(double vls, double *volts)
{
	static const double resistor[TAPS - 1] = { 1, 0.60, 0.49, 0.52, 0.60, 0.74, 1, 2.13 };
	double tap[TAPS] = { 0.475 * vls };

	for (u32 i = 1; i < TAPS; i++)
		tap[i] = tap[i - 1] - 0.45 * vls * resistor[i - 1] / 7.08;
	for (u32 code = 0; code <= LAST_CODE; code++)
		volts[code] = segcom_lh168r_output(tap, code);
}

/* The curve is the one that makes those codes sRGB, and is flat beyond them. */
static double effect_of(const double *design, bool negative, double volts)
{
	double value, light;
	u32 code = 0;

	volts = fmin(fmax(fabs(volts), design[LAST_CODE]), design[0]);
	while (design[code + 1] > volts)
		code++;
	value = (code + (design[code] - volts) / (design[code] - design[code + 1])) / LAST_CODE;
	if (negative)
		value = 1 - value;
	light = segcom_srgb_to_light(value);

	return negative ? light : 1 - light;
}

static void init_levels(struct segcom_tft_glass *glass, const struct segcom_panel *panel)
{
	double high[TAPS], low[TAPS], design[SEGCOM_LH168R_CODES];
	double vcom = panel->gamma.vcom_uv / 1e6;

	for (u32 i = 0; i < TAPS; i++) {
		high[i] = panel->gamma.reference_uv[i] / 1e6;
		low[i] = panel->gamma.reference_uv[SEGCOM_REFERENCES - 1 - i] / 1e6;
	}
	design_volts(panel->vlcd.uv / 1e6, design);
	for (u32 level = 0; level < SEGCOM_LEVEL_NONE; level++) {
		glass->volts[level] = segcom_lh168r_output(level & SEGCOM_LEVEL_HIGH ? high : low,
							   level & LAST_CODE) - vcom;
		glass->effect[level] = effect_of(design, panel->glass.negative,
						 glass->volts[level]);
	}
}

void segcom_tft_glass_init(struct segcom_tft_glass *glass, struct segcom_board *board, bool follow)
{
	const struct segcom_panel *panel = board->panel;
	size_t pixels = (size_t)panel->glass.rows * panel->glass.columns;

	*glass = (struct segcom_tft_glass){
		.board = board,
		.last = segcom_zalloc(pixels, sizeof(u16)),
		.earlier = segcom_zalloc(pixels, sizeof(u16)),
		.present = follow ? segcom_zalloc(pixels, sizeof(float)) : NULL,
		.row = segcom_zalloc(panel->glass.rows, sizeof(*glass->row)),
	};
	for (size_t i = 0; i < pixels; i++) {
		glass->last[i] = SEGCOM_LEVEL_NONE;
		glass->earlier[i] = SEGCOM_LEVEL_NONE;
	}
	init_levels(glass, panel);
}

void segcom_tft_glass_free(struct segcom_tft_glass *glass)
{
	free(glass->last);
	free(glass->earlier);
	free(glass->present);
	free(glass->row);
}

static void follow_row(struct segcom_tft_glass *glass, u32 y, s64 time_ps)
{
	size_t columns = glass->board->panel->glass.columns;
	struct segcom_tft_row *row = &glass->row[y];
	float share;

	if (!glass->present)
		return;
	share = -expm1((row->followed_ps - time_ps) / TAU_PS);
	for (size_t i = y * columns; i < (y + 1) * columns; i++) {
		float goal = row->charges ? glass->effect[glass->last[i]] : 0;

		glass->present[i] += (goal - glass->present[i]) * share;
	}
	row->followed_ps = time_ps;
}

static bool same_code(u16 a, u16 b)
{
	return !((a ^ b) & ~SEGCOM_LEVEL_HIGH);
}

/*
 * A pair of opposite charges between which the picture changes says nothing about the drive. Nor
 * does a polarity that is kept for two frames and no more: that is how a driver balances a client
 * that alternates two pictures.
 */
static void judge_dc(struct segcom_tft_glass *glass, u32 y, const u16 *before, const u16 *a,
		     const u16 *b)
{
	struct segcom_board *board = glass->board;
	double worst = 0;
	u32 column = 0;

	for (u32 i = 0; i < board->panel->glass.columns; i++) {
		double mean = fabs(glass->volts[a[i]] + glass->volts[b[i]]) / 2;
		bool opposite = (a[i] ^ b[i]) & SEGCOM_LEVEL_HIGH;
		bool just_flipped = before[i] != SEGCOM_LEVEL_NONE &&
				    (before[i] ^ a[i]) & SEGCOM_LEVEL_HIGH;

		if (mean > worst && (opposite ? same_code(a[i], b[i]) : !just_flipped)) {
			worst = mean;
			column = i;
		}
	}
	glass->worst_volts = fmax(glass->worst_volts, worst);
	/* References are whole microvolts, so less than one is rounding. */
	if (worst > MAX_DC_VOLTS + 0.0000005)
		segcom_violations_add(&board->log, board->panel->wiring.segments[0].first,
				      SEGCOM_RULE_DC, board->now_ps, "DC",
				      "column %u of row %u has %.1f mV over two frames%s", column,
				      y, worst * 1000,
				      a[column] == (b[column] ^ SEGCOM_LEVEL_HIGH) ? "" :
				      " of one polarity");
}

void segcom_tft_glass_charge(struct segcom_tft_glass *glass, u32 y, const u16 *level)
{
	size_t columns = glass->board->panel->glass.columns, bytes = columns * sizeof(*level);
	u16 *last = glass->last + y * columns, *earlier = glass->earlier + y * columns;
	struct segcom_tft_row *row = &glass->row[y];

	follow_row(glass, y, glass->board->now_ps);
	if (row->charges) {
		judge_dc(glass, y, earlier, last, level);
		memcpy(earlier, last, bytes);
	} else {
		for (size_t i = 0; i < columns; i++)
			earlier[i] = SEGCOM_LEVEL_NONE;
	}
	memcpy(last, level, bytes);
	row->charges = min(row->charges + 1, 2U);
}

void segcom_tft_glass_drain(struct segcom_tft_glass *glass)
{
	for (u32 y = 0; y < glass->board->panel->glass.rows; y++) {
		follow_row(glass, y, glass->board->now_ps);
		glass->row[y].charges = 0;
	}
}

void segcom_tft_glass_instant(struct segcom_tft_glass *glass, s64 time_ps, struct segcom_view *view)
{
	const struct segcom_panel *panel = glass->board->panel;

	for (u32 y = 0; y < panel->glass.rows; y++)
		follow_row(glass, y, time_ps);
	memcpy(view->effect, glass->present,
	       sizeof(float) * panel->glass.rows * panel->glass.columns);
}

void segcom_tft_glass_settled(const struct segcom_tft_glass *glass, struct segcom_view *view)
{
	const struct segcom_panel *panel = glass->board->panel;

	for (size_t i = 0; i < (size_t)panel->glass.rows * panel->glass.columns; i++) {
		u16 last = glass->last[i];
		u16 earlier = same_code(last, glass->earlier[i]) ? glass->earlier[i] : last;

		view->effect[i] = (glass->effect[last] + glass->effect[earlier]) / 2;
	}
}

struct pair {
	struct segcom_flicker_pattern pattern;
	const struct segcom_tft_glass *glass;
	double swing;		/* how much of the way between two levels the crystal gets */
	size_t start;
};

static void choose_row(struct segcom_flicker_pattern *pattern, u32 y)
{
	container_of(pattern, struct pair, pattern)->start =
		(size_t)y * pattern->panel->glass.columns;
}

static void cycle(const struct segcom_flicker_pattern *pattern, u32 column, double *effect)
{
	const struct pair *pair = container_of(pattern, struct pair, pattern);
	const struct segcom_tft_glass *glass = pair->glass;
	double a = glass->effect[glass->earlier[pair->start + column]];
	double b = glass->effect[glass->last[pair->start + column]];

	effect[0] = (a + b + (a - b) * pair->swing) / 2;
	effect[1] = a + b - effect[0];
}

bool segcom_tft_glass_flicker(const struct segcom_tft_glass *glass, double frame_ps,
			      const struct segcom_area *area, struct segcom_flicker *flicker)
{
	const struct segcom_panel *panel = glass->board->panel;
	size_t stripes = panel->glass.columns / segcom_draw_width(panel);
	struct pair pair = {
		.pattern = { panel, 2, frame_ps, choose_row, cycle },
		.glass = glass,
		.swing = tanh(frame_ps / TAU_PS / 2),
	};

	for (size_t y = area->y; y < area->y + area->height; y++) {
		size_t start = y * panel->glass.columns + area->x * stripes;

		for (size_t i = start; i < start + area->width * stripes; i++)
			if (!same_code(glass->last[i], glass->earlier[i]))
				return false;
	}
	segcom_flicker_of(flicker, &pair.pattern, area);

	return true;
}
