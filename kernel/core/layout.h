/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which output of which chip a pixel is on, and so where it goes in a frame. */
#ifndef SEGCOM_LAYOUT_H
#define SEGCOM_LAYOUT_H

#include "error.h"
#include "panel.h"

/**
 * struct segcom_tft_line - the slots of a line of TFT glass, counted from the start pulse's
 * @slots: how many; the last but one is LS. 0 on STN glass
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

/* A pixel's position is row[y].bit + column_bit[row[y].scan * columns + x]. */
struct segcom_row {
	u32 bit;
	u32 scan;
};

u32 segcom_chain_clocks(const struct segcom_panel *panel, const struct segcom_chain *chain);
int segcom_layout_check(const struct segcom_panel *panel, struct segcom_error *err);
/* Calls @visit for each row, with the line that selects it, counted from the marker's start. */
void segcom_layout_rows(const struct segcom_panel *panel,
			void (*visit)(void *context, u32 y, u32 scan, u32 line), void *context);
void segcom_layout_fill(const struct segcom_panel *panel, const struct segcom_raster *raster,
			struct segcom_row *row, u32 *column_bit);

/* Fills in a raster of nothing but data: line 0 of the bus in the lowest bit, lines whole words. */
void segcom_raster_plain(struct segcom_raster *raster, const struct segcom_panel *panel, u32 lines,
			 u32 least_stride);

#endif
