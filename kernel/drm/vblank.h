/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Vblank and its events, for a CRTC that has no hardware counter. */
#ifndef SEGCOM_VBLANK_H
#define SEGCOM_VBLANK_H

#include <drm/drm_crtc.h>

/* Switches vblank on or off. @held says whether it is on, and is kept up to date. */
void segcom_vblank_hold(struct drm_crtc *crtc, bool *held, bool on);
/* Sends the commit's event with the next vblank, or at once if none will come. */
void segcom_vblank_arm_event(struct drm_crtc_state *state);

#endif
