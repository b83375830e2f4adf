// SPDX-License-Identifier: GPL-2.0-or-later
/* The references keep their order between any two writes, whatever the DAC does. */

#include "harness/unit/unit.h"

#include "tft/references.h"

#define VLS_UV	12000000
#define TRIALS	20000

static struct segcom_error err;

/* A DAC whose accesses fail at random; a failed write arrives half the time. */
static struct {
	u32 uv[SEGCOM_REFERENCES];
	int fail_percent, failures_left;
	bool powered;
} dac;

static void assert_ordered(const u32 *uv)
{
	assert_in_range(uv[0], 0, 11800000);
	assert_in_range(6000000, uv[9], uv[8]);
	assert_in_range(uv[17], 200000, VLS_UV);
	for (int i = 1; i < SEGCOM_REFERENCES; i++)
		assert_in_range(uv[i], 0, uv[i - 1]);
}

static bool fails(void)
{
	return dac.failures_left && rand() % 100 < dac.fail_percent && dac.failures_left--;
}

static int dac_write(struct segcom_outputs *outputs, u32 index, u32 uv)
{
	bool failed = fails();

	if (!failed || rand() % 2)
		dac.uv[index] = uv;
	if (dac.powered)
		assert_ordered(dac.uv);

	return failed ? -EIO : 0;
}

static int dac_read(struct segcom_outputs *outputs, u32 index, u32 *uv)
{
	if (!fails()) {
		*uv = dac.uv[index];
		return 0;
	}
	/* Or the data line is stuck low. */
	*uv = 0;

	return rand() % 2 ? -EIO : 0;
}

static int falling(const void *a, const void *b)
{
	return *(const int *)b - *(const int *)a;
}

/* On a coarse grid, so that equal neighbours and values at the limits are common. */
static void random_set(u32 *uv)
{
	for (int i = 0; i < SEGCOM_REFERENCES; i++)
		uv[i] = (i < 9 ? 6000000 : 200000) + rand() % 30 * 200000;
	qsort(uv, SEGCOM_REFERENCES, sizeof(*uv), falling);
}

static struct segcom_outputs start(int fail_percent, int failures)
{
	struct segcom_outputs outputs = { .write = dac_write, .read = dac_read };

	memset(&dac, 0, sizeof(dac));
	random_set(outputs.uv);
	assert_int_equal(segcom_references_load(&outputs), 0);
	assert_memory_equal(dac.uv, outputs.uv, sizeof(dac.uv));
	dac.powered = true;
	dac.fail_percent = fail_percent;
	dac.failures_left = failures;

	return outputs;
}

static void one_error_changes_nothing(void **state)
{
	u32 before[SEGCOM_REFERENCES], goal[SEGCOM_REFERENCES], errors = 0;

	for (int trial = 0; trial < TRIALS; trial++) {
		struct segcom_outputs outputs = start(5, 1);
		int ret;

		memcpy(before, dac.uv, sizeof(before));
		random_set(goal);
		ret = segcom_references_move(&outputs, goal);
		assert_int_equal(ret, dac.failures_left ? 0 : -EIO);
		assert_memory_equal(dac.uv, ret ? before : goal, sizeof(goal));
		assert_memory_equal(dac.uv, outputs.uv, sizeof(goal));
		errors += !!ret;
	}
	assert_in_range(errors, TRIALS / 4, TRIALS * 3 / 4);
}

static void any_errors_keep_the_order_and_the_truth(void **state)
{
	u32 goal[SEGCOM_REFERENCES], doubts = 0;

	for (int trial = 0; trial < TRIALS / 10; trial++) {
		struct segcom_outputs outputs = start(trial % 90, INT_MAX);

		for (int move = 0; move < 20; move++) {
			random_set(goal);
			if (!segcom_references_move(&outputs, goal))
				assert_memory_equal(dac.uv, goal, sizeof(goal));
			if (segcom_outputs_confirm(&outputs, 0, SEGCOM_REFERENCES))
				doubts++;
			else
				assert_memory_equal(dac.uv, outputs.uv, sizeof(goal));
		}
		dac.failures_left = 0;
		assert_int_equal(segcom_references_move(&outputs, goal), 0);
		assert_memory_equal(dac.uv, goal, sizeof(goal));
	}
	assert_true(doubts > 100);
}

static void limits_are_exact(void **state)
{
	static const u32 edge[SEGCOM_REFERENCES] = {
		11800000, 9000000, 9000000, 8500000, 8000000, 7500000, 7000000, 6500000, 6000000,
		6000000, 5500000, 5000000, 4500000, 4000000, 3500000, 3000000, 3000000, 200000,
	};
	static const int beyond[][2] = { { 0, 1 }, { 2, 1 }, { 8, -1 }, { 9, 1 }, { 15, -1 },
					 { 17, -1 } };
	u32 uv[SEGCOM_REFERENCES];

	assert_int_equal(segcom_references_check(VLS_UV, edge, &err), 0);
	for (size_t i = 0; i < ARRAY_SIZE(beyond); i++) {
		memcpy(uv, edge, sizeof(uv));
		uv[beyond[i][0]] += beyond[i][1];
		assert_int_equal(segcom_references_check(VLS_UV, uv, &err), -EINVAL);
		assert_non_null(strstr(err.text, segcom_channel_names[beyond[i][0]]));
	}
}

static void rounding_stays_inside(void **state)
{
	/* 8 bits of 50 mV: from -490 mV up, and from 12.26 V down. */
	static const struct segcom_scale scales[] = {
		{ 50000000000, -10, 10000, 0, 255 }, { -50000000000, 0, 12260000, 0, 255 },
	};
	static const s32 cases[][4] = {
		/* asked, least, most, made; 0 if refused */
		{ 6034000, 0, 12000000, 6010000 }, { 6036000, 0, 12000000, 6060000 },
		{ 6000000, 200000, 6000000, 5960000 }, { 6020000, 6020000, 9000000, 6060000 },
		{ 12284000, 0, 13000000, 12260000 }, { 12286000, 0, 13000000, 0 },
		{ 6030000, 6020000, 6040000, 0 }, { -516000, -1000000, 0, 0 },
	};

	for (size_t s = 0; s < ARRAY_SIZE(scales); s++) {
		for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
			const s32 *c = cases[i];
			s32 uv = c[0];

			assert_int_equal(segcom_scale_round(&scales[s], &uv, c[1], c[2]),
					 c[3] ? 0 : -ERANGE);
			assert_int_equal(uv, c[3] ?: c[0]);
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(one_error_changes_nothing),
		cmocka_unit_test(any_errors_keep_the_order_and_the_truth),
		cmocka_unit_test(limits_are_exact),
		cmocka_unit_test(rounding_stays_inside),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
