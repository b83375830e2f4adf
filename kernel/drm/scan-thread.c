// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Runs the sequencer for a transport that has to be sent each frame.
 *
 * The scan thread sends the front buffer while the render worker draws the next
 * gray frame into the back one. A commit draws there too, under the picture's
 * lock. The scan thread never takes that lock, so nothing that sleeps delays it.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/sched.h>

#include <drm/drm_vblank.h>

#include "drm/scan-internal.h"
#include "drm/vblank.h"

static void draw_frame(struct segcom_scan *scan, const struct segcom_draw *draw)
{
	struct segcom_buffers *buffers = scan->picture->buffers;
	struct segcom_frame *frame = &buffers->frames[draw->buffer];
	struct segcom_transport *transport = scan->transport;
	struct segcom_control forecast;

	scan->picture->glass->draw(buffers->renderer, draw->steps, frame, draw->buffer);

	/* Work that is left for the pause between two frames makes them differ in length. */
	if (draw->scanning && transport->ops->prepare) {
		segcom_draw_forecast(draw, &forecast);
		transport->ops->prepare(transport, frame, &forecast);
	}
}

static void segcom_thread_publish(struct segcom_scan *scan, struct drm_crtc_state *state)
{
	struct segcom_sequencer *seq = &scan->sequencer;
	struct segcom_draw draw;
	bool draws;

	lockdep_assert_held(&scan->picture->lock);
	spin_lock_irq(&scan->lock);
	draws = segcom_sequencer_draw_begin(seq, scan->picture->dirty, &draw);
	spin_unlock_irq(&scan->lock);

	if (draws)
		draw_frame(scan, &draw);
	scan->picture->dirty = false;

	spin_lock_irq(&scan->lock);
	if (draws)
		segcom_sequencer_draw_end(seq, &draw);
	if (state)
		segcom_vblank_arm_event(state, segcom_sequencer_frames_ahead(seq));
	spin_unlock_irq(&scan->lock);
}

static void segcom_thread_render(struct kthread_work *work)
{
	struct segcom_scan *scan = container_of(work, struct segcom_scan, render);

	mutex_lock(&scan->picture->lock);
	segcom_thread_publish(scan, NULL);
	mutex_unlock(&scan->picture->lock);
}

/* Reports that the last step has ended with @error, and fetches the next. */
static void next_step(struct segcom_scan *scan, int error, bool stop, struct segcom_step *step)
{
	struct segcom_sequencer *seq = &scan->sequencer;
	u32 events;

	spin_lock_irq(&scan->lock);
	events = segcom_sequencer_done(seq, error);
	if (stop)
		segcom_sequencer_stop(seq);
	segcom_sequencer_next(seq, segcom_scan_now(), step);
	/* Under the lock, so that a picture and its event go out at the same frame. */
	if (step->vblank)
		drm_crtc_handle_vblank(scan->crtc);
	spin_unlock_irq(&scan->lock);

	if (events & SEGCOM_FRAME_ENDED)
		segcom_frame_counter_add(&scan->counter, events & SEGCOM_PAIR_ENDED);
	if (events & SEGCOM_RECOVERED)
		segcom_fault_clear(scan->faults);
}

static int do_step(struct segcom_scan *scan, const struct segcom_step *step)
{
	struct segcom_buffers *buffers = scan->picture->buffers;
	struct segcom_transport *transport = scan->transport;

	switch (step->action) {
	case SEGCOM_SEND:
		return transport->ops->send(transport, &buffers->frames[step->buffer],
					    step->control);
	case SEGCOM_PARK:
		return transport->ops->park(transport, step->control);
	case SEGCOM_SET_DISPOFF:
		gpiod_set_value_cansleep(scan->dispoff, !step->lit);
		return 0;
	case SEGCOM_BACK_OFF:
		fsleep(div_u64(buffers->plan.frame_ns, NSEC_PER_USEC));
		return 0;
	default:
		return 0;
	}
}

/* Runs a flush or the end of a scan in the caller's thread, and returns the first error. */
static int run_until_idle(struct segcom_scan *scan, bool stop)
{
	struct segcom_step step;
	int ret = 0, first_error = 0;

	do {
		next_step(scan, ret, stop, &step);
		ret = do_step(scan, &step);
		first_error = first_error ?: ret;
	} while (step.action != SEGCOM_IDLE);

	return first_error;
}

/* Parks the pins itself: leaving that to kthread_stop()'s caller would stretch the last row. */
static int segcom_scan_thread(void *data)
{
	struct segcom_scan *scan = data;
	struct segcom_step step;
	int ret = 0;

	do {
		next_step(scan, ret, kthread_should_stop(), &step);
		if (step.action == SEGCOM_SEND)
			kthread_queue_work(&scan->render_worker, &scan->render);
		ret = do_step(scan, &step);
		if (ret && step.action == SEGCOM_SEND)
			segcom_fault_report(scan->faults, ret, "a frame cannot be sent");
		cond_resched();
	} while (step.action != SEGCOM_IDLE);

	return 0;
}

/* A flush and a start take the back buffer at once, so it has to be drawn. */
static void draw_and_tell(struct segcom_scan *scan, void (*event)(struct segcom_sequencer *seq))
{
	mutex_lock(&scan->picture->lock);
	segcom_thread_publish(scan, NULL);
	segcom_scan_tell(scan, event);
	mutex_unlock(&scan->picture->lock);
}

static int segcom_thread_flush(struct segcom_scan *scan)
{
	draw_and_tell(scan, segcom_sequencer_flush);

	return run_until_idle(scan, false);
}

static int segcom_thread_start(struct segcom_scan *scan)
{
	const char *name = dev_name(scan->transport->dev);

	kthread_init_worker(&scan->render_worker);
	kthread_init_work(&scan->render, segcom_thread_render);
	scan->render_thread = kthread_run(kthread_worker_fn, &scan->render_worker,
					  "segcom-render/%s", name);
	if (IS_ERR(scan->render_thread))
		return PTR_ERR(scan->render_thread);
	scan->thread = kthread_create(segcom_scan_thread, scan, "segcom-scan/%s", name);
	if (IS_ERR(scan->thread)) {
		kthread_stop(scan->render_thread);
		return PTR_ERR(scan->thread);
	}

	draw_and_tell(scan, segcom_sequencer_start);
	sched_set_fifo_low(scan->render_thread);
	sched_set_fifo(scan->thread);
	wake_up_process(scan->thread);

	return 0;
}

static void segcom_thread_stop(struct segcom_scan *scan)
{
	kthread_stop(scan->thread);
	/* A thread that is stopped before it has begun never runs its function. */
	run_until_idle(scan, true);
	kthread_flush_worker(&scan->render_worker);
	kthread_stop(scan->render_thread);
}

const struct segcom_runner segcom_thread_runner = {
	.publish = segcom_thread_publish,
	.flush = segcom_thread_flush,
	.start = segcom_thread_start,
	.stop = segcom_thread_stop,
};
