/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Voltages that come from a DAC's channel through an amplifier. */
#ifndef SEGCOM_DAC_CHANNELS_H
#define SEGCOM_DAC_CHANNELS_H

#include "panel/node.h"
#include "panel/panel.h"

/* As in io-channel-names, by &enum segcom_channel. */
extern const char *const segcom_channel_names[SEGCOM_CHANNELS];

/* Fills in @amplifier, by &enum segcom_channel, for those that io-channel-names has. */
void segcom_channels_read(struct segcom_amplifier *amplifier, const struct segcom_node *node);

/**
 * struct segcom_scale - the amplifier's output for each of the DAC's codes
 * @step_pv: what one code adds; negative behind an inverting amplifier, never 0
 * @raw_offset: added to the code first
 * @offset_uv: added last
 * @raw_min: the lowest code
 * @raw_max: the highest
 */
struct segcom_scale {
	s64 step_pv;
	s32 raw_offset, offset_uv;
	s32 raw_min, raw_max;
};

/* Saturates far outside any panel's voltages. */
s32 segcom_scale_to_uv(const struct segcom_scale *scale, s32 raw);
/* The nearest code, whether or not the DAC has it. */
s64 segcom_scale_to_raw(const struct segcom_scale *scale, s32 uv);
/*
 * Moves @uv to the nearest voltage that the DAC makes, but a step further where that
 * would cross @lo_uv or @hi_uv. Returns -ERANGE, and leaves it, if there is none so near.
 */
int segcom_scale_round(const struct segcom_scale *scale, s32 *uv, s32 lo_uv, s32 hi_uv);

#endif
