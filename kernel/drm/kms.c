// SPDX-License-Identifier: GPL-2.0-or-later
/* The KMS objects that clients see: one plane, CRTC, encoder and connector. */

#include <linux/dma-direction.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_print.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "drm/console.h"
#include "drm/device.h"
#include "drm/vblank.h"

/* Clients may pan within a larger buffer, and X shares one among its outputs. */
#define MAX_BUFFER_SIZE		SEGCOM_MAX_COLUMNS

static const u32 segcom_formats[] = {
	[SEGCOM_XRGB8888] = DRM_FORMAT_XRGB8888,
	[SEGCOM_RGB565] = DRM_FORMAT_RGB565,
	[SEGCOM_R8] = DRM_FORMAT_R8,
	[SEGCOM_R1] = DRM_FORMAT_R1,
};

static const u64 segcom_modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };

static int segcom_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);

	/* A plane may stay on a CRTC that has no mode: enabling that copies all of it again. */
	return drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, false, true);
}

static void copy_damage(struct segcom_device *sdev, struct drm_plane_state *old,
			struct drm_plane_state *new)
{
	struct segcom_source source = {
		.bytes = to_drm_shadow_plane_state(new)->data[0].vaddr,
		.pitch = new->fb->pitches[0],
		.x = new->src.x1 >> 16,
		.y = new->src.y1 >> 16,
	};
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect clip;

	while (segcom_formats[source.format] != new->fb->format->format)
		source.format++;

	/* While the plane was off the picture was cleared, which the client's damage leaves out. */
	if (!old->visible) {
		segcom_picture_copy(&sdev->picture, &source, &(struct segcom_rect){
			new->dst.x1, new->dst.y1, new->dst.x2, new->dst.y2 });
		return;
	}

	drm_atomic_helper_damage_iter_init(&iter, old, new);
	drm_atomic_for_each_plane_damage(&iter, &clip) {
		/* A source that starts between pixels has its damage rounded past the screen. */
		drm_rect_translate(&clip, -source.x, -source.y);
		if (drm_rect_intersect(&clip, &new->dst))
			segcom_picture_copy(&sdev->picture, &source, &(struct segcom_rect){
				clip.x1, clip.y1, clip.x2, clip.y2 });
	}
}

static void segcom_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct segcom_device *sdev = to_segcom(plane->dev);
	int idx;

	if (!new->visible) {
		segcom_picture_clear(&sdev->picture);
		return;
	}
	if (!drm_dev_enter(plane->dev, &idx))
		return;

	/* fbcon sets its mode before it draws its first character. */
	if (plane->dev->fb_helper && new->fb == plane->dev->fb_helper->fb)
		segcom_console_attach(sdev);
	if (!drm_gem_fb_begin_cpu_access(new->fb, DMA_FROM_DEVICE)) {
		copy_damage(sdev, drm_atomic_get_old_plane_state(state, plane), new);
		drm_gem_fb_end_cpu_access(new->fb, DMA_FROM_DEVICE);
	}
	drm_dev_exit(idx);
}

static const struct drm_plane_helper_funcs segcom_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = segcom_plane_atomic_check,
	.atomic_update = segcom_plane_atomic_update,
#ifdef CONFIG_DRM_PANIC
	.get_scanout_buffer = segcom_panic_buffer,
	.panic_flush = segcom_panic_flush,
#endif
};

static const struct drm_plane_funcs segcom_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	DRM_GEM_SHADOW_PLANE_FUNCS,
};

static enum drm_mode_status segcom_crtc_mode_valid(struct drm_crtc *crtc,
						   const struct drm_display_mode *mode)
{
	u32 width, height;

	segcom_screen_size(&to_segcom(crtc->dev)->panel.glass, &width, &height);

	return mode->hdisplay == width && mode->vdisplay == height ? MODE_OK : MODE_ONE_SIZE;
}

