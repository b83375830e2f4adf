// SPDX-License-Identifier: GPL-2.0-or-later
/* Copies what a commit has changed into the shadow buffer, and from there into the renderer. */

#include <linux/vmalloc.h>

#include <drm/drm_device.h>
#include <drm/drm_managed.h>

#include "drm/picture.h"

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
	picture->shadow = vzalloc(segcom_shadow_size(&panel->glass));
	if (!picture->shadow)
		return -ENOMEM;
	segcom_shadow_init(picture->shadow, &panel->glass);

	return drmm_add_action_or_reset(drm, segcom_picture_release, picture->shadow) ?:
	       devm_add_action(drm->dev, segcom_picture_drop_buffers, picture);
}

static void update(struct segcom_picture *picture)
{
	lockdep_assert_held(&picture->lock);
	if (picture->buffers &&
	    picture->glass->update(picture->buffers->renderer, picture->shadow, &picture->tone))
		picture->dirty = true;
}

void segcom_picture_apply_params(struct segcom_picture *picture)
{
	picture->glass->build_tone(&picture->tone, picture->panel, &picture->params);
	segcom_shadow_touch(picture->shadow);
	update(picture);
}

void segcom_picture_copy(struct segcom_picture *picture, const struct segcom_source *source,
			 const struct segcom_rect *damage)
{
	segcom_shadow_copy(picture->shadow, source, damage);
	update(picture);
}

void segcom_picture_clear(struct segcom_picture *picture)
{
	segcom_shadow_clear(picture->shadow);
	update(picture);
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
