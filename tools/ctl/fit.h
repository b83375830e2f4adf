/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The references and the look-up table that give a glass the tone asked for. */
#ifndef SEGCOM_CTL_FIT_H
#define SEGCOM_CTL_FIT_H

#include "ctl/curve.h"
#include "ctl/response.h"

/**
 * struct segcom_fit - a fit
 * @points: as measured
 * @response: made of them
 * @exponent: of the target; 0 for sRGB
 * @vls_uv: the source driver's supply
 * @refs_uv: in the order of gamma_refs
 * @black: the least brightness that these reach, in the unit of @points
 * @white: the most
 * @light: for each pixel value, without a table: from 0 at @black to 1 at @white
 * @lut: for each pixel value, the one to show instead
 */
struct segcom_fit {
	struct segcom_points points;
	struct segcom_response response;
	double exponent;
	u32 vls_uv;

	u32 refs_uv[SEGCOM_REFERENCES];
	double black, white;
	double light[SEGCOM_CODES];
	u8 lut[SEGCOM_CODES];
};

/* The light wanted for a pixel value, from 0 to 1. */
double segcom_fit_target(const struct segcom_fit *fit, u32 value);
/* How far @light is from that, in CIE L*. */
double segcom_fit_error(const struct segcom_fit *fit, u32 value, double light);
/* Across the glass. */
double segcom_fit_volts(const struct segcom_fit *fit, u32 code);

/* Fills in @fit->refs_uv. */
void segcom_fit_references(struct segcom_fit *fit);
/* Fills in all that follows them. */
int segcom_fit_lut(struct segcom_fit *fit, struct segcom_error *err);

#endif
