// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The GPIO controllers whose registers the scan may write itself. gpiolib takes some
 * 165 instructions a pin, and its call for several pins only loops over them on a Pi.
 */

#include <dt-bindings/gpio/gpio.h>
#include <linux/device.h>
#include <linux/of.h>
#include <linux/of_address.h>

#include "transport/gpio/of/controllers.h"

/* Which entry of reg has the registers, their offsets, and the lines that they serve. */
struct layout {
	u32 region, set, clear, level, lines;
};

static const struct layout bcm2835 = { 0, 0x1c, 0x28, 0x34, 32 };
static const struct layout rp1 = { 1, 0x2000, 0x3000, 0x08, 28 };
static const struct layout omap4 = { 0, 0x194, 0x190, 0x13c, 32 };

static const struct of_device_id controllers[] = {
	{ .compatible = "brcm,bcm2835-gpio", .data = &bcm2835 },
	{ .compatible = "brcm,bcm2711-gpio", .data = &bcm2835 },
	{ .compatible = "raspberrypi,rp1-gpio", .data = &rp1 },
	{ .compatible = "ti,omap4-gpio", .data = &omap4 },
	{ }
};

struct found {
	const struct layout *layout;
	struct resource registers;
	u32 line;
	bool inverted;
};

static bool find(struct device *dev, const struct segcom_gpio_source *source, struct found *pin)
{
	const struct of_device_id *match;
	struct of_phandle_args args;
	char property[16];
	bool usable;

	snprintf(property, sizeof(property), "%s-gpios", source->name);
	if (of_parse_phandle_with_args(dev->of_node, property, "#gpio-cells", source->index, &args))
		return false;

	match = of_match_node(controllers, args.np);
	pin->layout = match ? match->data : NULL;
	pin->line = args.args[0];
	pin->inverted = args.args[1] & GPIO_ACTIVE_LOW;
	/* gpiolib makes an open drain by changing the pin's direction. */
	usable = match && args.args_count == 2 && pin->line < pin->layout->lines &&
		 !(args.args[1] & GPIO_SINGLE_ENDED) &&
		 !of_address_to_resource(args.np, pin->layout->region, &pin->registers);
	of_node_put(args.np);

	return usable;
}

/* The region stays with the controller's own driver, so it is mapped but not requested. */
static bool map(struct device *dev, struct segcom_gpio_bank *bank, const struct found *pin)
{
	u8 __iomem *base;

	if (bank->set)
		return true;
	base = devm_ioremap(dev, pin->registers.start, resource_size(&pin->registers));
	if (!base)
		return false;
	bank->set = base + pin->layout->set;
	bank->clear = base + pin->layout->clear;
	bank->level = base + pin->layout->level;

	return true;
}

void segcom_gpio_find_banks(struct device *dev, struct segcom_gpio_banks *banks,
			    const struct segcom_gpio_source *sources, bool live)
{
	resource_size_t start[SEGCOM_GPIO_BANKS];
	u32 count = 0;

	for (u32 i = 0; i < SEGCOM_GPIO_PINS; i++) {
		struct found pin;
		u32 bank = 0;

		if (!sources[i].name)
			continue;
		if (!find(dev, &sources[i], &pin))
			goto unknown;
		while (bank < count && start[bank] != pin.registers.start)
			bank++;
		if (bank == SEGCOM_GPIO_BANKS || !map(dev, &banks->bank[bank], &pin))
			goto unknown;
		start[bank] = pin.registers.start;
		count = max(count, bank + 1);
		segcom_gpio_banks_add(banks, i, &banks->bank[bank], live ? BIT(pin.line) : 0,
				      pin.inverted);
	}
	return;

unknown:
	banks->count = 0;
}
