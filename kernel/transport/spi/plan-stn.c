// SPDX-License-Identifier: GPL-2.0-or-later
/* Plans the SPI transfer for STN glass: SCLK and padding, which together set the refresh rate. */

#include "stn/dc-limit.h"
#include "stn/frame-length.h"
#include "stn/signals.h"
#include "transport/spi/bridge.h"
#include "transport/spi/wire.h"

#define MIN_HZ			1000
/* A transfer ends on a word, and that should be a small part of a line. */
#define CHAINED_LINE_BITS	1024
/* With the pause between transfers, under the 20 ms that driven glass may wait for LP. */
#define LAST_LINE_NS		(19 * NSEC_PER_MSEC)
/* At this clock no rounding takes that long. */
#define NO_STALL_HZ		8000

struct planner {
	struct segcom_wire *wire;
	const struct segcom_panel *panel;
	struct segcom_wire_host *host;
	struct segcom_timing t;
	u32 slot_bits;
	u32 lines;
	u64 frame_ns;	/* what is aimed for */
};

static u64 bits_to_ns(u64 bits, u32 hz)
{
	return div_u64(bits * NSEC_PER_SEC + hz - 1, hz);
}

/* The highest SCLK at which @halves half periods last @ns at the panel's pins. */
static u32 clock_for(u32 halves, u32 ns)
{
	return min_t(u64, div_u64((u64)halves * NSEC_PER_SEC, 2 * (ns + SEGCOM_BRIDGE_SKEW_NS)),
		     U32_MAX);
}

static u32 highest_clock(const struct planner *p, const char **limit)
{
	u32 width = p->wire->width, slot = 2 * p->slot_bits;
	u32 high = SEGCOM_BRIDGE_XCK_FALL_AT(width) - SEGCOM_BRIDGE_XCK_RISE_AT(width);
	u32 setup = SEGCOM_BRIDGE_XCK_FALL_AT(width) - SEGCOM_BRIDGE_DATA_AT(width);
	const struct {
		u32 hz;
		const char *limit;
	} limits[] = {
		{ p->host->max_hz ?: U32_MAX, "the SPI controller's clock is the limit" },
		{ SEGCOM_BRIDGE_MAX_HZ, "the bridge's clock is the limit" },
		{ clock_for(slot, p->t.xck_period), "the chips' XCK period is the limit" },
		{ clock_for(high, p->t.xck_high), "the chips' XCK width is the limit" },
		{ clock_for(slot - high, p->t.xck_low), "the chips' XCK width is the limit" },
		{ clock_for(setup, p->t.setup), "the chips' set-up time is the limit" },
		{ clock_for(slot - setup, p->t.hold), "the chips' hold time is the limit" },
		/* Last, so that it is named only where raising it would help. */
		{ segcom_spi_config(p->panel)->max_hz, "spi-max-frequency is the limit" },
	};
	u32 least = 0;

	for (u32 i = 1; i < ARRAY_SIZE(limits); i++)
		if (limits[i].hz < limits[least].hz)
			least = i;
	*limit = limits[least].limit;

	return limits[least].hz;
}

/* Slots to add to @given half periods so that @ns pass at the panel's pins. */
static u32 slots_for(const struct planner *p, u32 hz, s32 given, u32 ns)
{
	s32 halves = div_u64(2ULL * hz * (ns + SEGCOM_BRIDGE_SKEW_NS) + NSEC_PER_SEC - 1,
			     NSEC_PER_SEC);

	return halves > given ? DIV_ROUND_UP(halves - given, 2 * p->slot_bits) : 0;
}

static u32 head_slots(const struct segcom_wire *w)
{
	return w->blanking ? w->rest + w->high + w->settle + w->unblank : 0;
}

static u32 line_slots(const struct segcom_wire *w)
{
	return w->clocks + w->before + w->high + w->after;
}

