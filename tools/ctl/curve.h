/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The voltage that an LH168R puts out for each code. */
#ifndef SEGCOM_CTL_CURVE_H
#define SEGCOM_CTL_CURVE_H

#include "panel/panel.h"

#define SEGCOM_CODES		256
#define SEGCOM_CODES_PER_TAP	32
#define SEGCOM_TAPS		(SEGCOM_REFERENCES / 2)

/* How much of the way from the next reference back to its own is left at @code: 1 down to 0. */
double segcom_curve_share(u32 code);
/* @refs_uv is in the order of gamma_refs. */
double segcom_curve_high_uv(const u32 *refs_uv, u32 code);
double segcom_curve_low_uv(const u32 *refs_uv, u32 code);

#endif
