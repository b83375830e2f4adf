// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Scanning by a transport that has to be fed each frame.
 *
 * One thread sends the front buffer while another draws the next gray frame
 * into the back one. Whoever draws, that thread or a commit, takes the back
 * buffer away first and gives it back whole, so a frame never mixes two
 * pictures. If a frame ends meanwhile, the front buffer is sent again.
 *
 * The scan is blanked and stopped only after an even number of frames, since a
 * frame without its opposite is DC.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include <drm/drm_vblank.h>

#include "segcom.h"

static int segcom_feeder_alloc(struct segcom_device *sdev, struct segcom_canvas *canvas, u32 levels)
{
	for (u32 i = 0; i < SEGCOM_RENDER_BUFFERS; i++) {
		/* Contiguous if possible, which makes a frame one DMA segment. */
		canvas->frames[i].words = kvzalloc(segcom_frame_size(&canvas->plan.raster),
						   GFP_KERNEL);
		if (!canvas->frames[i].words)
			return -ENOMEM;
	}

	return 0;
}

static void segcom_feeder_free(struct segcom_device *sdev, struct segcom_canvas *canvas)
{
	for (u32 i = 0; i < SEGCOM_RENDER_BUFFERS; i++)
		kvfree(canvas->frames[i].words);
}

/* Work that is left for the pause between two frames makes them differ in length. */
static void prepare(struct segcom_device *sdev, struct segcom_frame *frame)
{
	struct segcom_control control = { .marker = true, .lit = segcom_lit(sdev) };
	struct segcom_feeder *feeder = &sdev->feeder;
	struct segcom_fr fr;
	bool new_picture;

	spin_lock(&feeder->lock);
	fr = sdev->scanout.fr;
	new_picture = feeder->changed || sdev->picture.dirty;
	spin_unlock(&feeder->lock);

	if (segcom_fr_repeats(&fr))
		segcom_fr_next(&fr, false, &control);
	segcom_fr_next(&fr, new_picture, &control);
	sdev->transport->ops->prepare(sdev->transport, frame, &control);
}

static void segcom_feeder_publish(struct segcom_device *sdev, struct drm_crtc_state *state)
{
	struct segcom_canvas *canvas = sdev->picture.canvas;
	struct segcom_feeder *feeder = &sdev->feeder;
	u32 back, number;

	spin_lock(&feeder->lock);
	feeder->ready = false;
	back = !feeder->front;
	number = feeder->sent + 1;
	spin_unlock(&feeder->lock);

	segcom_renderer_draw(&canvas->renderer, number - feeder->drawn, &canvas->frames[back],
			     back);
	feeder->drawn = number;
	if (feeder->running && sdev->transport->ops->prepare)
		prepare(sdev, &canvas->frames[back]);

	spin_lock(&feeder->lock);
	feeder->ready = true;
	feeder->changed |= sdev->picture.dirty;
	if (state)
		segcom_picture_arm_event(state, feeder->repeats);
	spin_unlock(&feeder->lock);
}

/* Draws the next frame of the same picture, unless a commit just has. */
static void segcom_feeder_paint(struct kthread_work *work)
{
	struct segcom_device *sdev = container_of(work, struct segcom_device, feeder.paint);

	mutex_lock(&sdev->picture.lock);
	if (sdev->feeder.drawn != READ_ONCE(sdev->feeder.sent) + 1)
		segcom_picture_publish(sdev, NULL);
	mutex_unlock(&sdev->picture.lock);
}

/* Crosses a frame boundary, and returns whether the new frame shows a new picture. */
static bool flip(struct segcom_device *sdev, bool frame_ended)
{
	struct segcom_feeder *feeder = &sdev->feeder;
	bool changed = false;

	spin_lock(&feeder->lock);
	/* Under the lock, so that a picture and its event cross the same boundary. */
	if (frame_ended)
		drm_crtc_handle_vblank(&sdev->crtc);
	if (feeder->repeats) {
		feeder->repeats = false;
		goto unlock;
	}

	feeder->repeats = sdev->scanout.fr.twice;
	if (feeder->ready) {
		feeder->front = !feeder->front;
		feeder->ready = false;
		swap(changed, feeder->changed);
	} else {
		WRITE_ONCE(sdev->scanout.late_frames, sdev->scanout.late_frames + 1);
	}
	WRITE_ONCE(feeder->sent, feeder->sent + 1);
unlock:
	spin_unlock(&feeder->lock);

	return changed;
}

static void set_lit(struct segcom_device *sdev, bool lit)
{
	if (sdev->feeder.control.lit != lit)
		gpiod_set_value_cansleep(sdev->dispoff, !lit);
	sdev->feeder.control.lit = lit;
}

static void next_polarity(struct segcom_device *sdev, bool new_picture)
{
	spin_lock(&sdev->feeder.lock);
	segcom_fr_next(&sdev->scanout.fr, new_picture, &sdev->feeder.control);
	spin_unlock(&sdev->feeder.lock);
}

static int send(struct segcom_device *sdev)
{
	struct segcom_feeder *feeder = &sdev->feeder;

	return sdev->transport->ops->send(sdev->transport,
					  &sdev->picture.canvas->frames[feeder->front],
					  &feeder->control);
}

