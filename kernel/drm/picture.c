// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Two frame buffers between the commits and the scan thread.
 *
 * Whoever draws takes the back buffer away first and gives it back whole, so a
 * frame never mixes two pictures. If a frame ends meanwhile, the scan thread
 * does not wait: it sends the front buffer again.
 */

#include <linux/slab.h>
#include <linux/vmalloc.h>

#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "segcom.h"

/* Converted between two chances to reschedule; some tens of microseconds on a board. */
#define BAND_PIXELS	512

static void segcom_canvas_free(struct segcom_canvas *canvas)
{
	if (!canvas)
		return;
	for (u32 i = 0; i < SEGCOM_RENDER_BUFFERS; i++)
		kvfree(canvas->frames[i].words);
	kvfree(canvas->memory);
	kfree(canvas);
}

struct segcom_canvas *segcom_canvas_new(const struct segcom_plan *plan,
					const struct segcom_panel *panel, u32 levels)
{
	struct segcom_canvas *canvas = kzalloc(sizeof(*canvas), GFP_KERNEL);
	bool whole;

	if (!canvas)
		return NULL;

	canvas->plan = *plan;
	canvas->memory = vzalloc(segcom_renderer_size(panel, &plan->raster, levels));
	whole = canvas->memory;
	for (u32 i = 0; i < SEGCOM_RENDER_BUFFERS; i++) {
		/* Contiguous if possible, which makes a frame one DMA segment. */
		canvas->frames[i].words = kvzalloc(segcom_frame_size(&plan->raster), GFP_KERNEL);
		whole = whole && canvas->frames[i].words;
	}
	if (whole)
		return canvas;

	segcom_canvas_free(canvas);

	return NULL;
}

static void segcom_picture_release(struct drm_device *drm, void *data)
{
	struct segcom_picture *picture = data;

	segcom_canvas_free(picture->canvas);
	vfree(picture->shadow);
}

int segcom_picture_init(struct segcom_device *sdev)
{
	struct segcom_picture *picture = &sdev->picture;
	const struct segcom_panel *panel = &sdev->panel;

	picture->panel = panel;
	mutex_init(&picture->lock);
	spin_lock_init(&picture->flip_lock);
	picture->shadow = vzalloc(array_size(panel->columns, panel->rows));
	if (!picture->shadow)
		return -ENOMEM;

	return drmm_add_action_or_reset(&sdev->drm, segcom_picture_release, picture);
}

static void update(struct segcom_picture *picture, const struct segcom_rect *rect)
{
	struct segcom_renderer *renderer = &picture->canvas->renderer;

	picture->dirty |= segcom_renderer_update(renderer, picture->shadow, &picture->tone, rect);
	/* On one core without preemption, the scan thread may be waiting with the panel dark. */
	cond_resched();
}

static u32 band_rows(const struct segcom_rect *rect)
{
	return DIV_ROUND_UP(BAND_PIXELS, rect->x2 - rect->x1);
}

static void update_all(struct segcom_picture *picture)
{
	struct segcom_rect band = { .x2 = picture->panel->columns };

	for (; band.y1 < picture->panel->rows; band.y1 = band.y2) {
		band.y2 = min(band.y1 + band_rows(&band), picture->panel->rows);
		update(picture, &band);
	}
}

/* Takes up a change to @picture->params. */
void segcom_picture_retone(struct segcom_picture *picture)
{
	lockdep_assert_held(&picture->lock);
	segcom_tone_build(&picture->tone, picture->panel, &picture->params);
	update_all(picture);
}

void segcom_picture_copy(struct segcom_picture *picture, const struct segcom_source *source,
			 const struct segcom_rect *damage)
{
	struct segcom_rect band = *damage, rect;

	lockdep_assert_held(&picture->lock);
	for (; band.y1 < damage->y2; band.y1 = band.y2) {
		band.y2 = min(band.y1 + band_rows(&band), damage->y2);
		rect = segcom_pixels_convert(picture->panel, picture->shadow, source, &band);
		update(picture, &rect);
	}
}

