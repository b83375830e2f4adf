// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Finds the lowest pixel clock, and the fewest rows for a line, that reach a refresh rate.
 *
 * The port's vertical blanking has no LP, and falls after the second frame. So the
 * first frame is followed by as many idle rows, and both end with a blank line that
 * selects no row meanwhile. A chained scan always has a row selected. There every
 * line ends with so many idle rows, and the blanking takes the place of the last line's.
 */

#include "stn/dc-limit.h"
#include "stn/frame-length.h"
#include "stn/signals.h"
#include "transport/dpi/plan.h"

/* The most by which the delays of two pins differ, through the buffers of dpi-buffers.v. */
#define SKEW_NS		9
/* Idle rows lower the contrast, so they should be at most this part of a frame. */
#define IDLE_PART	12

struct planner {
	struct segcom_dpi_plan *dpi;
	const struct segcom_panel *panel;
	const struct segcom_dpi_limits *limits;
	const struct segcom_dpi_config *config;
	struct segcom_timing t;
	u32 lines;
};

static u32 samples(const struct planner *p, u32 ns)
{
	u32 hz = p->dpi->pixel_hz + p->dpi->pixel_hz / 100 * p->limits->tolerance_percent;

	return div_u64((u64)ns * hz + NSEC_PER_SEC - 1, NSEC_PER_SEC);
}

/* Lays a line out in @rows at the present clock. Returns the least samples from row to row. */
static u32 lay_out_line(const struct planner *p, u32 rows)
{
	struct segcom_dpi_plan *dpi = p->dpi;
	const struct segcom_timing *t = &p->t;
	u32 period, before, latch;

	dpi->high = samples(p, max(t->xck_high, t->setup) + SKEW_NS);
	dpi->low = samples(p, max(t->xck_low, t->hold) + SKEW_NS);
	period = max(dpi->high + dpi->low, samples(p, t->xck_period));
	dpi->low = max(dpi->low, min(period - dpi->high, DIV_ROUND_UP(period, 2)));
	dpi->high = period - dpi->low;

	before = max(samples(p, t->lp_before + SKEW_NS), dpi->low) - dpi->low;
	dpi->latch_lead = t->flm_lead ? samples(p, t->flm_lead + SKEW_NS) : 0;
	/* A clock that ends high falls only as this begins. */
	before = max(before, dpi->latch_lead) + !segcom_clock_is_plain(&dpi->signals);
	dpi->latch_high = samples(p, t->lp_high + SKEW_NS);
	dpi->latch_early = segcom_early_lines(&dpi->signals) ? dpi->latch_high : 0;
	dpi->latch_after = samples(p, t->lp_after + SKEW_NS);
	latch = before + dpi->latch_early + dpi->latch_high + dpi->latch_after;

	dpi->row_clocks = DIV_ROUND_UP(dpi->clocks + DIV_ROUND_UP(latch, period), rows);
	/* Blanking takes XCK low, which must not be an edge that takes a word. */
	if (dpi->signals.clocking == SEGCOM_BOTH_EDGES)
		dpi->row_clocks = roundup(dpi->row_clocks, 2);
	dpi->width = roundup(max(dpi->row_clocks * period, latch), SEGCOM_DPI_WIDTH_STEP);
	dpi->latch_row = dpi->clocks / dpi->row_clocks;
	dpi->latch_at = dpi->clocks % dpi->row_clocks * period;
	if (dpi->latch_at + latch > dpi->width) {
		dpi->latch_row++;
		dpi->latch_at = 0;
	}
	dpi->latch_at += before;

	return max(dpi->width + p->config->blank_samples,
		   DIV_ROUND_UP(samples(p, t->line + SKEW_NS), dpi->line_rows));
}

