// SPDX-License-Identifier: GPL-2.0-or-later
/* Regulators, /DISPOFF and the backlight, switched in the order that core/power.c gives. */

#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>

#include <drm/drm_print.h>
#include <drm/drm_vblank.h>

#include "segcom.h"

static struct segcom_device *power_to_segcom(struct segcom_power *power)
{
	return container_of(power, struct segcom_device, power);
}

static int blame(struct segcom_device *sdev, const char *part, int error)
{
	if (error)
		sdev->culprit = part;

	return error;
}

static int switch_supply(struct regulator *supply, bool on)
{
	if (!supply)
		return 0;

	return on ? regulator_enable(supply) : regulator_disable(supply);
}

static int switch_rail(struct segcom_device *sdev, enum segcom_rail rail, bool on)
{
	struct segcom_rails *rails = &sdev->rails;
	int ret = 0;

	mutex_lock(&rails->lock);
	if (on && test_bit(SEGCOM_STALLED, &sdev->guard.flags))
		ret = -EAGAIN;
	else if (on != rails->on[rail])
		ret = switch_supply(rails->supply[rail], on);
	if (!ret)
		rails->on[rail] = on;
	mutex_unlock(&rails->lock);

	return ret;
}

static int segcom_supply_vdd(struct segcom_power *power, bool on)
{
	struct segcom_device *sdev = power_to_segcom(power);

	return blame(sdev, "vdd-supply", switch_supply(sdev->vdd, on));
}

static int segcom_supply_vlcd(struct segcom_power *power, bool on)
{
	struct segcom_device *sdev = power_to_segcom(power);
	int ret = on ? segcom_gamma_load(sdev) ?: segcom_contrast_load(sdev) : 0;

	if (ret)
		return blame(sdev, "setting its voltages", ret);

	/* Only on glass without /DISPOFF does the scan run meanwhile. */
	segcom_scanout_await_pair(sdev);
	ret = switch_rail(sdev, SEGCOM_VLCD, on);
	if (ret)
		return blame(sdev, "vlcd-supply", ret);
	sdev->astray = false;

	return 0;
}

static int segcom_supply_vgl(struct segcom_power *power, bool on)
{
	struct segcom_device *sdev = power_to_segcom(power);

	return blame(sdev, "vgl-supply", switch_rail(sdev, SEGCOM_VGL, on));
}

static int segcom_supply_vgh(struct segcom_power *power, bool on)
{
	struct segcom_device *sdev = power_to_segcom(power);

	return blame(sdev, "vgh-supply", switch_rail(sdev, SEGCOM_VGH, on));
}

static int segcom_supply_flush(struct segcom_power *power)
{
	struct segcom_device *sdev = power_to_segcom(power);

	return blame(sdev, "clearing the chips", sdev->scanner->flush(sdev));
}

static int segcom_supply_scan(struct segcom_power *power, bool on)
{
	struct segcom_device *sdev = power_to_segcom(power);
	int ret;

	if (!on) {
		sdev->scanner->stop(sdev);
		segcom_guard_stop(sdev);
		return 0;
	}

	sdev->scanout.last_ns = 0;
	ret = sdev->scanner->start(sdev);
	if (!ret)
		segcom_guard_start(sdev);

	return blame(sdev, "starting the scan", ret);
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
	struct regulator **rails = sdev->rails.supply;
	struct device *dev = sdev->drm.dev;
	int ret;

	mutex_init(&sdev->rails.lock);
	sdev->power.ops = &segcom_supply_ops;
	sdev->power.panel = &sdev->panel;

	sdev->dispoff = devm_gpiod_get_optional(dev, "dispoff", GPIOD_OUT_HIGH);
	if (IS_ERR(sdev->dispoff))
		return dev_err_probe(dev, PTR_ERR(sdev->dispoff),
				     "dispoff-gpios: cannot claim the pin\n");

	ret = get_supply(dev, "vdd", &sdev->vdd) ?: get_supply(dev, "vlcd", &rails[SEGCOM_VLCD]) ?:
	      get_supply(dev, "vgl", &rails[SEGCOM_VGL]) ?:
	      get_supply(dev, "vgh", &rails[SEGCOM_VGH]);
	if (ret)
		return ret;
	/* Without regulator support in the kernel, the description's promise would be empty. */
	if (sdev->panel.vlcd_switched && !rails[SEGCOM_VLCD])
		return dev_err_probe(dev, -ENODEV, "vlcd-supply: this kernel cannot switch it\n");

	sdev->backlight = devm_of_find_backlight(dev);
	if (IS_ERR(sdev->backlight))
		return dev_err_probe(dev, PTR_ERR(sdev->backlight),
				     "backlight: no such device; is its driver loaded?\n");

	return 0;
}

