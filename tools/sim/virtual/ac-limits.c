// SPDX-License-Identifier: GPL-2.0-or-later

#include "sim/pins.h"
#include "sim/virtual/ac-limits.h"

/* The tables have a column for VDD from 4.5 V, one from 3.0 V, and one for less. */
#define GRADES 3

struct row {
	const char *symbol;
	u32 ns[GRADES];
};

static const struct row s6b0796_segment[SEGCOM_AC_LIMITS] = {
	[SEGCOM_AC_XCK_PERIOD]		= { "TWCK",	{ 50, 66, 82 } },
	[SEGCOM_AC_XCK_HIGH]		= { "TWCKH",	{ 15, 23, 28 } },
	[SEGCOM_AC_XCK_LOW]		= { "TWCKL",	{ 15, 23, 28 } },
	[SEGCOM_AC_DATA_SETUP]		= { "TDS",	{ 10, 15, 20 } },
	[SEGCOM_AC_DATA_HOLD]		= { "TDH",	{ 12, 23, 23 } },
	[SEGCOM_AC_LP_HIGH]		= { "TWLPH",	{ 15, 30, 30 } },
	[SEGCOM_AC_XCK_RISE_LP_RISE]	= { "TLD",	{ 0, 0, 0 } },
	[SEGCOM_AC_XCK_FALL_LP_FALL]	= { "TSL",	{ 30, 50, 65 } },
	[SEGCOM_AC_LP_RISE_XCK_RISE]	= { "TLS",	{ 25, 30, 30 } },
	[SEGCOM_AC_LP_FALL_XCK_FALL]	= { "TLH",	{ 25, 30, 30 } },
	[SEGCOM_AC_ENABLE_SETUP]	= { "TS",	{ 10, 15, 15 } },
	[SEGCOM_AC_DISPOFF_REMOVAL]	= { "TSD",	{ 100, 100, 100 } },
	[SEGCOM_AC_DISPOFF_LOW]		= { "TWDL",	{ 1200, 1200, 1200 } },
	[SEGCOM_AC_CARRY_DELAY]		= { "TD",	{ 30, 41, 57 } },
};

static const struct row s6b0796_common[SEGCOM_AC_LIMITS] = {
	[SEGCOM_AC_LP_PERIOD]		= { "TWLP",	{ 250, 250, 250 } },
	[SEGCOM_AC_LP_HIGH]		= { "TWLPH",	{ 15, 30, 30 } },
	[SEGCOM_AC_MARKER_SETUP]	= { "TSU",	{ 30, 30, 30 } },
	[SEGCOM_AC_MARKER_HOLD]		= { "TH",	{ 50, 50, 50 } },
	[SEGCOM_AC_DISPOFF_REMOVAL]	= { "TSD",	{ 100, 100, 100 } },
	[SEGCOM_AC_DISPOFF_LOW]		= { "TWDL",	{ 1200, 1200, 1200 } },
	[SEGCOM_AC_CARRY_DELAY]		= { "TDL",	{ 200, 200, 200 } },
};

/* The sheet prints these in the order 2.5 V, 5 V, 3 V. */
static const struct row st8016s_segment[SEGCOM_AC_LIMITS] = {
	[SEGCOM_AC_XCK_PERIOD]		= { "tWCK",	{ 66, 82, 125 } },
	[SEGCOM_AC_XCK_HIGH]		= { "tWCKH",	{ 23, 28, 51 } },
	[SEGCOM_AC_XCK_LOW]		= { "tWCKL",	{ 23, 28, 51 } },
	[SEGCOM_AC_DATA_SETUP]		= { "tDS",	{ 15, 20, 30 } },
	[SEGCOM_AC_DATA_HOLD]		= { "tDH",	{ 23, 23, 40 } },
	[SEGCOM_AC_LP_HIGH]		= { "tWLPH",	{ 30, 30, 51 } },
	[SEGCOM_AC_XCK_RISE_LP_RISE]	= { "tLD",	{ 0, 0, 0 } },
	[SEGCOM_AC_XCK_FALL_LP_FALL]	= { "tSL",	{ 50, 51, 51 } },
	[SEGCOM_AC_LP_RISE_XCK_RISE]	= { "tLS",	{ 30, 30, 51 } },
	[SEGCOM_AC_LP_FALL_XCK_FALL]	= { "tLH",	{ 30, 30, 51 } },
	[SEGCOM_AC_ENABLE_SETUP]	= { "tS",	{ 15, 15, 36 } },
	[SEGCOM_AC_DISPOFF_REMOVAL]	= { "tSD",	{ 100, 100, 100 } },
	[SEGCOM_AC_DISPOFF_LOW]		= { "tWDL",	{ 1200, 1200, 1200 } },
	[SEGCOM_AC_CARRY_DELAY]		= { "tD",	{ 41, 57, 78 } },
};

