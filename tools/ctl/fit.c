// SPDX-License-Identifier: GPL-2.0-or-later

#include <math.h>

#include "tft/references.h"
#include "ctl/fit.h"
#include "lib/srgb.h"

#define TOP	(SEGCOM_CODES - 1)
/* Of the range: what is given up at black and at white, so as to spend no codes on a plateau. */
#define BLACK_SLACK	0.00001
#define WHITE_SLACK	0.001

double segcom_fit_target(const struct segcom_fit *fit, u32 value)
{
	double x = (double)value / TOP;

	return fit->exponent ? pow(x, fit->exponent) : segcom_srgb_to_light(x);
}

static double lightness(double light)
{
	return light > 216.0 / 24389 ? 116 * cbrt(light) - 16 : light * 24389 / 27;
}

double segcom_fit_error(const struct segcom_fit *fit, u32 value, double light)
{
	return lightness(light) - lightness(segcom_fit_target(fit, value));
}

/* VCOM is taken to be trimmed to the middle. */
double segcom_fit_volts(const struct segcom_fit *fit, u32 code)
{
	return (segcom_curve_high_uv(fit->refs_uv, code) -
		segcom_curve_low_uv(fit->refs_uv, code)) / 2e6;
}

/* Code 0 is the strongest drive. This also gives the pixel value of a code. */
static u32 code_of(const struct segcom_fit *fit, u32 value)
{
	return fit->response.normally_black ? TOP - value : value;
}

/* The voltage from @lo to @hi that gives @code its target. */
static double volts_for(const struct segcom_fit *fit, u32 code, double lo, double hi)
{
	const struct segcom_response *response = &fit->response;
	double weak = segcom_response_at(response, lo), strong = segcom_response_at(response, hi);
	double share = segcom_fit_target(fit, code_of(fit, code));
	double wanted = fmin(weak, strong) +
			fabs(strong - weak) * fmin(fmax(share, BLACK_SLACK), 1 - WHITE_SLACK);

	while ((hi - lo) * 1e6 > 0.1) {
		double middle = (lo + hi) / 2;

		if ((segcom_response_at(response, middle) < wanted) == response->normally_black)
			lo = middle;
		else
			hi = middle;
	}

	return lo;
}

void segcom_fit_references(struct segcom_fit *fit)
{
	const struct segcom_points *knots = &fit->response.knots;
	u32 low_half_uv = fit->vls_uv / 2, high_half_uv = fit->vls_uv - low_half_uv;
	double hi = fmin(knots->point[knots->count - 1].volts,
			 (low_half_uv - SEGCOM_REFERENCE_MARGIN_UV) / 1e6);
	double lo = fmin(knots->point[0].volts, hi), volts = hi;

	for (u32 tap = 0; tap < SEGCOM_TAPS; tap++) {
		u32 code = min_t(u32, tap * SEGCOM_CODES_PER_TAP, TOP), swing_uv;
		double wanted = volts_for(fit, code, lo, hi), share = segcom_curve_share(code);

		/* No code reaches V256, so it lies beyond the voltage that code 255 is to have. */
		if (code == TOP)
			wanted = fmax((wanted - share * volts) / (1 - share), 0);
		volts = fmin(volts, wanted);
		swing_uv = lround(volts * 1e6);
		fit->refs_uv[tap] = high_half_uv + swing_uv;
		fit->refs_uv[SEGCOM_REFERENCES - 1 - tap] = low_half_uv - swing_uv;
	}
}

int segcom_fit_lut(struct segcom_fit *fit, struct segcom_error *err)
{
	const struct segcom_points *knots = &fit->response.knots;
	double *light = fit->light;

	for (u32 value = 0; value <= TOP; value++)
		light[value] = segcom_response_at(&fit->response,
						  segcom_fit_volts(fit, code_of(fit, value)));
	fit->black = light[0];
	fit->white = light[TOP];
	if (fit->white <= fit->black)
		return segcom_refuse(err, "the points, from %g to %g V, show no change of brightness at the voltages that the references can make",
				     knots->point[0].volts, knots->point[knots->count - 1].volts);
	for (u32 value = 0; value <= TOP; value++)
		light[value] = (light[value] - fit->black) / (fit->white - fit->black);

	for (u32 value = 0; value <= TOP; value++) {
		u32 best = value;

		for (u32 other = 0; other <= TOP; other++)
			if (fabs(segcom_fit_error(fit, value, light[other])) <
			    fabs(segcom_fit_error(fit, value, light[best])))
				best = other;
		fit->lut[value] = value ? max_t(u32, best, fit->lut[value - 1]) : best;
	}

	return 0;
}
