// SPDX-License-Identifier: GPL-2.0-or-later
/* Regulators, /DISPOFF and the backlight, switched in the order that core/power.c gives. */

#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>

#include <drm/drm_print.h>

#include "segcom.h"

static struct segcom_device *power_to_segcom(struct segcom_power *power)
{
	return container_of(power, struct segcom_device, power);
}

static int switch_supply(struct regulator *supply, bool on)
{
	if (!supply)
		return 0;

	return on ? regulator_enable(supply) : regulator_disable(supply);
}

static int segcom_supply_vdd(struct segcom_power *power, bool on)
{
	return switch_supply(power_to_segcom(power)->vdd, on);
}

static int segcom_supply_vlcd(struct segcom_power *power, bool on)
{
	struct segcom_device *sdev = power_to_segcom(power);
	int ret = on ? segcom_gamma_load(sdev) ?: segcom_contrast_load(sdev) : 0;

	return ret ?: switch_supply(sdev->vlcd, on);
}

static int segcom_supply_vgl(struct segcom_power *power, bool on)
{
	return switch_supply(power_to_segcom(power)->vgl, on);
}

static int segcom_supply_vgh(struct segcom_power *power, bool on)
{
	return switch_supply(power_to_segcom(power)->vgh, on);
}

static int segcom_supply_flush(struct segcom_power *power)
{
	struct segcom_device *sdev = power_to_segcom(power);

	return sdev->scanner->flush(sdev);
}

static int segcom_supply_scan(struct segcom_power *power, bool on)
{
	struct segcom_device *sdev = power_to_segcom(power);

	if (on) {
		sdev->scanout.last_ns = 0;
		return sdev->scanner->start(sdev);
	}
	sdev->scanner->stop(sdev);

	return 0;
}

static void segcom_supply_wait(struct segcom_power *power, u32 us)
{
	fsleep(us);
}

static const struct segcom_power_ops segcom_supply_ops = {
	.vdd = segcom_supply_vdd,
	.vlcd = segcom_supply_vlcd,
	.vgl = segcom_supply_vgl,
	.vgh = segcom_supply_vgh,
	.flush = segcom_supply_flush,
	.scan = segcom_supply_scan,
	.wait = segcom_supply_wait,
};

static int get_supply(struct device *dev, const char *name, struct regulator **supply)
{
	*supply = devm_regulator_get_optional(dev, name);
	if (PTR_ERR_OR_ZERO(*supply) == -ENODEV)
		*supply = NULL;
	if (IS_ERR(*supply))
		return dev_err_probe(dev, PTR_ERR(*supply),
				     "%s-supply: no regulator; is its driver loaded?\n", name);

	return 0;
}

int segcom_supply_init(struct segcom_device *sdev)
{
	struct device *dev = sdev->drm.dev;
	int ret;

	sdev->power.ops = &segcom_supply_ops;
	sdev->power.panel = &sdev->panel;

	sdev->dispoff = devm_gpiod_get_optional(dev, "dispoff", GPIOD_OUT_HIGH);
	if (IS_ERR(sdev->dispoff))
		return dev_err_probe(dev, PTR_ERR(sdev->dispoff),
				     "dispoff-gpios: cannot claim the pin\n");

	ret = get_supply(dev, "vdd", &sdev->vdd) ?: get_supply(dev, "vlcd", &sdev->vlcd) ?:
	      get_supply(dev, "vgl", &sdev->vgl) ?: get_supply(dev, "vgh", &sdev->vgh);
	if (ret)
		return ret;
	/* Without regulator support in the kernel, the description's promise would be empty. */
	if (sdev->panel.vlcd_switched && !sdev->vlcd)
		return dev_err_probe(dev, -ENODEV, "vlcd-supply: this kernel cannot switch it\n");

	sdev->backlight = devm_of_find_backlight(dev);
	if (IS_ERR(sdev->backlight))
		return dev_err_probe(dev, PTR_ERR(sdev->backlight),
				     "backlight: no such device; is its driver loaded?\n");

	return 0;
}

int segcom_supply_enable(struct segcom_device *sdev)
{
	int ret = -ENODEV;

	mutex_lock(&sdev->lock);
	if (sdev->transport) {
		segcom_picture_blank(sdev, sdev->power.dispoff);
		ret = segcom_power_up(&sdev->power);
		if (ret)
			drm_err(&sdev->drm, "cannot power the panel up (%pe)\n", ERR_PTR(ret));
		else
			backlight_enable(sdev->backlight);
	}
	mutex_unlock(&sdev->lock);

	return ret;
}

static void power_down(struct segcom_device *sdev)
{
	if (!sdev->transport)
		return;

	backlight_disable(sdev->backlight);
	/* The frame on its way, and then one of each polarity that drains the pixels. */
	if (sdev->panel.tft && sdev->power.scanning) {
		segcom_picture_blank(sdev, true);
		fsleep(3 * (1000 * USEC_PER_SEC / sdev->refresh_mhz));
	}
	segcom_power_down(&sdev->power);
	if (sdev->power.vdd)
		drm_err(&sdev->drm, "a supply cannot be switched off\n");
}

void segcom_supply_disable(struct segcom_device *sdev)
{
	mutex_lock(&sdev->lock);
	power_down(sdev);
	mutex_unlock(&sdev->lock);
}

/* Lets go of the hardware for good. Clients may keep the DRM device for as long as they like. */
void segcom_supply_detach(struct segcom_device *sdev)
{
	mutex_lock(&sdev->lock);
	power_down(sdev);
	if (sdev->power.scanning)
		sdev->scanner->stop(sdev);
	sdev->power.scanning = false;
	sdev->transport = NULL;
	mutex_unlock(&sdev->lock);
}
