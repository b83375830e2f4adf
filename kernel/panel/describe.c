// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads the display node's own properties, and runs the other steps of reading a description. */

#include "panel/dac-channels.h"
#include "panel/chips.h"
#include "panel/describe-steps.h"
#include "panel/describe.h"
#include "panel/glass.h"
#include "panel/vlcd.h"

#define DEFAULT_REFRESH_HZ	70
#define DEFAULT_GRAY_LEVELS	16
#define DEFAULT_DELAY_US	20000
#define MAX_DELAY_US		2000000
#define MAX_SUPPLY_LINKS	16	/* a longer chain is taken for a loop */
#define MIN_BIAS		5	/* below it the ladder's middle resistor vanishes */

const struct segcom_glass_ops *const segcom_glass_kinds[SEGCOM_GLASS_KINDS] = {
	[SEGCOM_GLASS_STN] = &segcom_stn_ops,
	[SEGCOM_GLASS_TFT] = &segcom_tft_ops,
};

/* Those that any glass and any transport may have. */
static const char *const properties[] = {
	"segcom,vdd-microvolt", "segcom,vlcd-microvolt", "segcom,vlcd-negative",
	"segcom,vdd-delay-us", "segcom,vlcd-on-delay-us", "segcom,vlcd-off-delay-us",
	"segcom,refresh-hz", "segcom,min-refresh-hz", "segcom,blank-lines", "segcom,fr-lines",
	"segcom,gray-levels", "segcom,subpixels", "segcom,negative", "segcom,amplifier-gain-ppm",
	"segcom,amplifier-offset-microvolt", "segcom,vlcd-offset-microvolt",
	"segcom,vlcd-ppm-per-kelvin", "segcom,thermal-zone", "segcom,dark-text", NULL
};

/* The best ratio is the square root of the duty, plus one. */
static u32 best_bias(u32 lines)
{
	u32 root = MIN_BIAS;

	while (root * (root + 1) < lines)
		root++;

	return root + 1;
}

static void read_glass(struct segcom_glass *glass, const struct segcom_node *node, u32 scan_lines)
{
	const char *subpixels = segcom_node_string(node, "segcom,subpixels");

	if (subpixels) {
		glass->subpixels = strcmp(subpixels, "bgr") ? SEGCOM_RGB : SEGCOM_BGR;
		if (glass->subpixels == SEGCOM_RGB && strcmp(subpixels, "rgb"))
			segcom_node_refuse(node, "segcom,subpixels", "must be \"rgb\" or \"bgr\"");
		if (glass->columns % 3)
			segcom_node_refuse(node, "segcom,subpixels",
					   "%u columns do not make whole pixels of three",
					   glass->columns);
	}

	glass->negative = segcom_node_flag(node, "segcom,negative");
	glass->dark_text = segcom_node_flag(node, "segcom,dark-text");
	glass->width_mm = segcom_node_u32(node, "width-mm", 0, 10000, 0);
	glass->height_mm = segcom_node_u32(node, "height-mm", 0, 10000, 0);
	glass->bias = segcom_node_u32(node, "segcom,bias-ratio", MIN_BIAS, 64,
				      best_bias(scan_lines));

	glass->rotation = segcom_node_u32(node, "rotation", 0, U32_MAX, 0);
	if (glass->rotation % 90 || glass->rotation > 270)
		segcom_node_refuse(node, "rotation", "must be 0, 90, 180 or 270");
}

/* A fixed regulator without a GPIO is on whenever its vin-supply is. */
static bool follows_its_input(const struct segcom_node *supply)
{
	return segcom_node_lists(supply, "compatible", "regulator-fixed") &&
	       !segcom_node_has(supply, "gpio") && !segcom_node_has(supply, "gpios");
}

/*
 * Finds the regulator that switches a supply, and returns how many vin-supply links lead there,
 * or -ENOENT. A regulator that is not in this tree, as with an overlay, is assumed to switch.
 */
static int find_switch(const struct segcom_node *node, const char *name, struct segcom_node *supply)
{
	*supply = *node;
	for (int links = 0; links < MAX_SUPPLY_LINKS && segcom_node_has(supply, name); links++) {
		*supply = segcom_node_follow(supply, name);
		if (segcom_node_has(supply, "regulator-always-on"))
			break;
		if (!follows_its_input(supply))
			return links;
		name = "vin-supply";
	}

	return -ENOENT;
}

static bool supply_switches(const struct segcom_node *node, const char *name)
{
	struct segcom_node supply;

	return find_switch(node, name, &supply) >= 0;
}

static bool feeds_vdd(const struct segcom_node *node, const struct segcom_node *regulator)
{
	struct segcom_node supply = segcom_node_follow(node, "vdd-supply");

	for (int links = 0; links < MAX_SUPPLY_LINKS && supply.handle; links++) {
		if (supply.handle == regulator->handle)
			return true;
		supply = segcom_node_follow(&supply, "vin-supply");
	}

	return false;
}

static void read_vlcd_switch(struct segcom_supplies *supplies, const struct segcom_node *node)
{
	struct segcom_node supply;
	int links = find_switch(node, "vlcd-supply", &supply);

	if (links < 0)
		return;
	supplies->vlcd_switched = true;
	supplies->vlcd_links = links;
	supplies->vlcd_with_vdd = feeds_vdd(node, &supply);
}

