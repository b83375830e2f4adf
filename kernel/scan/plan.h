/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A transport's plan for scanning a panel: its rate, and where each pixel lies in a frame. */
#ifndef SEGCOM_PLAN_H
#define SEGCOM_PLAN_H

#include "base/error.h"
#include "scan/fr.h"

/* The most bits in a frame: enough for the largest panel on the widest slots. */
#define SEGCOM_MAX_FRAME_BITS	BIT(27)
#define SEGCOM_RENDER_BUFFERS	2

/**
 * struct segcom_tft_line - the slots of a line of TFT glass, counted from the start pulse's
 * @slots: how many; the last but one is LS
 * @gates: the lines, from the second on, that charge a row
 * @cpv_end: CPV is high up to here
 * @open: the row is open from here
 * @close: up to here
 * @stv: STV is high from here in the first line
 * @stv_end: up to here in the second
 */
struct segcom_tft_line {
	u32 slots, gates;
	u32 cpv_end, open, close;
	u32 stv, stv_end;
};

/**
 * struct segcom_raster - where a transport wants its pixels
 * @bits: the length of a frame
 * @lines: LP pulses that carry data, blank lines included
 * @first: position of the first clock of the first line
 * @pitch: from a line to the next
 * @stride: from a clock to the next
 * @lane: added for each host data line
 * @swizzle: below 32; XORed onto a position, it gives the bit in memory
 * @tft: on TFT glass, what else a line holds
 *
 * A frame is one flat string of bits in the very form that goes to the bus,
 * so pixels need no packing once they are modulated.
 */
struct segcom_raster {
	u32 bits;
	u32 lines;
	u32 first, pitch, stride;
	u8 lane[SEGCOM_MAX_DATA_LINES];
	u32 swizzle;
	struct segcom_tft_line tft;
};

struct segcom_plan {
	struct segcom_raster raster;
	u64 frame_ns;
	u32 line_ns;
	u32 xck_ns;
	u32 extra_pulses;	/* of LP in each frame, besides the lines */
	u32 tail_ns;		/* for so long after a scan, the glass may still be driven */
	const char *limit;	/* what keeps the rate from being higher, as a clause */
};

/**
 * struct segcom_frame - a buffer in the form of the plan's raster
 * @words: the bits
 * @index: which of the buffers this is
 * @has_control: @words holds the control lines of @control. Drawing clears this; a
 *	transport whose frames carry those lines uses it to rewrite only what has changed.
 * @control: see @has_control
 */
struct segcom_frame {
	unsigned long *words;
	u32 index;
	bool has_control;
	struct segcom_control control;
};

static inline size_t segcom_frame_size(const struct segcom_raster *raster)
{
	return BITS_TO_LONGS(raster->bits) * sizeof(unsigned long);
}

static inline size_t segcom_ring_size(const struct segcom_raster *raster, u32 frames)
{
	return frames * segcom_frame_size(raster);
}

/* Fills in a raster of nothing but data: line 0 of the bus in the lowest bit, lines whole words. */
void segcom_raster_plain(struct segcom_raster *raster, const struct segcom_wiring *wiring,
			 u32 lines, u32 least_stride);

/* For how many lines' time a frame drives the glass. A bridge that blanks does so in the last. */
static inline u32 segcom_plan_duty(const struct segcom_plan *plan)
{
	if (plan->extra_pulses)
		return plan->raster.lines - 1;

	return min_t(u64, div_u64(plan->frame_ns + plan->line_ns / 2, plan->line_ns),
		     2 * SEGCOM_MAX_LINES);
}

u32 segcom_plan_millihertz(const struct segcom_plan *plan);
/* Refuses a plan that is too slow or too large. @limit says what holds the transport back. */
int segcom_plan_check(struct segcom_plan *plan, const struct segcom_panel *panel,
		      const char *limit, struct segcom_error *err);

#endif
