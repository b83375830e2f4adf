// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The thread that feeds the panel. Between two frames it only signals vblank,
 * swaps buffers and picks the polarity; a second thread draws while it sends.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/ktime.h>
#include <linux/sched.h>

#include <drm/drm_print.h>
#include <drm/drm_vblank.h>

#include "segcom.h"

static void set_lit(struct segcom_device *sdev, bool lit)
{
	if (sdev->scanout.control.lit != lit)
		gpiod_set_value_cansleep(sdev->dispoff, !lit);
	sdev->scanout.control.lit = lit;
}

static int park(struct segcom_device *sdev)
{
	int ret = sdev->transport->ops->park(sdev->transport, &sdev->scanout.control);

	set_lit(sdev, false);
	sdev->scanout.control = (struct segcom_control){};

	return ret;
}

/* Blanked and without a marker, until no row can be selected. */
int segcom_scanout_flush(struct segcom_device *sdev)
{
	struct segcom_scanout *scanout = &sdev->scanout;
	struct segcom_picture *picture = &sdev->picture;
	struct segcom_transport *transport = sdev->transport;
	int ret = 0, parked;

	for (u32 i = 0; !ret && i < segcom_flush_frames(&sdev->panel); i++) {
		segcom_fr_next(&scanout->fr, false, &scanout->control);
		ret = transport->ops->send(transport, &picture->canvas->frames[picture->front],
					   &scanout->control);
	}
	parked = park(sdev);

	return ret ?: parked;
}

static int send_frame(struct segcom_device *sdev, bool first)
{
	struct segcom_scanout *scanout = &sdev->scanout;
	struct segcom_frame *frame;
	bool late, changed;

	frame = segcom_picture_take(&sdev->picture, first ? NULL : &sdev->crtc, &late, &changed);
	kthread_queue_work(&scanout->painter, &scanout->paint);
	WRITE_ONCE(scanout->late_frames, scanout->late_frames + late);

	/* Only between pairs of frames, so that turning the knob leaves no DC. */
	if (!(scanout->fr.frame % 2))
		scanout->fr.every = READ_ONCE(scanout->fr_lines);
	segcom_fr_next(&scanout->fr, changed, &scanout->control);
	scanout->control.marker = true;
	set_lit(sdev, !READ_ONCE(sdev->power.dispoff));

	return sdev->transport->ops->send(sdev->transport, frame, &scanout->control);
}

static void count_frame(struct segcom_scanout *scanout, u64 *last_ns)
{
	u64 now_ns = ktime_get_ns();
	u32 ns = min_t(u64, now_ns - *last_ns, U32_MAX);

	WRITE_ONCE(scanout->frame_ns, scanout->frame_ns - scanout->frame_ns / 8 + ns / 8);
	WRITE_ONCE(scanout->frames, scanout->frames + 1);
	*last_ns = now_ns;
}

static int segcom_scanout_thread(void *data)
{
	struct segcom_device *sdev = data;
	struct segcom_scanout *scanout = &sdev->scanout;
	u32 period_us = div_u64(sdev->picture.canvas->plan.frame_ns, NSEC_PER_USEC);
	u64 last_ns = ktime_get_ns();
	bool failing = false;

	for (bool first = true; !kthread_should_stop(); first = false) {
		/* A frame that broke off may have left its marker in the commons. */
		int ret = failing ? segcom_scanout_flush(sdev) : 0;

		if (ret)
			drm_crtc_handle_vblank(&sdev->crtc);
		else
			ret = send_frame(sdev, first);
		if (ret) {
			park(sdev);
			WRITE_ONCE(scanout->errors, scanout->errors + 1);
			if (!failing)
				drm_err(&sdev->drm, "cannot send a frame (%pe); trying on\n",
					ERR_PTR(ret));
			fsleep(period_us);
		}
		failing = ret;

		count_frame(scanout, &last_ns);
		cond_resched();
	}

	/* Here and not in the caller, whose wake-up would stretch the last row. */
	park(sdev);

	return 0;
}

static void segcom_scanout_paint(struct kthread_work *work)
{
	segcom_picture_paint(&container_of(work, struct segcom_device, scanout.paint)->picture);
}

int segcom_scanout_start(struct segcom_device *sdev)
{
	struct segcom_scanout *scanout = &sdev->scanout;
	const char *name = dev_name(sdev->drm.dev);
	struct task_struct *painter, *thread;

	lockdep_assert_held(&sdev->lock);

	kthread_init_worker(&scanout->painter);
	kthread_init_work(&scanout->paint, segcom_scanout_paint);
	painter = kthread_run(kthread_worker_fn, &scanout->painter, "segcom-paint/%s", name);
	if (IS_ERR(painter))
		return PTR_ERR(painter);
	thread = kthread_create(segcom_scanout_thread, sdev, "segcom-scan/%s", name);
	if (IS_ERR(thread)) {
		kthread_stop(painter);
		return PTR_ERR(thread);
	}

	segcom_fr_restart(&scanout->fr);
	segcom_picture_paint(&sdev->picture);
	scanout->painter_thread = painter;
	scanout->thread = thread;
	sched_set_fifo_low(painter);
	sched_set_fifo(thread);
	wake_up_process(thread);

	return 0;
}

void segcom_scanout_stop(struct segcom_device *sdev)
{
	struct segcom_scanout *scanout = &sdev->scanout;

	lockdep_assert_held(&sdev->lock);
	if (!scanout->thread)
		return;

	kthread_stop(scanout->thread);
	kthread_flush_worker(&scanout->painter);
	kthread_stop(scanout->painter_thread);
	scanout->thread = NULL;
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
	canvas = segcom_canvas_new(&plan, &sdev->panel, levels);
	if (!canvas) {
		segcom_refuse(err, "no memory for the frames");
		return -ENOMEM;
	}

	transport->ops->adopt(transport);
	segcom_picture_set_canvas(&sdev->picture, canvas, levels, transport);
	segcom_fr_init(&scanout->fr, plan.raster.lines, READ_ONCE(scanout->fr_lines), levels);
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

	if (was_scanning)
		resumed = segcom_power_resume(&sdev->power);
	if (resumed && !ret) {
		segcom_refuse(err, "cannot start the scan again");
		return resumed;
	}

	return ret;
}