static void read_supplies(struct segcom_supplies *supplies, const struct segcom_node *node)
{
	supplies->vdd_switched = supply_switches(node, "vdd-supply");
	read_vlcd_switch(supplies, node);
	supplies->vgl_switched = supply_switches(node, "vgl-supply");
	supplies->vgh_switched = supply_switches(node, "vgh-supply");
	supplies->vdd_uv = segcom_node_u32(node, "segcom,vdd-microvolt", 1000000, 7000000, 0);

	supplies->vdd_delay_us = segcom_node_u32(node, "segcom,vdd-delay-us", 10, MAX_DELAY_US,
						 DEFAULT_DELAY_US);
	supplies->vlcd_on_delay_us = segcom_node_u32(node, "segcom,vlcd-on-delay-us", 10,
						     MAX_DELAY_US, DEFAULT_DELAY_US);
	supplies->vlcd_off_delay_us = segcom_node_u32(node, "segcom,vlcd-off-delay-us", 10,
						      MAX_DELAY_US, DEFAULT_DELAY_US);
	supplies->vlcd_off_delay_stated = segcom_node_has(node, "segcom,vlcd-off-delay-us");
}

static void read_scan(struct segcom_scan_settings *scan, const struct segcom_node *node)
{
	struct segcom_error why;

	scan->refresh_hz = segcom_node_u32(node, "segcom,refresh-hz", 1, SEGCOM_MAX_REFRESH_HZ,
					   DEFAULT_REFRESH_HZ);
	scan->blank_lines = segcom_node_u32(node, "segcom,blank-lines", 0, SEGCOM_MAX_BLANK_LINES,
					    0);
	scan->gray_levels = segcom_node_u32(node, "segcom,gray-levels", 0, U32_MAX,
					    DEFAULT_GRAY_LEVELS);
	if (segcom_gray_levels_check(scan->gray_levels, &why))
		segcom_node_refuse(node, "segcom,gray-levels", "%s", why.text);
}

int segcom_gray_levels_check(u32 levels, struct segcom_error *err)
{
	if (levels < 2 || levels > BIT(SEGCOM_MAX_GRAY_BITS) || levels & (levels - 1))
		return segcom_refuse(err, "must be 2, 4, 8, 16, 32 or 64");

	return 0;
}

static void refuse_unknown(const struct segcom_node *node, const struct segcom_transport_type *type)
{
	const char *const *known[SEGCOM_GLASS_KINDS + 2] = { properties, type->properties };

	for (u32 i = 0; i < SEGCOM_GLASS_KINDS; i++)
		known[2 + i] = segcom_glass_kinds[i]->properties;
	segcom_node_allow(node, known, ARRAY_SIZE(known));
}

static void refuse_other_glass(const struct segcom_node *node, const struct segcom_glass_ops *own)
{
	for (u32 i = 0; i < SEGCOM_GLASS_KINDS; i++) {
		const struct segcom_glass_ops *other = segcom_glass_kinds[i];

		for (const char *const *name = other->properties; other != own && *name; name++)
			if (segcom_node_has(node, *name))
				segcom_node_refuse(node, *name, "not for %s glass", own->name);
	}
}

/**
 * segcom_panel_describe() - read and check a display node
 * @panel: filled in
 * @type: the transport that is to drive it
 * @tree: the tree that holds the node
 * @handle: the node
 * @err: on failure, names the node and the property at fault
 *
 * Return: 0, or -EINVAL if the description is wrong, impossible or harmful.
 */
int segcom_panel_describe(struct segcom_panel *panel, const struct segcom_transport_type *type,
			  const struct segcom_tree *tree, const void *handle,
			  struct segcom_error *err)
{
	struct segcom_node node = { .tree = tree, .handle = handle, .err = err };
	const struct segcom_glass_ops *glass;

	memset(panel, 0, sizeof(*panel));
	err->text[0] = '\0';
	if (!type || !segcom_node_lists(&node, "compatible", type->compatible))
		return segcom_node_refuse(&node, "compatible", "names no segcom transport");
	panel->transport.type = type;
	snprintf(panel->name, sizeof(panel->name), "%.36s", tree->name(tree, handle));

	refuse_unknown(&node, type);
	if (segcom_chains_read(&panel->wiring, &panel->glass, &node) ||
	    segcom_coverage_check(panel, err))
		return -EINVAL;
	glass = segcom_glass_ops(&panel->glass);
	refuse_other_glass(&node, glass);

	read_glass(&panel->glass, &node, panel->wiring.scan_lines);
	read_supplies(&panel->supplies, &node);
	read_scan(&panel->scan, &node);
	segcom_channels_read(panel->amplifier, &node);
	segcom_vlcd_read(&panel->vlcd, &node, segcom_chips_need_negative_vlcd(&panel->wiring),
			 panel->supplies.vdd_uv, &panel->amplifier[SEGCOM_CHANNEL_VLCD]);
	glass->describe(panel, &node);
	panel->scan.risks_dc = segcom_node_has(&node, "segcom,min-refresh-hz") &&
			       panel->scan.min_refresh_hz < SEGCOM_DEFAULT_MIN_HZ;
	type->describe(panel, &node);

	return segcom_ratings_check(panel, &node);
}
