// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * An I2C bus with an MCP4725 at address 0x60, supplied with 3.3 V. It takes the
 * datasheet's "fast mode" write and its read, and tells the host of each write.
 */
#include <linux/i2c.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include "bed-link.h"

#define ADDRESS		0x60
#define SUPPLY_UV	3300000ULL
#define READY		0xc0

static u16 code = 0x800;

static int bed_i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *message, int count)
{
	const u8 answer[] = { READY, code >> 4, code << 4, 0x08, 0x00 };
	struct segcom_bed_record record = { .kind = SEGCOM_BED_DAC };

	if (count != 1 || message->addr != ADDRESS)
		return -ENXIO;
	if (message->flags & I2C_M_RD) {
		memcpy(message->buf, answer, min_t(size_t, message->len, sizeof(answer)));
		return count;
	}

	/* The top four bits would ask for another kind of write, or for power-down. */
	if (message->len != 2 || message->buf[0] >> 4)
		return -EOPNOTSUPP;
	code = message->buf[0] << 8 | message->buf[1];
	record.value = SUPPLY_UV * code >> 12;
	segcom_bed_send(&record, NULL);

	return count;
}

static u32 bed_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

static const struct i2c_algorithm bed_i2c_algorithm = {
	.master_xfer = bed_i2c_transfer,
	.functionality = bed_i2c_functionality,
};

static int bed_i2c_probe(struct platform_device *pdev)
{
	struct i2c_adapter *adapter = devm_kzalloc(&pdev->dev, sizeof(*adapter), GFP_KERNEL);

	if (!adapter)
		return -ENOMEM;
	strscpy(adapter->name, "bed-i2c", sizeof(adapter->name));
	adapter->algo = &bed_i2c_algorithm;
	adapter->dev.parent = &pdev->dev;
	adapter->dev.of_node = pdev->dev.of_node;

	return devm_i2c_add_adapter(&pdev->dev, adapter);
}

static const struct of_device_id bed_i2c_ids[] = {
	{ .compatible = "segcom,bed-i2c" },
	{ }
};
MODULE_DEVICE_TABLE(of, bed_i2c_ids);

static struct platform_driver bed_i2c_driver = {
	.driver = { .name = "bed-i2c", .of_match_table = bed_i2c_ids },
	.probe = bed_i2c_probe,
};
module_platform_driver(bed_i2c_driver);

MODULE_DESCRIPTION("segcom test bed: an MCP4725 on its own I2C bus");
MODULE_LICENSE("GPL");
