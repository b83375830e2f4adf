/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The plan of a scan by a DPI port, which plays a picture of rows of samples
 * from memory, one sample for each tick of its pixel clock.
 *
 * That picture is the panel's waveform for two frames. Each line of the panel takes
 * the same number of rows: the shift clocks from the first row on, then the latch.
 */
#ifndef SEGCOM_DPI_PLAN_H
#define SEGCOM_DPI_PLAN_H

#include "scan/plan.h"
#include "transport/dpi/describe.h"
#include "transport/dpi/limits.h"

/* The ports' drivers give up on a vblank after 100 ms, and that comes once for two frames. */
#define SEGCOM_DPI_MIN_HZ	25

/**
 * struct segcom_dpi_plan - a scan; all but the first two and the last are in samples or in rows
 * @plan: for the segcom module
 * @pixel_hz: the pixel clock
 * @width: of the picture
 * @height: likewise; the port's vertical blanking is the rest of two @frame_rows
 * @row_samples: a row and its blanking
 * @line_rows: from one LP to the next
 * @frame_rows: the lines, and any idle rows that make both frames equally long
 * @clocks: in a line
 * @row_clocks: the most in a row
 * @high: XCK high; the data changes as it rises
 * @low: XCK low
 * @latch_row: of a line's rows, the one in which LP rises
 * @latch_at: at this sample
 * @latch_lead: FLM moves so long before it
 * @latch_early: LP high with the row and enable clocks
 * @latch_high: LP high alone
 * @latch_after: FLM and FR are held for so long after LP, while FR is clocked
 * @signals: the module's
 */
struct segcom_dpi_plan {
	struct segcom_plan plan;
	u32 pixel_hz;
	u32 width, height;
	u32 row_samples, line_rows, frame_rows;
	u32 clocks, row_clocks;
	u32 high, low;
	u32 latch_row, latch_at, latch_lead, latch_early, latch_high, latch_after;
	struct segcom_signals signals;
};

int segcom_dpi_plan(struct segcom_dpi_plan *dpi, const struct segcom_panel *panel,
		    const struct segcom_dpi_limits *limits, u32 refresh_hz,
		    struct segcom_error *err);

/* Of @blanking, the sync pulse and the back porch. The front porch is the rest, and any padding. */
static inline u32 segcom_dpi_sync(u32 blanking)
{
	return DIV_ROUND_UP(blanking, 4);
}

static inline u32 segcom_dpi_back_porch(u32 blanking)
{
	return blanking / 2;
}

#endif
