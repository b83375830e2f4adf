/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The GPIO transport's part in the tools. */
#ifndef SEGCOM_GPIO_TOOLS_H
#define SEGCOM_GPIO_TOOLS_H

#include "transport/transports.h"

extern const struct segcom_transport_tools segcom_gpio_tools;

struct segcom_sim_bus *segcom_sim_gpio_new(const struct segcom_panel *panel, u32 refresh_hz,
					   const struct segcom_bus_options *options,
					   struct segcom_error *err);
u64 segcom_sim_gpio_flagged(const struct segcom_panel *panel);

#endif
