// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Watches the real refresh rate of a scan that the CPU sends. It plans again if the
 * plan was measured at a bad moment, and else keeps the mode to the truth.
 */

#include <linux/devm-helpers.h>
#include <linux/log2.h>

#include <drm/drm_probe_helper.h>

#include "drm/device.h"

/* A new plan blanks the panel for a moment, so it is tried ever more seldom. */
#define FIRST_REPLAN_CHECK	4

static bool differ(u32 a, u32 b)
{
	return abs((s32)(a - b)) > b / 16;
}

/* Since the last check; 0 unless one scan has run all that time. */
static u32 measure_mhz(struct segcom_device *sdev)
{
	const struct segcom_frame_counter *counter = &sdev->scan.counter;
	struct segcom_rate *rate = &sdev->rate;
	u32 frames = READ_ONCE(counter->frames), mhz = 0;
	u64 now_ns = ktime_get_ns();

	if (sdev->power.scanning && rate->scans == counter->scans && frames - rate->frames > 16)
		mhz = div64_u64((frames - rate->frames) * 1000ULL * NSEC_PER_SEC,
				now_ns - rate->checked_ns);
	else if (sdev->power.scanning && rate->scans == counter->scans)
		return 0;
	rate->scans = counter->scans;
	rate->frames = frames;
	rate->checked_ns = now_ns;

	return mhz;
}

static void check(struct segcom_device *sdev)
{
	struct segcom_scan *scan = &sdev->scan;
	struct segcom_transport *transport = scan->transport;
	struct segcom_rate *rate = &sdev->rate;
	u32 mhz = measure_mhz(sdev), before_mhz = rate->mhz;
	struct segcom_error err;

	if (!mhz)
		return;
	rate->mhz = mhz;

	if (++rate->checks >= FIRST_REPLAN_CHECK && is_power_of_2(rate->checks) &&
	    transport->ops->plan_is_stale(transport, scan->refresh_hz)) {
		if (!segcom_display_replan(sdev, scan->refresh_hz, scan->gray_levels, &err))
			dev_info(transport->dev, "measured again: %u.%u Hz\n",
				 scan->refresh_mhz / 1000, scan->refresh_mhz % 1000 / 100);
	} else if (differ(mhz, scan->refresh_mhz) && !differ(before_mhz, mhz)) {
		if (!rate->warned)
			dev_warn(transport->dev,
				 "the scan runs at %u Hz, not %u; segcomctl doctor may tell why\n",
				 DIV_ROUND_CLOSEST(mhz, 1000),
				 DIV_ROUND_CLOSEST(scan->refresh_mhz, 1000));
		rate->warned = true;
		segcom_scan_set_real_rate(scan, mhz);
	}
}

static void segcom_rate_work(struct work_struct *work)
{
	struct segcom_device *sdev = container_of(work, struct segcom_device, rate.work.work);
	u32 mhz;
	bool changed;

	mutex_lock(&sdev->lock);
	mhz = sdev->scan.refresh_mhz;
	if (!sdev->detached && !segcom_sequencer_stalled(&sdev->scan.sequencer))
		check(sdev);
	changed = sdev->scan.refresh_mhz != mhz;
	if (!sdev->detached)
		queue_delayed_work(system_dfl_long_wq, &sdev->rate.work, HZ);
	mutex_unlock(&sdev->lock);

	if (changed)
		drm_kms_helper_hotplug_event(&sdev->drm);
}

int segcom_rate_init(struct segcom_device *sdev)
{
	int ret;

	if (!sdev->scan.transport->ops->plan_is_stale)
		return 0;

	ret = devm_delayed_work_autocancel(sdev->drm.dev, &sdev->rate.work, segcom_rate_work);
	if (!ret)
		queue_delayed_work(system_dfl_long_wq, &sdev->rate.work, HZ);

	return ret;
}
