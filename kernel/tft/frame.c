// SPDX-License-Identifier: GPL-2.0-or-later
/* Lays out a frame for TFT glass, and writes the source and gate drivers' control lines. */

#include "base/bits.h"
#include "panel/chips.h"
#include "tft/frame.h"

#define TDO2_NS		10000	/* the LH168R's outputs settle */
#define GATE_DELAY_NS	1500	/* from CPV to a gate driver's outputs */
#define SKEW_NS		40	/* between two pins of either circuit */

#define POL_BITS	(BIT(SEGCOM_SLOT_POLA) | BIT(SEGCOM_SLOT_POLB))

static u32 slots_for(u32 ns, u32 slot_ns)
{
	return DIV_ROUND_UP(ns + SKEW_NS, slot_ns);
}

void segcom_tft_raster(struct segcom_raster *raster, const struct segcom_panel *panel, u32 slot_ns,
		       u32 least_slots, u32 align)
{
	struct segcom_tft_line *line = &raster->tft;
	struct segcom_generic_timing gate = {};
	bool stay_on = !panel->supplies.vlcd_switched && !panel->supplies.vgh_switched;
	u32 slots, closing;
	u64 bits;

	for (u32 i = 0; i < panel->wiring.commons[0].chips; i++) {
		const struct segcom_generic_timing *t = &panel->wiring.chip[i].timing;

		gate.period_ns = max(gate.period_ns, t->period_ns);
		gate.width_ns = max(gate.width_ns, t->width_ns);
		gate.setup_ns = max(gate.setup_ns, t->setup_ns);
		gate.hold_ns = max(gate.hold_ns, t->hold_ns);
		gate.latch_ns = max(gate.latch_ns, t->latch_ns);
	}

	*raster = (struct segcom_raster){ .stride = SEGCOM_SLOT_BITS };
	line->gates = panel->wiring.scan_lines;
	line->cpv_end = slots_for(gate.width_ns, slot_ns);
	line->stv_end = slots_for(gate.hold_ns, slot_ns);
	line->open = slots_for(GATE_DELAY_NS, slot_ns);
	closing = slots_for(gate.latch_ns, slot_ns);

	/* LS and one more slot end a line. Padding goes before them, where a row is open. */
	slots = panel->tft.first_data_edge + panel->wiring.clocks + panel->tft.clocks_before_ls;
	slots = 2 + max(slots, line->open + slots_for(TDO2_NS, slot_ns) + closing);
	slots = max(slots, 2 * line->cpv_end);
	slots = max(slots, slots_for(gate.period_ns, slot_ns));
	slots = max(slots, line->stv_end + slots_for(gate.setup_ns, slot_ns) + 1);
	line->slots = max(slots, least_slots);
	line->close = line->slots - 2 - closing;
	line->stv = line->slots - slots_for(gate.setup_ns, slot_ns);

	/* If the gates have their supplies when OE falls at power-down, the marker must be out. */
	raster->lines = panel->wiring.scan_lines + 1 + max_t(u32, panel->scan.blank_lines, stay_on);
	raster->first = panel->tft.first_data_edge * SEGCOM_SLOT_BITS;
	raster->pitch = line->slots * SEGCOM_SLOT_BITS;
	/* A slot of zeros at the end takes every line low. */
	bits = (u64)raster->lines * raster->pitch + SEGCOM_SLOT_BITS;
	raster->bits = min_t(u64, div_u64(bits + align - 1, align) * align, U32_MAX);
}
EXPORT_SYMBOL_GPL(segcom_tft_raster);

/* Of the line that begins at byte @start. */
static u8 *control_byte(const struct segcom_raster *raster, u8 *bytes, u32 start, u32 slot)
{
	u32 at = start + slot * SEGCOM_SLOT_BYTES + SEGCOM_SLOT_CONTROL;

	return &bytes[at ^ raster->swizzle / 8];
}

void segcom_tft_write_gates(const struct segcom_raster *raster, u8 *bytes, u32 start, u32 y,
			    bool marker, bool lit)
{
	const struct segcom_tft_line *line = &raster->tft;
	bool charges = lit && y >= 1 && y <= line->gates;

	for (u32 slot = 0; slot < line->slots; slot++) {
		bool stv = (y == 0 && slot >= line->stv) || (y == 1 && slot < line->stv_end);
		bool open = slot >= line->open && slot < line->close;
		u8 *byte = control_byte(raster, bytes, start, slot);

		*byte = (*byte & POL_BITS) | (slot == 0) << SEGCOM_SLOT_SP |
			(slot == line->slots - 2) << SEGCOM_SLOT_LS |
			(slot < line->cpv_end) << SEGCOM_SLOT_CPV |
			(stv && marker) << SEGCOM_SLOT_STV |
			(open && charges) << SEGCOM_SLOT_OPEN;
	}
}

/* REV is read while LS is high, so only the slots around that carry it. */
void segcom_tft_write_rev(const struct segcom_raster *raster, u8 *bytes, u32 start, bool rev)
{
	for (u32 slot = raster->tft.slots - 3; slot < raster->tft.slots; slot++) {
		u8 *byte = control_byte(raster, bytes, start, slot);

		*byte = (*byte & ~BIT(SEGCOM_SLOT_REV)) | rev << SEGCOM_SLOT_REV;
	}
}

void segcom_tft_write_control(const struct segcom_raster *raster, struct segcom_frame *frame,
			      const struct segcom_control *control)
{
	bool fresh = !frame->has_control || frame->control.marker != control->marker ||
		     frame->control.lit != control->lit;
	u8 *bytes = (u8 *)frame->words;

	for (u32 y = 0; y < raster->lines; y++) {
		u32 start = y * (raster->pitch / 8);

		if (fresh)
			segcom_tft_write_gates(raster, bytes, start, y, control->marker,
					       control->lit);
		segcom_tft_write_rev(raster, bytes, start, segcom_bit_get(control->fr, y));
	}

	frame->control.marker = control->marker;
	frame->control.lit = control->lit;
	frame->has_control = true;
}
EXPORT_SYMBOL_GPL(segcom_tft_write_control);
