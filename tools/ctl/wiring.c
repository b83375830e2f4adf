// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Every pattern is made in terms of the bus (which line, which clock, which data
 * line), where the loaded description cannot be wrong. The chips are placed
 * first, with patterns that are alike on all data lines and so look the same
 * however those are crossed. That tells where one clock's columns are, and
 * then each data line is followed to its column.
 */

#include <stdlib.h>

#include "panel/layout.h"
#include "ctl/canvas.h"
#include "ctl/span.h"
#include "ctl/wiring.h"
#include "panel/describe.h"
#include "lib/cli.h"
#include "lib/panel-kind.h"

#define LANES		SEGCOM_MAX_DATA_LINES
/* Lines or clocks that a chip needs for a band that is broader than a stripe. */
#define LEAST_UNITS	8
#define DASH_LINES	4

/* Sides of the glass, clockwise. */
enum side { LEFT, TOP, RIGHT, BOTTOM, SIDES };

/* When each row is selected, and for each column its clock times LANES plus its data line. */
struct map {
	const struct segcom_panel *panel;
	struct map_row {
		u32 line, scan;
	} row[SEGCOM_MAX_ROWS];
	u32 column[SEGCOM_MAX_SCANS * SEGCOM_MAX_COLUMNS];
};

struct inquiry {
	struct segcom_inquiry *wiring;
	const struct segcom_panel *loaded;
	struct segcom_panel *fixed;
	struct segcom_error *err;
	struct map sent, found;
	struct segcom_image picture;
	/* The pattern: the data lines that are lit in each line, and whether a clock is. */
	u32 lanes[SEGCOM_MAX_ROWS];
	bool clock[SEGCOM_MAX_COLUMNS];
};

static int map_row(void *context, const struct segcom_output_place *place)
{
	struct map *map = context;

	map->row[place->pixel] = (struct map_row){
		place->when % map->panel->wiring.scan_lines, place->scan
	};

	return 0;
}

static int map_column(void *context, const struct segcom_output_place *place)
{
	struct map *map = context;

	map->column[place->scan * map->panel->glass.columns + place->pixel] =
		place->when * LANES + segcom_place_data_line(place);

	return 0;
}

static void map_fill(struct map *map, const struct segcom_panel *panel)
{
	map->panel = panel;
	segcom_layout_rows(&panel->wiring, map_row, map);
	for (u32 scan = 0; scan < panel->wiring.scans; scan++)
		segcom_layout_columns(&panel->wiring, scan, map_column, map);
}

/* What the user, for whom the picture is upright, calls a side of the glass. */
static const char *side_name(const struct segcom_panel *panel, enum side side)
{
	static const char *const names[] = { "left", "top", "right", "bottom" };

	return names[(side + SIDES - panel->glass.rotation / 90) % SIDES];
}

static void light(struct inquiry *q, u32 column, u32 row)
{
	const struct segcom_panel *panel = q->loaded;
	u32 per_pixel = segcom_pixel_columns(&panel->glass), turns = panel->glass.rotation / 90;
	u32 x = column / per_pixel, y = row, colour = 0xffffff, stripe = column % 3;
	u32 width = q->picture.width;

	if (panel->glass.subpixels != SEGCOM_MONO)
		colour = 0xffu << 8 * (panel->glass.subpixels == SEGCOM_BGR ? stripe : 2 - stripe);
	if (turns == 1 || turns == 2)
		x = panel->glass.columns / per_pixel - 1 - x;
	if (turns >= 2)
		y = panel->glass.rows - 1 - y;
	q->picture.pixels[turns % 2 ? x * width + y : y * width + x] |= colour;
}