/* A higher clock may need more samples for the same times, and so a higher clock again. */
static bool fits_in(const struct planner *p, u32 line_rows, u32 refresh_hz)
{
	const u32 blank_rows = p->config->blank_rows;
	const u32 idle_rows = p->panel->wiring.chained ? blank_rows : 0;
	struct segcom_dpi_plan *dpi = p->dpi;
	u64 needed_hz;
	u32 row_hz;

	dpi->line_rows = line_rows;
	dpi->frame_rows = p->lines * line_rows + blank_rows - idle_rows;
	dpi->height = 2 * dpi->frame_rows - blank_rows;
	if (line_rows <= idle_rows || dpi->height > p->limits->max_size)
		return false;

	/* Even its lowest clock should be a multiple of the rows' rate, if the port can do that. */
	row_hz = dpi->frame_rows * refresh_hz;
	needed_hz = segcom_dpi_next_clock(p->limits, 0);
	if (!p->limits->parent_hz[0])
		needed_hz = roundup((u32)needed_hz, row_hz);
	do {
		dpi->pixel_hz = segcom_dpi_next_clock(p->limits, needed_hz);
		if (!dpi->pixel_hz)
			return false;
		needed_hz = (u64)lay_out_line(p, line_rows - idle_rows) * row_hz;
	} while (needed_hz > dpi->pixel_hz);
	dpi->row_samples = dpi->pixel_hz / row_hz;
	dpi->row_samples = max(dpi->row_samples,
			       DIV_ROUND_UP(samples(p, p->t.frame), dpi->frame_rows));

	return dpi->width <= p->limits->max_size &&
	       dpi->row_samples - dpi->width <= p->limits->max_porch;
}

static bool reaches(const struct planner *p, u32 refresh_hz)
{
	const u32 most = p->limits->max_size / (2 * p->lines) + 1;
	const u32 wanted = min(DIV_ROUND_UP(IDLE_PART * p->config->blank_rows, p->lines), most);

	for (u32 rows = wanted; rows <= most; rows++)
		if (fits_in(p, rows, refresh_hz))
			return true;
	for (u32 rows = wanted - 1; rows; rows--)
		if (fits_in(p, rows, refresh_hz))
			return true;

	return false;
}

/* Plans the highest rate up to @refresh_hz, and returns it; or 0. */
static u32 reach_most(const struct planner *p, u32 refresh_hz)
{
	u32 good = 0, bad = refresh_hz;

	if (reaches(p, refresh_hz))
		return refresh_hz;
	while (bad - good > 1) {
		u32 middle = (good + bad) / 2;

		*(reaches(p, middle) ? &good : &bad) = middle;
	}

	return good && reaches(p, good) ? good : 0;
}

static u64 samples_ns(const struct segcom_dpi_plan *dpi, u64 count)
{
	return div_u64(count * NSEC_PER_SEC + dpi->pixel_hz / 2, dpi->pixel_hz);
}

int segcom_dpi_plan(struct segcom_dpi_plan *dpi, const struct segcom_panel *panel,
		    const struct segcom_dpi_limits *limits, u32 refresh_hz,
		    struct segcom_error *err)
{
	struct planner p = {
		.dpi = dpi,
		.panel = panel,
		.limits = limits,
		.config = segcom_dpi_config(panel),
		.lines = segcom_frame_lines(panel, !panel->wiring.chained, 0),
	};

	if (refresh_hz < SEGCOM_DPI_MIN_HZ)
		return segcom_refuse(err, "%s: segcom,refresh-hz: DPI cannot scan slower than %u Hz",
				     panel->name, SEGCOM_DPI_MIN_HZ);

	*dpi = (struct segcom_dpi_plan){
		.clocks = panel->wiring.clocks, .signals = panel->signals
	};
	segcom_stn_timing(panel, &p.t);
	if (reach_most(&p, refresh_hz) < SEGCOM_DPI_MIN_HZ) {
		if (panel->wiring.chained && p.config->blank_rows > SEGCOM_DPI_MIN_BLANKING)
			return segcom_refuse(err, "%s: segcom,dpi-vertical-blanking: a chained scan has to hide those %u rows in each of its %u lines, which the port has no room or no time for; try fewer",
					     panel->name, p.config->blank_rows, p.lines);

		return segcom_refuse(err, "%s: compatible: %u lines of %u clocks are too many for this DPI port and these chips, even at %u Hz",
				     panel->name, p.lines, dpi->clocks, SEGCOM_DPI_MIN_HZ);
	}

	segcom_raster_plain(&dpi->plan.raster, &panel->wiring, p.lines, 1);
	dpi->plan.xck_ns = samples_ns(dpi, dpi->high + dpi->low);
	dpi->plan.line_ns = samples_ns(dpi, dpi->row_samples * dpi->line_rows);
	dpi->plan.frame_ns = samples_ns(dpi, dpi->row_samples * dpi->frame_rows);

	return segcom_stn_plan_check(&dpi->plan, panel,
				     "the chips' XCK and the port's pixel clock are the limit",
				     err);
}
