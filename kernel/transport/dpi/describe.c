// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads the DPI transport's properties, and refuses glass that the port has too few pins for. */

#include "stn/signals.h"
#include "transport/dpi/describe.h"

/* No least blanking is published. Users report that a Raspberry Pi runs with 45 and 16. */
#define DEFAULT_BLANK_SAMPLES	48
#define DEFAULT_BLANK_ROWS	16
/* What the AM335x's registers hold. */
#define MAX_BLANK_SAMPLES	1024
#define MAX_BLANK_ROWS		255

static const char *const properties[] = {
	"segcom,dpi-horizontal-blanking", "segcom,dpi-vertical-blanking", NULL
};

static void segcom_dpi_describe(struct segcom_panel *panel, const struct segcom_node *node)
{
	struct segcom_dpi_config *config = segcom_dpi_config(panel);

	if (panel->glass.kind != SEGCOM_GLASS_STN)
		segcom_node_refuse(node, "compatible",
				   "TFT glass has more inputs than a DPI port has pins");
	if (panel->wiring.data_lines > SEGCOM_DPI_DATA_LINES)
		segcom_node_refuse(node, "segcom,data-lines",
				   "the panel has %u data lines, and DPI carries %u",
				   panel->wiring.data_lines, SEGCOM_DPI_DATA_LINES);
	segcom_signals_need_inverters(&panel->signals, node, "a DPI port's pins fall in blanking");

	config->blank_samples = segcom_node_u32(node, properties[0], SEGCOM_DPI_MIN_BLANKING,
						MAX_BLANK_SAMPLES, DEFAULT_BLANK_SAMPLES);
	config->blank_rows = segcom_node_u32(node, properties[1], SEGCOM_DPI_MIN_BLANKING,
					     MAX_BLANK_ROWS, DEFAULT_BLANK_ROWS);

	/* The port's pins fall in blanking, so /DISPOFF cannot be one of them. */
	if (!panel->supplies.dispoff_gpio)
		panel->supplies.dispoff = SEGCOM_DISPOFF_NONE;
	if (panel->supplies.dispoff == SEGCOM_DISPOFF_NONE && panel->supplies.vlcd_with_vdd)
		segcom_node_refuse(node, "vlcd-supply",
				   "needs a switch apart from VDD's, or /DISPOFF (dispoff-gpios): a DPI port takes so long to start again that the glass would have DC");
}

const struct segcom_transport_type segcom_dpi_type = {
	.name = "dpi",
	.compatible = "segcom,segcom-dpi",
	.properties = properties,
	.describe = segcom_dpi_describe,
	.paints_pairs = true,
};
