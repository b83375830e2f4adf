// SPDX-License-Identifier: GPL-2.0-or-later

#include <stdlib.h>

#include "core/layout.h"
#include "ctl/span.h"
#include "lib/cli.h"

void segcom_span_add(struct segcom_span *span, u32 value)
{
	span->lo = min(span->lo, value);
	span->hi = max(span->hi, value);
}

u32 segcom_chip_pixel(const struct segcom_chip *chip, u32 output)
{
	return chip->pixel + (s32)(output - chip->lo) * chip->step;
}

struct segcom_span segcom_chip_span(const struct segcom_chip *chip)
{
	struct segcom_span span = SEGCOM_SPAN_EMPTY;

	segcom_span_add(&span, chip->pixel);
	segcom_span_add(&span, segcom_chip_pixel(chip, chip->hi));

	return span;
}

struct segcom_span segcom_scan_span(const struct segcom_panel *panel, u32 scan)
{
	const struct segcom_raster raster = { .lines = panel->scan_lines };
	struct segcom_row *row = segcom_zalloc(panel->rows, sizeof(*row));
	u32 *column_bit = segcom_zalloc(panel->scans * panel->columns, sizeof(*column_bit));
	struct segcom_span span = SEGCOM_SPAN_EMPTY;

	segcom_layout_fill(panel, &raster, row, column_bit);
	for (u32 y = 0; y < panel->rows; y++)
		if (row[y].scan == scan)
			segcom_span_add(&span, y);
	free(column_bit);
	free(row);

	return span;
}
