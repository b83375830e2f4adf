// SPDX-License-Identifier: GPL-2.0-or-later
/* What may be written into a knob. */

#include "harness/unit/unit.h"

#include "base/number.h"

static struct segcom_error err;

static void as_echo_and_programs_write_it(void **state)
{
	static const char *const texts[] = { "70", "70\n", "70\r\n", " 70\t\n", "070" };
	u32 value;

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		for (size_t nul = 0; nul < 2; nul++) {
			value = 0;
			assert_int_equal(segcom_number_list(texts[i], strlen(texts[i]) + nul,
							    &value, 1, &err), 0);
			assert_int_equal(value, 70);
		}
	}
}

static void anything_else_is_refused(void **state)
{
	static const char *const texts[] = {
		"", "\n", "-1", "0x46", "70Hz", "70.5", "70,5", "7 0", "70,", "4294967296", "on",
	};
	u32 value;

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		assert_int_equal(segcom_number_list(texts[i], strlen(texts[i]), &value, 1, &err),
				 -EINVAL);
}

static void lists(void **state)
{
	u32 values[4];

	assert_int_equal(segcom_number_list("1, 2\n4294967295\n", 16, values, 3, &err), 0);
	assert_memory_equal(values, ((const u32[]){ 1, 2, U32_MAX }), 3 * sizeof(u32));
	assert_int_equal(segcom_number_list("1 2 3", 5, values, 4, &err), -EINVAL);
	assert_int_equal(segcom_number_list("1,,2", 4, values, 2, &err), -EINVAL);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(as_echo_and_programs_write_it),
		cmocka_unit_test(anything_else_is_refused),
		cmocka_unit_test(lists),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
