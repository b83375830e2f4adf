// SPDX-License-Identifier: GPL-2.0-or-later
/* The picture, from a commit's damage into the renderer. */

#include <linux/slab.h>
#include <linux/vmalloc.h>

#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "segcom.h"

/* Converted between two chances to reschedule; some tens of microseconds on a board. */
#define BAND_PIXELS	512

static void segcom_canvas_free(struct segcom_device *sdev, struct segcom_canvas *canvas)
{
	if (!canvas)
		return;
	sdev->scanner->free(sdev, canvas);
	vfree(canvas->memory);
	kfree(canvas);
}

struct segcom_canvas *segcom_canvas_new(struct segcom_device *sdev, const struct segcom_plan *plan,
					u32 levels)
{
	struct segcom_canvas *canvas = kzalloc(sizeof(*canvas), GFP_KERNEL);

	if (!canvas)
		return NULL;

	canvas->plan = *plan;
	canvas->memory = vzalloc(segcom_renderer_size(&sdev->panel, &plan->raster, levels));
	if (canvas->memory && !sdev->scanner->alloc(sdev, canvas, levels))
		return canvas;
	segcom_canvas_free(sdev, canvas);

	return NULL;
}

/* The frames may be DMA memory, which cannot outlast the device. */
static void segcom_picture_drop_canvas(void *data)
{
	segcom_picture_set_canvas(data, NULL, 0);
}

static void segcom_picture_release(struct drm_device *drm, void *shadow)
{
	vfree(shadow);
}

int segcom_picture_init(struct segcom_device *sdev)
{
	struct segcom_picture *picture = &sdev->picture;

	mutex_init(&picture->lock);
	picture->shadow = vzalloc(array_size(sdev->panel.columns, sdev->panel.rows));
	if (!picture->shadow)
		return -ENOMEM;

	return drmm_add_action_or_reset(&sdev->drm, segcom_picture_release, picture->shadow) ?:
	       devm_add_action(sdev->drm.dev, segcom_picture_drop_canvas, sdev);
}

static void update(struct segcom_picture *picture, const struct segcom_rect *rect)
{
	if (picture->canvas && segcom_renderer_update(&picture->canvas->renderer, picture->shadow,
						      &picture->tone, rect))
		picture->dirty = true;
	/* On one core without preemption, the scan thread may be waiting with the panel dark. */
	cond_resched();
}

static u32 band_rows(const struct segcom_rect *rect)
{
	return DIV_ROUND_UP(BAND_PIXELS, rect->x2 - rect->x1);
}

static void update_all(struct segcom_device *sdev)
{
	struct segcom_rect band = { .x2 = sdev->panel.columns };

	lockdep_assert_held(&sdev->picture.lock);
	for (; band.y1 < sdev->panel.rows; band.y1 = band.y2) {
		band.y2 = min(band.y1 + band_rows(&band), sdev->panel.rows);
		update(&sdev->picture, &band);
	}
}

/* Takes up a change to &segcom_picture.params. */
void segcom_picture_retone(struct segcom_device *sdev)
{
	segcom_tone_build(&sdev->picture.tone, &sdev->panel, &sdev->picture.params);
	update_all(sdev);
}

void segcom_picture_copy(struct segcom_device *sdev, const struct segcom_source *source,
			 const struct segcom_rect *damage)
{
	struct segcom_rect band = *damage, rect;

	lockdep_assert_held(&sdev->picture.lock);
	for (; band.y1 < damage->y2; band.y1 = band.y2) {
		band.y2 = min(band.y1 + band_rows(&band), damage->y2);
		rect = segcom_pixels_convert(&sdev->panel, sdev->picture.shadow, source, &band);
		update(&sdev->picture, &rect);
	}
}

void segcom_picture_clear(struct segcom_device *sdev)
{
	memset(sdev->picture.shadow, 0, sdev->panel.columns * sdev->panel.rows);
	update_all(sdev);
}

/* Sends the commit's event with the next vblank or a @later one, or at once if none will come. */
void segcom_picture_arm_event(struct drm_crtc_state *state, u32 later)
{
	struct drm_crtc *crtc = state->crtc;

	spin_lock_irq(&crtc->dev->event_lock);
	if (state->event && state->active && !drm_crtc_vblank_get(crtc)) {
		drm_crtc_arm_vblank_event(crtc, state->event);
		state->event->sequence += later;
	} else if (state->event) {
		drm_crtc_send_vblank_event(crtc, state->event);
	}
	state->event = NULL;
	spin_unlock_irq(&crtc->dev->event_lock);
}

/**
 * segcom_picture_publish() - make all that was changed the next frame
 * @sdev: the panel
 * @state: a commit whose event is to go out as that frame starts, or NULL
 */
void segcom_picture_publish(struct segcom_device *sdev, struct drm_crtc_state *state)
{
	lockdep_assert_held(&sdev->picture.lock);
	if (sdev->picture.canvas)
		sdev->scanner->publish(sdev, state);
	else if (state)
		segcom_picture_arm_event(state, 0);
	sdev->picture.dirty = false;
}

/* For TFT glass; takes the lock itself. */
void segcom_picture_blank(struct segcom_device *sdev, bool blank)
{
	mutex_lock(&sdev->picture.lock);
	if (sdev->panel.tft && sdev->picture.params.blank != blank) {
		sdev->picture.params.blank = blank;
		segcom_picture_retone(sdev);
		segcom_picture_publish(sdev, NULL);
	}
	mutex_unlock(&sdev->picture.lock);
}

/* Takes over @canvas, in the form of the plan that the transport has adopted, or NULL. */
void segcom_picture_set_canvas(struct segcom_device *sdev, struct segcom_canvas *canvas,
			       u32 levels)
{
	struct segcom_transport *transport = sdev->transport;
	struct segcom_picture *picture = &sdev->picture;

	if (canvas) {
		if (transport->ops->template)
			transport->ops->template(transport, canvas->frames[0].words);
		segcom_renderer_init(&canvas->renderer, canvas->memory, &sdev->panel,
				     &canvas->plan.raster, levels, canvas->frames[0].words);
	}

	mutex_lock(&picture->lock);
	swap(picture->canvas, canvas);
	if (picture->canvas) {
		WRITE_ONCE(picture->params.levels, levels);
		segcom_picture_retone(sdev);
		picture->dirty = true;
		segcom_picture_publish(sdev, NULL);
	}
	mutex_unlock(&picture->lock);

	segcom_canvas_free(sdev, canvas);
}