static const struct row st8016s_common[SEGCOM_AC_LIMITS] = {
	[SEGCOM_AC_LP_PERIOD]		= { "tWLP",	{ 250, 250, 250 } },
	[SEGCOM_AC_LP_HIGH]		= { "tWLPH",	{ 15, 30, 30 } },
	[SEGCOM_AC_MARKER_SETUP]	= { "tSU",	{ 30, 30, 30 } },
	[SEGCOM_AC_MARKER_HOLD]		= { "tH",	{ 50, 50, 50 } },
	[SEGCOM_AC_DISPOFF_REMOVAL]	= { "tSD",	{ 100, 100, 100 } },
	[SEGCOM_AC_DISPOFF_LOW]		= { "tWDL",	{ 1200, 1200, 1200 } },
	[SEGCOM_AC_CARRY_DELAY]		= { "tDL",	{ 200, 200, 200 } },
};

static const struct row sed1640[SEGCOM_AC_LIMITS] = {
	[SEGCOM_AC_XCK_PERIOD]		= { "tC",	{ 100, 133, 153 } },
	[SEGCOM_AC_XCK_HIGH]		= { "tWCH",	{ 30, 50, 50 } },
	[SEGCOM_AC_XCK_LOW]		= { "tWCL",	{ 30, 50, 50 } },
	[SEGCOM_AC_DATA_SETUP]		= { "tDS",	{ 30, 50, 50 } },
	[SEGCOM_AC_DATA_HOLD]		= { "tDH",	{ 20, 30, 30 } },
	[SEGCOM_AC_XCK_RISE_LP_RISE]	= { "tLD",	{ 0, 0, 0 } },
	[SEGCOM_AC_LP_FALL_XCK_FALL]	= { "tLH",	{ 40, 65, 75 } },
	[SEGCOM_AC_LP_HIGH_XCK_LOW]	= { "tWLH",	{ 40, 65, 75 } },
	[SEGCOM_AC_FR_DELAY]		= { "tDF",	{ 900, 900, 900 } },
	[SEGCOM_AC_ENABLE_SETUP]	= { "tSUE",	{ 35, 40, 50 } },
	[SEGCOM_AC_CARRY_DELAY]		= { "tDCL",	{ 55, 85, 95 } },
};

/*
 * The sheet has no 3.0 V column, and gives the clock as 8 and 6.5 MHz. Which edges tSL1 to tLS2
 * join is taken from the S6B0796's four limits of the same names.
 */
static const struct row ks0786[SEGCOM_AC_LIMITS] = {
	[SEGCOM_AC_XCK_PERIOD]		= { "fCLK2",	{ 125, 154, 154 } },
	[SEGCOM_AC_XCK_HIGH]		= { "tcWH",	{ 45, 60, 60 } },
	[SEGCOM_AC_XCK_LOW]		= { "tcWL",	{ 45, 60, 60 } },
	[SEGCOM_AC_LP_HIGH]		= { "tw1",	{ 45, 60, 60 } },
	[SEGCOM_AC_DATA_SETUP]		= { "tDSU",	{ 20, 20, 20 } },
	[SEGCOM_AC_DATA_HOLD]		= { "tDH",	{ 20, 20, 20 } },
	[SEGCOM_AC_XCK_RISE_LP_RISE]	= { "tSL1",	{ 10, 10, 10 } },
	[SEGCOM_AC_XCK_FALL_LP_FALL]	= { "tSL2",	{ 45, 60, 60 } },
	[SEGCOM_AC_LP_RISE_XCK_RISE]	= { "tLS1",	{ 45, 60, 60 } },
	[SEGCOM_AC_LP_FALL_XCK_FALL]	= { "tLS2",	{ 10, 10, 10 } },
	[SEGCOM_AC_ENABLE_SETUP]	= { "tPSU",	{ 20, 20, 20 } },
	[SEGCOM_AC_CARRY_DELAY]		= { "tPD1",	{ 100, 100, 100 } },
};

static void set(struct segcom_ac_table *table, enum segcom_ac limit, const char *symbol, u32 ns)
{
	table->symbol[limit] = symbol;
	table->ps[limit] = ns * SEGCOM_PS_PER_NS;
}

