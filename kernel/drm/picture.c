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

#include <drm/drm_color_mgmt.h>
#include <drm/drm_managed.h>

#include "segcom.h"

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

static void update_all(struct segcom_picture *picture)
{
	const struct segcom_rect all = { 0, 0, picture->panel->columns, picture->panel->rows };

	segcom_renderer_update(&picture->canvas->renderer, picture->shadow, &picture->tone, &all);
}

static void retone(struct segcom_picture *picture)
{
	segcom_tone_build(&picture->tone, picture->panel, &picture->params);
	update_all(picture);
}

static void draw(struct segcom_picture *picture, bool changed)
{
	struct segcom_canvas *canvas = picture->canvas;
	u32 back, number;

	lockdep_assert_held(&picture->lock);

	spin_lock(&picture->flip_lock);
	picture->ready = false;
	back = !picture->front;
	number = picture->sent + 1;
	spin_unlock(&picture->flip_lock);

	segcom_renderer_draw(&canvas->renderer, number - picture->drawn, &canvas->frames[back],
			     back);
	picture->drawn = number;

	spin_lock(&picture->flip_lock);
	picture->ready = true;
	picture->changed |= changed;
	spin_unlock(&picture->flip_lock);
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
	retone(picture);
	segcom_renderer_load(&picture->canvas->renderer);
	segcom_renderer_draw(&picture->canvas->renderer, 0,
			     &picture->canvas->frames[picture->front], picture->front);
	draw(picture, true);
	mutex_unlock(&picture->lock);

	segcom_canvas_free(canvas);
}

/* The caller holds the lock over all of a commit's damage. It shows once it is published. */
void segcom_picture_copy(struct segcom_picture *picture, const struct segcom_source *source,
			 const struct segcom_rect *damage)
{
	struct segcom_rect rect;

	lockdep_assert_held(&picture->lock);
	rect = segcom_pixels_convert(picture->panel, picture->shadow, source, damage);
	segcom_renderer_update(&picture->canvas->renderer, picture->shadow, &picture->tone, &rect);
}

void segcom_picture_clear(struct segcom_picture *picture)
{
	mutex_lock(&picture->lock);
	memset(picture->shadow, 0, picture->panel->columns * picture->panel->rows);
	update_all(picture);
	mutex_unlock(&picture->lock);
}

/* @lut has SEGCOM_TONE_SIZE entries, or is NULL for none. */
void segcom_picture_set_gamma(struct segcom_picture *picture, const struct drm_color_lut *lut)
{
	mutex_lock(&picture->lock);
	picture->params.has_gamma = lut;
	for (u32 i = 0; lut && i < SEGCOM_TONE_SIZE; i++) {
		picture->params.gamma[0][i] = lut[i].red;
		picture->params.gamma[1][i] = lut[i].green;
		picture->params.gamma[2][i] = lut[i].blue;
	}
	retone(picture);
	mutex_unlock(&picture->lock);
}

/* @flag is a member of @picture->params. */
void segcom_picture_set_flag(struct segcom_picture *picture, bool *flag, bool value)
{
	mutex_lock(&picture->lock);
	WRITE_ONCE(*flag, value);
	retone(picture);
	mutex_unlock(&picture->lock);
	segcom_picture_publish(picture);
}

/* Makes all that was changed the picture of the next frame. */
void segcom_picture_publish(struct segcom_picture *picture)
{
	mutex_lock(&picture->lock);
	draw(picture, segcom_renderer_load(&picture->canvas->renderer));
	mutex_unlock(&picture->lock);
}

/* Draws the next frame of the same picture. */
void segcom_picture_paint(struct segcom_picture *picture)
{
	mutex_lock(&picture->lock);
	draw(picture, false);
	mutex_unlock(&picture->lock);
}

/* The frame to send now; it is the caller's until the next call. */
struct segcom_frame *segcom_picture_take(struct segcom_picture *picture, bool *late, bool *changed)
{
	spin_lock(&picture->flip_lock);
	*late = !picture->ready;
	*changed = picture->ready && picture->changed;
	if (picture->ready) {
		picture->front = !picture->front;
		picture->ready = false;
		picture->changed = false;
	}
	picture->sent++;
	spin_unlock(&picture->flip_lock);

	return &picture->canvas->frames[picture->front];
}
