// SPDX-License-Identifier: GPL-2.0-or-later
/* Copies what a commit has changed into the shadow buffer, and from there into the renderer. */

#include <linux/vmalloc.h>

#include <drm/drm_device.h>
#include <drm/drm_managed.h>

#include "drm/picture.h"

/* Converted between two chances to reschedule; some tens of microseconds on a board. */
#define BAND_PIXELS	512

/* The frames may be DMA memory, which cannot outlast the device. */
static void segcom_picture_drop_buffers(void *data)
{
	struct segcom_picture *picture = data;

	mutex_lock(&picture->lock);
	segcom_buffers_free(picture->buffers);
	picture->buffers = NULL;
	mutex_unlock(&picture->lock);
}

static void segcom_picture_release(struct drm_device *drm, void *shadow)
{
	vfree(shadow);
}

int segcom_picture_init(struct segcom_picture *picture, struct drm_device *drm,
			const struct segcom_panel *panel)
{
	mutex_init(&picture->lock);
	picture->panel = panel;
	picture->glass = segcom_glass_ops(&panel->glass);
	picture->shadow = vzalloc(array_size(panel->glass.columns, panel->glass.rows));
	if (!picture->shadow)
		return -ENOMEM;

	return drmm_add_action_or_reset(drm, segcom_picture_release, picture->shadow) ?:
	       devm_add_action(drm->dev, segcom_picture_drop_buffers, picture);
}

static void update(struct segcom_picture *picture, const struct segcom_rect *rect)
{
	if (picture->buffers && picture->glass->update(picture->buffers->renderer, picture->shadow,
						       &picture->tone, rect))
		picture->dirty = true;
	/* On one core without preemption, the scan thread may be waiting with the panel dark. */
	cond_resched();
}

static u32 band_rows(const struct segcom_rect *rect)
{
	return DIV_ROUND_UP(BAND_PIXELS, rect->x2 - rect->x1);
}

static void update_all(struct segcom_picture *picture)
{
	const struct segcom_glass *glass = &picture->panel->glass;
	struct segcom_rect band = { .x2 = glass->columns };

	lockdep_assert_held(&picture->lock);
	for (; band.y1 < glass->rows; band.y1 = band.y2) {
		band.y2 = min(band.y1 + band_rows(&band), glass->rows);
		update(picture, &band);
	}
}

void segcom_picture_apply_params(struct segcom_picture *picture)
{
	picture->glass->build_tone(&picture->tone, picture->panel, &picture->params);
	update_all(picture);
}

void segcom_picture_copy(struct segcom_picture *picture, const struct segcom_source *source,
			 const struct segcom_rect *damage)
{
	struct segcom_rect band = *damage, rect;

	lockdep_assert_held(&picture->lock);
	for (; band.y1 < damage->y2; band.y1 = band.y2) {
		band.y2 = min(band.y1 + band_rows(&band), damage->y2);
		rect = segcom_pixels_convert(&picture->panel->glass, picture->shadow, source,
					     &band);
		update(picture, &rect);
	}
}

void segcom_picture_clear(struct segcom_picture *picture)
{
	memset(picture->shadow, 0, picture->panel->glass.columns * picture->panel->glass.rows);
	update_all(picture);
}

void segcom_picture_set_buffers(struct segcom_picture *picture, struct segcom_buffers *buffers)
{
	picture->glass->renderer_init(buffers->renderer, picture->panel, &buffers->plan.raster,
				      buffers->levels, buffers->frames[0].words);
	segcom_buffers_free(picture->buffers);
	picture->buffers = buffers;
	picture->params.levels = buffers->levels;
	picture->params.lines = segcom_plan_duty(&buffers->plan);
	segcom_picture_apply_params(picture);
	picture->dirty = true;
}
