// SPDX-License-Identifier: GPL-2.0-or-later
/* The knobs in sysfs. Documentation/ABI/testing/sysfs-driver-segcom describes them. */

#include <linux/sysfs.h>

#include <drm/drm_print.h>
#include <drm/drm_probe_helper.h>

#include "base/number.h"
#include "drm/device.h"

/**
 * struct segcom_knob - a number in sysfs
 * @attr: the file
 * @get: its value
 * @set: called with &segcom_device.lock held and the hardware there; says why it refuses
 */
struct segcom_knob {
	struct device_attribute attr;
	u32 (*get)(struct segcom_device *sdev);
	int (*set)(struct segcom_device *sdev, u32 value, struct segcom_error *err);
};

static ssize_t knob_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct segcom_knob *knob = container_of(attr, struct segcom_knob, attr);

	return sysfs_emit(buf, "%u\n", knob->get(dev_get_drvdata(dev)));
}

typedef int segcom_setter(struct segcom_device *sdev, struct device_attribute *attr, u32 *values,
			  struct segcom_error *err);

/* Reads @numbers values from @buf, and gives them to @set under the lock. */
static ssize_t store(struct device *dev, struct device_attribute *attr, const char *buf,
		     size_t count, u32 numbers, segcom_setter *set)
{
	struct segcom_device *sdev = dev_get_drvdata(dev);
	struct segcom_error err = { "the panel has been shut down" };
	u32 values[SEGCOM_REFERENCES], refresh_mhz;
	int ret = -ENODEV;

	mutex_lock(&sdev->lock);
	refresh_mhz = sdev->scan.refresh_mhz;
	if (!sdev->detached)
		ret = segcom_number_list(buf, count, values, numbers, &err) ?:
		      set(sdev, attr, values, &err);
	mutex_unlock(&sdev->lock);

	if (ret) {
		dev_warn_ratelimited(dev, "%s: %s\n", attr->attr.name, err.text);
		return ret;
	}
	if (READ_ONCE(sdev->scan.refresh_mhz) != refresh_mhz)
		drm_kms_helper_hotplug_event(&sdev->drm);

	return count;
}

static int knob_set(struct segcom_device *sdev, struct device_attribute *attr, u32 *value,
		    struct segcom_error *err)
{
	const struct segcom_knob *knob = container_of(attr, struct segcom_knob, attr);

	return knob->set(sdev, *value, err);
}

static ssize_t knob_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	return store(dev, attr, buf, count, 1, knob_set);
}

#define SEGCOM_KNOB(name) \
	static struct segcom_knob knob_##name = { \
		__ATTR(name, 0644, knob_show, knob_store), name##_get, name##_set \
	}

static int within(u32 value, u32 lo, u32 hi, struct segcom_error *err)
{
	if (value < lo || value > hi)
		return segcom_refuse(err, "%u is outside %u to %u", value, lo, hi);

	return 0;
}

static u32 dispoff_get(struct segcom_device *sdev)
{
	return READ_ONCE(sdev->power.dispoff);
}

static int dispoff_set(struct segcom_device *sdev, u32 value, struct segcom_error *err)
{
	return within(value, 0, 1, err) ?: segcom_display_set_dispoff(sdev, value, err);
}

SEGCOM_KNOB(dispoff);

static u32 fr_lines_get(struct segcom_device *sdev)
{
	return READ_ONCE(sdev->scan.fr_lines);
}

static int fr_lines_set(struct segcom_device *sdev, u32 value, struct segcom_error *err)
{
	int ret = sdev->picture.glass->check_fr_lines(&sdev->panel, value, err);

	if (!ret)
		segcom_scan_set_fr_lines(&sdev->scan, value);

	return ret;
}

SEGCOM_KNOB(fr_lines);

static u32 gray_levels_get(struct segcom_device *sdev)
{
	return READ_ONCE(sdev->scan.gray_levels);
}

static int gray_levels_set(struct segcom_device *sdev, u32 value, struct segcom_error *err)
{
	if (segcom_gray_levels_check(value, err))
		return -EINVAL;
	if (value == gray_levels_get(sdev))
		return 0;

	return segcom_display_replan(sdev, sdev->scan.refresh_hz, value, err);
}

SEGCOM_KNOB(gray_levels);

static u32 refresh_hz_get(struct segcom_device *sdev)
{
	return READ_ONCE(sdev->scan.refresh_hz);
}

static int refresh_hz_set(struct segcom_device *sdev, u32 value, struct segcom_error *err)
{
	if (within(value, sdev->panel.scan.min_refresh_hz, SEGCOM_MAX_REFRESH_HZ, err))
		return -EINVAL;
	if (value == sdev->scan.refresh_hz)
		return 0;

	return segcom_display_replan(sdev, value, gray_levels_get(sdev), err);
}

