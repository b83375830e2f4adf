// SPDX-License-Identifier: GPL-2.0-or-later
/* Carries out each step of switching the panel on or off; scan/power.c gives their order. */

#include <linux/delay.h>

#include "drm/device.h"

static struct segcom_device *power_to_segcom(struct segcom_power *power)
{
	return container_of(power, struct segcom_device, power);
}

static int note_failure(struct segcom_device *sdev, const char *part, int error)
{
	if (error)
		sdev->failed_part = part;

	return error;
}

static int segcom_step_vdd(struct segcom_power *power, bool on)
{
	struct segcom_device *sdev = power_to_segcom(power);

	return note_failure(sdev, "vdd-supply",
			    segcom_regulators_switch_vdd(&sdev->regulators, on));
}

static int segcom_step_set_voltages(struct segcom_power *power)
{
	struct segcom_device *sdev = power_to_segcom(power);
	int ret;

	segcom_contrast_poll(&sdev->contrast);
	ret = segcom_gamma_load(&sdev->gamma) ?: segcom_contrast_apply(&sdev->contrast);

	return note_failure(sdev, "setting its voltages", ret);
}

static int segcom_step_rail(struct segcom_power *power, enum segcom_rail rail, bool on)
{
	static const char *const names[SEGCOM_RAILS] = {
		"vlcd-supply", "vgl-supply", "vgh-supply"
	};
	struct segcom_device *sdev = power_to_segcom(power);
	int ret;

	if (power->scanning)
		segcom_scan_before_vlcd(&sdev->scan, on);
	ret = segcom_regulators_switch_rail(&sdev->regulators, rail, on);
	if (power->scanning)
		segcom_scan_after_vlcd(&sdev->scan, ret ? !on : on);

	/* Every voltage is set anew before VLCD comes on. */
	if (!ret && rail == SEGCOM_RAIL_VLCD)
		sdev->voltage_unknown = false;

	return note_failure(sdev, names[rail], ret);
}

static int segcom_step_flush(struct segcom_power *power)
{
	struct segcom_device *sdev = power_to_segcom(power);

	return note_failure(sdev, "clearing the chips", sdev->scan.runner->flush(&sdev->scan));
}

static int segcom_step_scan(struct segcom_power *power, bool on)
{
	struct segcom_device *sdev = power_to_segcom(power);
	struct segcom_scan *scan = &sdev->scan;
	int ret;

	if (!on) {
		scan->runner->stop(scan);
		segcom_watchdog_stop(&sdev->watchdog);
		return 0;
	}

	scan->counter.last_ns = 0;
	scan->counter.scans++;
	ret = scan->runner->start(scan);
	if (!ret)
		segcom_watchdog_start(&sdev->watchdog);

	return note_failure(sdev, "starting the scan", ret);
}

static void segcom_step_wait(struct segcom_power *power, u32 us)
{
	fsleep(us);
}

const struct segcom_power_ops segcom_power_steps = {
	.vdd = segcom_step_vdd,
	.set_voltages = segcom_step_set_voltages,
	.rail = segcom_step_rail,
	.flush = segcom_step_flush,
	.scan = segcom_step_scan,
	.wait = segcom_step_wait,
};
