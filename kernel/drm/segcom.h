/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The segcom module's own state.
 *
 * Locks, outermost first: DRM's modeset locks, &segcom_device.lock,
 * &segcom_picture.lock, the scanner's spinlock. The scan thread takes only the
 * last, so nothing that sleeps can hold it up.
 */
#ifndef SEGCOM_H
#define SEGCOM_H

#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>

#include "../compat.h"
#include "../core/balance.h"
#include "../core/power.h"
#include "../core/references.h"
#include "../core/render.h"
#include "dac.h"
#include "transport.h"

struct drm_scanout_buffer;
struct segcom_device;

/**
 * struct segcom_canvas - all that is made anew when the raster or the number of levels changes
 * @plan: the transport's
 * @renderer: the picture in that form
 * @memory: the renderer's
 * @frames: two frames, or two rings of them
 * @ring: rings only: their bus addresses
 * @ring_bytes: and the size of each
 */
struct segcom_canvas {
	struct segcom_plan plan;
	struct segcom_renderer renderer;
	void *memory;
	struct segcom_frame frames[SEGCOM_RENDER_BUFFERS];
	dma_addr_t ring[SEGCOM_RENDER_BUFFERS];
	size_t ring_bytes;
};

/**
 * struct segcom_picture - what is to be shown
 * @lock: for all of this; held from a first change until it is published
 * @shadow: see pixels.h
 * @params: the user's wishes
 * @tone: made from @params
 * @canvas: replaced only while the scan is stopped; NULL once the hardware has gone
 * @dirty: the picture has changed since it was last published
 */
struct segcom_picture {
	struct mutex lock; /* see above */
	u8 *shadow;
	struct segcom_tone_params params;
	struct segcom_tone tone;
	struct segcom_canvas *canvas;
	bool dirty;
};

/**
 * struct segcom_scanner - how frames get to the transport: feeder.c or ring.c
 * @init: once
 * @alloc: the canvas's zeroed frames
 * @free: those, however many @alloc got
 * @publish: make the picture the next frame; see segcom_picture_publish()
 * @flush: see &struct segcom_power_ops
 * @start: likewise, its scan
 * @stop: likewise
 * @retune: optional; the dispoff knob or the rhythm has changed
 */
struct segcom_scanner {
	void (*init)(struct segcom_device *sdev);
	int (*alloc)(struct segcom_device *sdev, struct segcom_canvas *canvas, u32 levels);
	void (*free)(struct segcom_device *sdev, struct segcom_canvas *canvas);
	void (*publish)(struct segcom_device *sdev, struct drm_crtc_state *state);
	int (*flush)(struct segcom_device *sdev);
	int (*start)(struct segcom_device *sdev);
	void (*stop)(struct segcom_device *sdev);
	void (*retune)(struct segcom_device *sdev);
};

extern const struct segcom_scanner segcom_feeder_scanner, segcom_ring_scanner;

/**
 * struct segcom_feeder - the threads that feed a transport
 * @thread: sends frames
 * @painter: draws the next frame meanwhile
 * @painter_thread: runs @painter
 * @paint: its work
 * @control: the control lines of the frame on the bus
 * @drawn: the number of the frame that was drawn last; under &segcom_picture.lock
 * @running: @thread does, so the transport's plan is the canvas's; under that lock too
 * @lock: for the rest, and for changing &segcom_scanout.fr while @running
 * @sent: the number of the frame on the bus
 * @front: which buffer that is; the other belongs to whoever holds the picture's lock
 * @ready: the other holds the next frame
 * @changed: and a new picture
 * @repeats: but the front one is to be sent again first
 */
struct segcom_feeder {
	struct task_struct *thread;
	struct kthread_worker painter;
	struct task_struct *painter_thread;
	struct kthread_work paint;
	struct segcom_control control;
	u32 drawn;
	bool running;

	spinlock_t lock; /* see above */
	u32 sent;
	u32 front;
	bool ready, changed, repeats;
};

/**
 * struct segcom_ring - a transport that runs by itself
 * @running: it does; this and @newest are under &segcom_picture.lock
 * @newest: the ring that was drawn last
 * @lock: for the rest, against the interrupt
 * @orders: what the transport was told
 * @awaited: it has not yet taken up the newest ring
 * @event: to be sent when it does
 */
struct segcom_ring {
	bool running;
	u32 newest;

	spinlock_t lock; /* see above */
	struct segcom_orders orders;
	bool awaited;
	struct drm_pending_vblank_event *event;
};

/**
 * struct segcom_scanout - the scan, by either scanner
 * @fr: the polarity sequence
 * @balance: room to choose @rhythm in
 * @rhythm: what the knobs come to; under &segcom_device.lock, and read without it
 * @unrest_ns: until when recent changes count; see segcom_scanout_disturb()
 * @next_cut_ns: see segcom_scanout_pace(); under &segcom_device.lock
 * @wait: woken with each frame
 * @pairs: counts the pairs of frames that have begun
 * @frames: counts frames sent
 * @late_frames: counts those that were sent again because the next was not drawn
 * @frame_ns: the mean time of recent frames
 * @last_ns: when the last one ended; 0 before the first of a scan
 */
