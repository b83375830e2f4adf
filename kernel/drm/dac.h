/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One IIO output channel and its amplifier, in microvolts at the amplifier's output. */
#ifndef SEGCOM_DAC_H
#define SEGCOM_DAC_H

#include "panel/dac-channels.h"

struct device;
struct iio_channel;

/* @channel is NULL if the panel has no DAC for this voltage. */
struct segcom_dac {
	struct iio_channel *channel;
	struct segcom_scale scale;
};

/* For probe. The channel is held for as long as @dev is bound. */
int segcom_dac_init(struct segcom_dac *dac, struct device *dev,
		    const struct segcom_amplifier *amplifiers, enum segcom_channel which);
/* @uv comes from segcom_scale_round(). */
int segcom_dac_write(const struct segcom_dac *dac, s32 uv);
int segcom_dac_read(const struct segcom_dac *dac, s32 *uv);
bool segcom_dac_same(const struct segcom_dac *a, const struct segcom_dac *b);

#endif
