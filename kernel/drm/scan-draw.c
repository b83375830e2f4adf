// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Draws the next frame and offers it to the scan, for a commit or from the render
 * worker. A commit's event goes out when the first frame with its picture begins.
 */

#include <linux/sched.h>

#include <drm/drm_device.h>
#include <drm/drm_vblank.h>

#include "drm/scan-internal.h"
#include "drm/vblank.h"
#include "scan/draw.h"

static void draw_frame(struct segcom_scan *scan, struct segcom_draw *draw)
{
	struct segcom_buffers *buffers = scan->picture->buffers;
	struct segcom_transport *transport = scan->transport;
	struct segcom_control forecast;

	if (transport->late_ns)
		draw->unknowns.late_ns = READ_ONCE(*transport->late_ns);
	segcom_draw_frame(scan->picture->glass, buffers->renderer, scan->balance, buffers->frames,
			  buffers->ring_bytes, draw);

	/* Work that is left for the pause between two frames makes them differ in length. */
	if (transport->ops->prepare) {
		segcom_draw_forecast(&draw->offer, &forecast);
		transport->ops->prepare(transport, &buffers->frames[draw->offer.buffer], &forecast);
	}
}

void segcom_scan_draw(struct segcom_scan *scan, struct drm_crtc_state *state)
{
	struct segcom_sequencer *seq = &scan->sequencer;
	struct segcom_draw draw;
	bool draws;

	lockdep_assert_held(&scan->picture->lock);
	spin_lock_irq(&scan->lock);
	draws = segcom_sequencer_draw_begin(seq, scan->picture->dirty, segcom_scan_now(), &draw);
	spin_unlock_irq(&scan->lock);

	if (draws) {
		draw_frame(scan, &draw);
		scan->picture->dirty = false;
	}

	spin_lock_irq(&scan->lock);
	if (draws)
		segcom_sequencer_draw_end(seq, &draw);
	if (state && state->event && !scan->event && segcom_sequencer_picture_awaited(seq) &&
	    !drm_crtc_vblank_get(state->crtc))
		swap(scan->event, state->event);
	if (state)
		segcom_vblank_arm_event(state);
	spin_unlock_irq(&scan->lock);
}

void segcom_scan_send_event(struct segcom_scan *scan)
{
	struct drm_crtc *crtc = scan->crtc;

	lockdep_assert_held(&scan->lock);
	if (!scan->event || segcom_sequencer_picture_awaited(&scan->sequencer))
		return;

	spin_lock(&crtc->dev->event_lock);
	drm_crtc_send_vblank_event(crtc, scan->event);
	spin_unlock(&crtc->dev->event_lock);
	drm_crtc_vblank_put(crtc);
	scan->event = NULL;
}

static void segcom_scan_render(struct kthread_work *work)
{
	struct segcom_scan *scan = container_of(work, struct segcom_scan, render);

	mutex_lock(&scan->picture->lock);
	scan->runner->publish(scan, NULL);
	mutex_unlock(&scan->picture->lock);
}

int segcom_scan_start_worker(struct segcom_scan *scan)
{
	kthread_init_worker(&scan->render_worker);
	kthread_init_work(&scan->render, segcom_scan_render);
	scan->render_thread = kthread_run(kthread_worker_fn, &scan->render_worker,
					  "segcom-render/%s", dev_name(scan->transport->dev));
	if (IS_ERR(scan->render_thread))
		return PTR_ERR(scan->render_thread);
	sched_set_fifo_low(scan->render_thread);

	return 0;
}

void segcom_scan_stop_worker(struct segcom_scan *scan)
{
	kthread_queue_work(&scan->render_worker, &scan->render);
	kthread_flush_worker(&scan->render_worker);
	kthread_stop(scan->render_thread);
}
