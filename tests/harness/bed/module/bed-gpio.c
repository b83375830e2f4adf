// SPDX-License-Identifier: GPL-2.0-or-later
/* Outputs that end on the host, for the supplies and the backlight beside bed-spi. */
#include <linux/gpio/driver.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "bed-compat.h"
#include "bed-link.h"

/* As many as there are pins in a trace: tools/sim/pins.h. */
#define BED_GPIO_LINES	64

static DEFINE_RAW_SPINLOCK(levels_lock);
static u64 levels;

static int bed_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	return levels >> line & 1;
}

static BED_SET_RESULT bed_gpio_set(struct gpio_chip *chip, unsigned int line, int level)
{
	struct segcom_bed_record record = { .kind = SEGCOM_BED_PINS };
	unsigned long flags;

	raw_spin_lock_irqsave(&levels_lock, flags);
	levels = level ? levels | BIT_ULL(line) : levels & ~BIT_ULL(line);
	record.value = levels;
	segcom_bed_send(&record, NULL);
	raw_spin_unlock_irqrestore(&levels_lock, flags);
	return (BED_SET_RESULT)0;
}

static int bed_gpio_output(struct gpio_chip *chip, unsigned int line, int level)
{
	bed_gpio_set(chip, line, level);
	return 0;
}

static const struct gpio_chip bed_gpio_chip = {
	.label = "bed-gpio",
	.owner = THIS_MODULE,
	.base = -1,
	.ngpio = BED_GPIO_LINES,
	.get = bed_gpio_get,
	.set = bed_gpio_set,
	.direction_output = bed_gpio_output,
};

/* A further node gives the same pins again, and may pass for an expander. */
static int bed_gpio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct gpio_chip *chip = devm_kmemdup(dev, &bed_gpio_chip, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return -ENOMEM;
	chip->parent = dev;
	chip->can_sleep = device_property_present(dev, "segcom,sleeps");
	return devm_gpiochip_add_data(dev, chip, NULL);
}

static const struct of_device_id bed_gpio_ids[] = {
	{ .compatible = "segcom,bed-gpio" },
	{ }
};
MODULE_DEVICE_TABLE(of, bed_gpio_ids);

static struct platform_driver bed_gpio_driver = {
	.driver = { .name = "bed-gpio", .of_match_table = bed_gpio_ids },
	.probe = bed_gpio_probe,
};
module_platform_driver(bed_gpio_driver);

MODULE_DESCRIPTION("segcom test bed: output pins");
MODULE_LICENSE("GPL");
