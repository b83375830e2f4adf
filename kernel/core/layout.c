// SPDX-License-Identifier: GPL-2.0-or-later

#include "layout.h"

/* A bonded output, as the walks below meet it. */
struct output {
	const struct segcom_chain *chain;
	u32 reg;
	u32 pixel;
	u32 scan;
	u32 when;	/* commons: the line, from FLM on; segments: the clock */
	u32 data_line;
};

typedef int (*visit_fn)(void *context, const struct output *output);

/* The column or row on the output that comes @index-th in fill order, or -1. */
static s32 chip_pixel(const struct segcom_chip *chip, u32 index)
{
	u32 output = chip->reverse ? chip->outputs - index : index + 1;

	if (output < chip->lo || output > chip->hi)
		return -1;

	return chip->pixel + (s32)(output - chip->lo) * chip->step;
}

static int walk_rows(const struct segcom_panel *panel, visit_fn visit, void *context)
{
	struct output out = {};

	for (u32 c = 0; c < panel->common_chains; c++) {
		out.chain = &panel->commons[c];
		out.scan = out.chain->scan;
		if (!out.chain->chained)
			out.when = 0;

		for (out.reg = 0; out.reg < out.chain->chips; out.reg++) {
			const struct segcom_chip *chip = &panel->chip[out.chain->first + out.reg];

			for (u32 i = 0; i < chip->outputs; i++, out.when++) {
				s32 pixel = chip_pixel(chip, i);

				if (chip->dual && i == chip->outputs / 2) {
					out.scan++;
					out.when = 0;
				}
				out.pixel = pixel;
				if (pixel >= 0 && visit(context, &out))
					return -EINVAL;
			}
		}
	}

	return 0;
}

u32 segcom_chain_clocks(const struct segcom_panel *panel, const struct segcom_chain *chain)
{
	u32 clocks = 0;

	for (u32 reg = 0; reg < chain->chips; reg++)
		clocks += DIV_ROUND_UP(panel->chip[chain->first + reg].outputs, chain->width);

	return clocks;
}

/* Where the @nth output of a clock comes from: a host data line, or on TFT glass a port. */
static u32 data_line(const struct segcom_panel *panel, const struct segcom_chain *chain,
		     const struct segcom_chip *chip, u32 nth)
{
	/* The highest data pin carries the first output. */
	if (!panel->tft)
		return chain->data_line[chain->width - 1 - nth];
	if (!chip->reverse)
		return nth;

	/* From ZO128 down, with the ports staying on their outputs. */
	return (5 - nth + (panel->swap_ports ? 3 : 0)) % 6;
}

static int walk_columns(const struct segcom_panel *panel, u32 scan, visit_fn visit, void *context)
{
	for (u32 c = 0; c < panel->segment_chains; c++) {
		const struct segcom_chain *chain = &panel->segments[c];
		struct output out = { .chain = chain, .scan = scan };
		u32 clock = 0;

		if (chain->scan != scan)
			continue;
		if (chain->shift_register)
			clock = panel->clocks - segcom_chain_clocks(panel, chain);

		for (out.reg = 0; out.reg < chain->chips; out.reg++) {
			const struct segcom_chip *chip = &panel->chip[chain->first + out.reg];

			for (u32 i = 0; i < chip->outputs; i++) {
				s32 pixel = chip_pixel(chip, i);

				out.pixel = pixel;
				out.when = clock + i / chain->width;
				out.data_line = data_line(panel, chain, chip, i % chain->width);
				if (pixel >= 0 && visit(context, &out))
					return -EINVAL;
			}
			clock += DIV_ROUND_UP(chip->outputs, chain->width);
		}
	}

	return 0;
}

/* Columns are checked a window at a time, which keeps this small enough for a kernel stack. */
struct cover {
	const struct segcom_panel *panel;
	struct segcom_error *err;
	const char *kind, *what;
	u32 from;
	u32 scans;	/* those that were met, as a mask */
	u8 seen[SEGCOM_MAX_ROWS / 8];
};

static int cover_visit(void *context, const struct output *out)
{
	struct cover *cover = context;
	u32 i = out->pixel - cover->from;

	cover->scans |= BIT(out->scan);
	if (i >= SEGCOM_MAX_ROWS)
		return 0;
	if (cover->seen[i / 8] & BIT(i % 8))
		return segcom_refuse(cover->err,
				     "%s/%s-%u/chip@%x: segcom,pixels: %s %u is on another output too",
				     cover->panel->name, cover->kind, out->chain->number, out->reg,
				     cover->what, out->pixel);
	cover->seen[i / 8] |= BIT(i % 8);

	return 0;
}