/* The shortest transfer that keeps the chips' limits at @hz. */
static void shape(const struct planner *p, u32 hz)
{
	struct segcom_wire *w = p->wire;
	s32 control = SEGCOM_BRIDGE_CONTROL_AT(w->width);
	s32 rise = SEGCOM_BRIDGE_XCK_RISE_AT(w->width), fall = SEGCOM_BRIDGE_XCK_FALL_AT(w->width);
	u32 line = slots_for(p, hz, 0, p->t.line);

	w->before = slots_for(p, hz, 2 * p->slot_bits + control - fall, p->t.lp_before);
	w->lead = p->t.flm_lead ? slots_for(p, hz, 0, p->t.flm_lead) : 0;
	w->before = max(w->before, w->lead);
	/* The clocks on data lines are half a period ahead of LP and FLM. */
	w->early = segcom_early_lines(&w->signals) ? slots_for(p, hz, -1, p->t.lp_high) : 0;
	w->high = w->early + slots_for(p, hz, 0, p->t.lp_high);
	w->after = slots_for(p, hz, rise - control, p->t.lp_after);
	if (line > line_slots(w))
		w->after += line - line_slots(w);

	w->rest = slots_for(p, hz, 0, max(p->t.line, p->t.blank));
	w->settle = w->after;
	w->unblank = slots_for(p, hz, 0, p->t.unblank);
}

static u32 spare_bits(const struct planner *p)
{
	return p->host->words32 ? 8 * SEGCOM_WIRE_SPARE_BYTES : 8;
}

/* With @cut slots less at the end. The spare one pushes the last through the bridge. */
static u64 frame_bits(const struct planner *p, u32 cut)
{
	u64 slots = head_slots(p->wire) + (u64)p->lines * line_slots(p->wire) - cut + 1;

	return (slots * p->slot_bits + spare_bits(p) + 31) & ~31ULL;
}

/*
 * The SCLK at which the present shape meets the aim. A chained scan always has
 * a row selected, so the pause has to fit into the padding of one line.
 */
static u64 needed_clock(const struct planner *p)
{
	u64 ns = p->frame_ns, bits = frame_bits(p, 0);

	if (p->panel->wiring.chained) {
		ns = div_u64(ns, p->lines);
		bits = max_t(u32, (line_slots(p->wire) + 1) * p->slot_bits + 32 + spare_bits(p),
			     min_t(u32, CHAINED_LINE_BITS, p->host->max_bytes / p->lines * 4));
	}
	if (ns <= p->host->pause_ns)
		return U64_MAX;

	return div64_u64(bits * NSEC_PER_SEC, ns - p->host->pause_ns) + 1;
}

/* A lower clock needs fewer slots for the same times, and so a lower clock again. */
static u32 least_clock(const struct planner *p, u32 hz)
{
	for (u32 round = 0; round < 3; round++) {
		shape(p, hz);
		hz = min_t(u64, max_t(u64, needed_clock(p), MIN_HZ), hz);
	}

	return hz;
}

/* Pads every line alike, as far as the aim and the length limit allow. Returns the cut. */
static u32 pad(const struct planner *p)
{
	struct segcom_wire *w = p->wire;
	u32 pause = div_u64((u64)p->host->pause_ns * w->hz, NSEC_PER_SEC);
	u32 aim = div_u64(p->frame_ns * w->hz, NSEC_PER_SEC);
	u32 room = min_t(u64, p->panel->wiring.chained ? aim : aim - min(aim, pause),
			 min_t(u64, 8ULL * p->host->max_bytes, SEGCOM_MAX_FRAME_BITS));
	u64 used = frame_bits(p, 0) + 31;
	u32 padding = room > used ? div_u64(room - used, p->lines * p->slot_bits) : 0;

	w->after += padding;
	while (bits_to_ns((u64)p->lines * line_slots(w) * p->slot_bits, w->hz) <= p->t.frame)
		w->after++;

	if (!p->panel->wiring.chained)
		return 0;

	return min(padding, (pause + spare_bits(p) + 16) / p->slot_bits + 1);
}

