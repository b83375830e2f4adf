// SPDX-License-Identifier: GPL-2.0-or-later

#include <stdlib.h>

#include "panel/layout.h"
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

struct scan_rows {
	u32 scan;
	struct segcom_span span;
};

static int add_row(void *context, const struct segcom_output_place *place)
{
	struct scan_rows *rows = context;

	if (place->scan == rows->scan)
		segcom_span_add(&rows->span, place->pixel);

	return 0;
}

struct segcom_span segcom_scan_span(const struct segcom_panel *panel, u32 scan)
{
	struct scan_rows rows = { scan, SEGCOM_SPAN_EMPTY };

	segcom_layout_rows(&panel->wiring, add_row, &rows);

	return rows.span;
}
