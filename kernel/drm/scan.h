/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The front end of the scan: picks the runner, and applies new pictures, plans and blanking. */
#ifndef SEGCOM_SCAN_H
#define SEGCOM_SCAN_H

#include "drm/scan-internal.h"

int segcom_scan_init(struct segcom_scan *scan, struct drm_device *drm, struct drm_crtc *crtc,
		     struct segcom_transport *transport, struct segcom_picture *picture,
		     struct segcom_faults *faults);

/*
 * Makes all that was changed in the picture the next frame; needs &segcom_picture.lock.
 * @state is NULL, or a commit whose event is to go out as that frame begins.
 */
void segcom_scan_publish(struct segcom_scan *scan, struct drm_crtc_state *state);

/* The rest need &segcom_device.lock. After an error from the first, the old plan stays. */
int segcom_scan_plan(struct segcom_scan *scan, u32 refresh_hz, u32 levels,
		     struct segcom_error *err);
/* For the mode and for time-outs; the plan stays. */
void segcom_scan_set_real_rate(struct segcom_scan *scan, u32 mhz);
void segcom_scan_set_fr_lines(struct segcom_scan *scan, u32 fr_lines);
void segcom_scan_blank(struct segcom_scan *scan, bool blank);
/* Empties pixels that would keep their charge after the scan has stopped. */
void segcom_scan_drain(struct segcom_scan *scan);
void segcom_scan_vlcd_moved(struct segcom_scan *scan, u32 by_uv);
/* Around switching VLCD under a running scan. Afterwards, @on is what it has become. */
void segcom_scan_before_vlcd(struct segcom_scan *scan, bool on);
void segcom_scan_after_vlcd(struct segcom_scan *scan, bool on);

#endif
