/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SEGCOM_GPIO_CONTROLLERS_H
#define SEGCOM_GPIO_CONTROLLERS_H

#include "transport/gpio/banks.h"

struct device;

/* Where the device tree names a pin: entry @index of @name-gpios. @name is NULL for no pin. */
struct segcom_gpio_source {
	const char *name;
	u32 index;
};

/*
 * Finds the registers behind all @sources, which gpiolib must have given to @dev already.
 * Leaves @banks empty if some controller is not known. Unless @live, no write moves a pin.
 */
void segcom_gpio_find_banks(struct device *dev, struct segcom_gpio_banks *banks,
			    const struct segcom_gpio_source *sources, bool live);

#endif
