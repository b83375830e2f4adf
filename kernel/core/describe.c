// SPDX-License-Identifier: GPL-2.0-or-later
/* The display node's own properties. */

#include "channels.h"
#include "chips.h"
#include "contrast.h"
#include "describe-steps.h"
#include "describe.h"
#include "fr.h"
#include "gray.h"
#include "references.h"

#define DEFAULT_REFRESH_HZ	70
#define DEFAULT_GRAY_LEVELS	16
#define DEFAULT_DELAY_US	20000
#define MAX_DELAY_US		2000000
#define MIN_BIAS		5	/* below it the ladder's middle resistor vanishes */
#define MAX_VLCD_UV		60000000

static const char *const compatibles[] = {
	[SEGCOM_BUS_SPI] = "segcom,segcom-spi",
	[SEGCOM_BUS_GPIO] = "segcom,segcom-gpio",
	[SEGCOM_BUS_PRU] = "segcom,segcom-pru",
};

static const char *const properties[] = {
	"vdd-microvolt", "vlcd-microvolt", "vlcd-range-microvolt", "vlcd-negative", "bias-ratio",
	"vdd-delay-us", "vlcd-on-delay-us", "vlcd-off-delay-us", "no-dispoff", "slow-dispoff",
	"refresh-hz", "min-refresh-hz", "blank-lines", "fr-lines", "module-fr", "module-fr-lines",
	"gray-levels", "subpixels", "negative", "bridge-width", "pru-data-pins", "pru-xck-pin",
	"pru-lp-pin", "pru-flm-pin", "pru-fr-pin", "pru-dispoff-pin", "first-data-edge",
	"clocks-before-ls", "swap-ports", "gamma-microvolt", "vcom-microvolt",
	"vcom-range-microvolt", "amplifier-gain-ppm", "amplifier-offset-microvolt",
	"vlcd-offset-microvolt", "vlcd-ppm-per-kelvin", "thermal-zone", NULL
};

/* The best ratio is the square root of the duty, plus one. */
static u32 best_bias(u32 lines)
{
	u32 root = MIN_BIAS;

	while (root * (root + 1) < lines)
		root++;

	return root + 1;
}

static void read_glass(struct segcom_panel *panel, const struct segcom_node *node)
{
	const char *subpixels = segcom_node_string(node, "segcom,subpixels");

	if (subpixels) {
		panel->subpixels = strcmp(subpixels, "bgr") ? SEGCOM_RGB : SEGCOM_BGR;
		if (panel->subpixels == SEGCOM_RGB && strcmp(subpixels, "rgb"))
			segcom_node_refuse(node, "segcom,subpixels", "must be \"rgb\" or \"bgr\"");
		if (panel->columns % 3)
			segcom_node_refuse(node, "segcom,subpixels",
					   "%u columns do not make whole pixels of three",
					   panel->columns);
	}

	panel->negative = segcom_node_flag(node, "segcom,negative");
	panel->width_mm = segcom_node_u32(node, "width-mm", 0, 10000, 0);
	panel->height_mm = segcom_node_u32(node, "height-mm", 0, 10000, 0);
	panel->bias = segcom_node_u32(node, "segcom,bias-ratio", MIN_BIAS, 64,
				      best_bias(panel->scan_lines));

	panel->rotation = segcom_node_u32(node, "rotation", 0, U32_MAX, 0);
	if (panel->rotation % 90 || panel->rotation > 270)
		segcom_node_refuse(node, "rotation", "must be 0, 90, 180 or 270");

	panel->gray_levels = segcom_node_u32(node, "segcom,gray-levels", 0, U32_MAX,
					     DEFAULT_GRAY_LEVELS);
	if (!segcom_gray_levels_valid(panel->gray_levels))
		segcom_node_refuse(node, "segcom,gray-levels", "must be 2, 4, 8, 16, 32 or 64");
}

/* A regulator that is out of sight, as from an overlay, is taken on trust. */
static bool supply_switches(const struct segcom_node *node, const char *name)
{
	struct segcom_node supply = segcom_node_follow(node, name);

	if (segcom_node_has(&supply, "regulator-always-on"))
		return false;
	if (segcom_node_lists(&supply, "compatible", "regulator-fixed"))
		return segcom_node_has(&supply, "gpio") || segcom_node_has(&supply, "gpios") ||
		       segcom_node_has(&supply, "vin-supply");

	return segcom_node_has(node, name);
}

