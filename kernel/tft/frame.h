/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The frame of TFT glass and its control lines. Every transport sends
 * the same frame of slots.
 *
 * A line clocks in one row while the row before it charges, so a frame has a
 * line more than there are gates, and every line ends with all gates closed.
 */
#ifndef SEGCOM_TFT_FRAME_H
#define SEGCOM_TFT_FRAME_H

#include "scan/plan.h"
#include "tft/slot.h"

#define SEGCOM_SLOT_BITS	(8 * SEGCOM_SLOT_BYTES)

/*
 * A raster whose times hold if no slot is shorter than @slot_ns, with at least
 * @least_slots in a line and a multiple of @align bits in a frame.
 */
void segcom_tft_raster(struct segcom_raster *raster, const struct segcom_panel *panel, u32 slot_ns,
		       u32 least_slots, u32 align);

/* Writes the control lines, but for POLA and POLB. */
void segcom_tft_write_control(const struct segcom_raster *raster, struct segcom_frame *frame,
			      const struct segcom_control *control);
/* Its two steps for line @y, which begins at byte @start of @bytes. */
void segcom_tft_write_gates(const struct segcom_raster *raster, u8 *bytes, u32 start, u32 y,
			    bool marker, bool lit);
void segcom_tft_write_rev(const struct segcom_raster *raster, u8 *bytes, u32 start, bool rev);

#endif
