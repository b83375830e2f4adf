// SPDX-License-Identifier: GPL-2.0-or-later

#include "ctl/curve.h"

#define LAST_TAP_CODE	224

/* From V224 to V256 there are four runs of eight resistors: R70 to R73. */
static const double runs[] = { 0.33, 0.36, 0.45, 0.99 };
/* Only the last run is uneven within: R730 to R737. */
static const double last_run[] = { 1, 1, 1, 1, 0.87, 0.87, 0.87, 2.35 };

#define RUNS_TOTAL	2.13
#define LAST_RUN_TOTAL	8.96

double segcom_curve_share(u32 code)
{
	double left = RUNS_TOTAL;

	if (code < LAST_TAP_CODE)
		return 1 - (double)(code % SEGCOM_CODES_PER_TAP) / SEGCOM_CODES_PER_TAP;

	for (u32 i = 0; i < code - LAST_TAP_CODE; i++)
		left -= runs[i / 8] * (i / 8 < 3 ? 1.0 / 8 : last_run[i % 8] / LAST_RUN_TOTAL);

	return left / RUNS_TOTAL;
}

static double between(double own_uv, double next_uv, u32 code)
{
	return next_uv + (own_uv - next_uv) * segcom_curve_share(code);
}

double segcom_curve_high_uv(const u32 *refs_uv, u32 code)
{
	u32 tap = code / SEGCOM_CODES_PER_TAP;

	return between(refs_uv[tap], refs_uv[tap + 1], code);
}

double segcom_curve_low_uv(const u32 *refs_uv, u32 code)
{
	u32 tap = SEGCOM_REFERENCES - 1 - code / SEGCOM_CODES_PER_TAP;

	return between(refs_uv[tap], refs_uv[tap - 1], code);
}
