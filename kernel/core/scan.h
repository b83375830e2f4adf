/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What passes between the core and a transport. */
#ifndef SEGCOM_SCAN_H
#define SEGCOM_SCAN_H

#include "counter.h"
#include "fr.h"
#include "layout.h"

/* The most bits in a frame: enough for the largest panel on the widest slots. */
#define SEGCOM_MAX_FRAME_BITS	BIT(27)
#define SEGCOM_RENDER_BUFFERS	2

/* How a transport will scan a panel. */
struct segcom_plan {
	struct segcom_raster raster;
	u64 frame_ns;
	u32 line_ns;
	u32 xck_ns;
	u32 extra_pulses;	/* of LP in each frame, besides the lines */
};

/**
 * struct segcom_frame - a buffer in the form of the plan's raster
 * @words: the bits
 * @stamped: @words holds @stamp. Drawing clears this; a transport whose frames
 *	carry the control lines uses it to rewrite only what has changed.
 * @stamp: see @stamped
 */
struct segcom_frame {
	unsigned long *words;
	bool stamped;
	struct segcom_control stamp;
};

/**
 * struct segcom_orders - what a transport that runs by itself is to show
 * @ring: the bus address of a gray period's frames, one after the other
 * @ring_bytes: their size
 * @picture: changes when the picture does
 * @lit: /DISPOFF is high
 * @fr: the polarity sequence, which the transport takes on from frame to frame
 * @flush_frames: if not 0, scan so many frames without a marker and stop
 */
struct segcom_orders {
	u32 ring, ring_bytes;
	u32 picture;
	bool lit;
	struct segcom_fr fr;
	u32 flush_frames;
};

static inline size_t segcom_frame_size(const struct segcom_raster *raster)
{
	return BITS_TO_LONGS(raster->bits) * sizeof(unsigned long);
}

static inline size_t segcom_ring_size(const struct segcom_raster *raster, u32 levels)
{
	return (raster->tft.slots ? 2 : levels - 1) * segcom_frame_size(raster);
}

u32 segcom_plan_millihertz(const struct segcom_plan *plan);
int segcom_plan_check(const struct segcom_plan *plan, const struct segcom_panel *panel,
		      const char *limit, struct segcom_error *err);
u32 segcom_flush_frames(const struct segcom_panel *panel);

#endif