/* Ends a window: returns the first pixel below @end that was not met, or -1. */
static s32 cover_hole(struct cover *cover, u32 end)
{
	for (u32 i = 0; i < SEGCOM_MAX_ROWS && cover->from + i < end; i++)
		if (!(cover->seen[i / 8] & BIT(i % 8)))
			return cover->from + i;
	memset(cover->seen, 0, sizeof(cover->seen));

	return -1;
}

static int check_scan(struct cover *cover, u32 scan, bool has_rows)
{
	const struct segcom_panel *panel = cover->panel;
	const struct segcom_chain *chain = NULL;

	for (u32 c = 0; c < panel->segment_chains; c++)
		if (panel->segments[c].scan == scan)
			chain = &panel->segments[c];
	if (!chain && !has_rows)
		return 0;
	if (!chain)
		return segcom_refuse(cover->err,
				     "%s: segcom,scan: no segments-N chain crosses the rows of scan %u",
				     panel->name, scan);
	if (!has_rows)
		return segcom_refuse(cover->err, "%s/segments-%u: segcom,scan: scan %u has no row",
				     panel->name, chain->number, scan);

	for (cover->from = 0; cover->from < panel->columns; cover->from += SEGCOM_MAX_ROWS) {
		s32 hole;

		if (walk_columns(panel, scan, cover_visit, cover))
			return -EINVAL;
		hole = cover_hole(cover, panel->columns);
		if (hole >= 0)
			return segcom_refuse(cover->err,
					     "%s/segments-%u: segcom,pixels: in scan %u no output drives column %d of %u",
					     panel->name, chain->number, scan, hole,
					     panel->columns);
	}

	return 0;
}

/* Every row, and every column of every scan, must be on exactly one output. */
int segcom_layout_check(const struct segcom_panel *panel, struct segcom_error *err)
{
	struct cover cover = { .panel = panel, .err = err, .kind = "commons", .what = "row" };
	u32 scans_with_rows;
	s32 hole;

	if (walk_rows(panel, cover_visit, &cover))
		return -EINVAL;
	hole = cover_hole(&cover, panel->rows);
	if (hole >= 0)
		return segcom_refuse(err, "%s/commons-%u: segcom,pixels: no output drives row %d of %u",
				     panel->name, panel->commons[panel->common_chains - 1].number,
				     hole, panel->rows);

	scans_with_rows = cover.scans;
	cover.kind = "segments";
	cover.what = "column";
	for (u32 scan = 0; scan < panel->scans; scan++)
		if (check_scan(&cover, scan, scans_with_rows & BIT(scan)))
			return -EINVAL;

	return 0;
}

struct row_visitor {
	void (*visit)(void *context, u32 y, u32 scan, u32 line);
	void *context;
};

static int visit_row(void *context, const struct output *out)
{
	const struct row_visitor *visitor = context;

	visitor->visit(visitor->context, out->pixel, out->scan, out->when);

	return 0;
}

void segcom_layout_rows(const struct segcom_panel *panel,
			void (*visit)(void *context, u32 y, u32 scan, u32 line), void *context)
{
	walk_rows(panel, visit_row, &(struct row_visitor){ visit, context });
}

struct fill {
	const struct segcom_raster *raster;
	struct segcom_row *row;
	u32 *column_bit;
};

static void fill_row(void *context, u32 y, u32 scan, u32 line)
{
	struct fill *fill = context;
	const struct segcom_raster *raster = fill->raster;

	/* A chained scan shows the marker of an earlier frame, displaced by any blank lines. */
	fill->row[y].bit = raster->first + line % raster->lines * raster->pitch;
	fill->row[y].scan = scan;
}

static int fill_column(void *context, const struct output *out)
{
	struct fill *fill = context;

	fill->column_bit[out->pixel] = out->when * fill->raster->stride +
				       fill->raster->lane[out->data_line];

	return 0;
}

void segcom_layout_fill(const struct segcom_panel *panel, const struct segcom_raster *raster,
			struct segcom_row *row, u32 *column_bit)
{
	struct fill fill = { raster, row, column_bit };

	segcom_layout_rows(panel, fill_row, &fill);
	for (u32 scan = 0; scan < panel->scans; scan++, fill.column_bit += panel->columns)
		walk_columns(panel, scan, fill_column, &fill);
}

void segcom_raster_plain(struct segcom_raster *raster, const struct segcom_panel *panel, u32 lines,
			 u32 least_stride)
{
	*raster = (struct segcom_raster){ .lines = lines, .stride = least_stride };

	while (raster->stride < panel->data_lines)
		raster->stride *= 2;
	for (u32 i = 0; i < panel->data_lines; i++)
		raster->lane[i] = i;
	raster->pitch = roundup(panel->clocks * raster->stride, 32);
	raster->bits = lines * raster->pitch;
}
EXPORT_SYMBOL_GPL(segcom_raster_plain);
