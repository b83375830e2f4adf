// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Writes all but the pixels into the SPI transfer to the bridge for STN glass,
 * and makes the last transfer of any scan, which takes the pins low.
 *
 * A frame is one transfer of five-bit slots, each with data or with the control lines:
 *
 *	head:	rest, LP high, LP low, unblank		(only if @blanking)
 *	a line:	data..., before, LP high, after		(for each line)
 *	tail:	at least one more and a spare word, up to a whole word
 *
 * The head's blanked pulse resets the segments' enable chain, whatever the
 * last transfer left. The last line is a blank one that takes the marker out of
 * the commons, so that the pause between transfers falls on no row.
 */

#include "base/bits.h"
#include "stn/signals.h"
#include "transport/spi/bridge.h"
#include "transport/spi/wire.h"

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

/* Any slot's payload shows on the data lines, so those that no control line shares can clock. */
static void put_latch(const struct segcom_wire *wire, unsigned long *words, u32 at)
{
	const u32 stride = wire->plan.raster.stride;

	put(wire, words, at, at + wire->high * stride, SEGCOM_BRIDGE_LP, true);
	for (u32 lines = segcom_early_lines(&wire->signals); lines; lines &= lines - 1)
		put(wire, words, at, at + wire->early * stride, __ffs(lines), true);
}

static void template_line(const struct segcom_wire *wire, unsigned long *words, u32 line)
{
	struct marks m = line_marks(wire, line);

	put(wire, words, m.data, m.before, wire->width, SEGCOM_BRIDGE_FLAG_DATA);
	put_latch(wire, words, m.high);
	for (u32 word = 0; wire->signals.enable_line && word < wire->clocks; word++) {
		u32 at = m.data + word * wire->plan.raster.stride;

		put(wire, words, at, at + 1, __ffs(wire->signals.enable_line),
		    segcom_clock_levels(&wire->signals, word, wire->clocks, false).lines);
	}
}

static void segcom_wire_template_stn(const struct segcom_wire *wire, unsigned long *words)
{
	const struct segcom_raster *raster = &wire->plan.raster;

	if (wire->blanking)
		put_latch(wire, words, wire->rest * raster->stride);

	for (u32 line = 0; line < raster->lines; line++)
		template_line(wire, words, line);
}

/* A line's FR starts when its LP falls and lasts until the next one does. */
static void write_fr(const struct segcom_wire *wire, unsigned long *words, u32 line, bool level)
{
	struct marks m = line_marks(wire, line);
	u32 pitch = wire->plan.raster.pitch;

	put(wire, words, m.after, m.end, SEGCOM_BRIDGE_FR, level);
	if (line + 1 < wire->plan.raster.lines)
		put(wire, words, m.before + pitch, m.after + pitch, SEGCOM_BRIDGE_FR, level);
}

/* Every frame with gray in it comes here, so each control slot is visited just once. */
static void write_all(const struct segcom_wire *wire, unsigned long *words,
		      const struct segcom_control *control)
{
	const struct segcom_raster *raster = &wire->plan.raster;
	const u32 stride = raster->stride, pitch = raster->pitch, swizzle = raster->swizzle;
	const u32 fr = wire->width - SEGCOM_BRIDGE_FR, last = raster->lines - 1;
	const u32 dispoff = wire->width - SEGCOM_BRIDGE_DISPOFF_N;
	const bool lit = control->lit;
	struct marks m = line_marks(wire, 0);
	bool level = false;

	put(wire, words, m.high - wire->lead * stride, m.end, SEGCOM_BRIDGE_FLM, control->marker);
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
static void write_start(const struct segcom_wire *wire, unsigned long *words,
			const struct segcom_control *control)
{
	struct marks m = line_marks(wire, 0);
	bool level = wire->blanking ? segcom_bit_get(control->fr, 0) : control->fr_before;

	if (wire->blanking)
		put(wire, words, (wire->rest + wire->high) * wire->plan.raster.stride, m.data,
		    SEGCOM_BRIDGE_FR, level);
	put(wire, words, m.before, m.after, SEGCOM_BRIDGE_FR, level);
}

static void segcom_wire_control_stn(const struct segcom_wire *wire, struct segcom_frame *frame,
				    const struct segcom_control *control)
{
	struct segcom_control *had = &frame->control;
	u32 words = BITS_TO_LONGS(wire->plan.raster.lines);

	if (!frame->has_control || had->marker != control->marker || had->lit != control->lit) {
		write_all(wire, frame->words, control);
	} else {
		for (u32 i = 0; i < words; i++) {
			unsigned long left = had->fr[i] ^ control->fr[i];

			for (; left; left &= left - 1)
				write_fr(wire, frame->words, i * BITS_PER_LONG + __ffs(left),
					 control->fr[i] & left & -left);
		}
	}
	write_start(wire, frame->words, control);

	had->marker = control->marker;
	had->lit = control->lit;
	memcpy(had->fr, control->fr, words * sizeof(had->fr[0]));
	frame->has_control = true;
}

const struct segcom_wire_format segcom_wire_stn = {
	.describe = segcom_wire_describe_stn,
	.plan = segcom_wire_plan_stn,
	.template = segcom_wire_template_stn,
	.write_control = segcom_wire_control_stn,
};

/* A bridge that blanks, as the one for TFT glass does too, only needs zeros. */
u32 segcom_wire_park_bytes(const struct segcom_wire *wire)
{
	u32 bits = wire->blanking ? 0 : line_marks(wire, 0).after;

	return roundup(bits + 2 * wire->plan.raster.stride + 8 * SEGCOM_WIRE_SPARE_BYTES, 64) / 8;
}

/* If the bridge holds its outputs, send one more line so that the last row ends on time. */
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
