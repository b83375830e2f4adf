// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Puts the time into QEMU's trace of the Pi's GPIO registers.
 *
 * That trace has every pin change, in order, but no guest time. So before the
 * pin controller's driver sets a pin, this writes the clock to two addresses
 * in the same block that do nothing. Levels still come from QEMU alone.
 */
#include <linux/device.h>
#include <linux/gpio/driver.h>
#include <linux/io.h>
#include <linux/module.h>
#include <linux/of_address.h>
#include <linux/timekeeping.h>

#define STAMP_HIGH	0xf4
#define STAMP_LOW	0xf0

static void (*real_set)(struct gpio_chip *chip, unsigned int line, int level);
static u8 __iomem *registers;

static void stamped_set(struct gpio_chip *chip, unsigned int line, int level)
{
	static u32 high;
	unsigned long flags;
	u64 time_ns;

	local_irq_save(flags);
	time_ns = ktime_get_mono_fast_ns();
	if (upper_32_bits(time_ns) != high) {
		high = upper_32_bits(time_ns);
		writel_relaxed(high, registers + STAMP_HIGH);
	}
	writel_relaxed(lower_32_bits(time_ns), registers + STAMP_LOW);
	real_set(chip, line, level);
	local_irq_restore(flags);
}

static int __init stamp_init(void)
{
	struct gpio_device *device = gpio_device_find_by_label("pinctrl-bcm2835");
	struct gpio_chip *chip;

	if (!device)
		return -ENODEV;
	chip = gpio_device_get_chip(device);
	registers = of_iomap(chip->parent->of_node, 0);
	if (!registers)
		return -ENOMEM;
	real_set = chip->set;
	chip->set = stamped_set;
	return 0;
}
module_init(stamp_init);

MODULE_DESCRIPTION("segcom test bed: time stamps for the GPIO trace");
MODULE_LICENSE("GPL");
