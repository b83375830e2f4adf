// SPDX-License-Identifier: GPL-2.0-or-later
/* Which bits of a PRU core's R30 the panel is on. */

#include "describe-steps.h"

#define R30_BITS	16

/* The bits that reach the headers of a BeagleBone Black, by core. */
static const u32 header_pins[] = { 0xc0ff, 0x3fff };

static const char *const names[SEGCOM_PRU_PINS] = {
	"segcom,pru-xck-pin", "segcom,pru-lp-pin", "segcom,pru-flm-pin", "segcom,pru-fr-pin",
	"segcom,pru-dispoff-pin",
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
	const char *name = "segcom,pru-data-pins";
	u32 bits[R30_BITS], next = 0, taken = 0;
	u32 count = segcom_node_cells(node, name, bits, 1, R30_BITS);

	if (panel->data_lines > (count ?: R30_BITS)) {
		segcom_node_refuse(node, name, "has %u pins, and the chains need %u",
				   count ?: R30_BITS, panel->data_lines);
		return 0;
	}
	for (u32 i = 0; i < (count ?: panel->data_lines); i++) {
		u32 bit = count ? bits[i] : i;

		take(node, name, bit, core, &taken);
		panel->pru_data_pin[i] = bit;
		next = max(next, bit + 1);
	}

	for (u32 pin = 0; pin < SEGCOM_PRU_PINS; pin++, next++) {
		u32 bit = segcom_node_u32(node, names[pin], 0, U32_MAX, next);

		if ((pin == SEGCOM_PRU_FR && panel->module_fr) ||
		    (pin == SEGCOM_PRU_DISPOFF &&
		     (panel->dispoff_gpio || panel->dispoff == SEGCOM_DISPOFF_NONE)))
			continue;
		take(node, names[pin], bit, core, &taken);
		panel->pru_pin[pin] = BIT(bit % R30_BITS);
	}

	return taken;
}

void segcom_pru_pins_read(struct segcom_panel *panel, const struct segcom_node *display)
{
	int core = named_core(display);
	u32 taken;

	/* The latches take bits 0 to 10. */
	if (panel->tft) {
		if (!core)
			segcom_node_refuse(display, "ti,prus",
					   "TFT glass needs bits 0 to 10 of R30, which only PRU1 has on pins");
		panel->pru_core = 1;
		return;
	}

	taken = read_pins(panel, display, core);
	if (core < 0 && (taken & ~header_pins[0])) {
		core = 1;
		read_pins(panel, display, core);
	}
	panel->pru_core = max(core, 0);
}
