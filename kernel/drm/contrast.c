// SPDX-License-Identifier: GPL-2.0-or-later
/* VLCD of STN glass, through a DAC's channel or a regulator, following the temperature. */

#include <linux/devm-helpers.h>
#include <linux/regulator/consumer.h>
#include <linux/thermal.h>

#include "../core/contrast.h"
#include "segcom.h"

#define THERMAL_PERIOD	(2 * HZ)

static struct regulator *vlcd(const struct segcom_device *sdev)
{
	return sdev->rails.supply[SEGCOM_VLCD];
}

/* The regulator's step that is nearest to @uv within the range; or @uv, if it has no steps. */
static int nearest_step(struct regulator *supply, int uv, int lo, int hi)
{
	int best = 0;

	for (int i = 0; i < regulator_count_voltages(supply); i++) {
		int step = regulator_list_voltage(supply, i);

		if (step <= 0 || step < lo || step > hi)
			continue;
		if (!best || abs(step - uv) < abs(best - uv))
			best = step;
	}

	return best ?: uv;
}

static int apply(struct segcom_device *sdev, u32 wanted_uv)
{
	const struct segcom_panel *panel = &sdev->panel;
	struct segcom_contrast *contrast = &sdev->contrast;
	s32 uv = segcom_contrast_at(panel, wanted_uv, contrast->temperature_mc);
	s32 lo = panel->vlcd_min_uv, hi = panel->vlcd_max_uv, offset = panel->vlcd_offset_uv;

	if (contrast->dac.channel)
		return segcom_scale_round(&contrast->dac.scale, &uv, lo, hi) ?:
		       segcom_dac_write(&contrast->dac, uv);

	uv = nearest_step(vlcd(sdev), uv - offset, lo - offset, hi - offset);

	return regulator_set_voltage(vlcd(sdev), uv, hi - offset);
}

int segcom_contrast_restore(struct segcom_device *sdev)
{
	return sdev->contrast.settable ? apply(sdev, sdev->contrast.uv) : 0;
}

/* A sensor that fails leaves the last reading standing. */
static int read_temperature(struct segcom_device *sdev)
{
	struct thermal_zone_device *zone = thermal_zone_get_zone_by_name(sdev->panel.thermal_zone);
	int mc;

	if (IS_ERR(zone))
		return PTR_ERR(zone);
	if (!thermal_zone_get_temp(zone, &mc))
		sdev->contrast.temperature_mc = mc;

	return 0;
}

static void segcom_contrast_follow(struct work_struct *work)
{
	struct segcom_device *sdev = container_of(work, struct segcom_device, contrast.work.work);
	s32 before_mc;

	mutex_lock(&sdev->lock);
	before_mc = sdev->contrast.temperature_mc;
	if (sdev->transport && sdev->power.drive) {
		read_temperature(sdev);
		if (sdev->contrast.temperature_mc != before_mc)
			segcom_supply_trimmed(sdev, segcom_contrast_restore(sdev));
		queue_delayed_work(system_freezable_wq, &sdev->contrast.work, THERMAL_PERIOD);
	}
	mutex_unlock(&sdev->lock);
}

/* Before each rise of VLCD, so that it never comes up at a voltage that nobody has checked. */
int segcom_contrast_load(struct segcom_device *sdev)
{
	if (sdev->panel.thermal_zone[0]) {
		read_temperature(sdev);
		queue_delayed_work(system_freezable_wq, &sdev->contrast.work, THERMAL_PERIOD);
	}

	return segcom_contrast_restore(sdev);
}

int segcom_contrast_set(struct segcom_device *sdev, u32 uv, struct segcom_error *err)
{
	const struct segcom_panel *panel = &sdev->panel;
	struct segcom_contrast *contrast = &sdev->contrast;
	s32 rounded = uv;
	int ret;

	if (uv < panel->vlcd_min_uv || uv > panel->vlcd_max_uv)
		return segcom_refuse(err, "%u is outside segcom,vlcd-range-microvolt, %u to %u", uv,
				     panel->vlcd_min_uv, panel->vlcd_max_uv);

	segcom_refuse(err, "the supply cannot be set to %u uV", uv);
	if (contrast->dac.channel &&
	    segcom_scale_round(&contrast->dac.scale, &rounded, panel->vlcd_min_uv,
			       panel->vlcd_max_uv))
		return -ERANGE;

	if (sdev->power.drive) {
		segcom_scanout_await_pair(sdev);
		ret = segcom_supply_trimmed(sdev, apply(sdev, uv));
	} else {
		/* A DAC may have no supply of its own while the panel is off. */
		ret = contrast->dac.channel ? 0 : apply(sdev, uv);
	}
	if (!ret)
		WRITE_ONCE(contrast->uv, uv);

	return ret;
}

static bool regulator_moves(struct segcom_device *sdev)
{
	int lo = sdev->panel.vlcd_min_uv - sdev->panel.vlcd_offset_uv;
	int hi = sdev->panel.vlcd_max_uv - sdev->panel.vlcd_offset_uv;
	int now = vlcd(sdev) ? regulator_get_voltage(vlcd(sdev)) : -ENODEV;

	if (now < 0 || !sdev->panel.vlcd_max_uv)
		return false;

	return (now > lo && regulator_is_supported_voltage(vlcd(sdev), lo, min(now - 1, hi)) > 0) ||
	       (now < hi && regulator_is_supported_voltage(vlcd(sdev), max(now + 1, lo), hi) > 0);
}

int segcom_contrast_init(struct segcom_device *sdev)
{
	const struct segcom_panel *panel = &sdev->panel;
	struct segcom_contrast *contrast = &sdev->contrast;
	struct device *dev = sdev->drm.dev;
	struct segcom_error err;
	int ret;

	ret = segcom_dac_init(&contrast->dac, dev, panel, SEGCOM_CHANNEL_VLCD);
	if (ret)
		return ret;
	contrast->temperature_mc = SEGCOM_CONTRAST_MC;
	contrast->settable = contrast->dac.channel || regulator_moves(sdev);

	if (panel->thermal_zone[0] && !contrast->settable)
		return dev_err_probe(dev, -EINVAL,
				     "segcom,thermal-zone: VLCD cannot be set; it needs a settable vlcd-supply or a vlcd channel\n");
	if (panel->thermal_zone[0] && read_temperature(sdev))
		return dev_err_probe(dev, -EPROBE_DEFER, "segcom,thermal-zone: no zone is named %s\n",
				     panel->thermal_zone);

	/* Too little only makes the picture faint. */
	if (contrast->settable &&
	    segcom_contrast_set(sdev, panel->vlcd_uv ?: panel->vlcd_min_uv, &err))
		return dev_err_probe(dev, -EINVAL, "segcom,vlcd-microvolt: %s\n", err.text);

	return devm_delayed_work_autocancel(dev, &contrast->work, segcom_contrast_follow);
}
