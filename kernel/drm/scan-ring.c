// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Runs the sequencer for a transport that scans by itself.
 *
 * A picture is a ring of frames, one gray period long. There are two rings: a
 * commit draws into the one that is not shown. The render worker offers each frame
 * until the picture is steady, and from then on the transport needs nothing.
 * One that paints pairs has frames in place of those rings, and needs every offer.
 * Steps are carried out under the picture's lock.
 */

#include <drm/drm_vblank.h>

#include "drm/scan-internal.h"
#include "scan/draw.h"

static int do_step(struct segcom_scan *scan, const struct segcom_step *step)
{
	struct segcom_transport *transport = scan->transport;

	switch (step->action) {
	case SEGCOM_START_RING:
		return transport->ops->start(transport, &step->commands);
	case SEGCOM_COMMAND_RING:
		transport->ops->command(transport, &step->commands);
		return 0;
	case SEGCOM_STOP_RING:
		return transport->ops->stop(transport);
	case SEGCOM_WAIT_FRAME:
		segcom_frame_counter_wait(&scan->counter, &scan->counter.frames);
		return 0;
	case SEGCOM_SET_DISPOFF:
		segcom_scan_set_dispoff(scan, step->lit);
		return 0;
	default:
		return 0;
	}
}

/* Returns the first error. */
static int run_until_idle(struct segcom_scan *scan)
{
	struct segcom_step step;
	int ret = 0, first_error = 0;

	lockdep_assert_held(&scan->picture->lock);
	do {
		u64 now_ns;

		spin_lock_irq(&scan->lock);
		now_ns = segcom_scan_now();
		segcom_sequencer_done(&scan->sequencer, ret, now_ns);
		segcom_sequencer_next(&scan->sequencer, now_ns, &step);
		segcom_scan_send_event(scan);
		spin_unlock_irq(&scan->lock);
		ret = do_step(scan, &step);
		first_error = first_error ?: ret;
	} while (step.action != SEGCOM_IDLE);

	return first_error;
}

static bool ring_is_free(struct segcom_scan *scan)
{
	return !segcom_scan_ask(scan, segcom_sequencer_ring_awaited);
}

static void wait_for_ring(struct segcom_scan *scan)
{
	wait_event_timeout(scan->counter.wait, ring_is_free(scan),
			   segcom_frame_counter_timeout(&scan->counter));
}

static void segcom_ring_publish(struct segcom_scan *scan, struct drm_crtc_state *state)
{
	if (scan->picture->dirty)
		wait_for_ring(scan);
	run_until_idle(scan);
	segcom_scan_draw(scan, state);
	run_until_idle(scan);
}

/* A flip takes locks, so a pair is painted in place, whichever of the two is on the glass. */
static void paint_now(struct segcom_scan *scan)
{
	struct segcom_buffers *buffers = scan->picture->buffers;
	struct segcom_control control;

	segcom_draw_forecast(&scan->sequencer.shown, &control);
	for (u32 i = 0; i < SEGCOM_RENDER_BUFFERS; i++) {
		scan->picture->glass->draw(buffers->renderer, 0, &buffers->frames[i], i);
		scan->transport->ops->prepare(scan->transport, &buffers->frames[i], &control);
	}
}

void segcom_ring_show_now(struct segcom_scan *scan)
{
	struct segcom_buffers *buffers = scan->picture->buffers;
	u32 buffer = !scan->sequencer.shown.buffer;
	struct segcom_commands commands;

	if (scan->sequencer.paints_pairs) {
		paint_now(scan);
		return;
	}

	scan->picture->glass->draw_ring(buffers->renderer, buffers->frames[buffer].words, buffer);
	segcom_sequencer_last_commands(&scan->sequencer, buffer, &commands);
	scan->transport->ops->command(scan->transport, &commands);
}

/**
 * segcom_frame_begins() - tell the driver that one frame has ended and the next begun
 * @transport: a transport that scans by itself; this is for its interrupt handler or thread
 * @report: on the new frame
 */
void segcom_frame_begins(struct segcom_transport *transport, const struct segcom_report *report)
{
	struct segcom_scan *scan = READ_ONCE(transport->scan);
	unsigned long flags;
	bool between_pairs;

	if (!scan)
		return;

	drm_crtc_handle_vblank(scan->crtc);

	spin_lock_irqsave(&scan->lock, flags);
	if (segcom_sequencer_ring_frame(&scan->sequencer, report, segcom_scan_now()))
		kthread_queue_work(&scan->render_worker, &scan->render);
	segcom_scan_send_event(scan);
	between_pairs = segcom_sequencer_between_pairs(&scan->sequencer);
	spin_unlock_irqrestore(&scan->lock, flags);
	segcom_frame_counter_add(&scan->counter, between_pairs);
}
EXPORT_SYMBOL_GPL(segcom_frame_begins);

static int tell_and_run(struct segcom_scan *scan, void (*event)(struct segcom_sequencer *seq))
{
	int ret;

	mutex_lock(&scan->picture->lock);
	segcom_ring_publish(scan, NULL);
	if (scan->sequencer.paints_pairs) {
		wait_for_ring(scan);
		run_until_idle(scan);
	}
	segcom_scan_tell(scan, event);
	segcom_scan_draw(scan, NULL);
	ret = run_until_idle(scan);
	segcom_ring_publish(scan, NULL);
	mutex_unlock(&scan->picture->lock);

	return ret;
}

static int segcom_ring_flush(struct segcom_scan *scan)
{
	return tell_and_run(scan, segcom_sequencer_flush);
}

static int segcom_ring_start(struct segcom_scan *scan)
{
	int ret = segcom_scan_start_worker(scan);

	if (ret)
		return ret;
	ret = tell_and_run(scan, segcom_sequencer_start);
	if (ret)
		segcom_scan_stop_worker(scan);
	else
		WRITE_ONCE(scan->transport->scan, scan);

	return ret;
}

static void segcom_ring_stop(struct segcom_scan *scan)
{
	int ret = tell_and_run(scan, segcom_sequencer_stop);

	if (ret)
		segcom_fault_report(scan->faults, ret, "the scan did not stop in order");
	WRITE_ONCE(scan->transport->scan, NULL);
	segcom_scan_stop_worker(scan);
}

const struct segcom_runner segcom_ring_runner = {
	.publish = segcom_ring_publish,
	.flush = segcom_ring_flush,
	.start = segcom_ring_start,
	.stop = segcom_ring_stop,
};
