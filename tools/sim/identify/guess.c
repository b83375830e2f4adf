// SPDX-License-Identifier: GPL-2.0-or-later

#include <stdlib.h>

#include "lib/cli.h"
#include "sim/identify/guess.h"

#define MAX_IDLE_CLOCKS	16
#define DUAL		1	/* among the layouts */
#define BAND_ROWS	8
#define DITHER_DOTS	2	/* of a band, by which neighbours of one gray may differ */
#define JUNK_LINES	2	/* so many blank lines are believed whatever they carry */

const struct segcom_glass_layout segcom_glass_layouts[SEGCOM_LAYOUTS] = {
	{ "single", 1, 1, false },
	[DUAL] = { "dual", 2, 1, false },
	{ "colour", 1, 1, true },
	{ "dual-colour", 2, 1, true },
	{ "quadrants", 2, 2, false },
	{ "halves", 1, 2, false },
};

const char *const segcom_high_or_low[2] = { "high", "low" };

int segcom_layout_argument(const char *usage)
{
	for (int layout = 0; layout < SEGCOM_LAYOUTS; layout++)
		if (!strcmp(optarg, segcom_glass_layouts[layout].name))
			return layout;
	exit(segcom_cli_misuse(usage, "there is no layout '%s'", optarg));
}

static const u16 usual_sizes[][2] = {
	{ 128, 64 }, { 128, 128 }, { 160, 80 }, { 160, 128 }, { 160, 160 }, { 192, 64 },
	{ 240, 64 }, { 240, 128 }, { 240, 160 }, { 240, 320 }, { 256, 64 }, { 256, 128 },
	{ 320, 100 }, { 320, 160 }, { 320, 200 }, { 320, 240 }, { 480, 64 }, { 480, 128 },
	{ 480, 240 }, { 480, 320 }, { 640, 200 }, { 640, 240 }, { 640, 400 }, { 640, 480 },
	{ 720, 400 }, { 800, 600 }, { 1024, 768 },
};

/* Either side may be 0 for any. */
static bool is_usual(u32 width, u32 height)
{
	for (size_t i = 0; i < ARRAY_SIZE(usual_sizes); i++)
		if ((!width || usual_sizes[i][0] == width) &&
		    (!height || usual_sizes[i][1] == height))
			return true;

	return false;
}

static u16 word_at(const struct segcom_measurement *m, u32 line, u32 clock)
{
	return clock < m->frame.clocks[line] ? m->frame.word[line][clock] : 0;
}

static bool line_is_empty(const struct segcom_measurement *m, u32 line)
{
	for (u32 clock = 1; clock < m->frame.clocks[line]; clock++)
		if (word_at(m, line, clock) != word_at(m, line, 0))
			return false;

	return true;
}

static bool clock_is_held(const struct segcom_measurement *m, u32 clock)
{
	for (u32 line = 0; line < m->clocked_lines; line++)
		if (!clock || word_at(m, line, clock) != word_at(m, line, clock - 1))
			return false;

	return true;
}

/* A controller that has nothing to send holds its data lines, or sets them all alike. */
static bool clock_is_empty(const struct segcom_measurement *m, u32 clock)
{
	for (u32 line = 1; line < m->clocked_lines; line++)
		if (word_at(m, line, clock) != word_at(m, 0, clock))
			return clock_is_held(m, clock);

	return true;
}

static int guess_blank_lines(const struct segcom_measurement *m, u32 scans)
{
	u32 lines = m->frame.lines;
	bool empty = true;

	for (u32 rows = m->clocked_lines; rows && lines - rows <= SEGCOM_MAX_BLANK_LINES; rows--) {
		if ((empty || m->clocked_lines - rows <= JUNK_LINES) && is_usual(0, rows * scans))
			return lines - rows;
		empty &= line_is_empty(m, rows - 1);
	}

	return lines - m->clocked_lines;
}

/* Of the glass, or 0 if @clocks do not make whole pixels. */
static u32 pixels_across(const struct segcom_guess *guess, u32 clocks)
{
	u32 columns = clocks * guess->chain_width * guess->layout->across;

	return !guess->layout->colour ? columns : columns % 3 ? 0 : columns / 3;
}

/* A clock under LP has pixels unless the data lines are idle at it, and low or held. */
static u32 idle_latch_clocks(const struct segcom_measurement *m)
{
	u32 idle = 0;

	for (; idle < m->latch_clocks && idle + 1 < m->clocks; idle++) {
		u32 clock = m->clocks - 1 - idle;

		if (!clock_is_empty(m, clock) ||
		    (word_at(m, 0, clock) && !clock_is_held(m, clock)))
			break;
	}

	return idle;
}

