// SPDX-License-Identifier: GPL-2.0-or-later
/* Checks that every row, and every column of every scan, is on exactly one output of a chip. */

#include "panel/describe.h"
#include "panel/layout.h"

/* Columns are checked a window at a time, which keeps this small enough for a kernel stack. */
struct cover {
	const struct segcom_panel *panel;
	struct segcom_error *err;
	const char *kind, *what;
	u32 from;
	u32 scans;	/* those that were met, as a mask */
	u8 seen[SEGCOM_MAX_ROWS / 8];
};

static int cover_visit(void *context, const struct segcom_output_place *out)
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

	for (u32 c = 0; c < panel->wiring.segment_chains; c++)
		if (panel->wiring.segments[c].scan == scan)
			chain = &panel->wiring.segments[c];
	if (!chain && !has_rows)
		return 0;
	if (!chain)
		return segcom_refuse(cover->err,
				     "%s: segcom,scan: no segments-N chain crosses the rows of scan %u",
				     panel->name, scan);
	if (!has_rows)
		return segcom_refuse(cover->err, "%s/segments-%u: segcom,scan: scan %u has no row",
				     panel->name, chain->number, scan);

	for (cover->from = 0; cover->from < panel->glass.columns; cover->from += SEGCOM_MAX_ROWS) {
		s32 hole;

		if (segcom_layout_columns(&panel->wiring, scan, cover_visit, cover))
			return -EINVAL;
		hole = cover_hole(cover, panel->glass.columns);
		if (hole >= 0)
			return segcom_refuse(cover->err,
					     "%s/segments-%u: segcom,pixels: in scan %u no output drives column %d of %u",
					     panel->name, chain->number, scan, hole,
					     panel->glass.columns);
	}

	return 0;
}

int segcom_coverage_check(const struct segcom_panel *panel, struct segcom_error *err)
{
	struct cover cover = { .panel = panel, .err = err, .kind = "commons", .what = "row" };
	u32 scans_with_rows;
	s32 hole;

	if (segcom_layout_rows(&panel->wiring, cover_visit, &cover))
		return -EINVAL;
	hole = cover_hole(&cover, panel->glass.rows);
	if (hole >= 0)
		return segcom_refuse(err, "%s/commons-%u: segcom,pixels: no output drives row %d of %u",
				     panel->name,
				     panel->wiring.commons[panel->wiring.common_chains - 1].number,
				     hole, panel->glass.rows);

	scans_with_rows = cover.scans;
	cover.kind = "segments";
	cover.what = "column";
	for (u32 scan = 0; scan < panel->wiring.scans; scan++)
		if (check_scan(&cover, scan, scans_with_rows & BIT(scan)))
			return -EINVAL;

	return 0;
}