void segcom_picture_clear(struct segcom_picture *picture)
{
	lockdep_assert_held(&picture->lock);
	memset(picture->shadow, 0, picture->panel->columns * picture->panel->rows);
	update_all(picture);
}

/* Leaves the back buffer taken away. */
static void draw(struct segcom_picture *picture)
{
	struct segcom_canvas *canvas = picture->canvas;
	u32 back, number;

	spin_lock(&picture->flip_lock);
	picture->ready = false;
	back = !picture->front;
	number = picture->sent + 1;
	spin_unlock(&picture->flip_lock);

	segcom_renderer_draw(&canvas->renderer, number - picture->drawn, &canvas->frames[back],
			     back);
	picture->drawn = number;
}

/**
 * segcom_picture_publish() - make all that was changed the next frame
 * @picture: the picture, locked
 * @state: a commit whose event is to go out as that frame starts, or NULL
 */
void segcom_picture_publish(struct segcom_picture *picture, struct drm_crtc_state *state)
{
	lockdep_assert_held(&picture->lock);
	draw(picture);

	spin_lock(&picture->flip_lock);
	picture->ready = true;
	picture->changed |= picture->dirty;
	if (state)
		segcom_picture_arm_event(state);
	spin_unlock(&picture->flip_lock);
	picture->dirty = false;
}

/* Has the commit's event sent with the next vblank, or at once if none will come. */
void segcom_picture_arm_event(struct drm_crtc_state *state)
{
	struct drm_crtc *crtc = state->crtc;

	spin_lock_irq(&crtc->dev->event_lock);
	if (state->event && state->active && !drm_crtc_vblank_get(crtc))
		drm_crtc_arm_vblank_event(crtc, state->event);
	else if (state->event)
		drm_crtc_send_vblank_event(crtc, state->event);
	state->event = NULL;
	spin_unlock_irq(&crtc->dev->event_lock);
}

/* Draws the next frame of the same picture, unless a commit just has. */
void segcom_picture_paint(struct segcom_picture *picture)
{
	mutex_lock(&picture->lock);
	if (picture->drawn != READ_ONCE(picture->sent) + 1)
		segcom_picture_publish(picture, NULL);
	mutex_unlock(&picture->lock);
}

/* Takes over @canvas, in the form of the plan that @transport has adopted. */
void segcom_picture_set_canvas(struct segcom_picture *picture, struct segcom_canvas *canvas,
			       u32 levels, struct segcom_transport *transport)
{
	if (transport->ops->template)
		transport->ops->template(transport, canvas->frames[0].words);
	segcom_renderer_init(&canvas->renderer, canvas->memory, picture->panel,
			     &canvas->plan.raster, levels, canvas->frames[0].words);

	mutex_lock(&picture->lock);
	swap(picture->canvas, canvas);
	picture->params.levels = levels;
	segcom_picture_retone(picture);
	segcom_renderer_draw(&picture->canvas->renderer, 0,
			     &picture->canvas->frames[picture->front], picture->front);
	segcom_picture_publish(picture, NULL);
	mutex_unlock(&picture->lock);

	segcom_canvas_free(canvas);
}

/**
 * segcom_picture_take() - cross a frame boundary
 * @picture: the picture
 * @crtc: gets a vblank if a frame has just ended; else NULL
 * @late: set if the next frame was not ready
 * @changed: set if it shows a new picture
 *
 * Return: the frame to send, which is the caller's until the next call.
 */
struct segcom_frame *segcom_picture_take(struct segcom_picture *picture, struct drm_crtc *crtc,
					 bool *late, bool *changed)
{
	spin_lock(&picture->flip_lock);
	/* Under the lock, so that a picture and its event cross the same boundary. */
	if (crtc)
		drm_crtc_handle_vblank(crtc);
	*late = !picture->ready;
	*changed = picture->ready && picture->changed;
	if (picture->ready) {
		picture->front = !picture->front;
		picture->ready = false;
		picture->changed = false;
	}
	WRITE_ONCE(picture->sent, picture->sent + 1);
	spin_unlock(&picture->flip_lock);

	return &picture->canvas->frames[picture->front];
}
