// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * An I2C bus with the HAT's parts. The MCP4725 at address 0x60 has 3.3 V, takes the
 * datasheet's "fast mode" write and its read, and tells the host of each write.
 * Parameters set what the LM75 at 0x48 and the TSC2007 at 0x4b measure.
 */
#include <linux/i2c.h>
#include <linux/irqdesc.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include "bed-link.h"

#define ADDRESS		0x60
#define SUPPLY_UV	3300000ULL
#define READY		0xc0
#define LM75		0x48

static u16 code = 0x800;

static struct i2c_adapter *bus;

/* Its address. Without the HAT, it has the LM75's. */
static ushort tsc2007 = 0x4b;
module_param(tsc2007, ushort, 0444);

static int celsius = 25;
module_param(celsius, int, 0644);

/* As the converter reads them: from the film's X- and Y- edges, in 12 bits. */
static int touch[2];
module_param_array(touch, int, NULL, 0644);

static int pen_down(struct device *dev, void *data)
{
	const struct i2c_client *client = i2c_verify_client(dev);

	return client && client->addr == tsc2007 ? generic_handle_irq_safe(client->irq) : 0;
}

/* QEMU's GPIOs raise no interrupts. */
static int press(const char *value, const struct kernel_param *param)
{
	return bus ? device_for_each_child(&bus->dev, NULL, pen_down) : -ENODEV;
}

static const struct kernel_param_ops press_ops = { .set = press };
module_param_cb(press, &press_ops, NULL, 0200);

/* A byte picks a register or a conversion, and up to two bytes are its value, highest first. */
static int transfer_register(struct i2c_msg *message, int count)
{
	u16 value = 0;

	if (count != 2)
		return count;
	if (message->addr != tsc2007)
		value = message->buf[0] ? 0 : celsius * 256;
	else if (message->buf[0] >> 5 == 6)
		value = touch[message->buf[0] >> 4 & 1] << 4;
	else
		value = (message->buf[0] >> 4 == 0xe ? 1000 : 2000) << 4;	/* Z1 and Z2 */
	for (u32 i = 0; i < min_t(u32, message[1].len, 2); i++)
		message[1].buf[i] = value >> (8 - 8 * i);

	return count;
}

static int bed_i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *message, int count)
{
	const u8 answer[] = { READY, code >> 4, code << 4, 0x08, 0x00 };
	struct segcom_bed_record record = { .kind = SEGCOM_BED_DAC };

	if (message->addr == LM75 || message->addr == tsc2007)
		return transfer_register(message, count);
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
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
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
	bus = adapter;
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

MODULE_DESCRIPTION("segcom test bed: the HAT's parts on an I2C bus");
MODULE_LICENSE("GPL");
