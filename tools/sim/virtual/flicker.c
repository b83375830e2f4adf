// SPDX-License-Identifier: GPL-2.0-or-later

#include <complex.h>
#include <math.h>
#include <stdlib.h>

#include "lib/cli.h"
#include "sim/virtual/flicker.h"
#include "sim/virtual/response.h"
#include "sim/virtual/violations.h"

#define PATCH		8
/* What the darkest glass lets through; without it, contrast has no bound near black. */
#define LEAK		0.02
#define MAX_PERIOD	SEGCOM_SETTLED_FRAMES

/**
 * struct meter - one measurement
 * @pattern: the frames
 * @period: frames of the pattern
 * @terms: of a spectrum: the mean, then a cosine and a sine for each harmonic
 * @basis: by [frame][term], a frame's share in the term, with the eye's sensitivity in it
 * @spectra: by [row % PATCH][x][term], of the last rows
 * @strips: by [x][term], their sum
 */
struct meter {
	struct segcom_flicker_pattern *pattern;
	u32 period, terms;
	double basis[MAX_PERIOD][MAX_PERIOD + 1];
	double *spectra, *strips;
};

/* The pattern that STN glass has settled in. */
struct stn_pattern {
	struct segcom_flicker_pattern pattern;
	const struct segcom_vsettled *settled;
	const struct segcom_crystal *crystal;
	double scale[MAX_PERIOD];	/* by frame, from energy to mean squared volts */
	float *drive;			/* by [frame][column] of one row */
};

/* The reciprocal of the least contrast that can be seen: an excitation less an inhibition. */
static double sensitivity(double hz)
{
	double complex turn = 2 * M_PI * I * hz * 0.00267;

	return 148.7 * cabs(cpow(1 + turn, -15) - 0.882 * cpow(1 + 1.834 * turn, -16));
}

static void init_meter(struct meter *meter)
{
	double refresh_hz = SEGCOM_PS_PER_SEC / meter->pattern->frame_ps;
	u32 period = meter->period;

	for (u32 n = 0; n < period; n++)
		meter->basis[n][0] = 1.0 / period;
	meter->terms = 1 + period / 2 * 2;
	for (u32 h = 1; h <= period / 2; h++) {
		double gain = sensitivity(h * refresh_hz / period) *
			      (2 * h == period ? 1 : 2) / period;

		for (u32 n = 0; n < period; n++) {
			meter->basis[n][2 * h - 1] = gain * cos(2 * M_PI * h * n / period);
			meter->basis[n][2 * h] = gain * sin(2 * M_PI * h * n / period);
		}
	}
}

static void add_light(const struct meter *meter, u32 column, double weight, double *light)
{
	const struct segcom_panel *panel = meter->pattern->panel;
	double cycle[MAX_PERIOD];

	meter->pattern->cycle(meter->pattern, column, cycle);
	for (u32 n = 0; n < meter->period; n++)
		light[n] += weight * (LEAK + (1 - LEAK) * (panel->glass.negative ? cycle[n] :
									     1 - cycle[n]));
}

static void pixel_spectrum(const struct meter *meter, u32 x, double *restrict spectrum)
{
	static const double luminance[3] = { 0.2126, 0.7152, 0.0722 };
	const struct segcom_panel *panel = meter->pattern->panel;
	double light[MAX_PERIOD] = {};

	if (panel->glass.subpixels == SEGCOM_MONO)
		add_light(meter, x, 1, light);
	else
		for (u32 i = 0; i < 3; i++)
			add_light(meter, 3 * x + i,
				  luminance[panel->glass.subpixels == SEGCOM_BGR ? 2 - i : i],
				  light);

	memset(spectrum, 0, meter->terms * sizeof(*spectrum));
	for (u32 n = 0; n < meter->period; n++)
		for (u32 term = 0; term < meter->terms; term++)
			spectrum[term] += light[n] * meter->basis[n][term];
}

/* Contrast is a ratio, so the sum of several pixels' spectra serves as their mean. */
static void count(struct segcom_flicker_figure *figure, const double *spectrum, u32 terms,
		  double places)
{
	double power = 0, value;

	for (u32 term = 1; term < terms; term++)
		power += spectrum[term] * spectrum[term];
	value = sqrt(power) / spectrum[0];
	figure->worst = fmax(figure->worst, value);
	figure->mean += value / places;
}

