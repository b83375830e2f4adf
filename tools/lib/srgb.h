/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Between sRGB values and linear light, both from 0 to 1. */
#ifndef SEGCOM_SRGB_H
#define SEGCOM_SRGB_H

#include <math.h>

static inline double segcom_srgb_to_light(double value)
{
	return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

static inline double segcom_srgb_from_light(double light)
{
	return light <= 0.0031308 ? light * 12.92 : 1.055 * pow(light, 1 / 2.4) - 0.055;
}

#endif
