// SPDX-License-Identifier: GPL-2.0-or-later
/* Passes the pins of a simulated transport on to whatever listens. */

#include "sim/bus.h"
#include "stn/signals.h"

static u64 moved(u64 levels, u64 line, u32 pin)
{
	return (levels & ~line) | (u64)!!(levels & line) << pin;
}

u64 segcom_connector_levels(const struct segcom_signals *signals, u64 levels)
{
	levels = moved(levels, signals->second_line, SEGCOM_PIN_XCK2);
	levels = moved(levels, signals->row_line, SEGCOM_PIN_YSCL);
	levels = moved(levels, signals->enable_line, SEGCOM_PIN_XECL);

	/* The inverters run from VDD. Their flags are in the order of the pins. */
	return levels & BIT_ULL(SEGCOM_PIN_VDD_EN) ?
	       levels ^ (u64)signals->inverters << SEGCOM_PIN_XCK : levels;
}

void segcom_sim_bus_drive(struct segcom_sim_bus *bus, u64 mask, u64 levels)
{
	levels = (bus->levels & ~mask) | (levels & mask);
	if ((segcom_host_active_low(&bus->signals) & SEGCOM_SIGNAL_LP ? levels & ~bus->levels :
	     bus->levels & ~levels) & BIT_ULL(SEGCOM_PIN_LP))
		bus->latched_ps = bus->now_ps;
	if (levels != bus->levels)
		bus->sink->pins(bus->sink, bus->now_ps,
				segcom_connector_levels(&bus->signals, levels));
	bus->levels = levels;
}