struct segcom_scanout {
	struct segcom_fr fr;
	struct segcom_balance balance;
	struct segcom_rhythm rhythm;
	atomic64_t unrest_ns;
	u64 next_cut_ns;

	wait_queue_head_t wait;
	u32 pairs, frames, late_frames;
	u32 frame_ns;
	u64 last_ns;
};

enum segcom_guard_flag {
	SEGCOM_WATCHING,	/* the scan is meant to make progress */
	SEGCOM_STALLED,		/* and has not; cleared when it is stopped */
	SEGCOM_TROUBLED,	/* a fault has been reported and is not over */
};

/**
 * struct segcom_guard - see guard.c
 * @transport: stays valid for as long as anything here can run
 * @flags: &enum segcom_guard_flag
 * @errors: counts faults
 * @timer: looks for progress
 * @tick_ns: so often
 * @seen: the progress at the last tick
 * @idle_ticks: ticks without any
 * @cut: switches the drive supplies off
 * @cutter: does that
 * @cutter_thread: runs @cutter
 * @mend: brings the panel back
 * @panic: blanks it for good
 */
struct segcom_guard {
	struct segcom_transport *transport;
	unsigned long flags;
	atomic_t errors;
	struct hrtimer timer;
	u64 tick_ns;
	u32 seen, idle_ticks;
	struct kthread_work cut;
	struct kthread_worker cutter;
	struct task_struct *cutter_thread;
	struct delayed_work mend;
	struct notifier_block panic;
};

/* In the order that &segcom_power.drive counts them. */
enum segcom_rail {
	SEGCOM_VLCD,
	SEGCOM_VGL,
	SEGCOM_VGH,
	SEGCOM_RAILS
};

/**
 * struct segcom_rails - the drive supplies, which the guard may cut behind the power order's back
 * @lock: for the rest; innermost
 * @supply: NULL where there is none
 * @on: what is really on
 */
struct segcom_rails {
	struct mutex lock; /* see above */
	struct regulator *supply[SEGCOM_RAILS];
	bool on[SEGCOM_RAILS];
};

/**
 * struct segcom_contrast - VLCD of STN glass
 * @settable: a DAC or the regulator can move it within the glass's range
 * @dac: the DAC, if there is one
 * @uv: the knob: VLCD at 25 degrees
 * @temperature_mc: the last reading
 * @work: takes the next
 */
struct segcom_contrast {
	bool settable;
	struct segcom_dac dac;
	u32 uv;
	s32 temperature_mc;
	struct delayed_work work;
};

/**
 * struct segcom_gamma - the references and VCOM of TFT glass
 * @knob_uv: the last values that were accepted
 * @outputs: what the DACs have, which is the same unless one has failed or VLS is off
 * @dac: the DACs
 */
struct segcom_gamma {
	u32 knob_uv[SEGCOM_CHANNEL_VCOM + 1];
	struct segcom_outputs outputs;
	struct segcom_dac dac[SEGCOM_CHANNEL_VCOM + 1];
};

/**
 * struct segcom_device - one panel
 * @drm: the DRM device, which may outlive the hardware
 * @crtc: the one CRTC
 * @encoder: the one encoder
 * @connector: the one connector
 * @panel: a copy of the transport's
 * @picture: the picture
 * @scanout: the scan
 * @scanner: the kind that the transport needs
 * @feeder: its state, if it is that kind
 * @ring: or this
 * @guard: its guard
 * @rails: VLCD, VGL and VGH
 * @lock: for all below, and for starting and stopping the scan
 * @transport: NULL once the hardware has gone
 * @wanted: the CRTC is on
 * @holds_vblank: vblank is on, as it is whenever the scan runs
 * @vdd: NULL if there is none, like the next two
 * @dispoff: asserted blanks
 * @backlight: the backlight
 * @contrast: VLCD
 * @gamma: the references and VCOM
 * @power: what is switched on
 * @culprit: the part that failed last, for the log
 * @astray: a voltage could not be set with the glass driven, and may differ from its knob
 * @fr_lines: the knob, like the next two
 * @gray_levels: of which the rhythm may have fewer
 * @refresh_hz: the aim
 * @refresh_mhz: what the plan reaches; may be read without the lock
 */
struct segcom_device {
	struct drm_device drm;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;

	struct segcom_panel panel;
	struct segcom_picture picture;
	struct segcom_scanout scanout;
	const struct segcom_scanner *scanner;
	union {
		struct segcom_feeder feeder;
		struct segcom_ring ring;
	};
	struct segcom_guard guard;
	struct segcom_rails rails;

