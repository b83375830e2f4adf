// SPDX-License-Identifier: GPL-2.0-or-later

#include <math.h>
#include <stdlib.h>

#include "lib/cli.h"
#include "sim/virtual/response.h"
#include "sim/virtual/violations.h"

/*
 * Two lags in a row. The first averages the squared voltage alike in both directions, so that a
 * dithered gray tends to its RMS. The second makes the whole take about 200 ms from 10 to 90 %
 * when turning on and 150 ms when turning off, as a real 320x240 module is specified.
 */
#define AVERAGE_PS	(30.0 * SEGCOM_PS_PER_MSEC)
#define RISE_PS		(87.0 * SEGCOM_PS_PER_MSEC)
#define FALL_PS		(65.0 * SEGCOM_PS_PER_MSEC)

#define STEP_PS		(20 * SEGCOM_PS_PER_MSEC)
#define SETTLED_PS	(1500 * SEGCOM_PS_PER_MSEC)
#define CYCLE_TURNS	8
#define CYCLE_CLOSED	0.000000001

void segcom_vresponse_init(struct segcom_vresponse *response, const struct segcom_crystal *crystal,
			   size_t pixels, struct segcom_view *view)
{
	*response = (struct segcom_vresponse){
		.crystal = crystal,
		.pixels = pixels,
		.view = view,
		.drive = segcom_zalloc(pixels, sizeof(float)),
		.felt = segcom_zalloc(pixels, sizeof(float)),
	};
	segcom_crystal_tune(crystal, crystal->off_square, crystal->on_square, view);
}

void segcom_vresponse_free(struct segcom_vresponse *response)
{
	free(response->drive);
	free(response->felt);
}

static void step(struct segcom_vresponse *response, s64 ps, bool scanning)
{
	float average = -expm1(-ps / AVERAGE_PS);
	float rise = -expm1(-ps / RISE_PS), fall = -expm1(-ps / FALL_PS);
	float *effect = response->view->effect, *felt = response->felt;

	for (size_t i = 0; i < response->pixels; i++) {
		float gap;

		felt[i] += ((scanning ? response->drive[i] : 0) - felt[i]) * average;
		gap = segcom_crystal_effect(response->crystal, sqrtf(felt[i])) - effect[i];
		effect[i] += gap * (gap > 0 ? rise : fall);
	}
}

void segcom_vresponse_run(struct segcom_vresponse *response, s64 time_ps, bool scanning)
{
	for (s64 ps = min(time_ps - response->time_ps, SETTLED_PS); ps > 0; ps -= STEP_PS)
		step(response, min(ps, STEP_PS), scanning);
	response->time_ps = max(response->time_ps, time_ps);
}

void segcom_vresponse_add(struct segcom_vresponse *response, const struct segcom_vframe *frame)
{
	const struct segcom_crystal *crystal = response->crystal;
	double step_volts = response->view->vlcd / crystal->bias, scale;

	if (frame->whole) {
		response->length_ps += frame->length_ps;
		response->off_energy += frame->off_energy;
		response->on_energy += frame->on_energy;
		step_volts = segcom_crystal_tune(crystal,
						 response->off_energy / response->length_ps,
						 response->on_energy / response->length_ps,
						 response->view);
	}

	segcom_vresponse_run(response, frame->start_ps, false);
	scale = step_volts * step_volts / frame->length_ps;
	for (size_t i = 0; i < response->pixels; i++)
		response->drive[i] = frame->energy[i] * scale;
	segcom_vresponse_run(response, frame->start_ps + frame->length_ps, true);
}

void segcom_vresponse_cycle(const struct segcom_crystal *crystal, double *cycle, u32 frames,
			    double frame_ps)
{
	double average = -expm1(-frame_ps / AVERAGE_PS);
	double rise = -expm1(-frame_ps / RISE_PS), fall = -expm1(-frame_ps / FALL_PS);
	double felt = 0, effect = 0;

	/* The first lag is linear: one turn from zero tells where endless turns end. */
	for (u32 n = 0; n < frames; n++)
		felt += (cycle[n] - felt) * average;
	felt /= -expm1(-frame_ps * frames / AVERAGE_PS);
	for (u32 n = 0; n < frames; n++) {
		felt += (cycle[n] - felt) * average;
		cycle[n] = segcom_crystal_effect(crystal, sqrt(felt));
		effect += cycle[n] / frames;
	}

	/* The second is linear in pieces, so Newton's method finds the turn that closes. */
	for (int turn = 0; turn < CYCLE_TURNS; turn++) {
		double end = effect, slope = 1;

		for (u32 n = 0; n < frames; n++) {
			double pace = cycle[n] > end ? rise : fall;

			end += (cycle[n] - end) * pace;
			slope *= 1 - pace;
		}
		if (fabs(end - effect) < CYCLE_CLOSED)
			break;
		effect += (end - effect) / (1 - slope);
	}
	for (u32 n = 0; n < frames; n++) {
		effect += (cycle[n] - effect) * (cycle[n] > effect ? rise : fall);
		cycle[n] = effect;
	}
}
