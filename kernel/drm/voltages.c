// SPDX-License-Identifier: GPL-2.0-or-later
/* Calls contrast.c and gamma.c for sysfs writes and temperature polls, and reports failures. */

#include <linux/devm-helpers.h>

#include "drm/device.h"

static bool driven(const struct segcom_device *sdev)
{
	lockdep_assert_held(&sdev->lock);

	return sdev->power.rails;
}

static int check_result(struct segcom_device *sdev, int error)
{
	if (error && driven(sdev))
		segcom_display_voltage_failed(sdev, error);

	return error;
}

int segcom_voltages_set_vlcd(struct segcom_device *sdev, u32 uv, struct segcom_error *err)
{
	int ret = segcom_contrast_check(&sdev->contrast, uv, err);

	if (ret)
		return ret;
	if (driven(sdev)) {
		segcom_scan_vlcd_moved(&sdev->scan, abs((s32)(uv - sdev->contrast.uv)));
		segcom_scan_wait_pair(&sdev->scan);
	}

	return check_result(sdev, segcom_contrast_set(&sdev->contrast, uv, driven(sdev)));
}

int segcom_voltages_set_gamma(struct segcom_device *sdev, u32 first, u32 count, u32 *uv,
			      struct segcom_error *err)
{
	int ret = segcom_gamma_round(&sdev->gamma, first, count, uv, err);

	if (ret)
		return ret;
	if (driven(sdev))
		segcom_scan_wait_pair(&sdev->scan);
	segcom_refuse(err, "DAC access failed; read the knob to see what is set");

	return check_result(sdev, segcom_gamma_set(&sdev->gamma, first, count, uv, driven(sdev)));
}

static void segcom_voltages_follow_temperature(struct work_struct *work)
{
	struct segcom_device *sdev = container_of(work, struct segcom_device,
						  contrast.thermal_work.work);
	struct segcom_contrast *contrast = &sdev->contrast;
	s32 before_mc;

	mutex_lock(&sdev->lock);
	before_mc = contrast->temperature_mc;
	if (!sdev->detached && driven(sdev)) {
		segcom_contrast_poll(contrast);
		if (contrast->temperature_mc != before_mc)
			check_result(sdev, segcom_contrast_apply(contrast));
	}
	mutex_unlock(&sdev->lock);
}

int segcom_voltages_init(struct segcom_device *sdev)
{
	struct regulator *vlcd = sdev->regulators.rail[SEGCOM_RAIL_VLCD];
	struct device *dev = sdev->drm.dev;
	int ret = 0;

	if (sdev->picture.glass->knobs & SEGCOM_KNOBS_GAMMA)
		ret = segcom_gamma_init(&sdev->gamma, dev, &sdev->panel);

	return ret ?: segcom_contrast_init(&sdev->contrast, dev, &sdev->panel, vlcd) ?:
	       devm_delayed_work_autocancel(dev, &sdev->contrast.thermal_work,
					    segcom_voltages_follow_temperature);
}
