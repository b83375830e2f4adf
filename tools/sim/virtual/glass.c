// SPDX-License-Identifier: GPL-2.0-or-later

#include <stdlib.h>

#include "lib/cli.h"
#include "sim/virtual/glass.h"
#include "sim/virtual/violations.h"

/* Darkness for longer than this, and than the frame was lit, is a panel switched off. */
#define PAUSE_PS	(100 * SEGCOM_PS_PER_MSEC)

void segcom_vglass_init(struct segcom_vglass *glass, const struct segcom_panel *panel,
			const struct segcom_electrodes *electrodes, segcom_vframe_fn *done)
{
	size_t pixels = (size_t)panel->glass.rows * panel->glass.columns;

	*glass = (struct segcom_vglass){
		.electrodes = electrodes,
		.panel = panel,
		.done = done,
		.frame.energy = segcom_zalloc(pixels, sizeof(float)),
		.base = segcom_zalloc(panel->wiring.scans * panel->glass.columns, sizeof(double)),
		.extra = segcom_zalloc(panel->wiring.scans * panel->glass.columns, sizeof(double)),
		.selected = segcom_zalloc(pixels, sizeof(double)),
		.open = segcom_zalloc(panel->glass.rows, 1),
		.row_ps = segcom_zalloc(panel->glass.rows, sizeof(s64)),
		.sorted = segcom_zalloc(panel->glass.rows, sizeof(s64)),
	};
}

void segcom_vglass_free(struct segcom_vglass *glass)
{
	free(glass->frame.energy);
	free(glass->base);
	free(glass->extra);
	free(glass->selected);
	free(glass->open);
	free(glass->row_ps);
	free(glass->sorted);
}

static int compare_ps(const void *a, const void *b)
{
	return (*(const s64 *)a > *(const s64 *)b) - (*(const s64 *)a < *(const s64 *)b);
}

static void sum_pixels(struct segcom_vglass *glass)
{
	const struct segcom_electrodes *e = glass->electrodes;

	for (size_t row = 0; row < e->rows; row++) {
		const double *base = glass->base + e->row_scan[row] * e->columns;
		const double *extra = glass->extra + e->row_scan[row] * e->columns;
		const double *selected = glass->selected + row * e->columns;
		float *energy = glass->frame.energy + row * e->columns;
		double open = glass->open[row];

		if (e->row[row] == SEGCOM_FLOATING)
			continue;
		for (u32 i = 0; i < e->columns; i++)
			energy[i] = base[i] + selected[i] + open * extra[i];
	}
}

const struct segcom_vframe *segcom_vglass_peek(struct segcom_vglass *glass)
{
	const struct segcom_electrodes *e = glass->electrodes;
	struct segcom_vframe *frame = &glass->frame;
	double bias = glass->panel->glass.bias, row_ps;
	u32 rows = 0;

	if (!glass->driven_ps)
		return NULL;

	sum_pixels(glass);
	for (u32 row = 0; row < e->rows; row++)
		if (e->row[row] != SEGCOM_FLOATING)
			glass->sorted[rows++] = glass->row_ps[row];
	qsort(glass->sorted, rows, sizeof(s64), compare_ps);

	frame->start_ps = glass->start_ps;
	frame->length_ps = glass->lit_until_ps - glass->start_ps;
	frame->lines = glass->lit_lines;
	frame->whole = glass->marked && glass->sorted[0] > 0;
	frame->followed = false;
	frame->hash = glass->hash;

	/* The median, so that a stripe does not shift the rest of the picture. */
	if (frame->whole)
		row_ps = glass->sorted[rows / 2];
	else
		row_ps = (double)glass->driven_ps /
			 max_t(u64, frame->lines, glass->panel->wiring.scan_lines);
	frame->off_energy = glass->driven_ps + row_ps * ((bias - 2) * (bias - 2) - 1);
	frame->on_energy = glass->driven_ps + row_ps * (bias * bias - 1);

	return frame;
}

enum ending { NEXT_MARKER, SWITCHED_OFF, CUT_SHORT };

