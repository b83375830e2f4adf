/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The state of one panel, and the functions of the files that work on all of it.
 *
 * Locks, outermost first: DRM's modeset locks, &segcom_device.lock,
 * &segcom_picture.lock, &segcom_scan.lock, DRM's event lock.
 */
#ifndef SEGCOM_DEVICE_H
#define SEGCOM_DEVICE_H

#include <linux/mutex.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>

#include "compat.h"
#include "drm/contrast.h"
#include "drm/gamma.h"
#include "drm/scan.h"
#include "drm/stall-watchdog.h"
#include "scan/power.h"

struct drm_scanout_buffer;

/**
 * struct segcom_rate - the watch on the real refresh rate
 * @work: checks it every second
 * @checks: how many have measured it
 * @scans: &segcom_frame_counter.scans at the last check
 * @frames: likewise
 * @checked_ns: when that was
 * @mhz: what it found
 * @warned: the log says that the scan has left its plan
 */
struct segcom_rate {
	struct delayed_work work;
	u32 checks, scans, frames;
	u64 checked_ns;
	u32 mhz;
	bool warned;
};

/**
 * struct segcom_device - one panel
 * @drm: the DRM device, which may outlive the hardware
 * @crtc: the one CRTC
 * @encoder: the one encoder
 * @connector: the one connector
 * @panel: a copy of the transport's
 * @faults: what has gone wrong
 * @picture: what is to be shown
 * @scan: sends it
 * @regulators: the supplies
 * @watchdog: watches @scan
 * @recover: brings the panel back after a stall or a failure
 * @lock: for all below, and for starting and stopping the scan
 * @detached: the hardware has gone
 * @enabled: the CRTC is on
 * @holds_vblank: vblank is on, as it is whenever the scan runs
 * @backlight: NULL if there is none
 * @contrast: VLCD
 * @gamma: the references and VCOM
 * @power: what is switched on
 * @rate: the real refresh rate
 * @failed_part: the part that failed last, for the log
 * @voltage_unknown: setting one failed with the glass driven, so it may differ from its knob
 */
struct segcom_device {
	struct drm_device drm;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;

	struct segcom_panel panel;
	struct segcom_faults faults;
	struct segcom_picture picture;
	struct segcom_scan scan;
	struct segcom_regulators regulators;
	struct segcom_watchdog watchdog;
	struct delayed_work recover;

	struct mutex lock; /* see above */
	bool detached, enabled, holds_vblank;
	struct backlight_device *backlight;
	struct segcom_contrast contrast;
	struct segcom_gamma gamma;
	struct segcom_power power;
	struct segcom_rate rate;
	const char *failed_part;
	bool voltage_unknown;
};

static inline struct segcom_device *to_segcom(struct drm_device *drm)
{
	return container_of(drm, struct segcom_device, drm);
}

/* debugfs.c */
void segcom_debugfs_init(struct drm_minor *minor);

/* display.c; the last three need &segcom_device.lock */
int segcom_display_init(struct segcom_device *sdev);
void segcom_display_enable(struct segcom_device *sdev, bool on);
void segcom_display_detach(struct segcom_device *sdev);
int segcom_display_set_dispoff(struct segcom_device *sdev, bool dispoff, struct segcom_error *err);
int segcom_display_replan(struct segcom_device *sdev, u32 refresh_hz, u32 levels,
			  struct segcom_error *err);
void segcom_display_voltage_failed(struct segcom_device *sdev, int error);

/* gem.c */
struct drm_gem_object *segcom_gem_create_object(struct drm_device *drm, size_t size);

/* kms.c */
int segcom_kms_init(struct segcom_device *sdev, int connector_type);

/* panic.c */
int segcom_panic_buffer(struct drm_plane *plane, struct drm_scanout_buffer *sb);
void segcom_panic_flush(struct drm_plane *plane);

/* power-steps.c */
extern const struct segcom_power_ops segcom_power_steps;

/* rate.c */
int segcom_rate_init(struct segcom_device *sdev);

/* voltages.c; all but the first need &segcom_device.lock */
int segcom_voltages_init(struct segcom_device *sdev);
int segcom_voltages_set_vlcd(struct segcom_device *sdev, u32 uv, struct segcom_error *err);
int segcom_voltages_set_gamma(struct segcom_device *sdev, u32 first, u32 count, u32 *uv,
			      struct segcom_error *err);

#endif
