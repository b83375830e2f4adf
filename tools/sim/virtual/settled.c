// SPDX-License-Identifier: GPL-2.0-or-later

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "lib/cli.h"
#include "sim/virtual/settled.h"
#include "sim/virtual/violations.h"

/* Switching off and on again breaks two frames; more than that is how the panel is scanned. */
#define BROKEN_FRAMES	3
/* So many of the last frames tell whether each is shown twice. */
#define TWIN_FRAMES	24
#define CLAIMED_BYTES	(64 * 1024 * 1024)

void segcom_vsettled_init(struct segcom_vsettled *settled, const struct segcom_panel *panel)
{
	size_t rows = (size_t)SEGCOM_SETTLED_FRAMES * panel->glass.rows;

	memset(settled, 0, sizeof(*settled));
	settled->panel = panel;
	settled->rows = segcom_zalloc(rows, sizeof(*settled->rows));
	settled->codes = segcom_zalloc(rows, panel->glass.columns);

	/* Touching the pages now keeps the footprint level from the start, on any real panel. */
	memset(settled->codes, 0, min_t(size_t, rows * panel->glass.columns, CLAIMED_BYTES));
}

void segcom_vsettled_free(struct segcom_vsettled *settled)
{
	free(settled->rows);
	free(settled->codes);
}

/* A row that was selected once has two energies, on and off, so a byte a pixel loses nothing. */
static void pack_row(struct segcom_settled_row *row, u8 *codes, const float *energy, u32 columns)
{
	float least = FLT_MAX, most = 0, scale;

	for (u32 i = 0; i < columns; i++) {
		least = energy[i] > 0 && energy[i] < least ? energy[i] : least;
		most = energy[i] > most ? energy[i] : most;
	}
	row->least = least;
	row->step = most > least ? (most - least) / 254 : 1;
	scale = 1 / row->step;
	for (u32 i = 0; i < columns; i++)
		codes[i] = energy[i] > 0 ? (energy[i] - least) * scale + 1.5f : 0;
}

void segcom_vsettled_add(struct segcom_vsettled *settled, const struct segcom_vframe *frame)
{
	size_t rows = settled->panel->glass.rows, columns = settled->panel->glass.columns, first;

	settled->broken = frame->whole ? 0 : settled->broken + 1;
	if (frame->whole != settled->whole) {
		if (settled->whole && settled->broken <= BROKEN_FRAMES)
			return;
		settled->whole = frame->whole;
		settled->count = 0;
	}

	first = settled->count % SEGCOM_SETTLED_FRAMES * rows;
	for (size_t row = 0; row < rows; row++)
		pack_row(&settled->rows[first + row], settled->codes + (first + row) * columns,
			 frame->energy + row * columns, columns);
	settled->frame[settled->count++ % SEGCOM_SETTLED_HASHES] = *frame;
}

/* The frame @age before the last. */
static const struct segcom_vframe *recent(const struct segcom_vsettled *settled, u32 age)
{
	return &settled->frame[(settled->count - 1 - age) % SEGCOM_SETTLED_HASHES];
}

const struct segcom_vframe *segcom_vsettled_frame(const struct segcom_vsettled *settled, u32 age)
{
	return recent(settled, age);
}

void segcom_vsettled_row(const struct segcom_vsettled *settled, u32 age, u32 row, float *energy)
{
	size_t rows = settled->panel->glass.rows, columns = settled->panel->glass.columns;
	size_t at = (settled->count - 1 - age) % SEGCOM_SETTLED_FRAMES * rows + row;
	const struct segcom_settled_row *packed = &settled->rows[at];
	const u8 *codes = settled->codes + at * columns;

	for (size_t i = 0; i < columns; i++)
		energy[i] = codes[i] ? packed->least + (codes[i] - 1.0) * packed->step : 0;
}

/* 2 if the picture keeps moving, but only after every second frame; else 1. */
static u32 showings(const struct segcom_vsettled *settled, u32 known)
{
	u32 frames = min_t(u32, known, TWIN_FRAMES), changes[2] = {};

	for (u32 age = 1; age < frames; age++)
		changes[age % 2] += recent(settled, age)->hash != recent(settled, age - 1)->hash;

	return changes[0] + changes[1] > frames / 4 && (!changes[0] || !changes[1]) ? 2 : 1;
}

static u32 described_period(const struct segcom_vsettled *settled, u32 times)
{
	return (max(settled->panel->scan.gray_levels, 2U) - 1) * times;
}

