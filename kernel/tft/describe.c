// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads the device-tree properties that only TFT glass has. */

#include "tft/references.h"
#include "tft/tft.h"

/* Room to trim the flicker out; all that is beyond the trim is DC on the glass. */
#define VCOM_TRIM_UV	1000000

const char *const segcom_tft_properties[] = {
	"segcom,first-data-edge", "segcom,clocks-before-ls", "segcom,swap-ports",
	"segcom,gamma-microvolt", "segcom,vcom-microvolt", "segcom,vcom-range-microvolt",
	"vgl-supply", "vgh-supply", NULL
};

/* The LH168R's own ladder from V0 to V256, in hundredths of its first resistor. */
static const u16 ladder[SEGCOM_REFERENCES / 2] = { 0, 100, 160, 209, 261, 321, 395, 495, 708 };

/* The wire format has a place for each of the 48 pins. */
int segcom_tft_read_data_lines(struct segcom_wiring *wiring, const struct segcom_node *node,
			       struct segcom_chain *chain)
{
	u32 lines[SEGCOM_TFT_DATA_LINES];
	u32 count = segcom_node_cells(node, "segcom,data-lines", lines, 1, SEGCOM_TFT_DATA_LINES);

	for (u32 i = 0; i < count; i++)
		if (lines[i] != i || count != SEGCOM_TFT_DATA_LINES)
			segcom_node_refuse(node, "segcom,data-lines",
					   "on TFT glass they must be 0 to 47, in order; TFT source drivers other than the LH168R are not supported");
	if (wiring->segment_chains > 1 || wiring->common_chains > 1)
		segcom_node_refuse(node, NULL, "TFT glass has one chain of each kind");
	chain->width = SEGCOM_TFT_DATA_LINES / 8;
	wiring->data_lines = SEGCOM_TFT_DATA_LINES;

	return segcom_node_status(node);
}

/* What that ladder makes between 97.5 % and 52.5 % of VLS, and the same below half. */
static void default_references(u32 *uv, u32 vls_uv)
{
	u32 margin = vls_uv / 40, span = vls_uv / 2 - 2 * margin;

	for (u32 i = 0; i < ARRAY_SIZE(ladder); i++) {
		u32 from_rail = margin + div_u64((u64)span * ladder[i], ladder[8]);

		uv[i] = vls_uv - from_rail;
		uv[SEGCOM_REFERENCES - 1 - i] = from_rail;
	}
}

static void read_gamma(struct segcom_gamma_voltages *gamma, const struct segcom_node *node,
		       u32 vls_uv)
{
	const char *property = "segcom,vcom-range-microvolt";
	struct segcom_error why;
	u32 range[2];

	default_references(gamma->reference_uv, vls_uv);
	if (segcom_node_cells(node, "segcom,gamma-microvolt", gamma->reference_uv,
			      SEGCOM_REFERENCES, SEGCOM_REFERENCES) &&
	    segcom_references_check(vls_uv, gamma->reference_uv, &why))
		segcom_node_refuse(node, "segcom,gamma-microvolt", "%s", why.text);

	gamma->vcom_uv = segcom_node_u32(node, "segcom,vcom-microvolt", 0, vls_uv, vls_uv / 2);
	range[0] = max_t(u32, gamma->vcom_uv, VCOM_TRIM_UV) - VCOM_TRIM_UV;
	range[1] = min_t(u32, gamma->vcom_uv + VCOM_TRIM_UV, vls_uv);
	segcom_node_cells(node, property, range, 2, 2);
	if (range[0] > gamma->vcom_uv || range[1] < gamma->vcom_uv || range[1] > vls_uv)
		segcom_node_refuse(node, property, "must span VCOM, %u, and end at or below VLS, %u",
				   gamma->vcom_uv, vls_uv);
	gamma->vcom_min_uv = range[0];
	gamma->vcom_max_uv = range[1];
}

static void check_dacs(const struct segcom_amplifier *amplifier, const struct segcom_node *node,
		       bool vls_switched)
{
	bool any = false;

	for (u32 i = 0; i < SEGCOM_REFERENCES; i++)
		any |= amplifier[i].gain_ppm != 0;
	for (u32 i = 0; any && i < SEGCOM_REFERENCES; i++)
		if (!amplifier[i].gain_ppm)
			segcom_node_refuse(node, "io-channel-names",
					   "\"%s\" is missing; give all 18 references or none",
					   segcom_channel_names[i]);
	if (any && !vls_switched)
		segcom_node_refuse(node, "vlcd-supply",
				   "must be switchable, so that VLS is off until the DAC is set");
}

void segcom_tft_describe(struct segcom_panel *panel, const struct segcom_node *node)
{
	struct segcom_scan_settings *scan = &panel->scan;
	struct segcom_tft_inputs *inputs = &panel->tft;

	panel->supplies.rails = SEGCOM_RAILS;
	scan->fr_lines = segcom_node_u32(node, "segcom,fr-lines", 1, 1, 1);
	/* The glass holds its picture between frames, so any rate shows one. */
	scan->min_refresh_hz = segcom_node_u32(node, "segcom,min-refresh-hz", 1, scan->refresh_hz,
					       1);

	inputs->first_data_edge = segcom_node_u32(node, "segcom,first-data-edge", 0, 2, 1);
	inputs->clocks_before_ls = segcom_node_u32(node, "segcom,clocks-before-ls", 0, 32, 2);
	inputs->swap_ports = segcom_node_flag(node, "segcom,swap-ports");
	inputs->has_pol = true;

	panel->vlcd.uv = panel->vlcd.uv ?: SEGCOM_DEFAULT_VLS_UV;
	check_dacs(panel->amplifier, node, panel->supplies.vlcd_switched);
	read_gamma(&panel->gamma, node, panel->vlcd.uv);
}