static void draw(struct inquiry *q)
{
	const struct segcom_panel *panel = q->loaded;

	memset(q->picture.pixels, 0, sizeof(u32) * q->picture.width * q->picture.height);
	for (u32 y = 0; y < panel->glass.rows; y++) {
		const struct map_row *row = &q->sent.row[y];

		for (u32 x = 0; x < panel->glass.columns; x++) {
			u32 bit = q->sent.column[row->scan * panel->glass.columns + x];

			if (q->clock[bit / LANES] && (q->lanes[row->line] >> bit % LANES & 1))
				light(q, x, y);
		}
	}
}

/* The answer counted from 0, or an error. What has one answer is not asked. */
static __printf(3, 4) int ask(struct inquiry *q, u32 choices, const char *fmt, ...)
{
	char question[256];
	va_list args;
	int answer;

	if (choices == 1)
		return 0;
	va_start(args, fmt);
	vsnprintf(question, sizeof(question), fmt, args);
	va_end(args);

	answer = q->wiring->ask(q->wiring->context, &q->picture, question, choices);
	if (answer < 0)
		return -ECANCELED;
	if (!answer || answer > (int)choices)
		return segcom_refuse(q->err, "then the fault is not one of order: check the chips' number and size, the bus width, and each wire for a break");

	return answer - 1;
}

/* The lines, or the clocks, in which a chip's bonded outputs are served. */
static struct segcom_span chip_units(const struct inquiry *q, const struct segcom_chain *chain,
				     const struct segcom_chip *chip, bool common)
{
	const u32 *column = &q->sent.column[chain->scan * q->loaded->glass.columns];
	struct segcom_span span = SEGCOM_SPAN_EMPTY;

	for (u32 output = chip->lo; output <= chip->hi; output++) {
		u32 pixel = segcom_chip_pixel(chip, output);

		if (!common)
			segcom_span_add(&span, column[pixel] / LANES);
		else if (q->sent.row[pixel].scan == chain->scan)
			segcom_span_add(&span, q->sent.row[pixel].line);
	}

	return span;
}

static void mark(struct inquiry *q, bool common, u32 from, u32 count)
{
	for (u32 unit = from; unit < from + count; unit++) {
		if (common)
			q->lanes[unit] = U32_MAX;
		else
			q->clock[unit] = true;
	}
}

/* A stripe in the middle of every chip, and a band in the early half of one. */
static void draw_chips(struct inquiry *q, bool common, const struct segcom_span *units, u32 chips,
		       u32 one)
{
	u32 length = units[one].hi - units[one].lo + 1;

	memset(q->lanes, common ? 0 : 0xff, sizeof(q->lanes));
	memset(q->clock, common, sizeof(q->clock));
	for (u32 reg = 0; reg < chips; reg++)
		mark(q, common, (units[reg].lo + units[reg].hi + 1) / 2, 1);
	mark(q, common, units[one].lo + length / 8, length / 4);
	draw(q);
}

/* Adds a sentence that says where to look, unless @span is all there is. */
static void name_part(const struct segcom_panel *panel, char *text, size_t size,
		      struct segcom_span span, enum side start)
{
	u32 total = start == TOP ? panel->glass.rows : panel->glass.columns, used = strlen(text);
	/* Chains that take turns begin within a few columns of the edge. */
	bool first = span.lo < SEGCOM_MAX_CHAINS, last = span.hi + SEGCOM_MAX_CHAINS >= total;

	if (first && last)
		return;
	if (first || last)
		snprintf(text + used, size - used, "Look only at the %s part. ",
			 side_name(panel, first ? start : start + 2));
	else
		snprintf(text + used, size - used, "Look only at %u to %u %% of the way from the %s. ",
			 100 * span.lo / total, 100 * (span.hi + 1) / total,
			 side_name(panel, start));
}

