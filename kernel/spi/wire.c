// SPDX-License-Identifier: GPL-2.0-or-later
/* The slots' flags and the control slots. The pixels get there by the raster. */

#include "../core/bits.h"
#include "../core/tft.h"
#include "bridge.h"
#include "wire.h"

/* Puts one control line into the slots from position @from up to position @to. */
static void put(const struct segcom_wire *wire, unsigned long *words, u32 from, u32 to, u32 line,
		bool level)
{
	u32 lane = wire->width - line, swizzle = wire->plan.raster.swizzle;

	for (; from < to; from += wire->width + 1)
		segcom_bit_put(words, (from + lane) ^ swizzle, level);
}

/* The positions at which the parts of one line begin. */
struct marks {
	u32 data, before, high, after, end;
};

static struct marks line_marks(const struct segcom_wire *wire, u32 line)
{
	const struct segcom_raster *raster = &wire->plan.raster;
	struct marks m = { .data = raster->first + line * raster->pitch };

	m.before = m.data + wire->clocks * raster->stride;
	m.high = m.before + wire->before * raster->stride;
	m.after = m.high + wire->high * raster->stride;
	m.end = m.data + raster->pitch;

	/* The last line's state lasts to the last whole slot, or is the blank one of all zeros. */
	if (line == raster->lines - 1)
		m.end = wire->blanking ? m.after : raster->bits - wire->width;

	return m;
}

static void template_line(const struct segcom_wire *wire, unsigned long *words, u32 line)
{
	struct marks m = line_marks(wire, line);

	put(wire, words, m.data, m.before, wire->width, SEGCOM_BRIDGE_FLAG_DATA);
	put(wire, words, m.high, m.after, SEGCOM_BRIDGE_LP, true);
}

void segcom_wire_template(const struct segcom_wire *wire, unsigned long *words)
{
	const struct segcom_raster *raster = &wire->plan.raster;

	if (raster->tft.slots)
		return;

	if (wire->blanking)
		put(wire, words, wire->rest * raster->stride,
		    (wire->rest + wire->high) * raster->stride, SEGCOM_BRIDGE_LP, true);

	for (u32 line = 0; line < raster->lines; line++)
		template_line(wire, words, line);
}

/* A line's FR starts when its LP falls and lasts until the next one does. */
static void stamp_fr(const struct segcom_wire *wire, unsigned long *words, u32 line, bool level)
{
	struct marks m = line_marks(wire, line);
	u32 pitch = wire->plan.raster.pitch;

	put(wire, words, m.after, m.end, SEGCOM_BRIDGE_FR, level);
	if (line + 1 < wire->plan.raster.lines)
		put(wire, words, m.before + pitch, m.after + pitch, SEGCOM_BRIDGE_FR, level);
}

/* Every frame with gray in it comes here, so each control slot is visited just once. */
static void stamp_all(const struct segcom_wire *wire, unsigned long *words,
		      const struct segcom_control *control)
{
	const struct segcom_raster *raster = &wire->plan.raster;
	const u32 stride = raster->stride, pitch = raster->pitch, swizzle = raster->swizzle;
	const u32 fr = wire->width - SEGCOM_BRIDGE_FR, last = raster->lines - 1;
	const u32 dispoff = wire->width - SEGCOM_BRIDGE_DISPOFF_N;
	const bool lit = control->lit;
	struct marks m = line_marks(wire, 0);
	bool level = false;

	put(wire, words, m.high, m.end, SEGCOM_BRIDGE_FLM, control->marker);
	if (wire->blanking)
		put(wire, words, m.data - wire->unblank * stride, m.data, SEGCOM_BRIDGE_DISPOFF_N,
		    lit);

	for (u32 line = 0; line <= last; line++) {
		if (line == last)
			m = line_marks(wire, last);
		for (u32 at = m.before; at < m.end; at += stride) {
			if (at == m.after)
				level = segcom_bit_get(control->fr, line);
			segcom_bit_put(words, (at + fr) ^ swizzle, level);
			segcom_bit_put(words, (at + dispoff) ^ swizzle, lit);
		}
		level = segcom_bit_get(control->fr, line);
		m.before += pitch;
		m.after += pitch;
		m.end += pitch;
	}
}

/* Up to the first line's LP, FR is what the head has set, or what the bridge still holds. */
static void stamp_start(const struct segcom_wire *wire, unsigned long *words,
			const struct segcom_control *control)
{
	struct marks m = line_marks(wire, 0);
	bool level = wire->blanking ? segcom_bit_get(control->fr, 0) : control->fr_before;

	if (wire->blanking)
		put(wire, words, (wire->rest + wire->high) * wire->plan.raster.stride, m.data,
		    SEGCOM_BRIDGE_FR, level);
	put(wire, words, m.before, m.after, SEGCOM_BRIDGE_FR, level);
}

void segcom_wire_stamp(const struct segcom_wire *wire, struct segcom_frame *frame,
		       const struct segcom_control *control)
{
	struct segcom_control *had = &frame->stamp;
	u32 words = BITS_TO_LONGS(wire->plan.raster.lines);

	if (wire->plan.raster.tft.slots) {
		segcom_tft_stamp(&wire->plan.raster, frame, control);
		return;
	}

	if (!frame->stamped || had->marker != control->marker || had->lit != control->lit) {
		stamp_all(wire, frame->words, control);
	} else {
		for (u32 i = 0; i < words; i++) {
			unsigned long left = had->fr[i] ^ control->fr[i];

			for (; left; left &= left - 1)
				stamp_fr(wire, frame->words, i * BITS_PER_LONG + __ffs(left),
					 control->fr[i] & left & -left);
		}
	}
	stamp_start(wire, frame->words, control);

	had->marker = control->marker;
	had->lit = control->lit;
	memcpy(had->fr, control->fr, words * sizeof(had->fr[0]));
	frame->stamped = true;
}

u32 segcom_wire_park_bytes(const struct segcom_wire *wire)
{
	u32 bits = wire->blanking ? 0 : line_marks(wire, 0).after;

	return roundup(bits + 2 * wire->plan.raster.stride, 64) / 8;
}

/* A bridge that holds gets one more line: the last row keeps its time, and FR moves with LP. */
void segcom_wire_park(const struct segcom_wire *wire, unsigned long *words,
		      const struct segcom_control *last)
{
	struct marks m = line_marks(wire, 0);

	memset(words, 0, segcom_wire_park_bytes(wire));
	if (wire->blanking)
		return;

	template_line(wire, words, 0);
	put(wire, words, m.before, m.after, SEGCOM_BRIDGE_DISPOFF_N, last->lit);
	put(wire, words, m.before, m.after, SEGCOM_BRIDGE_FR,
	    segcom_bit_get(last->fr, wire->plan.raster.lines - 1));
}
