// SPDX-License-Identifier: GPL-2.0-or-later
/* VLCD against the temperature. */

#include "harness/unit/unit.h"

#include "panel/vlcd.h"

static const struct segcom_vlcd glass = {
	.min_uv = 21000000, .max_uv = 26500000, .ppm_per_k = -1900,
};

/* A Winstar WG320240B0 wants 24 V at 25 C, at most 26.2 V at -20 C, and about 22 V at 70 C. */
static void follows_a_real_module(void **state)
{
	assert_int_equal(segcom_vlcd_at(&glass, 24000000, 25000), 24000000);
	assert_int_equal(segcom_vlcd_at(&glass, 24000000, -20000), 26052000);
	assert_int_equal(segcom_vlcd_at(&glass, 24000000, 70000), 21948000);
}

static void a_broken_sensor_cannot_leave_the_range(void **state)
{
	assert_int_equal(segcom_vlcd_at(&glass, 26000000, INT32_MIN), 26500000);
	assert_int_equal(segcom_vlcd_at(&glass, 22000000, INT32_MAX), 21000000);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(follows_a_real_module),
		cmocka_unit_test(a_broken_sensor_cannot_leave_the_range),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
