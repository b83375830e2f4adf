// SPDX-License-Identifier: GPL-2.0-or-later
/* The driver's limits against the datasheets, also where no transport is fast enough to tell. */

#include "harness/unit/unit.h"

#include "panel/chips.h"

static void ac_tables(void **state)
{
	static const struct {
		enum segcom_model model;
		u32 vdd_uv, period, width, setup, hold, latch;
	} rows[] = {
		{ SEGCOM_S6B0796, 5500000, 50, 15, 10, 12, 15 },
		{ SEGCOM_S6B0796, 4499999, 66, 23, 15, 23, 30 },
		{ SEGCOM_S6B0796, 0, 82, 28, 20, 23, 30 },
		{ SEGCOM_ST8016S, 4500000, 66, 23, 15, 23, 30 },
		{ SEGCOM_ST8016S, 3000000, 82, 28, 20, 23, 30 },
		{ SEGCOM_ST8016S, 2999999, 125, 51, 30, 40, 51 },
		{ SEGCOM_SED1640, 5000000, 100, 30, 30, 20, 40 },
		{ SEGCOM_SED1640, 3300000, 133, 50, 50, 30, 65 },
		{ SEGCOM_SED1640, 2700000, 153, 50, 50, 30, 75 },
		{ SEGCOM_KS0786, 4500000, 125, 45, 20, 20, 45 },
		{ SEGCOM_KS0786, 3300000, 154, 60, 20, 20, 60 },
	};
	static struct segcom_panel panel;

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		struct segcom_timing t;

		plain_panel(&panel, &segcom_gpio_type, 80, 8);
		panel.wiring.chip[1].model = rows[i].model;
		panel.supplies.vdd_uv = rows[i].vdd_uv;
		segcom_chips_timing(&panel.wiring, panel.supplies.vdd_uv, &t);
		assert_int_equal(t.xck_period, rows[i].period);
		assert_int_equal(t.xck_high, rows[i].width);
		assert_int_equal(t.xck_low, rows[i].width);
		assert_int_equal(t.setup, rows[i].setup);
		assert_int_equal(t.hold, rows[i].hold);
		assert_int_equal(t.lp_high, rows[i].latch);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = { cmocka_unit_test(ac_tables) };

	return cmocka_run_group_tests(tests, NULL, NULL);
}
