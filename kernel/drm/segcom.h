/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The segcom module's own state.
 *
 * Locks, outermost first: DRM's modeset locks, &segcom_device.lock,
 * &segcom_picture.lock, &segcom_picture.flip_lock. The scan thread takes only
 * the last, so nothing that sleeps can hold it up.
 */
#ifndef SEGCOM_H
#define SEGCOM_H

#include <linux/kthread.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>

#include "../core/power.h"
#include "../core/render.h"
#include "transport.h"

/* All that has to be made anew when the raster or the number of levels changes. */
struct segcom_canvas {
	struct segcom_plan plan;
	struct segcom_renderer renderer;
	struct segcom_frame frames[SEGCOM_RENDER_BUFFERS];
	void *memory;
};

/**
 * struct segcom_picture - what is to be shown, and its way to the scan thread
 * @panel: the panel
 * @lock: for all down to @drawn; held from a first change until it is published
 * @shadow: see pixels.h
 * @params: the user's wishes
 * @tone: made from @params
 * @canvas: replaced only while the scan is stopped
 * @dirty: the picture has changed since it was last published
 * @drawn: the number of the frame that was drawn last
 * @flip_lock: for the rest
 * @sent: the number of the frame on the bus
 * @front: which buffer that is; the other belongs to whoever holds @lock
 * @ready: the other holds the next frame
 * @changed: and a new picture
 */
struct segcom_picture {
	const struct segcom_panel *panel;

	struct mutex lock; /* see above */
	u8 *shadow;
	struct segcom_tone_params params;
	struct segcom_tone tone;
	struct segcom_canvas *canvas;
	bool dirty;
	u32 drawn;

	spinlock_t flip_lock; /* see above */
	u32 sent;
	u32 front;
	bool ready, changed;
};

/**
 * struct segcom_scanout - the running scan
 * @thread: sends frames; NULL while the scan is stopped
 * @painter: draws the next frame meanwhile
 * @painter_thread: runs @painter
 * @paint: its work
 * @fr: the polarity sequence
 * @control: the control lines of the frame on the bus
 * @fr_lines: the knob
 * @frames: counts frames sent
 * @late_frames: counts those that were sent again because the next was not drawn
 * @errors: counts those that the transport failed to send
 * @frame_ns: the mean time of recent frames
 */
struct segcom_scanout {
	struct task_struct *thread;
	struct kthread_worker painter;
	struct task_struct *painter_thread;
	struct kthread_work paint;

	struct segcom_fr fr;
	struct segcom_control control;
	u32 fr_lines;

	u32 frames, late_frames, errors;
	u32 frame_ns;
};

/**
 * struct segcom_device - one panel
 * @drm: the DRM device, which may outlive the hardware
 * @crtc: the one CRTC
 * @encoder: the one encoder
 * @connector: the one connector
 * @holds_vblank: the enabled CRTC has a vblank reference
 * @panel: a copy of the transport's
 * @picture: the picture
 * @scanout: the scan
 * @lock: for all below, and for starting and stopping the scan
 * @transport: NULL once the hardware has gone
 * @vdd: NULL if there is none, like the next three
 * @vlcd: the drive supply
 * @dispoff: asserted blanks
 * @backlight: the backlight
 * @power: what is switched on
 * @refresh_hz: the knob
 * @refresh_mhz: what the plan reaches; may be read without the lock
 */
struct segcom_device {
	struct drm_device drm;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	bool holds_vblank;

	struct segcom_panel panel;
	struct segcom_picture picture;
	struct segcom_scanout scanout;

	struct mutex lock; /* see above */
	struct segcom_transport *transport;
	struct regulator *vdd, *vlcd;
	struct gpio_desc *dispoff;
	struct backlight_device *backlight;
	struct segcom_power power;
	u32 refresh_hz, refresh_mhz;
};

static inline struct segcom_device *to_segcom(struct drm_device *drm)
{
	return container_of(drm, struct segcom_device, drm);
}

/* debugfs.c */
void segcom_debugfs_init(struct drm_minor *minor);

/* kms.c */
int segcom_kms_init(struct segcom_device *sdev);

/* picture.c */
struct segcom_canvas *segcom_canvas_new(const struct segcom_plan *plan,
					const struct segcom_panel *panel, u32 levels);
int segcom_picture_init(struct segcom_device *sdev);
void segcom_picture_set_canvas(struct segcom_picture *picture, struct segcom_canvas *canvas,
			       u32 levels, struct segcom_transport *transport);
void segcom_picture_copy(struct segcom_picture *picture, const struct segcom_source *source,
			 const struct segcom_rect *damage);
void segcom_picture_clear(struct segcom_picture *picture);
void segcom_picture_retone(struct segcom_picture *picture);
void segcom_picture_publish(struct segcom_picture *picture, struct drm_crtc_state *state);
void segcom_picture_arm_event(struct drm_crtc_state *state);
void segcom_picture_paint(struct segcom_picture *picture);
struct segcom_frame *segcom_picture_take(struct segcom_picture *picture, struct drm_crtc *crtc,
					 bool *late, bool *changed);

/* scanout.c; these need &segcom_device.lock */
int segcom_scanout_configure(struct segcom_device *sdev, u32 refresh_hz, u32 levels,
			     struct segcom_error *err);
int segcom_scanout_flush(struct segcom_device *sdev);
int segcom_scanout_start(struct segcom_device *sdev);
void segcom_scanout_stop(struct segcom_device *sdev);

/* supply.c */
int segcom_supply_init(struct segcom_device *sdev);
int segcom_supply_enable(struct segcom_device *sdev);
void segcom_supply_disable(struct segcom_device *sdev);
void segcom_supply_detach(struct segcom_device *sdev);

#endif
