// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads the SPI transport's properties. */

#include "stn/signals.h"
#include "transport/spi/wire.h"

static const char *const properties[] = { "segcom,bridge-width", NULL };

static void check_signals(const struct segcom_signals *signals, const struct segcom_node *node)
{
	if (segcom_host_clocking(signals) == SEGCOM_RISING_EDGE)
		segcom_node_refuse(node, "segcom,clocking",
				   "the bridge changes data as XCK rises; use DPI, GPIO or the PRU, or fit an inverter (74AHCT04) and add segcom,xck-inverter");
	else if (segcom_host_clocking(signals))
		segcom_node_refuse(node, "segcom,clocking",
				   "the bridge makes one pulse of XCK for each word; use DPI, GPIO or the PRU");
	segcom_signals_need_inverters(signals, node, "the bridge's outputs rest low");
}

void segcom_wire_describe_stn(struct segcom_panel *panel, const struct segcom_node *node)
{
	u32 lines = panel->wiring.data_lines;
	u32 width = segcom_node_u32(node, "segcom,bridge-width", 0, U32_MAX, lines > 4 ? 8 : 4);

	check_signals(&panel->signals, node);
	if (width != 4 && width != 8)
		segcom_node_refuse(node, "segcom,bridge-width", "must be 4 or 8");
	if (lines > 8)
		segcom_node_refuse(node, "segcom,data-lines",
				   "the panel has %u data lines, and an SPI bridge 8 at most; DPI carries 16",
				   lines);
	if (lines > width)
		segcom_node_refuse(node, "segcom,bridge-width",
				   "the bridge has %u data lines, and segcom,data-lines uses line %u",
				   width, lines - 1);
	segcom_spi_config(panel)->bridge_width = width;
}

static void segcom_spi_describe(struct segcom_panel *panel, const struct segcom_node *node)
{
	const struct segcom_wire_format *format = segcom_wire_format(&panel->glass);
	struct segcom_spi_config *config = segcom_spi_config(panel);

	config->max_hz = segcom_node_u32(node, "spi-max-frequency", 1000, U32_MAX, 0);
	if (!config->max_hz)
		segcom_node_refuse(node, "spi-max-frequency", "missing");
	if (format->describe)
		format->describe(panel, node);
}

const struct segcom_transport_type segcom_spi_type = {
	.name = "spi",
	.compatible = "segcom,segcom-spi",
	.properties = properties,
	.describe = segcom_spi_describe,
	.clock_varies = true,
};
