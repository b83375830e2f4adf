/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The scan of TFT glass. Every transport sends the same frame of slots.
 *
 * A line clocks in one row while the row before it charges, so a frame has a
 * line more than there are gates, and every line ends with all gates closed.
 */
#ifndef SEGCOM_TFT_H
#define SEGCOM_TFT_H

#include "pixels.h"
#include "scan.h"
#include "slot.h"
#include "tone.h"

#define SEGCOM_SLOT_BITS	(8 * SEGCOM_SLOT_BYTES)
/* The code that leaves the least voltage on the glass. */
#define SEGCOM_TFT_WEAKEST	255

/*
 * A raster whose times hold if no slot is shorter than @slot_ns, with at least
 * @least_slots in a line and a multiple of @align bits in a frame.
 */
void segcom_tft_raster(struct segcom_raster *raster, const struct segcom_panel *panel, u32 slot_ns,
		       u32 least_slots, u32 align);

/* Writes the control lines, but for POLA and POLB. */
void segcom_tft_stamp(const struct segcom_raster *raster, struct segcom_frame *frame,
		      const struct segcom_control *control);

/**
 * struct segcom_tft_picture - what &struct segcom_renderer is for STN glass
 * @raster: the transport's
 * @row: each row's place in @codes
 * @column: each column's place in its row
 * @codes: for each line and clock, the six ports
 * @stale: for each line, a bit for each buffer that does not have it yet
 * @stamped: a bit for each ring that has its control lines
 */
struct segcom_tft_picture {
	struct segcom_raster raster;
	struct segcom_row *row;
	u32 *column;
	u8 *codes;
	u8 *stale;
	u32 stamped;
};

size_t segcom_tft_size(const struct segcom_panel *panel);
void segcom_tft_init(struct segcom_tft_picture *tft, void *memory, const struct segcom_panel *panel,
		     const struct segcom_raster *raster);
bool segcom_tft_update(struct segcom_tft_picture *tft, const struct segcom_panel *panel,
		       const u8 *shadow, const struct segcom_tone *tone,
		       const struct segcom_rect *rect);
/* Brings buffer number @buffer up to date: one frame, or as a @ring one of each polarity. */
void segcom_tft_draw(struct segcom_tft_picture *tft, const struct segcom_panel *panel,
		     unsigned long *words, u32 buffer, bool ring);

#endif
