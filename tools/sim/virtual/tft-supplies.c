// SPDX-License-Identifier: GPL-2.0-or-later

#include "sim/virtual/tft-supplies.h"

static const struct {
	const char *name;
	u64 wire;
} order[] = {
	{ "VDD", SEGCOM_WIRE(VDD_EN) },
	{ "VLS", SEGCOM_WIRE(VLCD_EN) },
	{ "VGL", SEGCOM_WIRE(VGL_EN) },
	{ "VGH", SEGCOM_WIRE(VGH_EN) },
};

u64 segcom_tft_supplies_wired(const struct segcom_panel *panel)
{
	return (panel->supplies.vdd_switched ? SEGCOM_WIRE(VDD_EN) : 0) |
	       (panel->supplies.vlcd_switched ? SEGCOM_WIRE(VLCD_EN) : 0) |
	       (panel->supplies.vgl_switched ? SEGCOM_WIRE(VGL_EN) : 0) |
	       (panel->supplies.vgh_switched ? SEGCOM_WIRE(VGH_EN) : 0);
}

u64 segcom_tft_supplies_apply(u64 switched, u64 levels)
{
	for (u32 i = 0; i < ARRAY_SIZE(order); i++)
		if (!(switched & order[i].wire) && (!i || levels & order[i - 1].wire))
			levels |= order[i].wire;

	return levels;
}

/* All chips share the supplies, so the first stands for them all. */
void segcom_tft_supplies_check(u64 switched, struct segcom_board *board)
{
	u64 ever = board->before | board->levels, changed = board->rose | board->fell;
	u32 chip = board->panel->wiring.segments[0].first;

	if (!(board->levels & SEGCOM_WIRE(VDD_EN)) && board->levels & ~SEGCOM_TFT_POWER_WIRES)
		segcom_violations_add(&board->log, chip, SEGCOM_RULE_INPUT_WITHOUT_VDD,
				      board->now_ps, "power order",
				      "an input is driven high while VDD is off");

	for (u32 i = 1; i < ARRAY_SIZE(order); i++) {
		u64 early = order[i - 1].wire, late = order[i].wire & switched;

		if ((board->levels & late && !(board->levels & early)) ||
		    (changed & early && ever & late))
			segcom_violations_add(&board->log, chip, SEGCOM_RULE_VLS_ORDER + i - 1,
					      board->now_ps, "power order",
					      "%s must come on after %s and go off before it",
					      order[i].name, order[i - 1].name);
	}
}

void segcom_tft_supplies_check_references(struct segcom_board *board)
{
	static const char *const names[] = {
		"VLS", "VH0", "VH32", "VH64", "VH96", "VH128", "VH160", "VH192", "VH224", "VH256",
		"VLS/2", "VL256", "VL224", "VL192", "VL160", "VL128", "VL96", "VL64", "VL32", "VL0",
		"GND",
	};
	const struct segcom_panel *panel = board->panel;
	const u32 half = SEGCOM_REFERENCES / 2, last = ARRAY_SIZE(names) - 1;
	double uv[ARRAY_SIZE(names)] = { panel->vlcd.uv };

	uv[half + 1] = panel->vlcd.uv / 2.0;
	for (u32 i = 0; i < SEGCOM_REFERENCES; i++)
		uv[i + 1 + (i >= half)] = panel->gamma.reference_uv[i];

	for (u32 i = 1; i <= last; i++) {
		bool strict = i == 1 || i == last;

		if (uv[i] > uv[i - 1] || (strict && uv[i] == uv[i - 1]))
			segcom_violations_add(&board->log, panel->wiring.segments[0].first,
					      SEGCOM_RULE_REFERENCES, board->now_ps,
					      "reference order", "%s (%.6f V) must %s %s (%.6f V)",
					      names[i - 1], uv[i - 1] / 1e6,
					      strict ? "be above" : "not be below", names[i],
					      uv[i] / 1e6);
	}
}