/* With no counter to catch up from, vblank stays on for as long as the scan does. */
static void follow_with_vblank(struct segcom_device *sdev, bool on)
{
	if (on == sdev->holds_vblank)
		return;

	if (on) {
		drm_crtc_vblank_on(&sdev->crtc);
		sdev->holds_vblank = !drm_crtc_vblank_get(&sdev->crtc);
	} else {
		drm_crtc_vblank_put(&sdev->crtc);
		drm_crtc_vblank_off(&sdev->crtc);
		sdev->holds_vblank = false;
	}
}

/* After any change of power: if the panel is not as the CRTC wants it, say so and try later. */
void segcom_supply_review(struct segcom_device *sdev, int error)
{
	bool lit = sdev->wanted && sdev->power.scanning && !error;

	lockdep_assert_held(&sdev->lock);
	follow_with_vblank(sdev, lit);
	if (sdev->wanted ? !lit : sdev->power.vdd) {
		segcom_guard_report(sdev, error ?: -EIO, "the panel cannot be %s: %s fails",
				    sdev->wanted ? "powered up" : "switched off", sdev->culprit);
		segcom_guard_retry(sdev);
	} else if (sdev->astray) {
		segcom_guard_retry(sdev);
	} else {
		segcom_guard_well(sdev);
	}
}

static void power_down(struct segcom_device *sdev)
{
	backlight_disable(sdev->backlight);
	/* The frame on its way, and then one of each polarity that drains the pixels. */
	if (sdev->panel.tft && sdev->power.scanning) {
		segcom_picture_blank(sdev, true);
		fsleep(3 * (1000 * USEC_PER_SEC / sdev->refresh_mhz));
	}
	segcom_power_down(&sdev->power);
}

/* After a voltage was set with the glass driven. A write that has failed may have arrived. */
int segcom_supply_trimmed(struct segcom_device *sdev, int error)
{
	lockdep_assert_held(&sdev->lock);
	if (!error)
		return 0;

	sdev->astray = true;
	segcom_guard_report(sdev, error, "a drive voltage cannot be set");
	/* That is DC, so the glass waits for its DAC at zero volts. */
	if (segcom_gamma_lopsided(sdev)) {
		power_down(sdev);
		follow_with_vblank(sdev, false);
	}
	segcom_guard_retry(sdev);

	return error;
}

static void settle(struct segcom_device *sdev)
{
	int ret = 0;

	if (sdev->wanted) {
		segcom_picture_blank(sdev, sdev->power.dispoff);
		ret = segcom_power_up(&sdev->power);
		if (!ret)
			backlight_enable(sdev->backlight);
	} else {
		power_down(sdev);
	}
	segcom_supply_review(sdev, ret);
}

void segcom_supply_want(struct segcom_device *sdev, bool on)
{
	mutex_lock(&sdev->lock);
	if (!on)
		segcom_scanout_pace(sdev);
	sdev->wanted = on;
	segcom_scanout_disturb(sdev);
	if (sdev->transport)
		settle(sdev);
	mutex_unlock(&sdev->lock);
}

/* For the guard. It breaks the rule to blank first, which is the lesser harm. */
void segcom_supply_cut(struct segcom_device *sdev)
{
	for (int rail = SEGCOM_RAILS - 1; rail >= 0; rail--)
		if (switch_rail(sdev, rail, false))
			break;
}

/* A cut begins with the supply that came on last. */
static bool was_cut(struct segcom_device *sdev)
{
	bool cut;

	mutex_lock(&sdev->rails.lock);
	cut = sdev->power.drive && !sdev->rails.on[sdev->power.drive - 1];
	mutex_unlock(&sdev->rails.lock);

	return cut;
}

/* For the guard: starts a stalled scan afresh, and tries again what has failed. */
void segcom_supply_mend(struct segcom_device *sdev)
{
	mutex_lock(&sdev->lock);
	if (sdev->transport) {
		if (test_bit(SEGCOM_STALLED, &sdev->guard.flags))
			segcom_power_pause(&sdev->power);
		if (was_cut(sdev))
			segcom_power_down(&sdev->power);
		if (sdev->astray && !segcom_gamma_restore(sdev) && !segcom_contrast_restore(sdev))
			sdev->astray = false;
		settle(sdev);
	}
	mutex_unlock(&sdev->lock);
}

/* Lets go of the hardware for good. Clients may keep the DRM device for as long as they like. */
void segcom_supply_detach(struct segcom_device *sdev)
{
	mutex_lock(&sdev->lock);
	if (sdev->transport) {
		power_down(sdev);
		if (sdev->power.vdd)
			drm_err(&sdev->drm, "%s cannot be switched off\n", sdev->culprit);
		if (sdev->power.scanning)
			segcom_supply_scan(&sdev->power, false);
		sdev->power.scanning = false;
		follow_with_vblank(sdev, false);
	}
	sdev->transport = NULL;
	mutex_unlock(&sdev->lock);
}
