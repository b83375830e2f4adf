// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Scanning by a transport that runs by itself. A picture is a ring of frames,
 * one gray period long, and costs nothing more once it is drawn. There are two:
 * a commit draws into the one that is not shown and orders the swap.
 */

#include <linux/dma-mapping.h>
#include <linux/gpio/consumer.h>

#include <drm/drm_vblank.h>

#include "segcom.h"

static int segcom_ring_alloc(struct segcom_device *sdev, struct segcom_canvas *canvas, u32 levels)
{
	canvas->ring_bytes = segcom_ring_size(&canvas->plan.raster, levels);
	for (u32 i = 0; i < SEGCOM_RENDER_BUFFERS; i++) {
		canvas->frames[i].words = dma_alloc_coherent(sdev->drm.dev, canvas->ring_bytes,
							     &canvas->ring[i],
							     GFP_KERNEL | __GFP_NOWARN);
		if (!canvas->frames[i].words)
			return -ENOMEM;
	}

	return 0;
}

static void segcom_ring_free(struct segcom_device *sdev, struct segcom_canvas *canvas)
{
	for (u32 i = 0; i < SEGCOM_RENDER_BUFFERS; i++)
		if (canvas->frames[i].words)
			dma_free_coherent(sdev->drm.dev, canvas->ring_bytes,
					  canvas->frames[i].words, canvas->ring[i]);
}

static void fill_orders(struct segcom_device *sdev)
{
	struct segcom_orders *orders = &sdev->ring.orders;
	const struct segcom_canvas *canvas = sdev->picture.canvas;

	orders->ring = canvas->ring[sdev->ring.newest];
	orders->ring_bytes = canvas->ring_bytes;
	orders->lit = segcom_lit(sdev);
	orders->fr = sdev->scanout.fr;
	segcom_scanout_follow(&sdev->scanout, &orders->fr);
	orders->flush_frames = 0;
}

static void draw(struct segcom_device *sdev)
{
	struct segcom_canvas *canvas = sdev->picture.canvas;
	struct segcom_ring *ring = &sdev->ring;

	ring->newest = !ring->newest;
	segcom_renderer_draw_ring(&canvas->renderer, canvas->frames[ring->newest].words,
				  ring->newest);
}

/* For a panic, when there is nobody left to wait for or to lock out. */
void segcom_ring_show_now(struct segcom_device *sdev)
{
	draw(sdev);
	fill_orders(sdev);
	sdev->guard.transport->ops->order(sdev->guard.transport, &sdev->ring.orders);
}

static void segcom_ring_publish(struct segcom_device *sdev, struct drm_crtc_state *state)
{
	struct segcom_ring *ring = &sdev->ring;
	bool swap = sdev->picture.dirty && ring->running;

	if (sdev->picture.dirty) {
		wait_event_timeout(sdev->scanout.wait, !READ_ONCE(ring->awaited),
				   segcom_scanout_timeout(sdev));
		draw(sdev);
	}

	/* The interrupt must not come between the order and the event that waits for it. */
	spin_lock_irq(&ring->lock);
	if (swap) {
		ring->orders.picture++;
		fill_orders(sdev);
		ring->awaited = true;
		sdev->transport->ops->order(sdev->transport, &ring->orders);
	}
	if (ring->awaited && state && state->event && !drm_crtc_vblank_get(state->crtc)) {
		ring->event = state->event;
		state->event = NULL;
	}
	spin_unlock_irq(&ring->lock);

	if (state)
		segcom_picture_arm_event(state, 0);
}

static void end_wait(struct segcom_device *sdev)
{
	struct segcom_ring *ring = &sdev->ring;

	lockdep_assert_held(&ring->lock);
	WRITE_ONCE(ring->awaited, false);
	if (!ring->event)
		return;

	spin_lock(&sdev->drm.event_lock);
	drm_crtc_send_vblank_event(&sdev->crtc, ring->event);
	spin_unlock(&sdev->drm.event_lock);
	drm_crtc_vblank_put(&sdev->crtc);
	ring->event = NULL;
}