static void add(double *sum, const double *spectrum, size_t terms, double sign)
{
	for (size_t term = 0; term < terms; term++)
		sum[term] += sign * spectrum[term];
}

static void count_patches(const struct meter *meter, const struct segcom_area *area,
			  struct segcom_flicker_figure *figure)
{
	u32 across = min_t(u32, PATCH, area->width), down = min_t(u32, PATCH, area->height);
	double places = (area->width - across + 1.0) * (area->height - down + 1);
	double sum[MAX_PERIOD + 1] = {};

	for (size_t x = 0; x < area->width; x++) {
		add(sum, meter->strips + x * meter->terms, meter->terms, 1);
		if (x + 1 < across)
			continue;
		count(figure, sum, meter->terms, places);
		add(sum, meter->strips + (x + 1 - across) * meter->terms, meter->terms, -1);
	}
}

static void measure_row(struct meter *meter, const struct segcom_area *area, u32 y,
			struct segcom_flicker *flicker)
{
	size_t terms = meter->terms, row_terms = area->width * terms;
	double *spectra = meter->spectra + y % PATCH * row_terms;

	meter->pattern->choose_row(meter->pattern, area->y + y);
	add(meter->strips, spectra, row_terms, -1);
	for (u32 x = 0; x < area->width; x++) {
		pixel_spectrum(meter, area->x + x, spectra + x * terms);
		count(&flicker->pixel, spectra + x * terms, terms,
		      (double)area->width * area->height);
	}
	add(meter->strips, spectra, row_terms, 1);

	if (y + 1 >= min_t(u32, PATCH, area->height))
		count_patches(meter, area, &flicker->patch);
}

void segcom_flicker_of(struct segcom_flicker *flicker, struct segcom_flicker_pattern *pattern,
		       const struct segcom_area *area)
{
	struct meter meter = { .pattern = pattern, .period = pattern->period };

	*flicker = (struct segcom_flicker){};
	init_meter(&meter);
	meter.spectra = segcom_zalloc((size_t)PATCH * area->width, meter.terms * sizeof(double));
	meter.strips = segcom_zalloc(area->width, meter.terms * sizeof(double));
	for (u32 y = 0; y < area->height; y++)
		measure_row(&meter, area, y, flicker);
	free(meter.spectra);
	free(meter.strips);
}

static void stn_choose_row(struct segcom_flicker_pattern *pattern, u32 y)
{
	struct stn_pattern *stn = container_of(pattern, struct stn_pattern, pattern);

	for (size_t n = 0; n < pattern->period; n++)
		segcom_vsettled_row(stn->settled, pattern->period - 1 - n, y,
				    stn->drive + n * pattern->panel->glass.columns);
}

static void stn_cycle(const struct segcom_flicker_pattern *pattern, u32 column, double *effect)
{
	const struct stn_pattern *stn = container_of(pattern, struct stn_pattern, pattern);

	for (size_t n = 0; n < pattern->period; n++)
		effect[n] = stn->drive[n * pattern->panel->glass.columns + column] * stn->scale[n];
	segcom_vresponse_cycle(stn->crystal, effect, pattern->period, pattern->frame_ps);
}

bool segcom_flicker_measure(struct segcom_flicker *flicker, const struct segcom_vsettled *settled,
			    const struct segcom_crystal *crystal, const struct segcom_view *view,
			    const struct segcom_area *area)
{
	u32 period = segcom_vsettled_period(settled);
	double step_volts = view->vlcd / crystal->bias;
	struct stn_pattern stn = {
		.pattern = { settled->panel, period, 0, stn_choose_row, stn_cycle },
		.settled = settled,
		.crystal = crystal,
	};

	*flicker = (struct segcom_flicker){};
	if (period < 2)
		return period;

	for (u32 n = 0; n < period; n++) {
		double ps = segcom_vsettled_frame(settled, period - 1 - n)->length_ps;

		stn.scale[n] = step_volts * step_volts / ps;
		stn.pattern.frame_ps += ps / period;
	}
	stn.drive = segcom_zalloc((size_t)period * settled->panel->glass.columns, sizeof(float));
	segcom_flicker_of(flicker, &stn.pattern, area);
	free(stn.drive);

	return true;
}
