// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * An SPI controller with an AD5372 on it, for the kernel's own ad5360 driver.
 * It has a 3 V reference and /LDAC tied low, and tells the host of each write
 * to an output. The trim registers keep their defaults, which change nothing.
 */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

#include "bed-compat.h"
#include "bed-link.h"

#define OUTPUTS		32
#define FIRST_ADDRESS	8
#define SPAN_UV		12000000LL
/* After a reset the two cancel, and every output is at 0 V. */
#define RESET_CODE	0x5554
#define RESET_OFFSET	0x1555

#define MODE_SPECIAL	0
#define MODE_DATA	3
#define SPECIAL_OFS0	2
#define SPECIAL_OFS1	3
#define SPECIAL_READ	5
#define READ_X1A	0
#define READ_SPECIAL	4

static unsigned int good_writes, failures;
module_param(good_writes, uint, 0644);
MODULE_PARM_DESC(good_writes, "writes to let through before the failures begin");
module_param(failures, uint, 0644);
MODULE_PARM_DESC(failures, "transfers that fail then, from the next write on");

static bool arrive;
module_param(arrive, bool, 0644);
MODULE_PARM_DESC(arrive, "a write that fails reaches the chip all the same");

static u16 codes[OUTPUTS], answer;
static bool failing;

static int take_word(u32 word)
{
	u32 mode = word >> 22, address = word >> 16 & 0x3f, data = word & 0xffff;
	u32 kind = data >> 13, source = data >> 7 & 0x3f;

	if (mode == MODE_DATA && address - FIRST_ADDRESS < OUTPUTS) {
		s32 uv = (SPAN_UV * ((s32)data - 4 * RESET_OFFSET) + 0x8000) >> 16;
		struct segcom_bed_record record = {
			.kind = SEGCOM_BED_DAC,
			.value = (u64)(address - FIRST_ADDRESS) << 32 | (u32)uv,
		};

		codes[address - FIRST_ADDRESS] = data;
		segcom_bed_send(&record, NULL);
		return 0;
	}
	if (mode != MODE_SPECIAL || address != SPECIAL_READ)
		return -EOPNOTSUPP;

	if (kind == READ_X1A && source - FIRST_ADDRESS < OUTPUTS)
		answer = codes[source - FIRST_ADDRESS];
	else if (kind == READ_SPECIAL && (source == SPECIAL_OFS0 || source == SPECIAL_OFS1))
		answer = RESET_OFFSET;
	else
		return -EOPNOTSUPP;

	return 0;
}

static int bed_dac_transfer(struct spi_controller *controller, struct spi_device *spi,
			    struct spi_transfer *transfer)
{
	const u8 *tx = transfer->tx_buf;
	u8 *rx = transfer->rx_buf;
	u32 word;

	if (transfer->len != 3)
		return -EINVAL;
	word = tx ? tx[0] << 16 | tx[1] << 8 | tx[2] : 0;

	if (!failures)
		failing = false;
	else if (word >> 22 == MODE_DATA && good_writes)
		good_writes--;
	else if (word >> 22 == MODE_DATA)
		failing = true;
	if (failing) {
		failures--;
		if (arrive && word)
			take_word(word);
		return -EIO;
	}

	for (int i = 0; rx && i < 3; i++)
		rx[i] = answer >> (16 - 8 * i);

	return word ? take_word(word) : 0;
}

static int bed_dac_probe(struct platform_device *pdev)
{
	struct spi_controller *controller = devm_spi_alloc_host(&pdev->dev, 0);

	if (!controller)
		return -ENOMEM;
	memset16(codes, RESET_CODE, OUTPUTS);

	controller->dev.of_node = pdev->dev.of_node;
	controller->bus_num = -1;
	controller->num_chipselect = 1;
	controller->mode_bits = SPI_CPHA;
	controller->transfer_one = bed_dac_transfer;
	return devm_spi_register_controller(&pdev->dev, controller);
}

static const struct of_device_id bed_dac_ids[] = {
	{ .compatible = "segcom,bed-dac" },
	{ }
};
MODULE_DEVICE_TABLE(of, bed_dac_ids);

static struct platform_driver bed_dac_driver = {
	.driver = { .name = "bed-dac", .of_match_table = bed_dac_ids },
	.probe = bed_dac_probe,
};
module_platform_driver(bed_dac_driver);

MODULE_DESCRIPTION("segcom test bed: an AD5372 on its own SPI controller");
MODULE_LICENSE("GPL");
