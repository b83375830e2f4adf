// SPDX-License-Identifier: GPL-2.0-or-later
/* Refuses a description that exceeds the chips' ratings, or whose supplies would leave DC. */

#include "panel/chips.h"
#include "panel/describe-steps.h"

static void check_vlcd(const struct segcom_panel *panel, const struct segcom_node *display,
		       const struct segcom_chip_info *info, const char *name, u32 uv)
{
	if (!uv)
		return;
	if (uv < info->vlcd_min_uv || uv > info->vlcd_max_uv)
		segcom_node_refuse(display, name, "%u is outside the %u to %u that %s is rated for",
				   uv, info->vlcd_min_uv, info->vlcd_max_uv, info->name);
	if (info->max_tap_uv && 2 * uv / panel->glass.bias > info->max_tap_uv)
		segcom_node_refuse(display, "segcom,bias-ratio",
				   "1/%u of %u uV puts V12 and V43 of %s over %u uV from their rails",
				   panel->glass.bias, uv, info->name, info->max_tap_uv);
}

static void check_chip(const struct segcom_panel *panel, const struct segcom_node *display,
		       const struct segcom_chip_info *info)
{
	const struct segcom_grade *grade = segcom_chip_grade(info, panel->supplies.vdd_uv);

	if (!grade)
		segcom_node_refuse(display, "segcom,vdd-microvolt",
				   "%u is outside the %u to %u that %s is rated for",
				   panel->supplies.vdd_uv,
				   segcom_chip_slowest(info)->vdd_min_uv, info->vdd_max_uv,
				   info->name);
	else if (grade->max_lines && panel->wiring.scan_lines > grade->max_lines)
		segcom_node_refuse(display, "segcom,vdd-microvolt",
				   "at this supply %s is rated for 1/%u duty, and the commons make 1/%u",
				   info->name, grade->max_lines, panel->wiring.scan_lines);

	if (panel->vlcd.negative && !info->vlcd_negative)
		segcom_node_refuse(display, "segcom,vlcd-negative", "%s needs VLCD above ground",
				   info->name);
	if (panel->glass.bias < info->min_bias)
		segcom_node_refuse(display, "segcom,bias-ratio", "%s needs at least %u",
				   info->name, info->min_bias);

	check_vlcd(panel, display, info, "segcom,vlcd-microvolt", panel->vlcd.uv);
	check_vlcd(panel, display, info, "segcom,vlcd-range-microvolt", panel->vlcd.min_uv);
	check_vlcd(panel, display, info, "segcom,vlcd-range-microvolt", panel->vlcd.max_uv);
}

int segcom_ratings_check(const struct segcom_panel *panel, const struct segcom_node *display)
{
	if (panel->supplies.dispoff == SEGCOM_DISPOFF_NONE && !panel->supplies.vlcd_switched)
		segcom_node_refuse(display, "vlcd-supply",
				   "needs a supply that can be switched, or /DISPOFF (dispoff-gpios): with neither, a stopped scan leaves DC on the glass");
	if (panel->supplies.vdd_switched && !panel->supplies.vlcd_switched &&
	    segcom_node_has(display, "vlcd-supply"))
		segcom_node_refuse(display, "vlcd-supply",
				   "is always on while vdd-supply is switched, and VLCD without VDD destroys the chips");
	if (panel->supplies.vgl_switched && !panel->supplies.vgh_switched)
		segcom_node_refuse(display, "vgh-supply",
				   "has to be switched if vgl-supply is, since VGH comes on after VGL");

	for (u32 i = 0; i < panel->wiring.chips; i++)
		if (segcom_chips[panel->wiring.chip[i].model].outputs)
			check_chip(panel, display, &segcom_chips[panel->wiring.chip[i].model]);

	return segcom_node_status(display);
}
