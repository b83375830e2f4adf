// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads which edges, polarities and further clocks a module takes, and makes those clocks. */

#include "stn/signals.h"

/* The SPI bridge puts its control words on the lines below this one. */
#define FIRST_CLOCK_LINE	4U

const char *const segcom_clocking_names[SEGCOM_CLOCKINGS] = {
	[SEGCOM_FALLING_EDGE] = "falling-edge",
	[SEGCOM_RISING_EDGE] = "rising-edge",
	[SEGCOM_BOTH_EDGES] = "both-edges",
	[SEGCOM_TWO_CLOCKS] = "two-clocks",
};

static void read_clocking(struct segcom_signals *signals, const struct segcom_node *node)
{
	const char *name = segcom_node_string(node, "segcom,clocking");

	for (u32 i = 0; name && i < SEGCOM_CLOCKINGS; i++) {
		if (!strcmp(name, segcom_clocking_names[i])) {
			signals->clocking = i;
			return;
		}
	}
	if (name)
		segcom_node_refuse(node, "segcom,clocking",
				   "must be \"falling-edge\", \"rising-edge\", \"both-edges\" or \"two-clocks\"");
}

static void read_inverter(struct segcom_signals *signals, const struct segcom_node *node,
			  const char *name, u32 signal, bool needed)
{
	if (!segcom_node_flag(node, name))
		return;
	if (!needed)
		segcom_node_refuse(node, name, "the module takes that signal as the host sends it");
	signals->inverters |= signal;
}

static void read_polarities(struct segcom_signals *signals, const struct segcom_node *node)
{
	bool lp = segcom_node_flag(node, "segcom,lp-active-low");
	bool flm = segcom_node_flag(node, "segcom,flm-active-low");

	signals->active_low = (lp ? SEGCOM_SIGNAL_LP : 0) | (flm ? SEGCOM_SIGNAL_FLM : 0);
	read_inverter(signals, node, "segcom,xck-inverter", SEGCOM_SIGNAL_XCK,
		      signals->clocking == SEGCOM_RISING_EDGE);
	read_inverter(signals, node, "segcom,lp-inverter", SEGCOM_SIGNAL_LP, lp);
	read_inverter(signals, node, "segcom,flm-inverter", SEGCOM_SIGNAL_FLM, flm);
}

static u32 next_line(struct segcom_wiring *wiring, const struct segcom_node *node, const char *name)
{
	u32 line = max(wiring->data_lines, FIRST_CLOCK_LINE);

	if (line == SEGCOM_MAX_DATA_LINES) {
		segcom_node_refuse(node, name, "takes a host data line, and all are in use");
		return 0;
	}
	wiring->data_lines = line + 1;

	return BIT(line);
}

static void read_clocks(struct segcom_signals *signals, struct segcom_wiring *wiring,
			const struct segcom_node *node)
{
	/* XCK has to end each line as it began it. */
	if (signals->clocking == SEGCOM_BOTH_EDGES)
		wiring->clocks = roundup(wiring->clocks, 2);
	if (signals->clocking == SEGCOM_TWO_CLOCKS)
		signals->second_line = next_line(wiring, node, "segcom,clocking");
	if (segcom_node_flag(node, "segcom,row-clock"))
		signals->row_line = next_line(wiring, node, "segcom,row-clock");
	signals->enable_words = segcom_node_u32(node, "segcom,enable-clock", 2, SEGCOM_MAX_COLUMNS,
						0);
	if (signals->enable_words)
		signals->enable_line = next_line(wiring, node, "segcom,enable-clock");
}

void segcom_signals_read(struct segcom_panel *panel, const struct segcom_node *node)
{
	struct segcom_signals *signals = &panel->signals;
	const struct segcom_wiring *wiring = &panel->wiring;

	read_clocking(signals, node);
	read_polarities(signals, node);
	read_clocks(signals, &panel->wiring, node);
	signals->flm_lead_ns = segcom_node_u32(node, "segcom,flm-lead-ns", 0, 100000,
					       panel->glass.electroluminescent ?
					       wiring->chip[0].timing.setup_ns : 0);

	if (segcom_signals_are_usual(signals))
		return;
	for (u32 i = 0; i < wiring->chips; i++)
		if (segcom_chips[wiring->chip[i].model].outputs)
			segcom_node_refuse(node, NULL,
					   "the signals of an %s are fixed; only generic chips take other edges, polarities or clocks",
					   segcom_chips[wiring->chip[i].model].name);
}

void segcom_stn_timing(const struct segcom_panel *panel, struct segcom_timing *timing)
{
	segcom_chips_timing(&panel->wiring, panel->supplies.vdd_uv, timing);
	timing->flm_lead = panel->signals.flm_lead_ns;
	if (panel->scan.max_refresh_hz)
		timing->frame = DIV_ROUND_UP(NSEC_PER_SEC, panel->scan.max_refresh_hz);
	/* Each half of LP is a pulse of its own, and FLM is held beyond the first. */
	if (segcom_early_lines(&panel->signals))
		timing->lp_high = max(timing->lp_high, max(timing->lp_after, timing->xck_high));
}
EXPORT_SYMBOL_GPL(segcom_stn_timing);

struct segcom_clock_levels segcom_clock_levels(const struct segcom_signals *signals, u32 word,
					       u32 words, bool second_half)
{
	struct segcom_clock_levels levels = {};
	bool odd = word % 2;

	switch (segcom_host_clocking(signals)) {
	case SEGCOM_FALLING_EDGE:
		levels.xck = !second_half;
		break;
	case SEGCOM_RISING_EDGE:
		levels.xck = second_half;
		break;
	case SEGCOM_BOTH_EDGES:
		levels.xck = odd != second_half;
		break;
	case SEGCOM_TWO_CLOCKS:
		levels.xck = !odd && !second_half;
		levels.lines = odd && !second_half ? signals->second_line : 0;
		break;
	}
	/* It spans a chip's last word, and so falls between that one's edge and the next's. */
	if (signals->enable_words && (word + 1) % signals->enable_words == 0 && word + 1 < words)
		levels.lines |= signals->enable_line;

	return levels;
}
EXPORT_SYMBOL_GPL(segcom_clock_levels);

void segcom_signals_need_inverters(const struct segcom_signals *signals,
				   const struct segcom_node *node, const char *reason)
{
	u32 low = segcom_host_active_low(signals);
	bool lp = low & SEGCOM_SIGNAL_LP;

	if (low)
		segcom_node_refuse(node, lp ? "segcom,lp-active-low" : "segcom,flm-active-low",
				   "%s; use GPIO or the PRU, or fit an inverter (74AHCT04) and add %s",
				   reason, lp ? "segcom,lp-inverter" : "segcom,flm-inverter");
}
EXPORT_SYMBOL_GPL(segcom_signals_need_inverters);