	struct mutex lock; /* see above */
	struct segcom_transport *transport;
	bool wanted, holds_vblank;
	struct regulator *vdd;
	struct gpio_desc *dispoff;
	struct backlight_device *backlight;
	struct segcom_contrast contrast;
	struct segcom_gamma gamma;
	struct segcom_power power;
	const char *culprit;
	bool astray;
	u32 fr_lines, gray_levels, refresh_hz, refresh_mhz;
};

static inline struct segcom_device *to_segcom(struct drm_device *drm)
{
	return container_of(drm, struct segcom_device, drm);
}

/* TFT glass keeps its charge with the gates closed, so it is blanked by a picture instead. */
static inline bool segcom_lit(const struct segcom_device *sdev)
{
	return sdev->panel.tft || !READ_ONCE(sdev->power.dispoff);
}

/* contrast.c; all but the first need &segcom_device.lock */
int segcom_contrast_init(struct segcom_device *sdev);
int segcom_contrast_load(struct segcom_device *sdev);
int segcom_contrast_restore(struct segcom_device *sdev);
int segcom_contrast_set(struct segcom_device *sdev, u32 uv, struct segcom_error *err);

/* debugfs.c */
void segcom_debugfs_init(struct drm_minor *minor);

/* gamma.c; all but the first need &segcom_device.lock */
int segcom_gamma_init(struct segcom_device *sdev);
int segcom_gamma_load(struct segcom_device *sdev);
bool segcom_gamma_lopsided(const struct segcom_device *sdev);
int segcom_gamma_restore(struct segcom_device *sdev);
int segcom_gamma_get(struct segcom_device *sdev, u32 first, u32 count, u32 *uv);
int segcom_gamma_set(struct segcom_device *sdev, u32 first, u32 count, u32 *uv,
		     struct segcom_error *err);

/* guard.c */
int segcom_guard_init(struct segcom_device *sdev);
void segcom_guard_start(struct segcom_device *sdev);
void segcom_guard_stop(struct segcom_device *sdev);
__printf(3, 4)
void segcom_guard_report(struct segcom_device *sdev, int error, const char *fmt, ...);
void segcom_guard_well(struct segcom_device *sdev);
void segcom_guard_retry(struct segcom_device *sdev);

/* gem.c */
struct drm_gem_object *segcom_gem_create_object(struct drm_device *drm, size_t size);

/* kms.c */
int segcom_kms_init(struct segcom_device *sdev);

/* panic.c */
int segcom_panic_buffer(struct drm_plane *plane, struct drm_scanout_buffer *sb);
void segcom_panic_flush(struct drm_plane *plane);

/* picture.c; those that change the picture need its lock */
struct segcom_canvas *segcom_canvas_new(struct segcom_device *sdev, const struct segcom_plan *plan,
					u32 levels);
int segcom_picture_init(struct segcom_device *sdev);
void segcom_picture_set_canvas(struct segcom_device *sdev, struct segcom_canvas *canvas,
			       u32 levels);
void segcom_picture_copy(struct segcom_device *sdev, const struct segcom_source *source,
			 const struct segcom_rect *damage);
void segcom_picture_clear(struct segcom_device *sdev);
void segcom_picture_retone(struct segcom_device *sdev);
void segcom_picture_blank(struct segcom_device *sdev, bool blank);
void segcom_picture_publish(struct segcom_device *sdev, struct drm_crtc_state *state);
void segcom_picture_arm_event(struct drm_crtc_state *state, u32 later);

/* ring.c */
void segcom_ring_show_now(struct segcom_device *sdev);

/* scanout.c */
unsigned long segcom_scanout_timeout(const struct segcom_device *sdev);
void segcom_scanout_await_pair(struct segcom_device *sdev);
void segcom_scanout_count(struct segcom_scanout *scanout, bool pair_ended);
void segcom_scanout_disturb(struct segcom_device *sdev);
void segcom_scanout_pace(struct segcom_device *sdev);
void segcom_scanout_follow(const struct segcom_scanout *scanout, struct segcom_fr *fr);
void segcom_scanout_retune(struct segcom_device *sdev);
void segcom_scanout_set_fr_lines(struct segcom_device *sdev, u32 fr_lines);
int segcom_scanout_configure(struct segcom_device *sdev, u32 refresh_hz, u32 levels,
			     struct segcom_error *err);

/* supply.c */
int segcom_supply_init(struct segcom_device *sdev);
void segcom_supply_want(struct segcom_device *sdev, bool on);
void segcom_supply_review(struct segcom_device *sdev, int error);
int segcom_supply_trimmed(struct segcom_device *sdev, int error);
void segcom_supply_cut(struct segcom_device *sdev);
void segcom_supply_mend(struct segcom_device *sdev);
void segcom_supply_detach(struct segcom_device *sdev);

#endif
