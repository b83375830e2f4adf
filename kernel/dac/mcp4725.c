// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The least of an IIO driver for the MCP4725, a 12-bit DAC on I2C whose reference is its
 * supply. It is built only for a kernel without its own, and takes the same description.
 */

#include <linux/i2c.h>
#include <linux/iio/iio.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/regulator/consumer.h>

#include "compat.h"

#define BITS	12

struct mcp4725 {
	struct i2c_client *client;
	int vdd_uv;
};

static const struct iio_chan_spec mcp4725_channel = {
	.type = IIO_VOLTAGE,
	.indexed = 1,
	.output = 1,
	.info_mask_separate = BIT(IIO_CHAN_INFO_RAW),
	.info_mask_shared_by_type = BIT(IIO_CHAN_INFO_SCALE),
	.scan_type = { .sign = 'u', .realbits = BITS },
};

static int mcp4725_read_raw(struct iio_dev *indio_dev, const struct iio_chan_spec *channel,
			    int *val, int *val2, long mask)
{
	const struct mcp4725 *dac = iio_priv(indio_dev);
	u8 bytes[3];	/* the status, and the code from its top bit down */
	int ret;

	if (mask == IIO_CHAN_INFO_SCALE) {
		*val = dac->vdd_uv / 1000;
		*val2 = BITS;
		return IIO_VAL_FRACTIONAL_LOG2;
	}

	ret = i2c_master_recv(dac->client, bytes, sizeof(bytes));
	if (ret != sizeof(bytes))
		return ret < 0 ? ret : -EIO;
	*val = bytes[1] << 4 | bytes[2] >> 4;

	return IIO_VAL_INT;
}

/* A "fast mode" write, which also ends any power-down and leaves the EEPROM alone. */
static int mcp4725_write_raw(struct iio_dev *indio_dev, const struct iio_chan_spec *channel,
			     int val, int val2, long mask)
{
	const struct mcp4725 *dac = iio_priv(indio_dev);
	const u8 bytes[] = { val >> 8, val & 0xff };
	int ret;

	if (mask != IIO_CHAN_INFO_RAW || val < 0 || val >= BIT(BITS))
		return -EINVAL;
	ret = i2c_master_send(dac->client, bytes, sizeof(bytes));

	return ret == sizeof(bytes) ? 0 : ret < 0 ? ret : -EIO;
}

static const struct iio_info mcp4725_info = {
	.read_raw = mcp4725_read_raw,
	.write_raw = mcp4725_write_raw,
};

static void mcp4725_disable(void *supply)
{
	regulator_disable(supply);
}

static int mcp4725_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct iio_dev *indio_dev = devm_iio_device_alloc(dev, sizeof(struct mcp4725));
	struct regulator *vdd = devm_regulator_get(dev, "vdd");
	struct mcp4725 *dac;
	int ret;

	if (!indio_dev)
		return -ENOMEM;
	dac = iio_priv(indio_dev);
	dac->client = client;

	ret = PTR_ERR_OR_ZERO(vdd) ?: regulator_enable(vdd) ?:
	      devm_add_action_or_reset(dev, mcp4725_disable, vdd);
	dac->vdd_uv = ret ?: regulator_get_voltage(vdd);
	if (dac->vdd_uv < 0)
		return dev_err_probe(dev, dac->vdd_uv, "vdd-supply: its voltage must be known\n");

	indio_dev->name = "mcp4725";
	indio_dev->info = &mcp4725_info;
	indio_dev->channels = &mcp4725_channel;
	indio_dev->num_channels = 1;

	return devm_iio_device_register(dev, indio_dev);
}

static const struct of_device_id mcp4725_of_match[] = {
	{ .compatible = "microchip,mcp4725" },
	{ }
};
MODULE_DEVICE_TABLE(of, mcp4725_of_match);

static const struct i2c_device_id mcp4725_ids[] = {
	{ "mcp4725" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, mcp4725_ids);

static struct i2c_driver mcp4725_driver = {
	.driver = {
		.name = "segcom-mcp4725",
		.of_match_table = mcp4725_of_match,
	},
	.id_table = mcp4725_ids,
	.SEGCOM_I2C_PROBE = mcp4725_probe,
};
module_i2c_driver(mcp4725_driver);

MODULE_DESCRIPTION("MCP4725 DAC, for kernels that have no driver for it");
MODULE_LICENSE("GPL");
