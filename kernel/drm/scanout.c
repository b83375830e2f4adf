// SPDX-License-Identifier: GPL-2.0-or-later
/* What the two ways of scanning share: the plan and the counters. */

#include <linux/ktime.h>

#include <drm/drm_vblank.h>

#include "segcom.h"

/* Longer than the slowest frame. */
#define FRAME_TIMEOUT	(2 * HZ)

/* So that a voltage changes between two pictures, as nearly as its bus allows. */
void segcom_scanout_await_frame(struct segcom_device *sdev)
{
	struct drm_crtc *crtc = &sdev->crtc;
	u64 last;

	if (!sdev->power.scanning || drm_crtc_vblank_get(crtc))
		return;
	last = drm_crtc_vblank_count(crtc);
	wait_event_timeout(*drm_crtc_vblank_waitqueue(crtc), drm_crtc_vblank_count(crtc) != last,
			   FRAME_TIMEOUT);
	drm_crtc_vblank_put(crtc);
}

void segcom_scanout_count(struct segcom_scanout *scanout)
{
	u64 now_ns = ktime_get_ns();
	u32 ns = min_t(u64, now_ns - scanout->last_ns, U32_MAX);

	if (scanout->last_ns)
		WRITE_ONCE(scanout->frame_ns, scanout->frame_ns - scanout->frame_ns / 8 + ns / 8);
	WRITE_ONCE(scanout->frames, scanout->frames + 1);
	scanout->last_ns = now_ns;
}

static int replan(struct segcom_device *sdev, u32 refresh_hz, u32 levels, struct segcom_error *err)
{
	struct segcom_transport *transport = sdev->transport;
	struct segcom_scanout *scanout = &sdev->scanout;
	struct segcom_canvas *canvas;
	struct segcom_plan plan;
	int ret;

	ret = transport->ops->plan(transport, refresh_hz, &plan, err);
	if (ret)
		return ret;
	canvas = segcom_canvas_new(sdev, &plan, levels);
	if (!canvas) {
		segcom_refuse(err, "no memory for the frames of %u gray levels", levels);
		return -ENOMEM;
	}

	transport->ops->adopt(transport);
	segcom_fr_init(&scanout->fr, plan.raster.lines, READ_ONCE(scanout->fr_lines), levels);
	segcom_picture_set_canvas(sdev, canvas, levels);
	WRITE_ONCE(scanout->frame_ns, plan.frame_ns);
	WRITE_ONCE(sdev->refresh_hz, refresh_hz);
	WRITE_ONCE(sdev->refresh_mhz, segcom_plan_millihertz(&plan));

	return 0;
}

/**
 * segcom_scanout_configure() - change the refresh rate or the number of levels
 * @sdev: the panel
 * @refresh_hz: the aim
 * @levels: gray levels
 * @err: why not
 *
 * A running scan stops at the end of a frame with the glass at zero volts, and
 * starts again.
 *
 * Return: 0, or an error; the old settings then stay.
 */
int segcom_scanout_configure(struct segcom_device *sdev, u32 refresh_hz, u32 levels,
			     struct segcom_error *err)
{
	bool was_scanning = sdev->power.scanning;
	int ret, resumed = 0;

	lockdep_assert_held(&sdev->lock);

	ret = segcom_power_pause(&sdev->power);
	if (ret)
		segcom_refuse(err, "cannot switch VLCD off");
	else
		ret = replan(sdev, refresh_hz, levels, err);

	if (was_scanning) {
		resumed = segcom_power_resume(&sdev->power);
		segcom_supply_review(sdev, resumed);
	}
	if (resumed && !ret) {
		segcom_refuse(err, "cannot start the scan again");
		return resumed;
	}

	return ret;
}
