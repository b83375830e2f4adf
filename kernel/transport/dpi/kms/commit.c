// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Makes atomic commits on the DPI port's card, and finds out whether anything else has.
 * The client helpers would not do: they give way to any master of that card.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_uapi.h>
#include <drm/drm_blend.h>
#include <drm/drm_framebuffer.h>

#include "compat.h"
#include "transport/dpi/kms/port.h"

struct request {
	struct segcom_dpi_port *port;
	const struct segcom_dpi_screen *screen;
	u32 buffer;
	struct drm_crtc_commit *commit;
};

typedef int request_fn(struct request *request, struct drm_atomic_state *state);

static int run_request(request_fn *fill_and_commit, struct request *request)
{
	struct drm_device *drm = request->port->client.dev;
	struct drm_modeset_acquire_ctx ctx;
	struct drm_atomic_state *state;
	int ret;

	if (drm_dev_is_unplugged(drm))
		return -ENODEV;
	state = drm_atomic_state_alloc(drm);
	if (!state)
		return -ENOMEM;

	drm_modeset_acquire_init(&ctx, 0);
	state->acquire_ctx = &ctx;
	while ((ret = fill_and_commit(request, state)) == -EDEADLK) {
		drm_atomic_state_clear(state);
		drm_modeset_backoff(&ctx);
	}
	drm_atomic_state_put(state);
	drm_modeset_drop_locks(&ctx);
	drm_modeset_acquire_fini(&ctx);

	return ret;
}

static int set_plane(struct drm_atomic_state *state, struct drm_plane *plane, struct drm_crtc *crtc,
		     struct drm_framebuffer *fb)
{
	struct drm_plane_state *new = drm_atomic_get_plane_state(state, plane);

	if (IS_ERR(new))
		return PTR_ERR(new);

	drm_atomic_set_fb_for_plane(new, fb);
	new->crtc_x = 0;
	new->crtc_y = 0;
	new->crtc_w = fb ? fb->width : 0;
	new->crtc_h = fb ? fb->height : 0;
	new->src_x = 0;
	new->src_y = 0;
	new->src_w = new->crtc_w << 16;
	new->src_h = new->crtc_h << 16;
	new->rotation = DRM_MODE_ROTATE_0;
	new->alpha = DRM_BLEND_ALPHA_OPAQUE;

	return drm_atomic_set_crtc_for_plane(new, fb ? crtc : NULL);
}

static bool plane_shows(const struct drm_plane_state *now, const struct drm_framebuffer *fb)
{
	return now->fb == fb && !now->crtc_x && !now->crtc_y && !now->src_x && !now->src_y &&
	       now->crtc_w == fb->width && now->src_w == fb->width << 16 &&
	       now->crtc_h == fb->height && now->src_h == fb->height << 16 &&
	       now->rotation == DRM_MODE_ROTATE_0 && now->alpha == DRM_BLEND_ALPHA_OPAQUE;
}

static int set_all(struct request *request, struct drm_atomic_state *state)
{
	const struct segcom_dpi_screen *screen = request->screen;
	struct segcom_dpi_port *port = request->port;
	struct drm_connector_state *connector;
	struct drm_crtc_state *crtc;
	struct drm_plane *plane;
	int ret;

	crtc = drm_atomic_get_crtc_state(state, port->crtc);
	if (IS_ERR(crtc))
		return PTR_ERR(crtc);
	crtc->active = screen;
	drm_property_replace_blob(&crtc->degamma_lut, NULL);
	drm_property_replace_blob(&crtc->ctm, NULL);
	drm_property_replace_blob(&crtc->gamma_lut, screen ? port->gamma : NULL);
	crtc->color_mgmt_changed = true;

	drm_for_each_plane_mask(plane, state->dev, port->crtc->state->plane_mask) {
		ret = set_plane(state, plane, NULL, NULL);
		if (ret)
			return ret;
	}
	connector = drm_atomic_get_connector_state(state, port->connector);

	return PTR_ERR_OR_ZERO(connector) ?:
	       drm_atomic_set_mode_for_crtc(crtc, screen ? &screen->mode : NULL) ?:
	       drm_atomic_set_crtc_for_connector(connector, screen ? port->crtc : NULL) ?:
	       set_plane(state, port->crtc->primary, port->crtc,
			 screen ? screen->buffer[request->buffer]->fb : NULL) ?:
	       drm_atomic_commit(state);
}

int segcom_dpi_port_set(struct segcom_dpi_port *port, const struct segcom_dpi_screen *screen,
			u32 buffer)
{
	return run_request(set_all, &(struct request){ port, screen, buffer });
}

static int check(const struct request *request, struct drm_modeset_acquire_ctx *ctx)
{
	struct drm_crtc *crtc = request->port->crtc;
	const struct drm_crtc_state *now;
	int ret = drm_modeset_lock(&crtc->mutex, ctx) ?:
		  drm_modeset_lock(&crtc->primary->mutex, ctx);

	if (ret)
		return ret;

	now = crtc->state;
	if (now->active && drm_mode_equal(&now->mode, &request->screen->mode) &&
	    now->gamma_lut == request->port->gamma && !now->degamma_lut && !now->ctm &&
	    now->plane_mask == drm_plane_mask(crtc->primary) &&
	    plane_shows(crtc->primary->state, request->screen->buffer[request->buffer]->fb))
		return 0;

	return -ESTALE;
}

int segcom_dpi_port_check(struct segcom_dpi_port *port, const struct segcom_dpi_screen *screen,
			  u32 buffer)
{
	const struct request request = { port, screen, buffer };
	struct drm_modeset_acquire_ctx ctx;
	int ret;

	drm_modeset_acquire_init(&ctx, 0);
	while ((ret = check(&request, &ctx)) == -EDEADLK)
		drm_modeset_backoff(&ctx);
	drm_modeset_drop_locks(&ctx);
	drm_modeset_acquire_fini(&ctx);

	return ret;
}

static int flip(struct request *request, struct drm_atomic_state *state)
{
	struct drm_crtc *crtc = request->port->crtc;
	int ret = check(request, state->acquire_ctx) ?:
		  set_plane(state, crtc->primary, crtc,
			    request->screen->buffer[!request->buffer]->fb) ?:
		  drm_atomic_nonblocking_commit(state);

	/* The CRTC is still locked, so its state is this commit's. */
	if (!ret)
		request->commit = drm_crtc_commit_get(crtc->state->commit);

	return ret;
}

struct drm_crtc_commit *segcom_dpi_port_flip(struct segcom_dpi_port *port,
					     const struct segcom_dpi_screen *screen, u32 from)
{
	struct request request = { port, screen, from };
	int ret = run_request(flip, &request);

	return ret ? ERR_PTR(ret) : request.commit;
}
