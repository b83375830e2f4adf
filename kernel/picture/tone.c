// SPDX-License-Identifier: GPL-2.0-or-later
/* Applies the invert knob and DRM's GAMMA_LUT to an sRGB value. */

#include "picture/tone.h"

u32 segcom_tone_wanted(const struct segcom_tone_params *params, enum segcom_subpixels subpixels,
		       u32 column, u32 value)
{
	if (params->invert)
		value = 255 - value;
	if (!params->has_gamma)
		return value * SEGCOM_TONE_STEP;
	if (subpixels == SEGCOM_MONO)
		return segcom_luma(params->gamma[0][value], params->gamma[1][value],
				   params->gamma[2][value]);

	return params->gamma[subpixels == SEGCOM_BGR ? 2 - column : column][value];
}