static void fill_plan(const struct planner *p, u32 cut)
{
	struct segcom_wire *w = p->wire;
	struct segcom_raster *raster = &w->plan.raster;
	u64 bits = frame_bits(p, cut);

	raster->bits = min_t(u64, bits, U32_MAX);
	raster->lines = p->lines;
	raster->stride = p->slot_bits;
	raster->first = head_slots(w) * p->slot_bits;
	raster->pitch = line_slots(w) * p->slot_bits;
	raster->swizzle = p->host->words32 ? 31 : 7;
	for (u32 i = 0; i < w->width; i++)
		raster->lane[i] = w->width - i;

	w->plan.extra_pulses = w->blanking;
	w->plan.xck_ns = bits_to_ns(p->slot_bits, w->hz);
	w->plan.line_ns = min_t(u64, bits_to_ns(raster->pitch, w->hz), U32_MAX);
	w->plan.frame_ns = bits_to_ns(bits, w->hz) + p->host->pause_ns;
	/* A GPIO blanks the glass only once the transfer that parks the pins has ended. */
	if (p->panel->supplies.dispoff_gpio)
		w->plan.tail_ns = bits_to_ns(2 * p->slot_bits + 8 * SEGCOM_WIRE_SPARE_BYTES + 64,
					     w->hz);
	w->stretch_ns = 0;
	if (p->panel->wiring.chained && w->plan.frame_ns > (u64)p->lines * w->plan.line_ns)
		w->stretch_ns = w->plan.frame_ns - (u64)p->lines * w->plan.line_ns;
}

static int plan_at(const struct planner *p, u32 needed, u32 highest, struct segcom_error *err)
{
	struct segcom_wire *w = p->wire;

	if (segcom_wire_find_clock(w, p->panel, p->host, needed, highest, err))
		return -EINVAL;

	shape(p, w->sclk_hz);
	fill_plan(p, pad(p));
	w->transfer_bytes = segcom_wire_bytes(w);

	return 0;
}

/*
 * The last line lasts to the end of a word, and a bridge that holds leaves the
 * glass driven meanwhile. Returns that line's time if it amounts to a stall, or 0.
 */
static u32 stall_ms(const struct segcom_wire *w)
{
	const struct segcom_raster *raster = &w->plan.raster;
	u32 bits = raster->bits - (raster->lines - 1) * raster->pitch;
	u64 ns = bits_to_ns(bits, w->hz);

	if (w->blanking || bits / 2 < raster->pitch || ns <= LAST_LINE_NS)
		return 0;

	return div_u64(ns + NSEC_PER_MSEC - 1, NSEC_PER_MSEC);
}

/* A chained scan would lose its marker, and a GPIO is too slow to follow each frame. */
static bool blanks_between_frames(const struct segcom_panel *panel)
{
	return panel->supplies.dispoff == SEGCOM_DISPOFF_FAST && !panel->supplies.dispoff_gpio &&
	       !panel->wiring.chained;
}

int segcom_wire_plan_stn(struct segcom_wire *wire, const struct segcom_panel *panel,
			 u32 refresh_hz, struct segcom_wire_host *host, struct segcom_error *err)
{
	struct planner p = {
		.wire = wire,
		.panel = panel,
		.host = host,
		.slot_bits = segcom_spi_config(panel)->bridge_width + 1,
		.frame_ns = NSEC_PER_SEC / refresh_hz,
	};
	const char *limit;
	u32 highest;

	*wire = (struct segcom_wire){
		.format = &segcom_wire_stn,
		.width = segcom_spi_config(panel)->bridge_width,
		.clocks = panel->wiring.clocks,
		.blanking = blanks_between_frames(panel),
		.signals = panel->signals,
	};
	if (!wire->blanking && segcom_early_lines(&panel->signals))
		return segcom_refuse(err, "%s: compatible: between frames, a bridge that holds puts stray bits on the row and enable clocks; use DPI, GPIO or the PRU",
				     panel->name);
	p.lines = segcom_frame_lines(panel, !panel->wiring.chained, wire->blanking);
	segcom_stn_timing(panel, &p.t);

	highest = highest_clock(&p, &limit);
	if (plan_at(&p, least_clock(&p, highest), highest, err))
		return -EINVAL;
	if (stall_ms(wire) && plan_at(&p, min_t(u32, NO_STALL_HZ, highest), highest, err))
		return -EINVAL;
	if (segcom_stn_plan_check(&wire->plan, panel, limit, err))
		return -EINVAL;

	if (stall_ms(wire))
		return segcom_refuse(err, "%s: spi-max-frequency: at %u Hz the last line would take %u ms, with DC on the glass; %s",
				     panel->name, wire->hz, stall_ms(wire), limit);

	/* A second transfer would put its pause on a selected row. */
	if (segcom_wire_bytes(wire) > host->max_bytes)
		return segcom_refuse(err, "%s: compatible: a frame is %u bytes, and the SPI controller's limit is %u in one transfer",
				     panel->name, segcom_wire_bytes(wire), host->max_bytes);

	return 0;
}