static void finish_frame(struct segcom_vglass *glass, s64 time_ps, enum ending ending)
{
	const struct segcom_electrodes *e = glass->electrodes;
	struct segcom_vframe *frame = &glass->frame;

	if (segcom_vglass_peek(glass)) {
		/*
		 * A trace that stops within the last row's turn has not shown that row. Nor has
		 * a chained scan, which has no blank line, if it is blanked between two frames.
		 */
		bool stops = ending == CUT_SHORT || (glass->panel->wiring.chained && !e->driven);

		if (stops && glass->sorted[0] < glass->shortest_row_ps * 0.99)
			frame->whole = false;

		if (ending == NEXT_MARKER) {
			frame->followed = true;
			frame->length_ps = time_ps - frame->start_ps;
			frame->lines = glass->lines;
		}
		if (frame->whole) {
			/* The last frame has no pause of its own, so it gets the usual one. */
			if (frame->followed)
				glass->period_ps = frame->length_ps;
			frame->length_ps = max(frame->length_ps, glass->period_ps);
			glass->shortest_row_ps = glass->sorted[0];
		}
		glass->done(glass, frame);

		memset(glass->base, 0, e->scans * e->columns * sizeof(double));
		memset(glass->extra, 0, e->scans * e->columns * sizeof(double));
		memset(glass->selected, 0, (size_t)e->rows * e->columns * sizeof(double));
		memset(glass->row_ps, 0, e->rows * sizeof(s64));
	}
	glass->start_ps = time_ps;
	glass->marked = ending == NEXT_MARKER;
	glass->lines = 0;
	glass->driven_ps = 0;
	glass->hash = 0;
}

static void hash_line(struct segcom_vglass *glass, u32 row)
{
	const struct segcom_electrodes *e = glass->electrodes;
	const u8 *column = e->column + e->row_scan[row] * e->columns;
	u64 hash = glass->hash + row + 1;

	for (u32 i = 0; i < e->columns; i += sizeof(u64)) {
		u64 word = 0;

		memcpy(&word, column + i, min_t(size_t, sizeof(word), e->columns - i));
		hash = (hash ^ word) * 0x9e3779b97f4a7c15ULL;
		hash ^= hash >> 29;
	}
	glass->hash = hash;
}

static void follow_rows(struct segcom_vglass *glass, s64 ps)
{
	const struct segcom_electrodes *e = glass->electrodes;

	for (size_t row = 0; row < e->rows; row++) {
		bool selected = e->row[row] == 1;

		if (selected != glass->open[row]) {
			const double *extra = glass->extra + e->row_scan[row] * e->columns;
			double *sum = glass->selected + row * e->columns;
			double sign = selected ? -1 : 1;

			for (u32 i = 0; i < e->columns; i++)
				sum[i] += sign * extra[i];
			glass->open[row] = selected;
		}
		if (selected) {
			if (!glass->row_ps[row])
				hash_line(glass, row);
			glass->row_ps[row] += ps;
		}
	}
}

static void follow_columns(struct segcom_vglass *glass, s64 ps)
{
	const struct segcom_electrodes *e = glass->electrodes;
	double base[SEGCOM_FLOATING + 1] = {}, extra[SEGCOM_FLOATING + 1] = {};

	for (int bit = 0; bit < 2; bit++) {
		double resting = e->row_steps[0] - e->column_steps[bit];
		double selected = e->row_steps[1] - e->column_steps[bit];

		base[bit] = resting * resting * ps;
		extra[bit] = selected * selected * ps - base[bit];
	}
	for (u32 i = 0; i < e->scans * e->columns; i++) {
		glass->base[i] += base[e->column[i]];
		glass->extra[i] += extra[e->column[i]];
	}
}

void segcom_vglass_hold(struct segcom_vglass *glass, s64 from_ps, s64 to_ps)
{
	if (!glass->electrodes->driven) {
		if (glass->driven_ps &&
		    to_ps - glass->lit_until_ps > max(PAUSE_PS, glass->driven_ps))
			finish_frame(glass, to_ps, SWITCHED_OFF);
		return;
	}

	if (!glass->driven_ps && (!glass->marked || from_ps - glass->start_ps > PAUSE_PS))
		glass->start_ps = from_ps;
	follow_rows(glass, to_ps - from_ps);
	follow_columns(glass, to_ps - from_ps);
	glass->driven_ps += to_ps - from_ps;
	glass->lit_until_ps = to_ps;
	glass->lit_lines = glass->lines;
}

void segcom_vglass_line(struct segcom_vglass *glass, s64 time_ps, bool marker)
{
	/* Finishing a frame visits every pixel, which a chattering FLM must not cause each line. */
	if (marker && (!glass->marked || !glass->driven_ps ||
		       glass->lines >= glass->panel->wiring.scan_lines / 4))
		finish_frame(glass, time_ps, NEXT_MARKER);
	glass->lines++;
}

void segcom_vglass_end(struct segcom_vglass *glass)
{
	finish_frame(glass, glass->lit_until_ps,
		     glass->electrodes->driven ? CUT_SHORT : SWITCHED_OFF);
}
