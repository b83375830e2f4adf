/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SEGCOM_PLAIN_PANEL_H
#define SEGCOM_PLAIN_PANEL_H

#include "transport/gpio/describe.h"
#include "transport/spi/describe.h"

/* One generic chip on each side, four data lines in order, one scan. */
static inline void plain_panel(struct segcom_panel *panel, const struct segcom_transport_type *type,
			       u32 columns, u32 rows)
{
	*panel = (struct segcom_panel){
		.name = "display",
		.wiring = {
			.chip = {
				{ SEGCOM_GENERIC_COMMON, .outputs = rows, .lo = 1, .hi = rows,
				  .step = 1 },
				{ SEGCOM_GENERIC_SEGMENT, .outputs = columns, .lo = 1,
				  .hi = columns, .step = 1 },
			},
			.commons = { { .chips = 1 } },
			.segments = { {
				.first = 1, .chips = 1, .width = 4, .data_line = { 0, 1, 2, 3 }
			} },
			.chips = 2, .segment_chains = 1, .common_chains = 1,
			.scans = 1, .scan_lines = rows,
			.data_lines = 4, .used_lines = 0xf, .clocks = DIV_ROUND_UP(columns, 4),
		},
		.glass = { .columns = columns, .rows = rows, .bias = 16 },
		.supplies.rails = 1,
		.scan = { .refresh_hz = 70, .min_refresh_hz = 1, .risks_dc = true },
		.transport.type = type,
	};
	if (type == &segcom_spi_type)
		*segcom_spi_config(panel) = (struct segcom_spi_config){ 28000000, 4 };
}

#endif
