/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What each DPI port can do: its pixel clocks and the size of its frame. */
#ifndef SEGCOM_DPI_LIMITS_H
#define SEGCOM_DPI_LIMITS_H

#include "base/port.h"

/* The Raspberry Pi's pins are rated for this, and the AM335x's bus carries little more. */
#define SEGCOM_DPI_MAX_HZ	75000000
/* Of the width, as the AM335x needs it. */
#define SEGCOM_DPI_WIDTH_STEP	16

/**
 * struct segcom_dpi_limits - one kind of port
 * @name: for the tools' list of boards
 * @compatible: of its node; NULL ends the table
 * @machine: what the root node has to be compatible with besides, or NULL
 * @parent_hz: the clocks that it divides; 0 if a PLL makes any rate
 * @tolerance_percent: by so much its driver may exceed the rate that it is asked for
 * @max_size: of the width and of the height
 * @max_porch: in samples
 */
struct segcom_dpi_limits {
	const char *name, *compatible, *machine;
	u32 parent_hz[2];
	u32 tolerance_percent;
	u32 max_size, max_porch;
};

/* The first that matches holds. */
extern const struct segcom_dpi_limits segcom_dpi_ports[];

/* The least pixel clock from @hz on that comes from a whole divider, or 0. */
u32 segcom_dpi_next_clock(const struct segcom_dpi_limits *limits, u64 hz);

#endif
