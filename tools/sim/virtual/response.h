/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The glass as time goes by: the crystal follows its voltage slowly. */
#ifndef SEGCOM_VIRTUAL_RESPONSE_H
#define SEGCOM_VIRTUAL_RESPONSE_H

#include "sim/virtual/crystal.h"
#include "sim/virtual/glass.h"

/**
 * struct segcom_vresponse - every pixel's state
 * @crystal: the material
 * @pixels: how many
 * @view: how it looks at @time_ps
 * @time_ps: how far it has been followed
 * @drive: the mean squared volts of the last frame
 * @felt: @drive, averaged as the crystal does
 * @length_ps: the time of all whole frames so far, for trimming VLCD
 * @off_energy: their sum
 * @on_energy: likewise
 */
struct segcom_vresponse {
	const struct segcom_crystal *crystal;
	size_t pixels;
	struct segcom_view *view;
	s64 time_ps;
	float *drive, *felt;
	double length_ps, off_energy, on_energy;
};

void segcom_vresponse_init(struct segcom_vresponse *response, const struct segcom_crystal *crystal,
			   size_t pixels, struct segcom_view *view);
void segcom_vresponse_free(struct segcom_vresponse *response);
/* Follows the darkness before @frame, and then @frame. */
void segcom_vresponse_add(struct segcom_vresponse *response, const struct segcom_vframe *frame);
/* Follows up to @time_ps, with the last frame repeating if @scanning and in darkness if not. */
void segcom_vresponse_run(struct segcom_vresponse *response, s64 time_ps, bool scanning);
/*
 * One pixel that gets the same @frames frames for ever. @cycle holds their mean squared volts, and
 * is given the effect at the end of each.
 */
void segcom_vresponse_cycle(const struct segcom_crystal *crystal, double *cycle, u32 frames,
			    double frame_ps);

#endif