static void read_supplies(struct segcom_panel *panel, const struct segcom_node *node)
{
	u32 range[2];

	panel->vdd_switched = supply_switches(node, "vdd-supply");
	panel->vlcd_switched = supply_switches(node, "vlcd-supply");
	panel->vgl_switched = supply_switches(node, "vgl-supply");
	panel->vgh_switched = supply_switches(node, "vgh-supply");
	panel->vdd_uv = segcom_node_u32(node, "segcom,vdd-microvolt", 1000000, 7000000, 0);
	panel->vlcd_uv = segcom_node_u32(node, "segcom,vlcd-microvolt", 1000000, MAX_VLCD_UV, 0);

	if (segcom_node_cells(node, "segcom,vlcd-range-microvolt", range, 2, 2)) {
		panel->vlcd_min_uv = range[0];
		panel->vlcd_max_uv = range[1];
		if (range[0] < 1000000 || range[0] > range[1] || range[1] > MAX_VLCD_UV)
			segcom_node_refuse(node, "segcom,vlcd-range-microvolt",
					   "<%u %u> is not a rising range within 1000000 to %u",
					   range[0], range[1], MAX_VLCD_UV);
		if (panel->vlcd_uv && (panel->vlcd_uv < range[0] || panel->vlcd_uv > range[1]))
			segcom_node_refuse(node, "segcom,vlcd-microvolt",
					   "%u is outside segcom,vlcd-range-microvolt",
					   panel->vlcd_uv);
	}

	panel->vlcd_negative = segcom_node_flag(node, "segcom,vlcd-negative");
	for (u32 i = 0; i < panel->chips; i++)
		panel->vlcd_negative |= segcom_chips[panel->chip[i].model].vlcd_negative;

	panel->vdd_delay_us = segcom_node_u32(node, "segcom,vdd-delay-us", 10, MAX_DELAY_US,
					      DEFAULT_DELAY_US);
	panel->vlcd_on_delay_us = segcom_node_u32(node, "segcom,vlcd-on-delay-us", 10,
						  MAX_DELAY_US, DEFAULT_DELAY_US);
	panel->vlcd_off_delay_us = segcom_node_u32(node, "segcom,vlcd-off-delay-us", 10,
						   MAX_DELAY_US, DEFAULT_DELAY_US);
}

static bool one_gpio(const struct segcom_node *node, const char *name, bool required)
{
	u32 count = segcom_node_gpios(node, name);

	if (count > 1 || (required && !count))
		segcom_node_refuse(node, name, "must name one GPIO");

	return count;
}

static void read_dispoff(struct segcom_panel *panel, const struct segcom_node *node)
{
	bool none = segcom_node_flag(node, "segcom,no-dispoff");
	bool slow = segcom_node_flag(node, "segcom,slow-dispoff");

	/* A board may offer a pin that the panel has no use for. */
	panel->dispoff_gpio = one_gpio(node, "dispoff-gpios", false) && !none;
	if (none && slow)
		segcom_node_refuse(node, "segcom,no-dispoff", "contradicts segcom,slow-dispoff");

	if (none || (panel->bus == SEGCOM_BUS_GPIO && !panel->dispoff_gpio))
		panel->dispoff = SEGCOM_DISPOFF_NONE;
	else if (slow)
		panel->dispoff = SEGCOM_DISPOFF_SLOW;
}

static void read_scan(struct segcom_panel *panel, const struct segcom_node *node)
{
	panel->refresh_hz = segcom_node_u32(node, "segcom,refresh-hz", 1, SEGCOM_MAX_REFRESH_HZ,
					    DEFAULT_REFRESH_HZ);
	panel->min_refresh_hz = segcom_node_u32(node, "segcom,min-refresh-hz", 1, panel->refresh_hz,
						min_t(u32, panel->refresh_hz,
						      SEGCOM_DEFAULT_MIN_HZ));
	panel->risks_dc = segcom_node_has(node, "segcom,min-refresh-hz") &&
			  panel->min_refresh_hz < SEGCOM_DEFAULT_MIN_HZ;
	panel->blank_lines = segcom_node_u32(node, "segcom,blank-lines", 0,
					     SEGCOM_MAX_BLANK_LINES, 0);
	panel->fr_lines = segcom_node_u32(node, "segcom,fr-lines", 0, segcom_fr_max_lines(panel),
					  segcom_fr_default_lines(panel));

	panel->module_fr_known = segcom_node_has(node, "segcom,module-fr-lines");
	panel->module_fr_lines = segcom_node_u32(node, "segcom,module-fr-lines", 0, 65535, 0);
	panel->module_fr = segcom_node_flag(node, "segcom,module-fr") || panel->module_fr_known;
}

