/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A DPI port with the buffers and the flip-flop of Documentation/hardware/dpi-buffers.v. */
#ifndef SEGCOM_DPI_MODEL_H
#define SEGCOM_DPI_MODEL_H

#include "sim/pins.h"

/**
 * struct segcom_dpi_picture - what the port is told to play
 * @samples: pixels in XRGB8888
 * @pitch: from a row of them to the next
 * @width: of a row
 * @height: rows
 * @row_samples: a row with its blanking
 * @total_rows: the rows with theirs, which comes first
 * @pixel_hz: the clock
 */
struct segcom_dpi_picture {
	const u32 *samples;
	u32 pitch, width, height;
	u32 row_samples, total_rows;
	u32 pixel_hz;
};

/**
 * struct segcom_dpi_model - starts as zero but for the first
 * @sink: gets the data lines, XCK, LP, FLM and FR at the panel's connector
 * @log: if not NULL, gets a line for each change of the port's pins
 * @sample: what those are at
 * @fr: the flip-flop
 */
struct segcom_dpi_model {
	struct segcom_sink *sink;
	FILE *log;
	u32 sample;
	bool fr;
};

/* The port's pins go to @sample. */
void segcom_dpi_model_sample(struct segcom_dpi_model *model, u64 time_ps, u32 sample);
/* Plays from row @from up to row @to, for a blanking that began at @start_ps. Returns the end. */
u64 segcom_dpi_model_play(struct segcom_dpi_model *model, const struct segcom_dpi_picture *picture,
			  u64 start_ps, u32 from, u32 to);

#endif
