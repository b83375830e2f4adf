// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads which GPIOs a display node names, and checks that the glass has all that it needs. */

#include "tft/slot.h"
#include "transport/gpio/bitbang.h"

#define TFT_PIN(name)	(SEGCOM_TFT_DATA_LINES + SEGCOM_SLOT_##name)

/* FR is last, since a module may make its own. */
static const struct segcom_gpio_control stn_controls[] = {
	{ "xck", SEGCOM_BITBANG_XCK },
	{ "lp", SEGCOM_BITBANG_LP },
	{ "flm", SEGCOM_BITBANG_FLM },
	{ "fr", SEGCOM_BITBANG_FR },
};

static const struct segcom_gpio_control tft_controls[] = {
	{ "xck", SEGCOM_BITBANG_CK },
	{ "lp", TFT_PIN(LS) },
	{ "flm", TFT_PIN(STV) },
	{ "fr", TFT_PIN(REV) },
	{ "start", TFT_PIN(SP) },
	{ "cpv", TFT_PIN(CPV) },
	{ "oe", TFT_PIN(OPEN) },
};

static u32 count_data(const struct segcom_node *node, u32 least, u32 most)
{
	u32 count = segcom_node_gpios(node, "data-gpios");

	if (count < least || count > most)
		segcom_node_refuse(node, "data-gpios",
				   "names %u GPIOs; the chains need %u, and %u is the most",
				   count, least, most);

	return count;
}

static void require(const struct segcom_node *node, const struct segcom_gpio_control *controls,
		    u32 count)
{
	char property[16];

	for (u32 i = 0; i < count; i++) {
		snprintf(property, sizeof(property), "%s-gpios", controls[i].name);
		segcom_node_gpio(node, property, true);
	}
}

void segcom_gpio_describe_stn(struct segcom_panel *panel, const struct segcom_node *node)
{
	count_data(node, panel->wiring.data_lines, SEGCOM_MAX_DATA_LINES);
	require(node, stn_controls, ARRAY_SIZE(stn_controls) - 1);
	if (!segcom_node_gpio(node, "fr-gpios", false))
		panel->scan.module_fr = true;
	if (!panel->supplies.dispoff_gpio)
		panel->supplies.dispoff = SEGCOM_DISPOFF_NONE;

	*segcom_gpio_config(panel) = (struct segcom_gpio_config){
		.controls = stn_controls,
		.control_count = ARRAY_SIZE(stn_controls) - panel->scan.module_fr,
		.data_count = panel->wiring.data_lines,
		.bus_pins = panel->wiring.data_lines,
	};
}

/* POLA and POLB are optional, and follow the data lines. */
void segcom_gpio_describe_tft(struct segcom_panel *panel, const struct segcom_node *node)
{
	const u32 with_pol = SEGCOM_TFT_DATA_LINES + 2;

	panel->tft.has_pol = count_data(node, SEGCOM_TFT_DATA_LINES, with_pol) == with_pol;
	require(node, tft_controls, ARRAY_SIZE(tft_controls));

	*segcom_gpio_config(panel) = (struct segcom_gpio_config){
		.controls = tft_controls,
		.control_count = ARRAY_SIZE(tft_controls),
		.data_count = panel->tft.has_pol ? with_pol : SEGCOM_TFT_DATA_LINES,
		.bus_pins = SEGCOM_BITBANG_CK,
		.close_gates_pin = TFT_PIN(OPEN),
	};
}

static void segcom_gpio_describe(struct segcom_panel *panel, const struct segcom_node *node)
{
	struct segcom_gpio_config *config = segcom_gpio_config(panel);
	char property[16];

	segcom_bitbang_format(&panel->glass)->describe(panel, node);

	config->flagged = segcom_node_gpios_low(node, "data-gpios") &
			  (BIT_ULL(config->data_count) - 1);
	for (u32 i = 0; i < config->control_count; i++) {
		snprintf(property, sizeof(property), "%s-gpios", config->controls[i].name);
		config->flagged |= segcom_node_gpios_low(node, property) << config->controls[i].pin;
	}
}

const struct segcom_transport_type segcom_gpio_type = {
	.name = "gpio",
	.compatible = "segcom,segcom-gpio",
	.describe = segcom_gpio_describe,
};
