// SPDX-License-Identifier: GPL-2.0-or-later
/* Vblank and its events, for a CRTC that has no hardware counter. */

#include <drm/drm_device.h>
#include <drm/drm_vblank.h>

#include "drm/vblank.h"

/* DRM has no counter to catch up from, so vblank has to stay on for as long as the scan runs. */
void segcom_vblank_hold(struct drm_crtc *crtc, bool *held, bool on)
{
	if (on == *held)
		return;

	if (on) {
		drm_crtc_vblank_on(crtc);
		*held = !drm_crtc_vblank_get(crtc);
	} else {
		drm_crtc_vblank_put(crtc);
		drm_crtc_vblank_off(crtc);
		*held = false;
	}
}

void segcom_vblank_arm_event(struct drm_crtc_state *state)
{
	struct drm_crtc *crtc = state->crtc;
	unsigned long flags;

	spin_lock_irqsave(&crtc->dev->event_lock, flags);
	if (state->event && state->active && !drm_crtc_vblank_get(crtc))
		drm_crtc_arm_vblank_event(crtc, state->event);
	else if (state->event)
		drm_crtc_send_vblank_event(crtc, state->event);
	state->event = NULL;
	spin_unlock_irqrestore(&crtc->dev->event_lock, flags);
}