static int segcom_crtc_atomic_check(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_crtc_state *old = drm_atomic_get_old_crtc_state(state, crtc);
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);

	if (new->gamma_lut && drm_color_lut_size(new->gamma_lut) != SEGCOM_TONE_SIZE) {
		drm_dbg_kms(crtc->dev, "GAMMA_LUT must have %u entries\n", SEGCOM_TONE_SIZE);
		return -EINVAL;
	}

	/* All modes have one size, and the rate is a knob: no need to cycle the supplies. */
	if (old->active && new->active)
		new->mode_changed = false;

	return 0;
}

static void set_gamma(struct segcom_tone_params *params, const struct drm_property_blob *blob)
{
	const struct drm_color_lut *lut = blob ? blob->data : NULL;

	params->has_gamma = lut;
	for (u32 i = 0; lut && i < SEGCOM_TONE_SIZE; i++) {
		params->gamma[0][i] = lut[i].red;
		params->gamma[1][i] = lut[i].green;
		params->gamma[2][i] = lut[i].blue;
	}
}

/* The picture stays locked until the flush, so all of a commit shows in the same frame. */
static void segcom_crtc_atomic_begin(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct segcom_device *sdev = to_segcom(crtc->dev);

	mutex_lock(&sdev->picture.lock);
	if (new->color_mgmt_changed) {
		set_gamma(&sdev->picture.params, new->gamma_lut);
		segcom_picture_apply_params(&sdev->picture);
	}
}

static void segcom_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct segcom_device *sdev = to_segcom(crtc->dev);
	bool starting = new->active && drm_atomic_crtc_needs_modeset(new);

	/* A scan that is about to start has no vblank yet; its event waits for the enable. */
	segcom_scan_publish(&sdev->scan, starting ? NULL : new);
	mutex_unlock(&sdev->picture.lock);
}

static void segcom_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	segcom_display_enable(to_segcom(crtc->dev), true);
	segcom_vblank_arm_event(drm_atomic_get_new_crtc_state(state, crtc));
}

static void segcom_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	segcom_display_enable(to_segcom(crtc->dev), false);
}

static const struct drm_crtc_helper_funcs segcom_crtc_helper_funcs = {
	.mode_valid = segcom_crtc_mode_valid,
	.atomic_check = segcom_crtc_atomic_check,
	.atomic_begin = segcom_crtc_atomic_begin,
	.atomic_flush = segcom_crtc_atomic_flush,
	.atomic_enable = segcom_crtc_atomic_enable,
	.atomic_disable = segcom_crtc_atomic_disable,
};

/* The scan reports every frame, so there is no interrupt to switch. */
static int segcom_crtc_enable_vblank(struct drm_crtc *crtc)
{
	return 0;
}

static const struct drm_crtc_funcs segcom_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = segcom_crtc_enable_vblank,
};

/* The clock is in whole kHz, so the line is widened until that gives the real rate. */
static void set_timings(struct drm_display_mode *mode, u32 refresh_mhz)
{
	u32 least_error = U32_MAX;

	mode->hsync_start = mode->hdisplay + 1;
	mode->hsync_end = mode->hdisplay + 2;
	mode->vsync_start = mode->vdisplay;
	mode->vsync_end = mode->vdisplay + 1;
	mode->vtotal = mode->vsync_end;

	for (u32 htotal = mode->hsync_end; htotal < mode->hsync_end + 1024U; htotal++) {
		u32 error;
		u32 khz = div_u64_rem((u64)htotal * mode->vtotal * refresh_mhz, 1000000, &error);

		if (khz && error / khz < least_error) {
			least_error = error / khz;
			mode->htotal = htotal;
			mode->clock = khz;
		}
		/* In millionths. */
		if (least_error < 20)
			break;
	}
}