/* Lays the chips side by side. @order holds their regs; @rising is by reg, in fill order. */
static void lay_out(struct segcom_chip *chips, u32 count, const u32 *order, const bool *rising,
		    u32 from)
{
	bool moved = false;

	for (u32 i = 1; i < count; i++)
		moved |= segcom_chip_span(&chips[order[i]]).lo <
			 segcom_chip_span(&chips[order[i - 1]]).lo;

	for (u32 i = 0; i < count; i++) {
		struct segcom_chip *chip = &chips[order[i]];
		s32 step = abs(chip->step), length = step * (chip->hi - chip->lo);
		bool up = rising[order[i]] != chip->reverse;

		if (!moved)
			from = segcom_chip_span(chip).lo;
		chip->pixel = up ? from : from + length;
		chip->step = up ? step : -step;
		from += length + step;
	}
}

static int place_chips(struct inquiry *q, const struct segcom_chain *chain, bool common)
{
	const struct segcom_panel *panel = q->loaded;
	const struct segcom_chip *chips = &panel->wiring.chip[chain->first];
	enum side start = common ? TOP : LEFT;
	struct segcom_span units[SEGCOM_MAX_CHIPS], all = SEGCOM_SPAN_EMPTY;
	bool rising[SEGCOM_MAX_CHIPS], taken[SEGCOM_MAX_CHIPS] = {};
	u32 order[SEGCOM_MAX_CHIPS];
	char part[128] = "";

	for (u32 reg = 0; reg < chain->chips; reg++) {
		units[reg] = chip_units(q, chain, &chips[reg], common);
		if ((s64)units[reg].hi - units[reg].lo + 1 < LEAST_UNITS ||
		    (chips[reg].dual && chain->chips > 1)) {
			q->wiring->skipped++;
			return 0;
		}
		segcom_span_add(&all, segcom_chip_span(&chips[reg]).lo);
		segcom_span_add(&all, segcom_chip_span(&chips[reg]).hi);
	}
	name_part(panel, part, sizeof(part), segcom_scan_span(q->fixed, chain->scan), TOP);
	if (!common)
		name_part(panel, part, sizeof(part), all, LEFT);

	for (u32 reg = 0; reg < chain->chips; reg++) {
		int place, side;

		draw_chips(q, common, units, chain->chips, reg);
		place = ask(q, chain->chips,
			    "%sCounting from the %s, which thin stripe is nearest to the broad band?",
			    part, side_name(panel, start));
		if (place < 0)
			return place;
		if (taken[place])
			return segcom_refuse(q->err, "two chips cannot both be at stripe %d; please try again",
					     place + 1);
		side = ask(q, 2, "%sOn which side of the nearest thin stripe is the broad band: 1 %s, 2 %s?",
			   part, side_name(panel, start), side_name(panel, start + 2));
		if (side < 0)
			return side;
		taken[place] = true;
		order[place] = reg;
		rising[reg] = !side;
	}

	lay_out(&q->fixed->wiring.chip[chain->first], chain->chips, order, rising, all.lo);
	if (segcom_coverage_check(q->fixed, q->err))
		return -EINVAL;
	map_fill(&q->found, q->fixed);

	return 0;
}

/* The data lines of a scan's columns at one clock, from the left. Returns how many. */
static u32 clock_lanes(const struct inquiry *q, u32 scan, u32 clock, u8 *lanes)
{
	const u32 *column = &q->found.column[scan * q->fixed->glass.columns];
	u32 count = 0;

	for (u32 x = 0; x < q->fixed->glass.columns; x++)
		if (column[x] / LANES == clock)
			lanes[count++] = column[x] % LANES;

	return count;
}

/* A clock at which each of the @wanted data lines reaches the glass, clear of the bezel; or -1. */
static int full_clock(const struct inquiry *q, u32 wanted)
{
	for (u32 i = 0; i < q->fixed->wiring.clocks; i++) {
		u32 clock = (i + q->fixed->wiring.clocks / 4) % q->fixed->wiring.clocks, count = 0;
		u8 lanes[LANES];

		for (u32 scan = 0; scan < q->fixed->wiring.scans; scan++)
			count += clock_lanes(q, scan, clock, lanes);
		if (count == wanted)
			return clock;
	}

	return -1;
}

