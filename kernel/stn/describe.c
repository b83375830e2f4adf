// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads the device-tree properties that only STN glass has, and checks writes to fr_lines. */

#include "panel/chips.h"
#include "stn/signals.h"
#include "stn/stn.h"

/* Five time constants of 1 uF on a ladder of 48 kOhm. VLCD without VDD can destroy the chips. */
#define VLCD_OFF_DELAY_US	250000

const char *const segcom_stn_properties[] = {
	"segcom,bias-ratio", "segcom,vlcd-range-microvolt", "segcom,no-dispoff",
	"segcom,vlcd-positive",
	"segcom,slow-dispoff", "segcom,module-fr", "segcom,module-fr-lines", "dispoff-gpios",
	"segcom,clocking", "segcom,lp-active-low", "segcom,flm-active-low", "segcom,row-clock",
	"segcom,enable-clock", "segcom,xck-inverter", "segcom,lp-inverter", "segcom,flm-inverter",
	"segcom,electroluminescent", "segcom,flm-lead-ns", "segcom,max-refresh-hz",
	/*
	 * These belong to transports, but released descriptions may have them on another
	 * transport's node, where they do nothing. Add no more here.
	 */
	"segcom,bridge-width", "segcom,pru-data-pins", "segcom,pru-xck-pin", "segcom,pru-lp-pin",
	"segcom,pru-flm-pin", "segcom,pru-fr-pin", "segcom,pru-dispoff-pin", NULL
};

int segcom_stn_read_data_lines(struct segcom_wiring *wiring, const struct segcom_node *node,
			       struct segcom_chain *chain)
{
	u32 lines[SEGCOM_MAX_BUS_WIDTH] = { 0, 1, 2, 3 };

	chain->width = segcom_node_cells(node, "segcom,data-lines", lines, 1,
					 SEGCOM_MAX_BUS_WIDTH) ?: 4;
	for (u32 i = 0; i < chain->width; i++) {
		if (lines[i] >= SEGCOM_MAX_DATA_LINES)
			return segcom_node_refuse(node, "segcom,data-lines", "%u is outside 0 to %u",
						  lines[i], SEGCOM_MAX_DATA_LINES - 1);
		if (wiring->used_lines & BIT(lines[i]))
			return segcom_node_refuse(node, "segcom,data-lines",
						  "host data line %u is used twice", lines[i]);
		wiring->used_lines |= BIT(lines[i]);
		chain->data_line[i] = lines[i];
		wiring->data_lines = max(wiring->data_lines, lines[i] + 1);
	}

	return segcom_node_status(node);
}

static void read_dispoff(struct segcom_supplies *supplies, const struct segcom_node *node)
{
	bool none = segcom_node_flag(node, "segcom,no-dispoff");
	bool slow = segcom_node_flag(node, "segcom,slow-dispoff");

	/* A board may offer a pin that the panel has no use for. */
	supplies->dispoff_gpio = segcom_node_gpio(node, "dispoff-gpios", false) && !none;
	supplies->dispoff_inverted = supplies->dispoff_gpio &&
				     !segcom_node_gpios_low(node, "dispoff-gpios");
	if (none && slow)
		segcom_node_refuse(node, "segcom,no-dispoff", "contradicts segcom,slow-dispoff");

	if (none)
		supplies->dispoff = SEGCOM_DISPOFF_NONE;
	else if (slow)
		supplies->dispoff = SEGCOM_DISPOFF_SLOW;
}

static bool is_prime(u32 n)
{
	for (u32 d = 2; d * d <= n; d++)
		if (n % d == 0)
			return false;

	return true;
}

/* A prime near the root of the duty, which few patterns in a picture keep step with. */
u32 segcom_stn_default_fr_lines(u32 scan_lines)
{
	u32 lines = 0;

	for (u32 n = 3; n * n <= scan_lines; n++)
		if (is_prime(n))
			lines = n;

	return lines;
}

