/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The GPIO transport's settings from the device tree. */
#ifndef SEGCOM_GPIO_DESCRIBE_H
#define SEGCOM_GPIO_DESCRIBE_H

#include "panel/describe.h"

/* The property @name-gpios, and the &enum segcom_bitbang_pin that it is for. */
struct segcom_gpio_control {
	const char *name;
	u32 pin;
};

/**
 * struct segcom_gpio_config - the GPIOs that have to be claimed
 * @controls: the control lines
 * @control_count: how many of those
 * @data_count: how many of data-gpios
 * @bus_pins: the pins below this one change together
 * @close_gates_pin: closes every gate of TFT glass when it is high; 0 if there is none
 * @flagged: the pins that gpiolib inverts
 */
struct segcom_gpio_config {
	const struct segcom_gpio_control *controls;
	u32 control_count, data_count, bus_pins;
	u32 close_gates_pin;
	u64 flagged;
};

static_assert(sizeof(struct segcom_gpio_config) <= SEGCOM_CONFIG_BYTES, "too large for a panel");

extern const struct segcom_transport_type segcom_gpio_type;

static inline struct segcom_gpio_config *segcom_gpio_config(const struct segcom_panel *panel)
{
	return (struct segcom_gpio_config *)panel->transport.config;
}

void segcom_gpio_describe_stn(struct segcom_panel *panel, const struct segcom_node *node);
void segcom_gpio_describe_tft(struct segcom_panel *panel, const struct segcom_node *node);

#endif
