/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The chips' AC tables, read from the datasheets apart from the driver's own. */
#ifndef SEGCOM_VIRTUAL_AC_LIMITS_H
#define SEGCOM_VIRTUAL_AC_LIMITS_H

#include "panel/panel.h"

/* All are least times, but for the last two. */
enum segcom_ac {
	SEGCOM_AC_XCK_PERIOD,
	SEGCOM_AC_XCK_HIGH,
	SEGCOM_AC_XCK_LOW,
	SEGCOM_AC_DATA_SETUP,
	SEGCOM_AC_DATA_HOLD,
	SEGCOM_AC_LP_HIGH,
	SEGCOM_AC_LP_HIGH_XCK_LOW,
	SEGCOM_AC_XCK_RISE_LP_RISE,
	SEGCOM_AC_XCK_FALL_LP_FALL,
	SEGCOM_AC_LP_RISE_XCK_RISE,
	SEGCOM_AC_LP_FALL_XCK_FALL,
	SEGCOM_AC_ENABLE_SETUP,
	SEGCOM_AC_LP_PERIOD,
	SEGCOM_AC_MARKER_SETUP,
	SEGCOM_AC_MARKER_HOLD,
	SEGCOM_AC_DISPOFF_REMOVAL,
	SEGCOM_AC_DISPOFF_LOW,
	SEGCOM_AC_FR_DELAY,	/* the most between FR changing and LP falling, either way */
	SEGCOM_AC_CARRY_DELAY,	/* the most that the chip takes to pass enable or marker on */
	SEGCOM_AC_LIMITS
};

/* One chip at one supply. @symbol is NULL where its datasheet sets no limit. */
struct segcom_ac_table {
	const char *symbol[SEGCOM_AC_LIMITS];
	s64 ps[SEGCOM_AC_LIMITS];
};

void segcom_ac_lookup(struct segcom_ac_table *table, const struct segcom_chip *chip, bool common,
		      u32 vdd_uv);
const char *segcom_ac_describe(enum segcom_ac limit);

#endif