static u32 frames_in_last_second(const struct segcom_vsettled *settled, u32 known)
{
	s64 end_ps = recent(settled, 0)->start_ps + recent(settled, 0)->length_ps;
	u32 frames = 1;

	while (frames < known &&
	       end_ps - recent(settled, frames)->start_ps <= SEGCOM_PS_PER_SEC)
		frames++;

	return frames;
}

/* How many of the last frames a pattern of this period accounts for. */
static u32 explained(const struct segcom_vsettled *settled, u32 period, u32 known)
{
	u32 run = period;

	while (run < known && recent(settled, run)->hash == recent(settled, run - period)->hash)
		run++;

	return run;
}

/* Among periods that explain equally many frames. Gray is usually made over 2^k - 1. */
static u32 likelihood(u32 period, u32 run, u32 described, u32 times)
{
	if (period % times || period / times & (period / times + 1))
		return 0;
	if (run >= 3 * period)
		return 4;
	if (period == described)
		return 3;

	return run > period ? 2 : 1;
}

/*
 * A gray comes out even only over a whole period of its pattern, and the period can be changed
 * while the panel runs. So take the one that explains the longest run of last frames.
 */
static u32 choose_frames(const struct segcom_vsettled *settled)
{
	u32 known = min_t(u64, settled->count, SEGCOM_SETTLED_HASHES);
	u32 times = showings(settled, known), most = min(known, SEGCOM_SETTLED_FRAMES / 2 * times);
	u32 described = described_period(settled, times);
	u32 second = frames_in_last_second(settled, most);
	u32 best = 0, best_run = 0, best_rank = 0;

	for (u32 period = 1; period <= most; period++) {
		u32 run = explained(settled, period, known);
		u32 rank = likelihood(period, run, described, times);
		bool believed;

		/*
		 * Reaching back further than a second takes better evidence, and so does
		 * passing over a picture that has stood for a while: it may just have come back.
		 */
		if (run >= 2 * period)
			believed = true;
		else if (best && best_run >= 3 * max(best, described))
			believed = false;
		else if (period <= second)
			believed = rank && (run > period || run == known);
		else
			believed = period == described && (run == known || 2 * run > 3 * period);

		if (believed && (run > best_run || (run == best_run && rank >= best_rank))) {
			best = period;
			best_run = run;
			best_rank = rank;
		}
	}
	if (!best)
		return second;

	/* A few equal frames may be a faint gray between two of its pulses. */
	return best_run < min(described, second) ? min(described, second) : best;
}

u32 segcom_vsettled_period(const struct segcom_vsettled *settled)
{
	u32 known = min_t(u64, settled->count, SEGCOM_SETTLED_HASHES);
	u32 described = described_period(settled, showings(settled, known));
	u32 period, run;

	if (!settled->whole)
		return 0;
	period = choose_frames(settled);
	run = explained(settled, period, known);

	return (run >= 2 * period && run >= described) || (period == described && run == known) ?
	       period : 0;
}

void segcom_vsettled_view(const struct segcom_vsettled *settled,
			  const struct segcom_crystal *crystal, struct segcom_view *view)
{
	size_t rows = settled->panel->glass.rows, columns = settled->panel->glass.columns;
	u32 frames = settled->count ? choose_frames(settled) : 0;
	double length_ps = 0, off = 0, on = 0, step_volts;
	double *sum = segcom_zalloc(columns, sizeof(*sum));
	float *energy = segcom_zalloc(columns, sizeof(*energy));

	for (u32 age = 0; age < frames; age++) {
		length_ps += recent(settled, age)->length_ps;
		off += recent(settled, age)->off_energy;
		on += recent(settled, age)->on_energy;
	}
	if (!frames) {
		length_ps = 1;
		off = crystal->off_square;
		on = crystal->on_square;
	}
	step_volts = segcom_crystal_tune(crystal, off / length_ps, on / length_ps, view);

	for (size_t row = 0; row < rows; row++) {
		memset(sum, 0, columns * sizeof(*sum));
		for (u32 age = 0; age < frames; age++) {
			segcom_vsettled_row(settled, age, row, energy);
			for (size_t i = 0; i < columns; i++)
				sum[i] += energy[i];
		}
		for (size_t i = 0; i < columns; i++) {
			double volts = step_volts * sqrt(sum[i] / length_ps);

			view->effect[row * columns + i] = segcom_crystal_effect(crystal, volts);
		}
	}
	free(energy);
	free(sum);
}
