// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Switches the panel and its backlight on and off with the CRTC, blanks it for the
 * dispoff knob, restarts it for a new plan, and recovers it after a stall or a failure.
 */

#include <linux/backlight.h>

#include <drm/drm_print.h>

#include "drm/device.h"
#include "drm/vblank.h"

#define RETRY_DELAY	HZ

static void retry_later(struct segcom_device *sdev)
{
	queue_delayed_work(system_dfl_long_wq, &sdev->recover, RETRY_DELAY);
}

static void hold_vblank(struct segcom_device *sdev, bool on)
{
	segcom_vblank_hold(&sdev->crtc, &sdev->holds_vblank, on);
}

/* After any change of power: if the panel is not as the CRTC wants it, say so and try later. */
static void check_result(struct segcom_device *sdev, int error)
{
	bool on = sdev->enabled && sdev->power.scanning && !error;

	lockdep_assert_held(&sdev->lock);
	hold_vblank(sdev, on);
	if (sdev->enabled ? !on : sdev->power.vdd) {
		segcom_fault_report(&sdev->faults, error ?: -EIO,
				    "the panel cannot be %s: %s failed",
				    sdev->enabled ? "powered up" : "switched off",
				    sdev->failed_part);
		retry_later(sdev);
	} else if (sdev->voltage_unknown || segcom_sequencer_stalled(&sdev->scan.sequencer)) {
		retry_later(sdev);
	} else {
		segcom_fault_clear(&sdev->faults);
	}
}

static void power_down(struct segcom_device *sdev)
{
	backlight_disable(sdev->backlight);
	segcom_scan_drain(&sdev->scan);
	segcom_power_down(&sdev->power);
}

static int follow_crtc(struct segcom_device *sdev)
{
	int ret = 0;

	/* The stall watchdog cuts supplies out of turn, so start from the beginning. */
	if (segcom_regulators_were_cut(&sdev->regulators, sdev->power.rails))
		segcom_power_down(&sdev->power);

	if (sdev->enabled) {
		/* Draining may have left the picture blank. */
		segcom_scan_blank(&sdev->scan, sdev->power.dispoff);
		ret = segcom_power_up(&sdev->power);
		if (!ret)
			backlight_enable(sdev->backlight);
	} else {
		power_down(sdev);
	}
	check_result(sdev, ret);

	return ret;
}

void segcom_display_enable(struct segcom_device *sdev, bool on)
{
	mutex_lock(&sdev->lock);
	sdev->enabled = on;
	if (!sdev->detached)
		follow_crtc(sdev);
	mutex_unlock(&sdev->lock);
}

int segcom_display_set_dispoff(struct segcom_device *sdev, bool dispoff, struct segcom_error *err)
{
	int ret;

	lockdep_assert_held(&sdev->lock);
	ret = segcom_power_set_dispoff(&sdev->power, dispoff);
	if (ret)
		segcom_refuse(err, "cannot switch VLCD");
	else
		segcom_scan_blank(&sdev->scan, dispoff);

	return ret;
}

/**
 * segcom_display_replan() - change the refresh rate or the number of gray levels
 * @sdev: the panel
 * @refresh_hz: the requested rate
 * @levels: gray levels
 * @err: why not
 *
 * A running scan stops after a pair of frames, blanked, and starts again. Glass
 * that would hold its charge meanwhile is drained and switched off.
 *
 * Return: 0, or an error; the old settings then stay.
 */
int segcom_display_replan(struct segcom_device *sdev, u32 refresh_hz, u32 levels,
			  struct segcom_error *err)
{
	bool was_scanning = sdev->enabled && sdev->power.scanning;
	int ret, resumed = 0;

	lockdep_assert_held(&sdev->lock);

	if (sdev->picture.glass->holds_charge) {
		power_down(sdev);
		hold_vblank(sdev, false);
	}
	ret = segcom_power_pause(&sdev->power);
	if (ret)
		segcom_refuse(err, "cannot switch VLCD off");
	else
		ret = segcom_scan_plan(&sdev->scan, refresh_hz, levels, err);

	if (was_scanning)
		resumed = follow_crtc(sdev);
	/* Or one new plan after another could keep clients from their vblank. */
	if (was_scanning && !resumed)
		segcom_frame_counter_wait(&sdev->scan.counter, &sdev->scan.counter.frames);
	if (resumed && !ret) {
		segcom_refuse(err, "cannot start the scan again");
		return resumed;
	}

	return ret;
}

/* A voltage could not be set with the glass driven. A write that has failed may have arrived. */
void segcom_display_voltage_failed(struct segcom_device *sdev, int error)
{
	lockdep_assert_held(&sdev->lock);
	sdev->voltage_unknown = true;
	segcom_fault_report(&sdev->faults, error, "a drive voltage cannot be set");

	/* References that are half set put DC on the glass, so it stays off until the DAC works. */
	if (segcom_gamma_half_set(&sdev->gamma)) {
		power_down(sdev);
		hold_vblank(sdev, false);
	}
	retry_later(sdev);
}

/* Starts a stalled scan afresh, and tries again whatever has failed. */
static void segcom_display_recover(struct work_struct *work)
{
	struct segcom_device *sdev = container_of(work, struct segcom_device, recover.work);
	const struct segcom_sequencer *seq = &sdev->scan.sequencer;

	if (!segcom_watchdog_may_recover(&sdev->watchdog))
		return;

	mutex_lock(&sdev->lock);
	if (!sdev->detached) {
		if (segcom_sequencer_stalled(seq) && seq->has_ring)
			segcom_power_revive(&sdev->power);
		else if (segcom_sequencer_stalled(seq))
			segcom_power_pause(&sdev->power);
		if (sdev->voltage_unknown && !segcom_gamma_restore(&sdev->gamma) &&
		    !segcom_contrast_apply(&sdev->contrast))
			sdev->voltage_unknown = false;
		follow_crtc(sdev);
	}
	mutex_unlock(&sdev->lock);
}

/* Lets go of the hardware for good. Clients may keep the DRM device for as long as they like. */
void segcom_display_detach(struct segcom_device *sdev)
{
	mutex_lock(&sdev->lock);
	if (!sdev->detached) {
		power_down(sdev);
		if (sdev->power.vdd)
			drm_err(&sdev->drm, "%s cannot be switched off\n", sdev->failed_part);
		if (sdev->power.scanning)
			segcom_power_steps.scan(&sdev->power, false);
		sdev->power.scanning = false;
		hold_vblank(sdev, false);
	}
	sdev->detached = true;
	mutex_unlock(&sdev->lock);
}

/* No supply is touched here: the panel comes up when a client first enables the CRTC. */
int segcom_display_init(struct segcom_device *sdev)
{
	const struct segcom_scan_settings *settings = &sdev->panel.scan;
	struct device *dev = sdev->drm.dev;
	struct segcom_error err = {};
	int ret;

	segcom_power_init(&sdev->power, &segcom_power_steps, &sdev->panel);
	INIT_DELAYED_WORK(&sdev->recover, segcom_display_recover);

	sdev->backlight = devm_of_find_backlight(dev);
	if (IS_ERR(sdev->backlight))
		return dev_err_probe(dev, PTR_ERR(sdev->backlight),
				     "backlight: no such device; is its driver loaded?\n");

	ret = segcom_scan_plan(&sdev->scan, settings->refresh_hz, settings->gray_levels, &err);
	if (ret)
		return dev_err_probe(dev, ret, "%s\n", err.text);

	return segcom_watchdog_init(&sdev->watchdog, &sdev->scan, &sdev->regulators,
				    &sdev->recover);
}