static void guess_idle_clocks(struct segcom_guess *guess, const struct segcom_measurement *m)
{
	u32 latch_clocks = idle_latch_clocks(m), clocks = m->clocks - latch_clocks;
	struct segcom_choices *is = &guess->is;
	bool at_end = true, at_start = true;

	if (is->idle_clocks == SEGCOM_OPEN && is->lead_clocks == SEGCOM_OPEN) {
		for (u32 extra = 0; extra < min(clocks, MAX_IDLE_CLOCKS + 1U); extra++) {
			u32 width = pixels_across(guess, clocks - extra);

			if (width && is_usual(width, 0) && (at_end || at_start)) {
				is->idle_clocks = latch_clocks + (at_end ? extra : 0);
				is->lead_clocks = at_end ? 0 : extra;
				return;
			}
			at_end = at_end && clock_is_empty(m, clocks - 1 - extra);
			at_start = at_start && clock_is_empty(m, extra);
		}
	}
	if (is->idle_clocks == SEGCOM_OPEN)
		is->idle_clocks = latch_clocks;
	if (is->lead_clocks == SEGCOM_OPEN)
		is->lead_clocks = 0;
}

static bool fit(struct segcom_guess *guess, const struct segcom_measurement *m)
{
	const struct segcom_glass_layout *layout = guess->layout;
	struct segcom_choices *is = &guess->is;
	u32 clocks;

	guess->chain_width = m->bus_width / (layout->scans * layout->across);
	if (m->bus_width % (layout->scans * layout->across))
		return false;
	if (is->blank_lines == SEGCOM_OPEN)
		is->blank_lines = guess_blank_lines(m, layout->scans);
	guess_idle_clocks(guess, m);
	if ((u32)is->blank_lines >= m->frame.lines ||
	    (u32)(is->idle_clocks + is->lead_clocks) >= m->clocks)
		return false;

	clocks = m->clocks - is->idle_clocks - is->lead_clocks;
	guess->chain_columns = clocks * guess->chain_width;
	guess->scan_rows = m->frame.lines - is->blank_lines;
	/* The last clock of a colour line may be only partly used. */
	if (layout->colour)
		guess->chain_columns -= guess->chain_columns % 3;
	guess->width = guess->chain_columns * layout->across / (layout->colour ? 3 : 1);
	guess->height = guess->scan_rows * layout->scans;

	return guess->width && guess->chain_columns * layout->across <= SEGCOM_MAX_COLUMNS &&
	       guess->height <= SEGCOM_MAX_ROWS;
}

u32 segcom_guess_data_line(const struct segcom_guess *guess, u32 chain, u32 pin)
{
	if (guess->is.high_upper && guess->layout->scans == 2)
		chain ^= 1;

	return chain * guess->chain_width +
	       (guess->is.low_leftmost ? guess->chain_width - 1 - pin : pin);
}

static bool dot(const struct segcom_guess *guess, const struct segcom_measurement *m, u32 chain,
		u32 line, u32 column)
{
	u32 width = guess->chain_width;

	return word_at(m, line, guess->is.lead_clocks + column / width) >>
	       segcom_guess_data_line(guess, chain, width - 1 - column % width) & 1;
}

/* Driven dots of a column in the band of rows from @top, which evens out a dithered gray. */
static int tone(const struct segcom_guess *guess, const struct segcom_measurement *m, u32 chain,
		u32 top, u32 column)
{
	int dots = 0;

	for (u32 line = top; line < min(top + BAND_ROWS, guess->scan_rows); line++)
		dots += dot(guess, m, chain, line, column);

	return dots;
}

static u32 contrast(int a, int b)
{
	return abs(a - b) > DITHER_DOTS ? abs(a - b) : 0;
}

/* The share of dots that differ from the same colour of the pixel before them. */
static double roughness(const struct segcom_guess *guess, const struct segcom_measurement *m)
{
	u32 chains = guess->layout->scans * guess->layout->across;
	double dots = (double)chains * guess->scan_rows * guess->chain_columns;
	u64 steps = 0, inner_steps = 0, pixel_steps = 0;

	for (u32 band = 0; band < chains * DIV_ROUND_UP(guess->scan_rows, BAND_ROWS); band++) {
		int recent[3] = {};

		for (u32 column = 0; column < guess->chain_columns; column++) {
			int now = tone(guess, m, band % chains, band / chains * BAND_ROWS, column);
			u32 step = column ? contrast(now, recent[(column - 1) % 3]) : 0;

			steps += step;
			inner_steps += column % 3 ? step : 0;
			pixel_steps += column >= 3 ? contrast(now, recent[column % 3]) : 0;
			recent[column % 3] = now;
		}
	}
	if (!guess->layout->colour)
		return steps / dots;

	/* Black and white on colour glass changes only between pixels, which is no accident. */
	return (inner_steps * 10 < steps ? steps / 2 : pixel_steps) / dots;
}

