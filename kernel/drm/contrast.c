// SPDX-License-Identifier: GPL-2.0-or-later
/* Sets VLCD, the contrast voltage of STN glass, by a DAC or a regulator and for the temperature. */

#include <linux/device.h>
#include <linux/regulator/consumer.h>
#include <linux/thermal.h>

#include "drm/contrast.h"
#include "panel/vlcd.h"

#define THERMAL_PERIOD	(2 * HZ)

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

static int set_voltage(struct segcom_contrast *contrast, u32 wanted_uv)
{
	const struct segcom_vlcd *vlcd = contrast->vlcd;
	s32 uv = segcom_vlcd_at(vlcd, wanted_uv, contrast->temperature_mc);
	s32 lo = vlcd->min_uv, hi = vlcd->max_uv, offset = vlcd->offset_uv;

	if (contrast->dac.channel)
		return segcom_scale_round(&contrast->dac.scale, &uv, lo, hi) ?:
		       segcom_dac_write(&contrast->dac, uv);

	uv = nearest_step(contrast->supply, uv - offset, lo - offset, hi - offset);

	return regulator_set_voltage(contrast->supply, uv, hi - offset);
}

int segcom_contrast_apply(struct segcom_contrast *contrast)
{
	return contrast->settable ? set_voltage(contrast, contrast->uv) : 0;
}

/* If the sensor fails, the last reading is kept. */
static int read_temperature(struct segcom_contrast *contrast)
{
	struct thermal_zone_device *zone;
	int mc;

	zone = thermal_zone_get_zone_by_name(contrast->vlcd->thermal_zone);
	if (IS_ERR(zone))
		return PTR_ERR(zone);
	if (!thermal_zone_get_temp(zone, &mc))
		contrast->temperature_mc = mc;

	return 0;
}

void segcom_contrast_poll(struct segcom_contrast *contrast)
{
	if (!contrast->vlcd->thermal_zone[0])
		return;
	read_temperature(contrast);
	queue_delayed_work(system_freezable_wq, &contrast->thermal_work, THERMAL_PERIOD);
}

int segcom_contrast_check(const struct segcom_contrast *contrast, u32 uv, struct segcom_error *err)
{
	const struct segcom_vlcd *vlcd = contrast->vlcd;
	s32 rounded = uv;

	if (uv < vlcd->min_uv || uv > vlcd->max_uv)
		return segcom_refuse(err, "%u is outside segcom,vlcd-range-microvolt, %u to %u", uv,
				     vlcd->min_uv, vlcd->max_uv);

	segcom_refuse(err, "the supply cannot be set to %u uV", uv);
	if (contrast->dac.channel &&
	    segcom_scale_round(&contrast->dac.scale, &rounded, vlcd->min_uv, vlcd->max_uv))
		return -ERANGE;

	return 0;
}

int segcom_contrast_set(struct segcom_contrast *contrast, u32 uv, bool driven)
{
	/* A DAC may have no supply of its own while the panel is off. */
	int ret = driven || !contrast->dac.channel ? set_voltage(contrast, uv) : 0;

	if (!ret)
		WRITE_ONCE(contrast->uv, uv);

	return ret;
}

static bool regulator_moves(struct regulator *supply, const struct segcom_vlcd *vlcd)
{
	int lo = vlcd->min_uv - vlcd->offset_uv, hi = vlcd->max_uv - vlcd->offset_uv;
	int now = supply ? regulator_get_voltage(supply) : -ENODEV;

	if (now < 0 || !vlcd->max_uv)
		return false;

	return (now > lo && regulator_is_supported_voltage(supply, lo, min(now - 1, hi)) > 0) ||
	       (now < hi && regulator_is_supported_voltage(supply, max(now + 1, lo), hi) > 0);
}

int segcom_contrast_init(struct segcom_contrast *contrast, struct device *dev,
			 const struct segcom_panel *panel, struct regulator *supply)
{
	const struct segcom_vlcd *vlcd = &panel->vlcd;
	/* Without a stated voltage take the lowest: too little only makes the picture faint. */
	u32 uv = vlcd->uv ?: vlcd->min_uv;
	struct segcom_error err;
	int ret;

	ret = segcom_dac_init(&contrast->dac, dev, panel->amplifier, SEGCOM_CHANNEL_VLCD);
	if (ret)
		return ret;
	contrast->vlcd = vlcd;
	contrast->supply = supply;
	contrast->temperature_mc = SEGCOM_VLCD_NOMINAL_MC;
	contrast->settable = contrast->dac.channel || regulator_moves(supply, vlcd);

	if (vlcd->thermal_zone[0] && !contrast->settable)
		return dev_err_probe(dev, -EINVAL,
				     "segcom,thermal-zone: VLCD cannot be set; it needs a settable vlcd-supply or a vlcd channel\n");
	if (vlcd->thermal_zone[0] && read_temperature(contrast))
		return dev_err_probe(dev, -EPROBE_DEFER, "segcom,thermal-zone: no zone is named %s\n",
				     vlcd->thermal_zone);
	if (contrast->settable &&
	    (segcom_contrast_check(contrast, uv, &err) || segcom_contrast_set(contrast, uv, false)))
		return dev_err_probe(dev, -EINVAL, "segcom,vlcd-microvolt: %s\n", err.text);

	return 0;
}
