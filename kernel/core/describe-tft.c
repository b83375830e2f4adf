// SPDX-License-Identifier: GPL-2.0-or-later
/* The display node's properties for TFT glass. */

#include "describe-steps.h"

static const char *const stn_only[] = {
	"segcom,bias-ratio", "segcom,vlcd-range-microvolt", "segcom,no-dispoff",
	"segcom,slow-dispoff", "segcom,module-fr", "segcom,module-fr-lines", "segcom,bridge-width",
	"segcom,pru-data-pins", "segcom,pru-xck-pin", "segcom,pru-lp-pin", "segcom,pru-flm-pin",
	"segcom,pru-fr-pin", "segcom,pru-dispoff-pin", "dispoff-gpios", NULL
};

static const char *const tft_only[] = {
	"segcom,first-data-edge", "segcom,clocks-before-ls", "segcom,swap-ports",
	"segcom,gamma-microvolt", "segcom,vcom-microvolt", "segcom,vcom-range-microvolt",
	"vgl-supply", "vgh-supply", NULL
};

/* The LH168R's own ladder from V0 to V256, in hundredths of its first resistor. */
static const u16 ladder[SEGCOM_REFERENCES / 2] = { 0, 100, 160, 209, 261, 321, 395, 495, 708 };

/* What that ladder makes between 97.5 % and 52.5 % of VLS, and the same below half. */
static void default_references(struct segcom_panel *panel)
{
	u32 vls = panel->vlcd_uv, margin = vls / 40, span = vls / 2 - 2 * margin;

	for (u32 i = 0; i < ARRAY_SIZE(ladder); i++) {
		u32 from_rail = margin + div_u64((u64)span * ladder[i], ladder[8]);

		panel->reference_uv[i] = vls - from_rail;
		panel->reference_uv[SEGCOM_REFERENCES - 1 - i] = from_rail;
	}
}

void segcom_tft_read(struct segcom_panel *panel, const struct segcom_node *node)
{
	for (const char *const *name = panel->tft ? stn_only : tft_only; *name; name++)
		if (segcom_node_has(node, *name))
			segcom_node_refuse(node, *name, "not for %s glass", panel->tft ? "TFT" : "STN");
	if (!panel->tft)
		return;

	panel->dispoff = SEGCOM_DISPOFF_FAST;
	panel->fr_lines = segcom_node_u32(node, "segcom,fr-lines", 1, 1, 1);
	/* The glass holds its picture between frames, so any rate shows one. */
	panel->min_refresh_hz = segcom_node_u32(node, "segcom,min-refresh-hz", 1, panel->refresh_hz,
						1);
	panel->first_data_edge = segcom_node_u32(node, "segcom,first-data-edge", 0, 2, 1);
	panel->clocks_before_ls = segcom_node_u32(node, "segcom,clocks-before-ls", 0, 32, 2);
	panel->swap_ports = segcom_node_flag(node, "segcom,swap-ports");
	panel->has_pol = true;

	panel->vlcd_uv = panel->vlcd_uv ?: SEGCOM_DEFAULT_VLS_UV;
	default_references(panel);
	segcom_node_cells(node, "segcom,gamma-microvolt", panel->reference_uv, SEGCOM_REFERENCES,
			  SEGCOM_REFERENCES);
	panel->vcom_uv = segcom_node_u32(node, "segcom,vcom-microvolt", 0, panel->vlcd_uv,
					 panel->vlcd_uv / 2);
}
