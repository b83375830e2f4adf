// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Runs the sequencer for a transport that scans by itself.
 *
 * A picture is a ring of frames, one gray period long, and costs nothing more once
 * it is drawn. There are two rings: a commit draws into the one that is not shown,
 * and commands the swap. Steps are carried out under the picture's lock.
 */

#include <linux/gpio/consumer.h>

#include <drm/drm_device.h>
#include <drm/drm_vblank.h>

#include "drm/scan-internal.h"
#include "drm/vblank.h"

static void draw_ring(struct segcom_picture *picture, const struct segcom_draw *draw)
{
	picture->glass->draw_ring(picture->buffers->renderer,
				  picture->buffers->frames[draw->buffer].words, draw->buffer);
	picture->dirty = false;
}

static void send_event_if_shown(struct segcom_scan *scan)
{
	struct drm_crtc *crtc = scan->crtc;

	lockdep_assert_held(&scan->lock);
	if (!scan->event || segcom_sequencer_ring_awaited(&scan->sequencer))
		return;

	spin_lock(&crtc->dev->event_lock);
	drm_crtc_send_vblank_event(crtc, scan->event);
	spin_unlock(&crtc->dev->event_lock);
	drm_crtc_vblank_put(crtc);
	scan->event = NULL;
}

/* Commands are given under the lock, so that older ones never overtake the interrupt's. */
static void next_step(struct segcom_scan *scan, int error, struct segcom_step *step)
{
	lockdep_assert_held(&scan->lock);
	segcom_sequencer_done(&scan->sequencer, error);
	segcom_sequencer_next(&scan->sequencer, segcom_scan_now(), step);
	if (step->action == SEGCOM_COMMAND_RING)
		scan->transport->ops->command(scan->transport, &step->commands);
	send_event_if_shown(scan);
}

static int do_step(struct segcom_scan *scan, const struct segcom_step *step)
{
	struct segcom_transport *transport = scan->transport;

	switch (step->action) {
	case SEGCOM_START_RING:
		return transport->ops->start(transport, &step->commands);
	case SEGCOM_STOP_RING:
		return transport->ops->stop(transport);
	case SEGCOM_WAIT_PAIR:
		segcom_scan_wait_pair(scan);
		return 0;
	case SEGCOM_SET_DISPOFF:
		gpiod_set_value_cansleep(scan->dispoff, !step->lit);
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
		spin_lock_irq(&scan->lock);
		next_step(scan, ret, &step);
		spin_unlock_irq(&scan->lock);
		ret = do_step(scan, &step);
		first_error = first_error ?: ret;
	} while (step.action != SEGCOM_IDLE);

	return first_error;
}

static void segcom_ring_publish(struct segcom_scan *scan, struct drm_crtc_state *state)
{
	struct segcom_sequencer *seq = &scan->sequencer;
	bool draws = scan->picture->dirty;
	struct segcom_step step;
	struct segcom_draw draw;

	lockdep_assert_held(&scan->picture->lock);
	if (draws) {
		wait_event_timeout(scan->counter.wait, !segcom_sequencer_ring_awaited(seq),
				   segcom_frame_counter_timeout(&scan->counter));
		spin_lock_irq(&scan->lock);
		segcom_sequencer_draw_begin(seq, true, &draw);
		spin_unlock_irq(&scan->lock);
		draw_ring(scan->picture, &draw);
	}

	/* The interrupt must not come between the command and the event that waits for it. */
	spin_lock_irq(&scan->lock);
	if (draws) {
		segcom_sequencer_draw_end(seq, &draw);
		next_step(scan, 0, &step);
	}
	if (segcom_sequencer_ring_awaited(seq) && state && state->event &&
	    !drm_crtc_vblank_get(state->crtc)) {
		scan->event = state->event;
		state->event = NULL;
	}
	spin_unlock_irq(&scan->lock);

	if (state)
		segcom_vblank_arm_event(state, 0);
}

void segcom_ring_show_now(struct segcom_scan *scan)
{
	struct segcom_sequencer *seq = &scan->sequencer;
	struct segcom_draw draw;

	segcom_sequencer_draw_begin(seq, true, &draw);
	draw_ring(scan->picture, &draw);
	segcom_sequencer_draw_end(seq, &draw);
	scan->transport->ops->command(scan->transport,
				      segcom_sequencer_commands(seq, segcom_scan_now()));
}

/**
 * segcom_frame_begins() - tell the driver that one frame has ended and the next begun
 * @transport: a transport that scans by itself; this is for its interrupt handler
 * @number: of the new frame, counted from 1 in each run
 * @showing: the bus address of the ring that it comes from
 */
void segcom_frame_begins(struct segcom_transport *transport, u32 number, u32 showing)
{
	struct segcom_scan *scan = READ_ONCE(transport->scan);
	u64 now_ns = segcom_scan_now();
	struct segcom_sequencer *seq;
	unsigned long flags;

	if (!scan)
		return;
	seq = &scan->sequencer;

	drm_crtc_handle_vblank(scan->crtc);

	spin_lock_irqsave(&scan->lock, flags);
	if (segcom_sequencer_ring_frame(seq, showing, now_ns))
		transport->ops->command(transport, segcom_sequencer_commands(seq, now_ns));
	send_event_if_shown(scan);
	spin_unlock_irqrestore(&scan->lock, flags);
	segcom_frame_counter_add(&scan->counter, number % 2);
}
EXPORT_SYMBOL_GPL(segcom_frame_begins);

static int tell_and_run(struct segcom_scan *scan, void (*event)(struct segcom_sequencer *seq))
{
	int ret;

	mutex_lock(&scan->picture->lock);
	segcom_scan_tell(scan, event);
	ret = run_until_idle(scan);
	mutex_unlock(&scan->picture->lock);

	return ret;
}

static int segcom_ring_flush(struct segcom_scan *scan)
{
	return tell_and_run(scan, segcom_sequencer_flush);
}

static int segcom_ring_start(struct segcom_scan *scan)
{
	int ret = tell_and_run(scan, segcom_sequencer_start);

	if (!ret)
		WRITE_ONCE(scan->transport->scan, scan);

	return ret;
}

static void segcom_ring_stop(struct segcom_scan *scan)
{
	if (tell_and_run(scan, segcom_sequencer_stop))
		segcom_fault_report(scan->faults, -ETIMEDOUT, "timed out stopping the scan");
	WRITE_ONCE(scan->transport->scan, NULL);
}

static void segcom_ring_settings_changed(struct segcom_scan *scan)
{
	run_until_idle(scan);
}

const struct segcom_runner segcom_ring_runner = {
	.publish = segcom_ring_publish,
	.flush = segcom_ring_flush,
	.start = segcom_ring_start,
	.stop = segcom_ring_stop,
	.settings_changed = segcom_ring_settings_changed,
};
