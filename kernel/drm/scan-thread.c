// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Runs the sequencer for a transport that has to be sent each frame.
 *
 * The scan thread sends one buffer while the render worker draws the next
 * offer into the other. A commit draws there too, under the picture's
 * lock. The scan thread never takes that lock, so nothing that sleeps delays it.
 */

#include <linux/delay.h>
#include <linux/sched.h>

#include <drm/drm_vblank.h>

#include "drm/scan-internal.h"

/* Reports that the last step has ended with @error, and fetches the next. */
static void next_step(struct segcom_scan *scan, int error, bool stop, struct segcom_step *step)
{
	struct segcom_sequencer *seq = &scan->sequencer;
	u64 now_ns = segcom_scan_now();
	bool between_pairs;
	u32 events;

	spin_lock_irq(&scan->lock);
	events = segcom_sequencer_done(seq, error, now_ns);
	if (stop)
		segcom_sequencer_stop(seq);
	segcom_sequencer_next(seq, now_ns, step);
	/* Under the lock, so that a picture and its event go out at the same frame. */
	if (step->vblank)
		drm_crtc_handle_vblank(scan->crtc);
	segcom_scan_send_event(scan);
	between_pairs = segcom_sequencer_between_pairs(seq);
	spin_unlock_irq(&scan->lock);

	if (events & SEGCOM_FRAME_ENDED)
		segcom_frame_counter_add(&scan->counter, between_pairs);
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
		segcom_scan_set_dispoff(scan, step->lit);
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

static int segcom_thread_flush(struct segcom_scan *scan)
{
	mutex_lock(&scan->picture->lock);
	segcom_scan_draw(scan, NULL);
	segcom_scan_tell(scan, segcom_sequencer_flush);
	mutex_unlock(&scan->picture->lock);

	return run_until_idle(scan, false);
}

static int segcom_thread_start(struct segcom_scan *scan)
{
	int ret = segcom_scan_start_worker(scan);

	if (ret)
		return ret;
	scan->thread = kthread_create(segcom_scan_thread, scan, "segcom-scan/%s",
				      dev_name(scan->transport->dev));
	if (IS_ERR(scan->thread)) {
		segcom_scan_stop_worker(scan);
		return PTR_ERR(scan->thread);
	}

	mutex_lock(&scan->picture->lock);
	segcom_scan_tell(scan, segcom_sequencer_start);
	segcom_scan_draw(scan, NULL);
	mutex_unlock(&scan->picture->lock);
	sched_set_fifo(scan->thread);
	wake_up_process(scan->thread);

	return 0;
}

static void segcom_thread_stop(struct segcom_scan *scan)
{
	kthread_stop(scan->thread);
	/* A thread that is stopped before it has begun never runs its function. */
	run_until_idle(scan, true);
	segcom_scan_stop_worker(scan);
}

const struct segcom_runner segcom_thread_runner = {
	.publish = segcom_scan_draw,
	.flush = segcom_thread_flush,
	.start = segcom_thread_start,
	.stop = segcom_thread_stop,
};
