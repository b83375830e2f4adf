// SPDX-License-Identifier: GPL-2.0-or-later
/* The list of transports, and ways to find one in it. */

#include "transport/dpi/tools.h"
#include "transport/gpio/tools.h"
#include "transport/pru/tools.h"
#include "transport/spi/tools.h"

const struct segcom_transport_tools *const segcom_transports[] = {
	&segcom_spi_tools,
	&segcom_gpio_tools,
	&segcom_pru_tools,
	&segcom_dpi_tools,
	NULL
};

const struct segcom_transport_tools *segcom_transport_of_node(const struct segcom_tree *tree,
							      const void *handle)
{
	const struct segcom_node node = { .tree = tree, .handle = handle };

	for (u32 i = 0; segcom_transports[i]; i++)
		if (segcom_node_lists(&node, "compatible", segcom_transports[i]->type->compatible))
			return segcom_transports[i];

	return NULL;
}

const struct segcom_transport_tools *segcom_transport_of(const struct segcom_panel *panel)
{
	u32 i = 0;

	while (segcom_transports[i]->type != panel->transport.type)
		i++;

	return segcom_transports[i];
}

u64 segcom_flagged_pins(const struct segcom_panel *panel)
{
	const struct segcom_transport_tools *transport = segcom_transport_of(panel);

	return (transport->flagged_pins ? transport->flagged_pins(panel) : 0) |
	       (u64)panel->supplies.dispoff_inverted << SEGCOM_PIN_DISPOFF_N;
}

struct segcom_sim_bus *segcom_sim_bus_new(const struct segcom_panel *panel, u32 refresh_hz,
					  const struct segcom_bus_options *options,
					  struct segcom_error *err)
{
	struct segcom_sim_bus *bus = segcom_transport_of(panel)->new_bus(panel, refresh_hz, options,
									 err);

	if (bus)
		bus->signals = panel->signals;

	return bus;
}