static int park(struct segcom_device *sdev)
{
	struct segcom_feeder *feeder = &sdev->feeder;
	int ret = sdev->transport->ops->park(sdev->transport, &feeder->control);

	set_lit(sdev, false);
	feeder->control = (struct segcom_control){};
	spin_lock(&feeder->lock);
	segcom_fr_restart(&sdev->scanout.fr);
	feeder->repeats = false;
	spin_unlock(&feeder->lock);

	return ret;
}

static int flush(struct segcom_device *sdev)
{
	int ret = 0, parked;

	for (u32 i = 0; !ret && i < segcom_flush_frames(&sdev->panel); i++) {
		next_polarity(sdev, false);
		ret = send(sdev);
	}
	parked = park(sdev);

	return ret ?: parked;
}

static int segcom_feeder_flush(struct segcom_device *sdev)
{
	/* A new canvas has been drawn only into the back buffer. */
	flip(sdev, false);

	return flush(sdev);
}

static int send_frame(struct segcom_device *sdev, bool first)
{
	struct segcom_scanout *scanout = &sdev->scanout;
	struct segcom_feeder *feeder = &sdev->feeder;
	bool lit = scanout->fr.owing ? feeder->control.lit : segcom_lit(sdev);

	spin_lock(&feeder->lock);
	segcom_scanout_follow(scanout, &scanout->fr);
	spin_unlock(&feeder->lock);
	next_polarity(sdev, flip(sdev, !first));
	kthread_queue_work(&feeder->painter, &feeder->paint);

	feeder->control.marker = true;
	/* After a stall VLCD may be off, and it is for the guard to light the panel again. */
	set_lit(sdev, lit && !test_bit(SEGCOM_STALLED, &sdev->guard.flags));

	return send(sdev);
}

static int segcom_feeder_thread(void *data)
{
	struct segcom_device *sdev = data;
	struct segcom_scanout *scanout = &sdev->scanout;
	u32 period_us = div_u64(sdev->picture.canvas->plan.frame_ns, NSEC_PER_USEC);
	bool failing = false;

	for (bool first = true; scanout->fr.owing || !kthread_should_stop(); first = false) {
		/* A frame that broke off may have left its marker in the commons. */
		int ret = failing ? flush(sdev) : 0;

		if (ret)
			drm_crtc_handle_vblank(&sdev->crtc);
		else
			ret = send_frame(sdev, first);
		if (ret) {
			park(sdev);
			segcom_guard_report(sdev, ret, "a frame cannot be sent");
			/* The first flush must not wait: without /DISPOFF, that row is driven. */
			if (failing)
				fsleep(period_us);
		} else {
			segcom_scanout_count(scanout, !scanout->fr.owing);
			if (failing)
				segcom_guard_well(sdev);
		}
		failing = ret;
		cond_resched();
	}

	/* Here and not in the caller, whose wake-up would stretch the last row. */
	park(sdev);
	clear_bit(SEGCOM_WATCHING, &sdev->guard.flags);

	return 0;
}

static void set_running(struct segcom_device *sdev, bool running)
{
	mutex_lock(&sdev->picture.lock);
	sdev->feeder.running = running;
	mutex_unlock(&sdev->picture.lock);
}

static int segcom_feeder_start(struct segcom_device *sdev)
{
	struct segcom_feeder *feeder = &sdev->feeder;
	const char *name = dev_name(sdev->drm.dev);
	struct task_struct *painter, *thread;

	kthread_init_worker(&feeder->painter);
	kthread_init_work(&feeder->paint, segcom_feeder_paint);
	painter = kthread_run(kthread_worker_fn, &feeder->painter, "segcom-paint/%s", name);
	if (IS_ERR(painter))
		return PTR_ERR(painter);
	thread = kthread_create(segcom_feeder_thread, sdev, "segcom-scan/%s", name);
	if (IS_ERR(thread)) {
		kthread_stop(painter);
		return PTR_ERR(thread);
	}

	set_running(sdev, true);
	segcom_feeder_paint(&feeder->paint);
	feeder->painter_thread = painter;
	feeder->thread = thread;
	sched_set_fifo_low(painter);
	sched_set_fifo(thread);
	wake_up_process(thread);

	return 0;
}

static void segcom_feeder_stop(struct segcom_device *sdev)
{
	struct segcom_feeder *feeder = &sdev->feeder;

	kthread_stop(feeder->thread);
	kthread_flush_worker(&feeder->painter);
	kthread_stop(feeder->painter_thread);
	set_running(sdev, false);
	/* The next flush is to find a frame ready. */
	segcom_feeder_paint(&feeder->paint);
}

static void segcom_feeder_init(struct segcom_device *sdev)
{
	spin_lock_init(&sdev->feeder.lock);
}

const struct segcom_scanner segcom_feeder_scanner = {
	.init = segcom_feeder_init,
	.alloc = segcom_feeder_alloc,
	.free = segcom_feeder_free,
	.publish = segcom_feeder_publish,
	.flush = segcom_feeder_flush,
	.start = segcom_feeder_start,
	.stop = segcom_feeder_stop,
};
