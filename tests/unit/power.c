// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The power order, also when a step fails. Capitals switch on: Digital, Lcd, Scan, and the
 * gates' low (G) and High supplies. F flushes.
 */

#include "harness/unit/unit.h"

#include "scan/power.h"

struct rig {
	struct segcom_power power;
	struct segcom_panel panel;
	char log[32];
	char failing;
};

static int step(struct segcom_power *power, char letter)
{
	struct rig *rig = container_of(power, struct rig, power);

	rig->log[strlen(rig->log)] = letter;

	return letter == rig->failing ? -EIO : 0;
}

static int vdd(struct segcom_power *power, bool on)
{
	return step(power, on ? 'D' : 'd');
}

static int set_voltages(struct segcom_power *power)
{
	return 0;
}

static int rail(struct segcom_power *power, enum segcom_rail which, bool on)
{
	return step(power, (on ? "LGH" : "lgh")[which]);
}

static int flush(struct segcom_power *power)
{
	return step(power, 'F');
}

static int scan(struct segcom_power *power, bool on)
{
	return step(power, on ? 'S' : 's');
}

static void wait_us(struct segcom_power *power, u32 us)
{
}

static struct rig *rig_new(enum segcom_dispoff dispoff, char failing)
{
	static const struct segcom_power_ops ops = {
		vdd, set_voltages, rail, flush, scan, wait_us
	};
	static struct rig rig;

	rig = (struct rig){ .failing = failing };
	rig.panel.supplies.dispoff = dispoff;
	rig.panel.supplies.rails = 1;
	segcom_power_init(&rig.power, &ops, &rig.panel);

	return &rig;
}

static void up_and_down(void **state)
{
	static const struct {
		enum segcom_dispoff dispoff;
		char failing;
		int result;
		const char *log;
	} cases[] = {
		{ SEGCOM_DISPOFF_FAST, 0, 0, "DFLSsld" },
		{ SEGCOM_DISPOFF_FAST, 'D', -EIO, "D" },
		{ SEGCOM_DISPOFF_FAST, 'F', -EIO, "DFd" },
		{ SEGCOM_DISPOFF_FAST, 'L', -EIO, "DFLd" },
		{ SEGCOM_DISPOFF_FAST, 'S', -EIO, "DFLSld" },
		{ SEGCOM_DISPOFF_FAST, 'l', 0, "DFLSsl" },
		{ SEGCOM_DISPOFF_NONE, 0, 0, "DFSLlsd" },
		{ SEGCOM_DISPOFF_NONE, 'L', -EIO, "DFSLsd" },
		{ SEGCOM_DISPOFF_NONE, 'S', -EIO, "DFSd" },
		{ SEGCOM_DISPOFF_NONE, 'l', 0, "DFSLl" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct rig *rig = rig_new(cases[i].dispoff, cases[i].failing);

		assert_int_equal(segcom_power_up(&rig->power), cases[i].result);
		segcom_power_down(&rig->power);
		assert_string_equal(rig->log, cases[i].log);
	}
}

static void tft_supplies(void **state)
{
	static const char *const logs[][2] = {
		{ "", "DFLGHSshgld" }, { "G", "DFLGld" }, { "H", "DFLGHgld" }, { "g", "DFLGHSshg" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(logs); i++) {
		struct rig *rig = rig_new(SEGCOM_DISPOFF_FAST, logs[i][0][0]);

		rig->panel.supplies.rails = SEGCOM_RAILS;
		segcom_power_up(&rig->power);
		segcom_power_down(&rig->power);
		assert_string_equal(rig->log, logs[i][1]);
	}
}

static void dispoff_without_the_pin_switches_vlcd(void **state)
{
	struct rig *rig = rig_new(SEGCOM_DISPOFF_NONE, 0);

	segcom_power_set_dispoff(&rig->power, true);
	segcom_power_up(&rig->power);
	assert_string_equal(rig->log, "DFS");
	segcom_power_set_dispoff(&rig->power, false);
	segcom_power_set_dispoff(&rig->power, true);
	assert_string_equal(rig->log, "DFSLl");
}

static void a_pause_leaves_no_voltage_on_the_glass(void **state)
{
	struct rig *rig = rig_new(SEGCOM_DISPOFF_NONE, 0);

	segcom_power_up(&rig->power);
	segcom_power_pause(&rig->power);
	assert_memory_equal(rig->log, "DFSLls", 7);
}

static void a_halted_ring_starts_again_if_vlcd_stays(void **state)
{
	static const char *const logs[][2] = { { "", "DFSLls" }, { "l", "DFSLlsS" } };

	for (size_t i = 0; i < ARRAY_SIZE(logs); i++) {
		struct rig *rig = rig_new(SEGCOM_DISPOFF_NONE, logs[i][0][0]);

		segcom_power_up(&rig->power);
		segcom_power_revive(&rig->power);
		assert_string_equal(rig->log, logs[i][1]);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(up_and_down),
		cmocka_unit_test(tft_supplies),
		cmocka_unit_test(dispoff_without_the_pin_switches_vlcd),
		cmocka_unit_test(a_pause_leaves_no_voltage_on_the_glass),
		cmocka_unit_test(a_halted_ring_starts_again_if_vlcd_stays),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