/* The scan that comes @nth from the top. */
static u32 nth_scan(const struct inquiry *q, u32 nth)
{
	u32 seen = 0, scan = 0;

	for (u32 y = 0; y < q->fixed->glass.rows; y++) {
		scan = q->found.row[y].scan;
		seen |= BIT(scan);
		if (__builtin_popcount(seen) > (int)nth)
			break;
	}

	return scan;
}

/* Which data line the description has where @line really arrives. */
static int follow_line(struct inquiry *q, u32 clock, u32 line)
{
	u8 lanes[LANES];
	int part, place;

	memset(q->clock, 0, sizeof(q->clock));
	q->clock[clock] = true;
	for (u32 i = 0; i < SEGCOM_MAX_ROWS; i++)
		q->lanes[i] = i / DASH_LINES % 2 ? BIT(line) : U32_MAX;
	draw(q);

	part = ask(q, q->fixed->wiring.scans,
		   "The glass has %u equal parts. Counting from the %s, in which does a fine line join the dashes?",
		   q->fixed->wiring.scans, side_name(q->fixed, TOP));
	if (part < 0)
		return part;
	place = ask(q, clock_lanes(q, nth_scan(q, part), clock, lanes),
		    "A fine line joins some dashes. Counting their dots from the %s, which does it run through?",
		    side_name(q->fixed, LEFT));

	return place < 0 ? place : lanes[place];
}

static int follow_lines(struct inquiry *q)
{
	struct segcom_panel *fixed = q->fixed;
	u32 used = 0, reached = 0;
	u8 real[LANES] = {};
	int clock;

	for (u32 c = 0; c < fixed->wiring.segment_chains; c++)
		for (u32 pin = 0; pin < fixed->wiring.segments[c].width; pin++)
			used |= BIT(fixed->wiring.segments[c].data_line[pin]);
	clock = full_clock(q, __builtin_popcount(used));
	if (clock < 0) {
		q->wiring->skipped++;
		return 0;
	}

	for (u32 line = 0; line < LANES; line++) {
		int described;

		if (!(used & BIT(line)))
			continue;
		described = follow_line(q, clock, line);
		if (described < 0)
			return described;
		if (reached & BIT(described))
			return segcom_refuse(q->err, "data lines %u and %u cannot both reach that dot; look for a short between them, or try again",
					     real[described], line);
		reached |= BIT(described);
		real[described] = line;
	}

	for (u32 c = 0; c < fixed->wiring.segment_chains; c++)
		for (u32 pin = 0; pin < fixed->wiring.segments[c].width; pin++)
			fixed->wiring.segments[c].data_line[pin] =
				real[fixed->wiring.segments[c].data_line[pin]];

	return 0;
}

int segcom_wiring_find(struct segcom_inquiry *wiring, struct segcom_error *err)
{
	struct inquiry *q = segcom_zalloc(1, sizeof(*q));
	const struct segcom_panel *panel = wiring->loaded;
	int ret = 0;

	wiring->fixed = *panel;
	wiring->skipped = 0;
	q->wiring = wiring;
	q->loaded = panel;
	q->fixed = &wiring->fixed;
	q->err = err;
	segcom_canvas_init(&q->picture, panel);
	map_fill(&q->sent, panel);
	map_fill(&q->found, panel);

	for (u32 c = 0; !ret && c < panel->wiring.common_chains; c++)
		ret = place_chips(q, &panel->wiring.commons[c], true);
	for (u32 c = 0; !ret && c < panel->wiring.segment_chains; c++)
		ret = place_chips(q, &panel->wiring.segments[c], false);
	/* The order of a TFT's data lines is not the description's to change. */
	if (!ret && !segcom_is_tft(panel))
		ret = follow_lines(q);

	free(q->picture.pixels);
	free(q);

	return ret;
}
