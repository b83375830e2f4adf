// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads and writes one channel of a DAC through IIO, in microvolts behind its amplifier. */

#include <linux/device.h>
#include <linux/iio/consumer.h>
#include <linux/iio/iio.h>
#include <linux/module.h>
#include <linux/units.h>

#include "compat.h"
#include "drm/dac.h"

/* Without IIO in the kernel the compiler drops every call to it, and the module still loads. */
#define HAS_IIO		IS_REACHABLE(CONFIG_IIO)
/* 100 mV: too coarse to be of use, and the product with any gain still fits. */
#define MAX_STEP_PV	(100LL * NANO)

/* What IIO gives as a format and two numbers, in billionths. */
static int to_nano(int format, int val, int val2, s64 *nano)
{
	*nano = (s64)val * NANO;

	switch (format) {
	case IIO_VAL_INT:
		return 0;
	case IIO_VAL_INT_PLUS_MICRO:
		val2 *= 1000;
		fallthrough;
	case IIO_VAL_INT_PLUS_NANO:
		*nano += val < 0 ? -abs(val2) : val2;
		return 0;
	case IIO_VAL_FRACTIONAL:
		if (!val2)
			return -EINVAL;
		*nano = div_s64(*nano, val2);
		return 0;
	case IIO_VAL_FRACTIONAL_LOG2:
		*nano >>= val2;
		return 0;
	default:
		return format < 0 ? format : -EINVAL;
	}
}

/* A driver that tells neither range nor width is left to refuse a code itself. */
static void read_range(struct segcom_dac *dac)
{
	const struct iio_scan_type *type = &dac->channel->channel->scan_type;
	struct segcom_scale *scale = &dac->scale;

	if (!iio_read_min_channel_raw(dac->channel, &scale->raw_min) &&
	    !iio_read_max_channel_raw(dac->channel, &scale->raw_max))
		return;

	scale->raw_min = 0;
	scale->raw_max = S32_MAX;
	if (type->realbits && type->realbits < 32) {
		scale->raw_min = type->sign == 's' ? -(1 << (type->realbits - 1)) : 0;
		scale->raw_max = scale->raw_min + (s32)(BIT(type->realbits) - 1);
	}
}

static int read_scale(struct segcom_dac *dac, const struct segcom_amplifier *amplifier)
{
	int val = 0, val2 = 0, ret;
	s64 step_pv, offset = 0;

	/* IIO's unit is the millivolt. */
	ret = iio_read_channel_scale(dac->channel, &val, &val2);
	ret = to_nano(ret, val, val2, &step_pv);
	if (!ret && iio_channel_has_info(dac->channel->channel, IIO_CHAN_INFO_OFFSET)) {
		ret = iio_read_channel_offset(dac->channel, &val, &val2);
		ret = to_nano(ret, val, val2, &offset);
	}
	if (ret)
		return ret;
	if (abs(step_pv) > MAX_STEP_PV)
		return -ERANGE;

	dac->scale.step_pv = div_s64(step_pv * amplifier->gain_ppm, SEGCOM_UNITY_PPM);
	dac->scale.raw_offset = div_s64(offset + (offset < 0 ? -1 : 1) * (s64)(NANO / 2), NANO);
	dac->scale.offset_uv = amplifier->offset_uv;
	read_range(dac);

	return dac->scale.step_pv ? 0 : -ERANGE;
}

int segcom_dac_init(struct segcom_dac *dac, struct device *dev,
		    const struct segcom_amplifier *amplifiers, enum segcom_channel which)
{
	const char *name = segcom_channel_names[which];
	struct iio_channel *channel;
	int ret;

	if (!amplifiers[which].gain_ppm)
		return 0;
	if (!HAS_IIO)
		return dev_err_probe(dev, -ENODEV, "io-channels: this kernel lacks CONFIG_IIO\n");

	channel = devm_iio_channel_get(dev, name);
	if (IS_ERR(channel))
		return dev_err_probe(dev, PTR_ERR(channel),
				     "io-channels: no DAC for %s; is its driver loaded?\n", name);
	if (channel->channel->type != IIO_VOLTAGE || !channel->channel->output)
		return dev_err_probe(dev, -EINVAL, "io-channels: %s is not a voltage output\n",
				     name);

	dac->channel = channel;
	ret = read_scale(dac, &amplifiers[which]);

	return ret ? dev_err_probe(dev, ret, "io-channels: %s has no usable scale\n", name) : 0;
}

int segcom_dac_write(const struct segcom_dac *dac, s32 uv)
{
	int ret;

	if (!HAS_IIO)
		return -ENODEV;
	ret = iio_write_channel_raw(dac->channel, segcom_scale_to_raw(&dac->scale, uv));

	return min(ret, 0);
}

int segcom_dac_read(const struct segcom_dac *dac, s32 *uv)
{
	int raw, ret;

	if (!HAS_IIO)
		return -ENODEV;
	ret = iio_read_channel_raw(dac->channel, &raw);
	if (ret < 0)
		return ret;
	*uv = segcom_scale_to_uv(&dac->scale, raw);

	return 0;
}

bool segcom_dac_same(const struct segcom_dac *a, const struct segcom_dac *b)
{
	return a->channel && b->channel && a->channel->indio_dev == b->channel->indio_dev &&
	       a->channel->channel == b->channel->channel;
}

/* Linux 7.3 needs this import; kernels without this namespace take no notice. */
MODULE_IMPORT_NS("IIO_CONSUMER");
