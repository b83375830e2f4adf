/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The table of supported chips, and the timing that suits all chips of a panel. */
#ifndef SEGCOM_CHIPS_H
#define SEGCOM_CHIPS_H

#include "panel/panel.h"

/* Chips of different families disagree on enable polarity, FR sense or blanking rail. */
enum segcom_chip_family {
	SEGCOM_FAMILY_ANY,
	SEGCOM_FAMILY_S6B0796,
	SEGCOM_FAMILY_SED1640,
	SEGCOM_FAMILY_KS0786,
	SEGCOM_FAMILY_LH168R,
};

/* One column of a segment chip's AC table, in ns. It holds from @vdd_min_uv up. */
struct segcom_grade {
	u32 vdd_min_uv;
	u16 twck, twckh, twckl, tds, tdh, twlph, tsl, tls, tlh;
	u16 enable_reset;
	u16 max_lines;
};

/* How a chip's mode pins are tied; NULL where it has no such pin. */
struct segcom_straps {
	const char *segment, *common;
	const char *forward, *reverse;
	const char *bus4, *bus8;
	const char *single, *dual;
	const char *first_enable;
};

struct segcom_chip_info {
	const char *compatible;
	const char *name;
	enum segcom_chip_family family;
	u32 outputs;			/* 0: the device tree says */
	u32 bus_widths;			/* BIT(width) for each; 0: not a segment driver */
	bool common;			/* it can drive rows */
	bool dual;			/* as two scans of half its outputs */
	enum segcom_glass_kind kind;
	u32 max_cascade;		/* 0: no limit */
	bool vlcd_negative;
	u32 vdd_max_uv;
	u32 vlcd_min_uv, vlcd_max_uv;
	u32 min_bias;
	u32 max_tap_uv;			/* V0 - V2 and V3 - V5; 0: no limit */
	u32 fr_window_ns;		/* FR moves this close to LP's fall; 0: at any time */
	struct segcom_grade grades[3];	/* fastest first */
	struct segcom_generic_timing default_timing;	/* of a generic chip; 0: no such time */
	struct segcom_straps straps;
};

extern const struct segcom_chip_info segcom_chips[SEGCOM_MODELS];

/**
 * struct segcom_timing - the least times that satisfy every chip of a panel, in ns
 * @xck_period: from one falling XCK to the next
 * @xck_high: XCK high
 * @xck_low: XCK low
 * @setup: data before XCK falls
 * @hold: data after it
 * @lp_high: LP high; FLM changes no later than LP rises, so this covers its set-up
 * @lp_before: XCK parked low before LP rises
 * @lp_after: XCK parked low and FLM held after LP falls
 * @line: from one LP to the next
 * @blank: /DISPOFF low
 * @unblank: from /DISPOFF rising to LP rising
 * @fr_window: the most between LP falling and FR moving; 0 if there is no limit
 * @flm_lead: from FLM moving to LP rising; a limit of some modules, like the next
 * @frame: from one FLM to the next
 */
struct segcom_timing {
	u32 xck_period, xck_high, xck_low;
	u32 setup, hold;
	u32 lp_high, lp_before, lp_after;
	u32 line;
	u32 blank, unblank;
	u32 fr_window;
	u32 flm_lead, frame;
};

/* The grade that holds at @vdd_uv (0: the slowest), or NULL if the chip does not work there. */
const struct segcom_grade *segcom_chip_grade(const struct segcom_chip_info *info, u32 vdd_uv);
const struct segcom_grade *segcom_chip_slowest(const struct segcom_chip_info *info);
bool segcom_chips_need_negative_vlcd(const struct segcom_wiring *wiring);
void segcom_chips_timing(const struct segcom_wiring *wiring, u32 vdd_uv,
			 struct segcom_timing *timing);

#endif