static void read_spi(struct segcom_panel *panel, const struct segcom_node *node)
{
	panel->spi_max_hz = segcom_node_u32(node, "spi-max-frequency", 1000, U32_MAX, 0);
	if (!panel->spi_max_hz)
		segcom_node_refuse(node, "spi-max-frequency", "missing");
	if (panel->tft)
		return;

	panel->bridge_width = segcom_node_u32(node, "segcom,bridge-width", 0, U32_MAX,
					      panel->data_lines > 4 ? 8 : 4);
	if (panel->bridge_width != 4 && panel->bridge_width != 8)
		segcom_node_refuse(node, "segcom,bridge-width", "must be 4 or 8");
	if (panel->data_lines > panel->bridge_width)
		segcom_node_refuse(node, "segcom,bridge-width",
				   "the bridge has %u data lines, and segcom,data-lines uses line %u",
				   panel->bridge_width, panel->data_lines - 1);
}

static void read_gpio(struct segcom_panel *panel, const struct segcom_node *node)
{
	u32 count = segcom_node_gpios(node, "data-gpios");
	u32 most = panel->tft ? SEGCOM_TFT_DATA_LINES + 2 : SEGCOM_MAX_DATA_LINES;

	if (count < panel->data_lines || count > most)
		segcom_node_refuse(node, "data-gpios",
				   "names %u GPIOs; the chains need %u, and %u is the most",
				   count, panel->data_lines, most);
	one_gpio(node, "xck-gpios", true);
	one_gpio(node, "lp-gpios", true);
	one_gpio(node, "flm-gpios", true);
	one_gpio(node, "start-gpios", panel->tft);
	one_gpio(node, "cpv-gpios", panel->tft);
	one_gpio(node, "oe-gpios", panel->tft);
	panel->has_pol = panel->tft && count == most;

	if (!one_gpio(node, "fr-gpios", panel->tft))
		panel->module_fr = true;
}

int segcom_panel_bus(const struct segcom_tree *tree, const void *handle)
{
	struct segcom_node node = { .tree = tree, .handle = handle };

	for (u32 bus = 0; bus < ARRAY_SIZE(compatibles); bus++)
		if (segcom_node_lists(&node, "compatible", compatibles[bus]))
			return bus;

	return -ENODEV;
}

/**
 * segcom_panel_describe() - read and check a display node
 * @panel: filled in
 * @tree: the tree that holds the node
 * @handle: the node
 * @err: on failure, names the node and the property at fault
 *
 * Return: 0, or -EINVAL if the description is wrong, impossible or harmful.
 */
int segcom_panel_describe(struct segcom_panel *panel, const struct segcom_tree *tree,
			  const void *handle, struct segcom_error *err)
{
	struct segcom_node node = { .tree = tree, .handle = handle, .err = err };
	int bus = segcom_panel_bus(tree, handle);

	memset(panel, 0, sizeof(*panel));
	err->text[0] = '\0';
	if (bus < 0)
		return segcom_node_refuse(&node, "compatible", "names no segcom transport");
	panel->bus = bus;
	snprintf(panel->name, sizeof(panel->name), "%.36s", tree->name(tree, handle));

	segcom_node_allow(&node, properties);
	if (segcom_chains_read(panel, &node))
		return -EINVAL;

	read_glass(panel, &node);
	read_supplies(panel, &node);
	read_dispoff(panel, &node);
	read_scan(panel, &node);
	segcom_tft_read(panel, &node);
	segcom_channels_read(panel, &node);
	segcom_references_read(panel, &node);
	switch (panel->bus) {
	case SEGCOM_BUS_SPI:
		read_spi(panel, &node);
		break;
	case SEGCOM_BUS_GPIO:
		read_gpio(panel, &node);
		break;
	case SEGCOM_BUS_PRU:
		segcom_pru_pins_read(panel, &node);
		break;
	}
	segcom_contrast_read(panel, &node);

	return segcom_ratings_check(panel, &node);
}