SEGCOM_KNOB(refresh_hz);

static int set_tone_flag(struct segcom_device *sdev, bool *flag, u32 value,
			 struct segcom_error *err)
{
	if (within(value, 0, 1, err))
		return -EINVAL;

	mutex_lock(&sdev->picture.lock);
	WRITE_ONCE(*flag, value);
	segcom_picture_apply_params(&sdev->picture);
	segcom_scan_publish(&sdev->scan, NULL);
	mutex_unlock(&sdev->picture.lock);

	return 0;
}

static u32 invert_get(struct segcom_device *sdev)
{
	return READ_ONCE(sdev->picture.params.invert);
}

static int invert_set(struct segcom_device *sdev, u32 value, struct segcom_error *err)
{
	return set_tone_flag(sdev, &sdev->picture.params.invert, value, err);
}

SEGCOM_KNOB(invert);

static u32 dither_get(struct segcom_device *sdev)
{
	return READ_ONCE(sdev->picture.params.dither);
}

static int dither_set(struct segcom_device *sdev, u32 value, struct segcom_error *err)
{
	return set_tone_flag(sdev, &sdev->picture.params.dither, value, err);
}

SEGCOM_KNOB(dither);

static u32 vlcd_microvolt_get(struct segcom_device *sdev)
{
	return READ_ONCE(sdev->contrast.uv);
}

static int vlcd_microvolt_set(struct segcom_device *sdev, u32 value, struct segcom_error *err)
{
	return segcom_voltages_set_vlcd(sdev, value, err);
}

SEGCOM_KNOB(vlcd_microvolt);

/* @count channels from @first, in microvolts. */
struct segcom_voltage_knob {
	struct device_attribute attr;
	u32 first, count;
};

static ssize_t voltages_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct segcom_voltage_knob *knob = container_of(attr, typeof(*knob), attr);
	struct segcom_device *sdev = dev_get_drvdata(dev);
	u32 uv[SEGCOM_REFERENCES];
	int ret, len = 0;

	mutex_lock(&sdev->lock);
	ret = sdev->detached ? -ENODEV :
	      segcom_gamma_get(&sdev->gamma, knob->first, knob->count, uv, sdev->power.rails);
	mutex_unlock(&sdev->lock);
	if (ret)
		return ret;

	for (u32 i = 0; i < knob->count; i++)
		len += sysfs_emit_at(buf, len, "%u%c", uv[i], i + 1 < knob->count ? ' ' : '\n');

	return len;
}

static int voltages_set(struct segcom_device *sdev, struct device_attribute *attr, u32 *uv,
			struct segcom_error *err)
{
	const struct segcom_voltage_knob *knob = container_of(attr, typeof(*knob), attr);

	return segcom_voltages_set_gamma(sdev, knob->first, knob->count, uv, err);
}

static ssize_t voltages_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	const struct segcom_voltage_knob *knob = container_of(attr, typeof(*knob), attr);

	return store(dev, attr, buf, count, knob->count, voltages_set);
}

static struct segcom_voltage_knob knob_gamma_refs = {
	__ATTR(gamma_refs, 0644, voltages_show, voltages_store),
	SEGCOM_CHANNEL_VH0, SEGCOM_REFERENCES
};

static struct segcom_voltage_knob knob_vcom = {
	__ATTR(vcom_microvolt, 0644, voltages_show, voltages_store), SEGCOM_CHANNEL_VCOM, 1
};

static struct attribute *segcom_attrs[] = {
	&knob_dispoff.attr.attr,
	&knob_dither.attr.attr,
	&knob_fr_lines.attr.attr,
	&knob_gamma_refs.attr.attr,
	&knob_gray_levels.attr.attr,
	&knob_invert.attr.attr,
	&knob_refresh_hz.attr.attr,
	&knob_vcom.attr.attr,
	&knob_vlcd_microvolt.attr.attr,
	NULL
};

static umode_t knob_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct segcom_device *sdev = dev_get_drvdata(kobj_to_dev(kobj));
	u32 group = 0;

	if (attr == &knob_vlcd_microvolt.attr.attr)
		return sdev->contrast.settable ? attr->mode : 0;
	if (attr == &knob_gamma_refs.attr.attr || attr == &knob_vcom.attr.attr)
		group = SEGCOM_KNOBS_GAMMA;
	if (attr == &knob_gray_levels.attr.attr || attr == &knob_dither.attr.attr)
		group = SEGCOM_KNOBS_GRAY;

	return group & ~sdev->picture.glass->knobs ? 0 : attr->mode;
}

static const struct attribute_group segcom_group = {
	.attrs = segcom_attrs,
	.is_visible = knob_is_visible,
};

const struct attribute_group *segcom_groups[] = { &segcom_group, NULL };
EXPORT_SYMBOL_GPL(segcom_groups);
