/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SEGCOM_PLAIN_PANEL_H
#define SEGCOM_PLAIN_PANEL_H

#include "core/panel.h"

/* One generic chip on each side, four data lines in order, one scan. */
static inline void plain_panel(struct segcom_panel *panel, enum segcom_bus bus, u32 columns,
			       u32 rows)
{
	*panel = (struct segcom_panel){
		.name = "display",
		.bus = bus,
		.chip = {
			{ SEGCOM_GENERIC_COMMON, .outputs = rows, .lo = 1, .hi = rows, .step = 1 },
			{ SEGCOM_GENERIC_SEGMENT, .outputs = columns, .lo = 1, .hi = columns,
			  .step = 1 },
		},
		.commons = { { .chips = 1 } },
		.segments = { { .first = 1, .chips = 1, .width = 4, .data_line = { 0, 1, 2, 3 } } },
		.chips = 2, .segment_chains = 1, .common_chains = 1,
		.columns = columns, .rows = rows, .scans = 1, .scan_lines = rows,
		.data_lines = 4, .clocks = DIV_ROUND_UP(columns, 4),
		.bias = 16,
		.refresh_hz = 70, .min_refresh_hz = 1, .risks_dc = true,
		.spi_max_hz = 28000000, .bridge_width = 4,
	};
}

#endif