static int segcom_connector_get_modes(struct drm_connector *connector)
{
	struct segcom_device *sdev = to_segcom(connector->dev);
	const struct segcom_glass *glass = &sdev->panel.glass;
	struct drm_display_mode mode = {
		.type = DRM_MODE_TYPE_DRIVER,
		.width_mm = glass->rotation % 180 ? glass->height_mm : glass->width_mm,
		.height_mm = glass->rotation % 180 ? glass->width_mm : glass->height_mm,
	};
	u32 width, height;

	segcom_screen_size(glass, &width, &height);
	mode.hdisplay = width;
	mode.vdisplay = height;
	set_timings(&mode, READ_ONCE(sdev->scan.refresh_mhz));

	return drm_connector_helper_get_modes_fixed(connector, &mode);
}

static const struct drm_connector_helper_funcs segcom_connector_helper_funcs = {
	.get_modes = segcom_connector_get_modes,
};

static const struct drm_connector_funcs segcom_connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/* The stock tail gives a vblank 100 ms, which a slow GPIO scan exceeds. */
static void segcom_atomic_commit_tail(struct drm_atomic_state *state)
{
	struct drm_device *drm = state->dev;

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, 0);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_wait_for_flip_done(drm, state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static const struct drm_mode_config_helper_funcs segcom_mode_config_helper_funcs = {
	.atomic_commit_tail = segcom_atomic_commit_tail,
};

static const struct drm_mode_config_funcs segcom_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

static int init_pipe(struct segcom_device *sdev, int connector_type)
{
	struct drm_device *drm = &sdev->drm;
	struct segcom_plane {
		struct drm_plane base;
	} *plane;
	int ret;

	plane = drmm_universal_plane_alloc(drm, struct segcom_plane, base, 0, &segcom_plane_funcs,
					   segcom_formats, ARRAY_SIZE(segcom_formats),
					   segcom_modifiers, DRM_PLANE_TYPE_PRIMARY, NULL);
	if (IS_ERR(plane))
		return PTR_ERR(plane);
	drm_plane_helper_add(&plane->base, &segcom_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&plane->base);

	/* Not the drmm_ variant: if that fails half-way, DRM calls a NULL destroy(). */
	ret = drm_crtc_init_with_planes(drm, &sdev->crtc, &plane->base, NULL, &segcom_crtc_funcs,
					NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&sdev->crtc, &segcom_crtc_helper_funcs);
	drm_crtc_enable_color_mgmt(&sdev->crtc, 0, false, SEGCOM_TONE_SIZE);
	ret = drm_mode_crtc_set_gamma_size(&sdev->crtc, SEGCOM_TONE_SIZE);
	if (ret)
		return ret;

	ret = drmm_encoder_init(drm, &sdev->encoder, NULL, DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;
	sdev->encoder.possible_crtcs = drm_crtc_mask(&sdev->crtc);

	ret = drmm_connector_init(drm, &sdev->connector, &segcom_connector_funcs, connector_type,
				  NULL);
	if (ret)
		return ret;
	drm_connector_helper_add(&sdev->connector, &segcom_connector_helper_funcs);

	return drm_connector_attach_encoder(&sdev->connector, &sdev->encoder);
}

int segcom_kms_init(struct segcom_device *sdev, int connector_type)
{
	struct drm_device *drm = &sdev->drm;
	struct drm_mode_config *config = &drm->mode_config;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;
	config->min_width = 1;
	config->min_height = 1;
	config->max_width = MAX_BUFFER_SIZE;
	config->max_height = MAX_BUFFER_SIZE;
	config->preferred_depth = 24;
	config->funcs = &segcom_mode_config_funcs;
	config->helper_private = &segcom_mode_config_helper_funcs;

	ret = init_pipe(sdev, connector_type) ?: drm_vblank_init(drm, 1);
	if (ret)
		return ret;

	/* It allocates the first states, and does not say if it could not. */
	drm_mode_config_reset(drm);
	if (!sdev->crtc.primary->state || !sdev->crtc.state || !sdev->connector.state)
		return -ENOMEM;

	return 0;
}
