// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The least of an IIO driver for the AD5372, 32 DACs of 16 bits on SPI, with /LDAC tied
 * low. It is built only for a kernel without ad5360, and takes the same description.
 */

#include <linux/iio/iio.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/regulator/consumer.h>
#include <linux/spi/spi.h>

#define BITS		16
#define OUTPUTS		32
/* The first group has a reference and an offset DAC of its own; the others share theirs. */
#define GROUP_OUTPUTS	8

/* A word has two bits of mode, six of address and 16 of data. */
#define WRITE_OUTPUT(n)		(3 << 22 | (GROUP_OUTPUTS + (n)) << 16)
#define READ_BACK(kind, address) (5 << 16 | (kind) << 13 | (address) << 7)
#define READ_OUTPUT(n)		READ_BACK(0, GROUP_OUTPUTS + (n))
#define READ_OFFSET(n)		READ_BACK(4, 2 + (n))
#define OFFSET_MASK		GENMASK(13, 0)

struct ad5372 {
	struct spi_device *spi;
	struct mutex lock; /* a read takes two words, which nothing may part */
	int vref_uv[2];
	struct iio_chan_spec channels[OUTPUTS];
};

static int write_word(struct ad5372 *dac, u32 word)
{
	const u8 bytes[] = { word >> 16, word >> 8 & 0xff, word & 0xff };

	return spi_write_then_read(dac->spi, bytes, sizeof(bytes), NULL, 0);
}

/* The answer comes during the next word, whose zeros mean "no operation". */
static int read_back(struct ad5372 *dac, u32 word)
{
	u8 bytes[3];
	int ret;

	mutex_lock(&dac->lock);
	ret = write_word(dac, word) ?: spi_write_then_read(dac->spi, NULL, 0, bytes, sizeof(bytes));
	mutex_unlock(&dac->lock);

	return ret ?: bytes[1] << 8 | bytes[2];
}

/* An output has 4 VREF * (code - 4 * offset) / 65536. */
static int ad5372_read_raw(struct iio_dev *indio_dev, const struct iio_chan_spec *channel,
			   int *val, int *val2, long mask)
{
	struct ad5372 *dac = iio_priv(indio_dev);
	bool group = channel->channel >= GROUP_OUTPUTS;
	int ret;

	if (mask == IIO_CHAN_INFO_SCALE) {
		*val = 4 * dac->vref_uv[group] / 1000;
		*val2 = BITS;
		return IIO_VAL_FRACTIONAL_LOG2;
	}

	ret = read_back(dac, mask == IIO_CHAN_INFO_RAW ? READ_OUTPUT(channel->channel) :
							 READ_OFFSET(group));
	if (ret < 0)
		return ret;
	*val = mask == IIO_CHAN_INFO_RAW ? ret : -4 * (int)(ret & OFFSET_MASK);

	return IIO_VAL_INT;
}

static int ad5372_write_raw(struct iio_dev *indio_dev, const struct iio_chan_spec *channel,
			    int val, int val2, long mask)
{
	struct ad5372 *dac = iio_priv(indio_dev);
	int ret;

	if (mask != IIO_CHAN_INFO_RAW || val < 0 || val >= BIT(BITS))
		return -EINVAL;

	mutex_lock(&dac->lock);
	ret = write_word(dac, WRITE_OUTPUT(channel->channel) | val);
	mutex_unlock(&dac->lock);

	return ret;
}

static const struct iio_info ad5372_info = {
	.read_raw = ad5372_read_raw,
	.write_raw = ad5372_write_raw,
};

static void ad5372_disable(void *supply)
{
	regulator_disable(supply);
}

static int get_reference(struct device *dev, const char *name)
{
	struct regulator *vref = devm_regulator_get(dev, name);
	int ret = PTR_ERR_OR_ZERO(vref) ?: regulator_enable(vref) ?:
		  devm_add_action_or_reset(dev, ad5372_disable, vref) ?:
		  regulator_get_voltage(vref);

	if (ret < 0)
		return dev_err_probe(dev, ret, "%s-supply: its voltage must be known\n", name);

	return ret;
}

static int ad5372_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct iio_dev *indio_dev = devm_iio_device_alloc(dev, sizeof(struct ad5372));
	struct ad5372 *dac;

	if (!indio_dev)
		return -ENOMEM;
	dac = iio_priv(indio_dev);
	dac->spi = spi;
	mutex_init(&dac->lock);

	for (u32 i = 0; i < ARRAY_SIZE(dac->vref_uv); i++) {
		dac->vref_uv[i] = get_reference(dev, i ? "vref1" : "vref0");
		if (dac->vref_uv[i] < 0)
			return dac->vref_uv[i];
	}
	for (u32 i = 0; i < OUTPUTS; i++)
		dac->channels[i] = (struct iio_chan_spec){
			.type = IIO_VOLTAGE,
			.indexed = 1,
			.output = 1,
			.channel = i,
			.info_mask_separate = BIT(IIO_CHAN_INFO_RAW) | BIT(IIO_CHAN_INFO_SCALE) |
					      BIT(IIO_CHAN_INFO_OFFSET),
			.scan_type = { .sign = 'u', .realbits = BITS },
		};

	indio_dev->name = "ad5372";
	indio_dev->info = &ad5372_info;
	indio_dev->channels = dac->channels;
	indio_dev->num_channels = OUTPUTS;

	return devm_iio_device_register(dev, indio_dev);
}

static const struct of_device_id ad5372_of_match[] = {
	{ .compatible = "adi,ad5372" },
	{ }
};
MODULE_DEVICE_TABLE(of, ad5372_of_match);

static const struct spi_device_id ad5372_ids[] = {
	{ "ad5372" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ad5372_ids);

static struct spi_driver ad5372_driver = {
	.driver = {
		.name = "segcom-ad5372",
		.of_match_table = ad5372_of_match,
	},
	.id_table = ad5372_ids,
	.probe = ad5372_probe,
};
module_spi_driver(ad5372_driver);

MODULE_DESCRIPTION("AD5372 DAC, for kernels that have no driver for it");
MODULE_LICENSE("GPL");
