// SPDX-License-Identifier: GPL-2.0-or-later
/* Spreads the dense bits of a frame into samples, and adds XCK, LP, FLM and FR. */

#include "base/bits.h"
#include "neon/neon.h"
#include "stn/signals.h"
#include "transport/dpi/paint.h"

static u32 *line_start(const struct segcom_dpi_pattern *pattern, const struct segcom_dpi_plan *dpi,
		       u32 frame, u32 line)
{
	u32 row = frame * dpi->frame_rows + line * dpi->line_rows;

	return pattern->samples + row * pattern->pitch;
}

static __always_inline u32 *fill(u32 *to, u32 sample, u32 count)
{
	while (count--)
		*to++ = sample;

	return to;
}

static __always_inline u32 clock_data(const u8 *line, u32 clock, const u32 stride)
{
	if (stride == 16)
		return ((const u16 *)line)[clock];

	return line[clock * stride / 8] >> clock * stride % 8 & (BIT(stride) - 1);
}

/* Each frame's row is written in one go, which memory that combines writes needs. */
static __always_inline void paint_clocks(u32 *to, const u8 *line, u32 clock, u32 end,
					 const u32 stride, const u32 high, const u32 low)
{
	for (; clock < end; clock++) {
		u32 data = clock_data(line, clock, stride);

		to = fill(fill(to, data | SEGCOM_DPI_XCK, high), data, low);
	}
}

static void paint_by_levels(u32 *to, const struct segcom_dpi_plan *dpi, const u8 *line, u32 clock,
			    u32 end)
{
	for (u32 half = 2 * clock; half < 2 * end; half++) {
		struct segcom_clock_levels clocks = segcom_clock_levels(&dpi->signals, half / 2,
									dpi->clocks, half % 2);
		u32 data = clock_data(line, half / 2, dpi->plan.raster.stride);

		to = fill(to, data | clocks.lines | (clocks.xck ? SEGCOM_DPI_XCK : 0),
			  half % 2 ? dpi->low : dpi->high);
	}
}

static void paint_row(u32 *to, const struct segcom_dpi_plan *dpi, const u8 *line, u32 clock)
{
	const u32 end = min(clock + dpi->row_clocks, dpi->clocks), stride = dpi->plan.raster.stride;
	const bool short_clock = dpi->high + dpi->low == 2;

	if (!segcom_clock_is_plain(&dpi->signals)) {
		paint_by_levels(to, dpi, line, clock, end);
	} else if (short_clock && stride == 16) {
		u32 done = segcom_neon_double(to, (const u16 *)line + clock, end - clock,
					      SEGCOM_DPI_XCK >> 16);

		paint_clocks(to + 2 * done, line, clock + done, end, 16, 1, 1);
	} else if (short_clock && stride == 8) {
		paint_clocks(to, line, clock, end, 8, 1, 1);
	} else {
		paint_clocks(to, line, clock, end, stride, dpi->high, dpi->low);
	}
}

static void paint_data(const struct segcom_dpi_pattern *pattern, const struct segcom_dpi_plan *dpi,
		       const unsigned long *words)
{
	const struct segcom_raster *raster = &dpi->plan.raster;

	for (u32 line = 0; line < raster->lines; line++) {
		const u8 *bits = (const u8 *)words + line * raster->pitch / 8;

		for (u32 frame = 0; frame < 2; frame++) {
			u32 *row = line_start(pattern, dpi, frame, line);

			for (u32 clock = 0; clock < dpi->clocks; clock += dpi->row_clocks) {
				paint_row(row, dpi, bits, clock);
				row += pattern->pitch;
			}
		}
	}
}

/* FR changes as LP falls, since that is when its clock rises. */
static void paint_latch(const struct segcom_dpi_pattern *pattern, const struct segcom_dpi_plan *dpi,
			u32 frame, u32 line, u32 pulse, u32 held)
{
	u32 *to = line_start(pattern, dpi, frame, line) + dpi->latch_row * pattern->pitch +
		  dpi->latch_at - dpi->latch_lead;

	to = fill(to, held, dpi->latch_lead);
	to = fill(to, held | (pulse ? pulse | segcom_early_lines(&dpi->signals) : 0),
		  dpi->latch_early);
	fill(fill(to, held | pulse, dpi->latch_high), held | SEGCOM_DPI_FR_CLOCK, dpi->latch_after);
}

void segcom_dpi_paint(struct segcom_dpi_pattern *pattern, const struct segcom_dpi_plan *dpi,
		      struct segcom_frame *frame, const struct segcom_control *control)
{
	if (!pattern->has_data || !frame->has_control)
		paint_data(pattern, dpi, frame->words);
	pattern->has_data = true;
	frame->has_control = true;

	for (u32 line = 0; line < dpi->plan.raster.lines; line++) {
		u32 held = (line ? 0 : SEGCOM_DPI_FLM) |
			   (segcom_bit_get(control->fr, line) ? SEGCOM_DPI_FR : 0);

		paint_latch(pattern, dpi, 0, line, SEGCOM_DPI_LP, held);
		paint_latch(pattern, dpi, 1, line, SEGCOM_DPI_LP, held ^ SEGCOM_DPI_FR);
	}
}

void segcom_dpi_paint_flush(struct segcom_dpi_pattern *pattern, const struct segcom_dpi_plan *dpi)
{
	for (u32 frame = 0; frame < 2; frame++)
		for (u32 line = 0; line < dpi->plan.raster.lines; line++)
			paint_latch(pattern, dpi, frame, line, SEGCOM_DPI_LP, 0);
}

void segcom_dpi_paint_park(struct segcom_dpi_pattern *pattern, const struct segcom_dpi_plan *dpi)
{
	memset(pattern->samples, 0, dpi->height * pattern->pitch * sizeof(u32));
	pattern->has_data = false;
	paint_latch(pattern, dpi, 0, 0, 0, 0);
}