/* Generic chips borrow the ST8016S's symbols. */
static void set_generic_segment(struct segcom_ac_table *table,
				const struct segcom_generic_timing *timing)
{
	set(table, SEGCOM_AC_XCK_PERIOD, "tWCK", timing->period_ns);
	set(table, SEGCOM_AC_XCK_HIGH, "tWCKH", timing->width_ns);
	set(table, SEGCOM_AC_XCK_LOW, "tWCKL", timing->width_ns);
	set(table, SEGCOM_AC_DATA_SETUP, "tDS", timing->setup_ns);
	set(table, SEGCOM_AC_DATA_HOLD, "tDH", timing->hold_ns);
	set(table, SEGCOM_AC_LP_HIGH, "tWLPH", timing->latch_ns);
	set(table, SEGCOM_AC_XCK_RISE_LP_RISE, "tLD", 0);
	set(table, SEGCOM_AC_XCK_FALL_LP_FALL, "tSL", timing->latch_ns);
	set(table, SEGCOM_AC_LP_FALL_XCK_FALL, "tLH", timing->latch_ns);
}

static void set_generic_common(struct segcom_ac_table *table,
			       const struct segcom_generic_timing *timing)
{
	set(table, SEGCOM_AC_LP_PERIOD, "tWLP", timing->period_ns);
	set(table, SEGCOM_AC_LP_HIGH, "tWLPH", timing->width_ns);
	set(table, SEGCOM_AC_MARKER_SETUP, "tSU", timing->setup_ns);
	set(table, SEGCOM_AC_MARKER_HOLD, "tH", timing->hold_ns);
}

void segcom_ac_lookup(struct segcom_ac_table *table, const struct segcom_chip *chip, bool common,
		      u32 vdd_uv)
{
	static const struct row *const sheets[SEGCOM_MODELS][2] = {
		[SEGCOM_S6B0796] = { s6b0796_segment, s6b0796_common },
		[SEGCOM_ST8016S] = { st8016s_segment, st8016s_common },
		[SEGCOM_SED1640] = { sed1640 },
		[SEGCOM_KS0786] = { ks0786 },
	};
	const struct row *rows = sheets[chip->model][common];
	unsigned int grade = vdd_uv >= 4500000 ? 0 : vdd_uv >= 3000000 ? 1 : 2;

	memset(table, 0, sizeof(*table));
	if (rows) {
		for (int limit = 0; limit < SEGCOM_AC_LIMITS; limit++)
			set(table, limit, rows[limit].symbol, rows[limit].ns[grade]);
	} else if (common) {
		set_generic_common(table, &chip->timing);
	} else {
		set_generic_segment(table, &chip->timing);
	}
}

const char *segcom_ac_describe(enum segcom_ac limit)
{
	static const char *const text[SEGCOM_AC_LIMITS] = {
		[SEGCOM_AC_XCK_PERIOD] = "XCK period",
		[SEGCOM_AC_XCK_HIGH] = "XCK high time",
		[SEGCOM_AC_XCK_LOW] = "XCK low time",
		[SEGCOM_AC_DATA_SETUP] = "data set-up",
		[SEGCOM_AC_DATA_HOLD] = "data hold",
		[SEGCOM_AC_LP_HIGH] = "LP high time",
		[SEGCOM_AC_LP_HIGH_XCK_LOW] = "LP high time with XCK low",
		[SEGCOM_AC_XCK_RISE_LP_RISE] = "XCK rise to LP rise",
		[SEGCOM_AC_XCK_FALL_LP_FALL] = "XCK fall to LP fall",
		[SEGCOM_AC_LP_RISE_XCK_RISE] = "LP rise to XCK rise",
		[SEGCOM_AC_LP_FALL_XCK_FALL] = "LP fall to XCK fall",
		[SEGCOM_AC_ENABLE_SETUP] = "enable set-up",
		[SEGCOM_AC_LP_PERIOD] = "LP period",
		[SEGCOM_AC_MARKER_SETUP] = "FLM set-up",
		[SEGCOM_AC_MARKER_HOLD] = "FLM hold",
		[SEGCOM_AC_DISPOFF_REMOVAL] = "/DISPOFF rise to LP fall",
		[SEGCOM_AC_DISPOFF_LOW] = "/DISPOFF low time",
		[SEGCOM_AC_FR_DELAY] = "FR delay",
		[SEGCOM_AC_CARRY_DELAY] = "cascade delay",
	};

	return text[limit];
}
