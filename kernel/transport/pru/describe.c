// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads which PRU core, and which bits of its output register R30, the panel is on. */

#include "transport/pru/plan.h"

#define R30_BITS	16

/* The bits that reach the headers of a BeagleBone Black, by core. */
static const u32 header_pins[] = { 0xc0ff, 0x3fff };

/* By &enum segcom_pru_pin, and then the data lines'. */
static const char *const properties[] = {
	"segcom,pru-xck-pin", "segcom,pru-lp-pin", "segcom,pru-flm-pin", "segcom,pru-fr-pin",
	"segcom,pru-dispoff-pin", "segcom,pru-data-pins", NULL
};

/* An overlay does not show which core it names. */
static int named_core(const struct segcom_node *node)
{
	struct segcom_node core = segcom_node_follow(node, "ti,prus");
	const char *name = core.handle ? node->tree->name(node->tree, core.handle) : "";

	if (strstr(name, "34000"))
		return 0;

	return strstr(name, "38000") ? 1 : -1;
}

static void take(const struct segcom_node *node, const char *name, u32 bit, int core, u32 *taken)
{
	u32 mask = bit < R30_BITS ? BIT(bit) : 0;

	if (!mask || (core >= 0 && !(header_pins[core] & mask)))
		segcom_node_refuse(node, name,
				   "bit %u of R30 is on no pin; PRU0 has 0 to 7, 14 and 15, and PRU1 has 0 to 13",
				   bit);
	if (*taken & mask)
		segcom_node_refuse(node, name, "bit %u of R30 is used twice", bit);
	*taken |= mask;
}

/* @core is the one that the panel is known to be on, or -1. Returns the bits in use. */
static u32 read_pins(struct segcom_panel *panel, const struct segcom_node *node, int core)
{
	struct segcom_pru_config *config = segcom_pru_config(panel);
	const char *name = properties[SEGCOM_PRU_PINS];
	u32 bits[R30_BITS], next = 0, taken = 0;
	u32 count = segcom_node_cells(node, name, bits, 1, R30_BITS);

	if (panel->wiring.data_lines > (count ?: R30_BITS)) {
		segcom_node_refuse(node, name, "has %u pins, and the chains need %u",
				   count ?: R30_BITS, panel->wiring.data_lines);
		return 0;
	}
	for (u32 i = 0; i < (count ?: panel->wiring.data_lines); i++) {
		u32 bit = count ? bits[i] : i;

		take(node, name, bit, core, &taken);
		config->data_pin[i] = bit;
		next = max(next, bit + 1);
	}

	for (u32 pin = 0; pin < SEGCOM_PRU_PINS; pin++, next++) {
		u32 bit = segcom_node_u32(node, properties[pin], 0, U32_MAX, next);

		if ((pin == SEGCOM_PRU_FR && panel->scan.module_fr) ||
		    (pin == SEGCOM_PRU_DISPOFF &&
		     (panel->supplies.dispoff_gpio ||
		      panel->supplies.dispoff == SEGCOM_DISPOFF_NONE)))
			continue;
		take(node, properties[pin], bit, core, &taken);
		config->pin[pin] = BIT(bit % R30_BITS);
	}

	return taken;
}

void segcom_pru_describe_stn(struct segcom_panel *panel, const struct segcom_node *node)
{
	/* XCK, LP and FLM need a pin too. */
	const u32 most = hweight32(header_pins[1]) - 3;
	int core = named_core(node);
	u32 taken;

	if (panel->wiring.data_lines > most)
		segcom_node_refuse(node, "segcom,data-lines",
				   "the panel has %u data lines, and a PRU has pins for %u at most; DPI carries 16",
				   panel->wiring.data_lines, most);
	taken = read_pins(panel, node, core);
	if (core < 0 && (taken & ~header_pins[0])) {
		core = 1;
		read_pins(panel, node, core);
	}
	segcom_pru_config(panel)->core = max(core, 0);
}

void segcom_pru_describe_tft(struct segcom_panel *panel, const struct segcom_node *node)
{
	if (!named_core(node))
		segcom_node_refuse(node, "ti,prus",
				   "TFT glass needs bits 0 to 10 of R30, which only PRU1 has on pins");
	segcom_pru_config(panel)->core = 1;
}

static void segcom_pru_describe(struct segcom_panel *panel, const struct segcom_node *node)
{
	segcom_pru_format(&panel->glass)->describe(panel, node);
}

const struct segcom_transport_type segcom_pru_type = {
	.name = "pru",
	.compatible = "segcom,segcom-pru",
	.properties = properties,
	.describe = segcom_pru_describe,
};