/**
 * segcom_frame_begins() - tell the core that one frame has ended and the next begun
 * @transport: a transport that runs by itself; this is for its interrupt handler
 * @number: of the new frame, counted from 1 in each run
 * @showing: the ring that it comes from
 */
void segcom_frame_begins(struct segcom_transport *transport, u32 number, u32 showing)
{
	struct segcom_device *sdev = dev_get_drvdata(transport->dev);
	struct segcom_ring *ring;
	unsigned long flags;

	if (!sdev || !READ_ONCE(sdev->ring.running))
		return;
	ring = &sdev->ring;

	drm_crtc_handle_vblank(&sdev->crtc);

	spin_lock_irqsave(&ring->lock, flags);
	if (showing == ring->orders.ring)
		end_wait(sdev);
	/* Unrest ends by itself, with no knob or commit to give the order. */
	if (ring->orders.fr.twice) {
		segcom_scanout_follow(&sdev->scanout, &ring->orders.fr);
		if (!ring->orders.fr.twice)
			transport->ops->order(transport, &ring->orders);
	}
	spin_unlock_irqrestore(&ring->lock, flags);
	segcom_scanout_count(&sdev->scanout, number % 2);
}
EXPORT_SYMBOL_GPL(segcom_frame_begins);

static int segcom_ring_flush(struct segcom_device *sdev)
{
	struct segcom_transport *transport = sdev->transport;
	struct segcom_orders orders;

	mutex_lock(&sdev->picture.lock);
	fill_orders(sdev);
	orders = sdev->ring.orders;
	mutex_unlock(&sdev->picture.lock);
	orders.lit = false;
	orders.flush_frames = segcom_flush_frames(&sdev->panel);

	return transport->ops->start(transport, &orders) ?: transport->ops->stop(transport);
}

static int segcom_ring_start(struct segcom_device *sdev)
{
	struct segcom_ring *ring = &sdev->ring;
	int ret;

	mutex_lock(&sdev->picture.lock);
	fill_orders(sdev);
	ret = sdev->transport->ops->start(sdev->transport, &ring->orders);
	WRITE_ONCE(ring->running, !ret);
	if (!ret)
		gpiod_set_value_cansleep(sdev->dispoff, !ring->orders.lit);
	mutex_unlock(&sdev->picture.lock);

	return ret;
}

static void segcom_ring_stop(struct segcom_device *sdev)
{
	struct segcom_ring *ring = &sdev->ring;

	if (sdev->dispoff)
		segcom_scanout_await_pair(sdev);
	mutex_lock(&sdev->picture.lock);
	/* A parked core leaves DC on glass that only this pin can blank, so it goes first. */
	gpiod_set_value_cansleep(sdev->dispoff, 1);
	if (sdev->transport->ops->stop(sdev->transport))
		segcom_guard_report(sdev, -ETIMEDOUT, "the scan does not stop in order");
	clear_bit(SEGCOM_WATCHING, &sdev->guard.flags);
	WRITE_ONCE(ring->running, false);

	spin_lock_irq(&ring->lock);
	end_wait(sdev);
	spin_unlock_irq(&ring->lock);
	mutex_unlock(&sdev->picture.lock);
}

static void segcom_ring_retune(struct segcom_device *sdev)
{
	struct segcom_ring *ring = &sdev->ring;

	mutex_lock(&sdev->picture.lock);
	if (ring->running) {
		spin_lock_irq(&ring->lock);
		fill_orders(sdev);
		sdev->transport->ops->order(sdev->transport, &ring->orders);
		spin_unlock_irq(&ring->lock);

		segcom_scanout_await_pair(sdev);
		gpiod_set_value_cansleep(sdev->dispoff, !ring->orders.lit);
	}
	mutex_unlock(&sdev->picture.lock);
}

static void segcom_ring_init(struct segcom_device *sdev)
{
	spin_lock_init(&sdev->ring.lock);
}

const struct segcom_scanner segcom_ring_scanner = {
	.init = segcom_ring_init,
	.alloc = segcom_ring_alloc,
	.free = segcom_ring_free,
	.publish = segcom_ring_publish,
	.flush = segcom_ring_flush,
	.start = segcom_ring_start,
	.stop = segcom_ring_stop,
	.retune = segcom_ring_retune,
};