/* The share of dots that differ from the one above. No layout changes it, and dither raises it. */
static double grain(const struct segcom_measurement *m)
{
	u64 steps = 0;

	for (u32 line = 1; line < m->clocked_lines; line++)
		for (u32 i = 0; i < m->clocks; i++)
			steps += __builtin_popcount(word_at(m, line, i) ^ word_at(m, line - 1, i));

	return (double)steps / m->clocked_lines / m->clocks / m->bus_width;
}

/* 1 or -1 if the dot differs from the one before it. */
static int step_at(const struct segcom_guess *guess, const struct segcom_measurement *m, u32 chain,
		   u32 line, u32 column)
{
	return dot(guess, m, chain, line, column) - dot(guess, m, chain, line, column - 1);
}

/* How many outlines run on where the two scans meet. Plain rows would match either way. */
static u32 crossings(const struct segcom_guess *guess, const struct segcom_measurement *m)
{
	u32 count = 0;

	for (u32 chain = 0; chain < 2 * guess->layout->across; chain += 2) {
		for (u32 column = 2; column + 1 < guess->chain_columns; column++) {
			int step = step_at(guess, m, chain, guess->scan_rows - 1, column);

			for (u32 near = column - 1; step && near <= column + 1; near++)
				count += step == step_at(guess, m, chain + 1, 0, near);
		}
	}

	return count;
}

/* Likewise where a left and a right half meet. */
static u32 side_crossings(const struct segcom_guess *guess, const struct segcom_measurement *m)
{
	u32 count = 0, last = guess->chain_columns - 1;

	for (u32 line = 2; line + 1 < guess->scan_rows; line++) {
		int step = dot(guess, m, 0, line, last) - dot(guess, m, 0, line - 1, last);

		for (u32 near = line - 1; step && near <= line + 1; near++)
			count += step == dot(guess, m, 1, near, 0) - dot(guess, m, 1, near - 1, 0);
	}

	return count;
}

/* Two chains have the same dots side by side as one above the other; only the seam differs. */
static bool meets_at_the_side(const struct segcom_guess *guess, const struct segcom_measurement *m)
{
	struct segcom_guess stacked = *guess;
	u32 most = 0;

	stacked.layout = &segcom_glass_layouts[DUAL];
	for (stacked.is.high_upper = 0; stacked.is.high_upper < 2; stacked.is.high_upper++)
		most = max(most, crossings(&stacked, m));

	return side_crossings(guess, m) > most;
}

static void guess_upper(struct segcom_guess *guess, const struct segcom_measurement *m)
{
	u32 low;

	guess->is.high_upper = false;
	if (guess->layout->scans == 1)
		return;
	low = crossings(guess, m);
	guess->is.high_upper = true;
	guess->is.high_upper = crossings(guess, m) > 2 * low + 2;
}

/* The factors only settle pictures that fit several ways alike, or are mostly grain. */
static double cost(const struct segcom_guess *guess, const struct segcom_measurement *m)
{
	double cost = roughness(guess, m) + grain(m) + 0.0001;

	if (!is_usual(guess->width, guess->height))
		cost *= is_usual(guess->width, 0) && is_usual(0, guess->height) ? 1.6 : 2.5;
	if (guess->chain_width < (guess->layout->colour ? 8 : 4))
		cost *= 1.3;
	if (guess->layout->scans < guess->layout->across)
		cost *= meets_at_the_side(guess, m) ? 0.9 : 1.1;
	/* Only colour panels are known with two clocks, or with a chain on 3, 6 or 12 lines. */
	if (!guess->layout->colour && (m->signals.second_line || guess->chain_width % 3 == 0))
		cost *= 3;

	return guess->is.low_leftmost ? cost * 1.03 : cost;
}

bool segcom_guess(struct segcom_guess *best, const struct segcom_measurement *m,
		  const struct segcom_choices *given)
{
	best->layout = NULL;
	for (int i = 0; i < 2 * SEGCOM_LAYOUTS; i++) {
		struct segcom_guess guess = { .is = *given };

		guess.layout = &segcom_glass_layouts[i / 2];
		guess.is.layout = i / 2;
		guess.is.low_leftmost = i % 2;
		if ((given->layout != SEGCOM_OPEN && given->layout != i / 2) ||
		    (given->low_leftmost != SEGCOM_OPEN && given->low_leftmost != i % 2) ||
		    !fit(&guess, m))
			continue;
		if (given->high_upper == SEGCOM_OPEN)
			guess_upper(&guess, m);
		guess.cost = cost(&guess, m);
		if (!best->layout || guess.cost < best->cost)
			*best = guess;
	}

	return best->layout;
}
