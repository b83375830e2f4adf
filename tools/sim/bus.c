// SPDX-License-Identifier: GPL-2.0-or-later

#include "sim/bus.h"

struct segcom_sim_bus *segcom_sim_bus_new(const struct segcom_panel *panel, u32 refresh_hz,
					  const struct segcom_bus_options *options,
					  struct segcom_error *err)
{
	switch (panel->bus) {
	case SEGCOM_BUS_SPI:
		return segcom_sim_spi_new(panel, refresh_hz, options, err);
	case SEGCOM_BUS_GPIO:
		return segcom_sim_gpio_new(panel, refresh_hz, options, err);
	case SEGCOM_BUS_PRU:
		return segcom_sim_pru_new(panel, refresh_hz, options, err);
	}

	return NULL;
}

void segcom_sim_bus_drive(struct segcom_sim_bus *bus, u64 mask, u64 levels)
{
	levels = (bus->levels & ~mask) | (levels & mask);
	if (bus->levels & ~levels & BIT_ULL(SEGCOM_PIN_LP))
		bus->latched_ps = bus->now_ps;
	if (levels != bus->levels)
		bus->sink->pins(bus->sink, bus->now_ps, levels);
	bus->levels = levels;
}
