// SPDX-License-Identifier: GPL-2.0-or-later
/* Passes the pins of a simulated transport on to whatever listens. */

#include "sim/bus.h"

void segcom_sim_bus_drive(struct segcom_sim_bus *bus, u64 mask, u64 levels)
{
	levels = (bus->levels & ~mask) | (levels & mask);
	if (bus->levels & ~levels & BIT_ULL(SEGCOM_PIN_LP))
		bus->latched_ps = bus->now_ps;
	if (levels != bus->levels)
		bus->sink->pins(bus->sink, bus->now_ps, levels);
	bus->levels = levels;
}
