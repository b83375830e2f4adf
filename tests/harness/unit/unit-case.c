// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Linked into every unit test in front of cmocka's runner, so that pytest can
 * list the cases (SEGCOM_UNIT_LIST) and run each by its number in a process of
 * its own (SEGCOM_UNIT_CASE). With neither set, the program runs them all.
 */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include <cmocka.h>

int __real__cmocka_run_group_tests(const char *group, const struct CMUnitTest *tests, size_t count,
				   CMFixtureFunction setup, CMFixtureFunction teardown);

int __wrap__cmocka_run_group_tests(const char *group, const struct CMUnitTest *tests, size_t count,
				   CMFixtureFunction setup, CMFixtureFunction teardown)
{
	/* Numbers run on from one group to the next. */
	static size_t next;
	const char *chosen = getenv("SEGCOM_UNIT_CASE");
	size_t first = next, i;

	next += count;
	if (getenv("SEGCOM_UNIT_LIST")) {
		for (i = 0; i < count; i++)
			printf("case %s\n", tests[i].name);
		return 0;
	}
	if (!chosen)
		return __real__cmocka_run_group_tests(group, tests, count, setup, teardown);

	i = strtoul(chosen, NULL, 10);
	if (i < first || i >= next)
		return 0;
	return __real__cmocka_run_group_tests(group, &tests[i - first], 1, setup, teardown);
}
