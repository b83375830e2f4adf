// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Puts the time into QEMU's trace of the Pi's GPIO registers.
 *
 * That trace has every pin change, in order, but no guest time. So before the
 * pin controller's driver sets a pin, this writes the clock to two addresses
 * in the same block that do nothing. Levels still come from QEMU alone.
 *
 * Writes that bypass that driver cannot be stamped one by one. For those, the
 * parameter "switches" stamps each switch of tasks.
 */
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/io.h>
#include <linux/module.h>
#include <linux/of_address.h>
#include <linux/timekeeping.h>
#include <linux/tracepoint.h>

#include "bed-compat.h"

#define STAMP_HIGH	0xf4
#define STAMP_LOW	0xf0
#define GPIO_NUMBERS	2048

static BED_SET_RESULT (*real_set)(struct gpio_chip *chip, unsigned int line, int level);
static u8 __iomem *registers;

static bool switches;
module_param(switches, bool, 0644);

static void stamp(void)
{
	u64 time_ns = ktime_get_mono_fast_ns();
	static u32 high;

	if (upper_32_bits(time_ns) != high) {
		high = upper_32_bits(time_ns);
		writel_relaxed(high, registers + STAMP_HIGH);
	}
	writel_relaxed(lower_32_bits(time_ns), registers + STAMP_LOW);
}

static BED_SET_RESULT stamped_set(struct gpio_chip *chip, unsigned int line, int level)
{
	unsigned long flags;

	local_irq_save(flags);
	stamp();
	real_set(chip, line, level);
	local_irq_restore(flags);
	return (BED_SET_RESULT)0;
}

#ifdef CONFIG_TRACEPOINTS
static void stamp_switch(void *data)
{
	if (switches)
		stamp();
}

static void watch_switches(struct tracepoint *point, void *data)
{
	if (!strcmp(point->name, "sched_switch"))
		tracepoint_probe_register(point, stamp_switch, NULL);
}
#endif

/* By number, which is the one way that all kernels have. */
static struct gpio_chip *find_chip(const char *label)
{
	for (unsigned int number = 0; number < GPIO_NUMBERS; number++) {
		struct gpio_chip *chip = gpiod_to_chip(gpio_to_desc(number));

		if (chip && !strcmp(chip->label, label))
			return chip;
	}
	return NULL;
}

static int __init stamp_init(void)
{
	struct gpio_chip *chip = find_chip("pinctrl-bcm2835");

	if (!chip)
		return -ENODEV;
	registers = of_iomap(chip->parent->of_node, 0);
	if (!registers)
		return -ENOMEM;
	real_set = chip->set;
	chip->set = stamped_set;
#ifdef CONFIG_TRACEPOINTS
	for_each_kernel_tracepoint(watch_switches, NULL);
#endif
	return 0;
}
module_init(stamp_init);

MODULE_DESCRIPTION("segcom test bed: time stamps for the GPIO trace");
MODULE_LICENSE("GPL");