static void read_scan(struct segcom_scan_settings *scan, const struct segcom_node *node,
		      u32 scan_lines)
{
	scan->min_refresh_hz = segcom_node_u32(node, "segcom,min-refresh-hz", 1, scan->refresh_hz,
					       min_t(u32, scan->refresh_hz, SEGCOM_DEFAULT_MIN_HZ));
	scan->max_refresh_hz = segcom_node_u32(node, "segcom,max-refresh-hz", scan->refresh_hz,
					       SEGCOM_MAX_REFRESH_HZ, 0);
	scan->fr_lines = segcom_node_u32(node, "segcom,fr-lines", 0, scan_lines + scan->blank_lines,
					 segcom_stn_default_fr_lines(scan_lines));

	scan->module_fr_known = segcom_node_has(node, "segcom,module-fr-lines");
	scan->module_fr_lines = segcom_node_u32(node, "segcom,module-fr-lines", 0, 65535, 0);
	scan->module_fr = segcom_node_flag(node, "segcom,module-fr") || scan->module_fr_known;
}

/* Such a module makes its own alternating drive from one supply above ground. */
static void read_electroluminescent(struct segcom_panel *panel, const struct segcom_node *node)
{
	static const char *const foreign[] = {
		"segcom,bias-ratio", "segcom,fr-lines", "segcom,module-fr-lines",
		"segcom,vlcd-negative",
	};

	panel->glass.electroluminescent = segcom_node_flag(node, "segcom,electroluminescent");
	if (!panel->glass.electroluminescent)
		return;
	for (u32 i = 0; i < ARRAY_SIZE(foreign); i++)
		if (segcom_node_has(node, foreign[i]))
			segcom_node_refuse(node, foreign[i], "not for an electroluminescent panel");
	for (u32 i = 0; i < panel->wiring.chips; i++)
		if (segcom_chips[panel->wiring.chip[i].model].outputs)
			segcom_node_refuse(node, "segcom,electroluminescent",
					   "an %s drives liquid crystal, which DC would ruin",
					   segcom_chips[panel->wiring.chip[i].model].name);
	panel->glass.negative = true;
	panel->vlcd.positive = true;
	panel->scan.module_fr = true;
	panel->scan.module_fr_known = true;
	panel->scan.max_refresh_hz = panel->scan.max_refresh_hz ?: panel->scan.refresh_hz;
}

/* A sealed module may have a rail of either polarity, unless its description says which. */
static void read_polarity(struct segcom_panel *panel, const struct segcom_node *node)
{
	struct segcom_vlcd *vlcd = &panel->vlcd;

	vlcd->positive = segcom_node_flag(node, "segcom,vlcd-positive");
	if (vlcd->positive && vlcd->negative)
		segcom_node_refuse(node, "segcom,vlcd-positive",
				   "the chips or segcom,vlcd-negative put the rail below VDD");
	for (u32 i = 0; !vlcd->negative && i < panel->wiring.chips; i++)
		vlcd->positive |= !!segcom_chips[panel->wiring.chip[i].model].outputs;
}

void segcom_stn_describe(struct segcom_panel *panel, const struct segcom_node *node)
{
	panel->supplies.rails = SEGCOM_RAIL_VLCD + 1;
	if (!panel->supplies.vlcd_off_delay_stated)
		panel->supplies.vlcd_off_delay_us = VLCD_OFF_DELAY_US;
	read_polarity(panel, node);
	read_dispoff(&panel->supplies, node);
	read_scan(&panel->scan, node, panel->wiring.scan_lines);
	read_electroluminescent(panel, node);
	segcom_signals_read(panel, node);

	for (u32 i = SEGCOM_CHANNEL_VH0; i <= SEGCOM_CHANNEL_VCOM; i++)
		if (panel->amplifier[i].gain_ppm)
			segcom_node_refuse(node, "io-channel-names", "STN glass has no references or VCOM");
}

int segcom_stn_check_fr_lines(const struct segcom_panel *panel, u32 fr_lines,
			      struct segcom_error *err)
{
	u32 most = panel->wiring.scan_lines + panel->scan.blank_lines;

	if (panel->scan.module_fr) {
		segcom_refuse(err, "this module makes its own FR");
		return -EOPNOTSUPP;
	}

	return fr_lines > most ? segcom_refuse(err, "%u is outside 0 to %u", fr_lines, most) : 0;
}
