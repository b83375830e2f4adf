/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Paints a panel's waveform into the picture that a DPI port plays. */
#ifndef SEGCOM_DPI_PAINT_H
#define SEGCOM_DPI_PAINT_H

#include "transport/dpi/plan.h"

/*
 * A sample is a pixel in XRGB8888, with data line n in bit n. Users have soldered to these.
 * Bits 19 and 20 are left out since their pins switch a Raspberry Pi's supplies.
 */
#define SEGCOM_DPI_XCK		BIT(16)
#define SEGCOM_DPI_LP		BIT(17)
#define SEGCOM_DPI_FLM		BIT(18)
#define SEGCOM_DPI_FR		BIT(21)	/* a flip-flop takes this as the next rises */
#define SEGCOM_DPI_FR_CLOCK	BIT(22)

/**
 * struct segcom_dpi_pattern - one of the port's framebuffers, which is written and never read
 * @samples: zeroed at first
 * @pitch: samples from a row to the next
 * @has_data: it holds the shift clocks of some frame
 */
struct segcom_dpi_pattern {
	u32 *samples;
	u32 pitch;
	bool has_data;
};

/* Paints @frame twice, the second time with FR inverted. A pattern keeps to one frame buffer. */
void segcom_dpi_paint(struct segcom_dpi_pattern *pattern, const struct segcom_dpi_plan *dpi,
		      struct segcom_frame *frame, const struct segcom_control *control);
/* Takes FLM out of both frames, and leaves FR low. */
void segcom_dpi_paint_flush(struct segcom_dpi_pattern *pattern, const struct segcom_dpi_plan *dpi);
/* Every pin low, FR behind its flip-flop too. */
void segcom_dpi_paint_park(struct segcom_dpi_pattern *pattern, const struct segcom_dpi_plan *dpi);

#endif
