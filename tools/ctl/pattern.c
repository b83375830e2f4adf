// SPDX-License-Identifier: GPL-2.0-or-later

#include <stdlib.h>

#include "ctl/pattern.h"
#include "ctl/span.h"

#define GRAY(value)	((value) * 0x010101)

static void clear(struct segcom_image *canvas, u32 rgb)
{
	segcom_canvas_fill(canvas, 0, 0, canvas->width, canvas->height, rgb);
}

static void draw_white(struct segcom_image *canvas, const struct segcom_panel *panel)
{
	clear(canvas, SEGCOM_WHITE);
}

static void draw_black(struct segcom_image *canvas, const struct segcom_panel *panel)
{
	clear(canvas, SEGCOM_BLACK);
}

static void draw_gray(struct segcom_image *canvas, const struct segcom_panel *panel)
{
	clear(canvas, GRAY(128));
}

/* Sixteen steps, then smooth; on colour glass also red, green and blue. */
static void draw_ramps(struct segcom_image *canvas, const struct segcom_panel *panel)
{
	static const u32 units[] = { GRAY(1), GRAY(1), 0x010000, 0x000100, 0x000001 };
	u32 bands = panel->glass.subpixels == SEGCOM_MONO ? 2 : ARRAY_SIZE(units);

	for (u32 y = 0; y < canvas->height; y++) {
		u32 band = y * bands / canvas->height;

		for (u32 x = 0; x < canvas->width; x++)
			canvas->pixels[y * canvas->width + x] = units[band] *
				(band ? x * 255 / max(canvas->width - 1, 1U) :
					x * 16 / canvas->width * 17);
	}
}

/* Squares of 1, 2, 4 and 8 pixels, a quarter of the screen each. */
static void draw_checker(struct segcom_image *canvas, const struct segcom_panel *panel)
{
	for (u32 y = 0; y < canvas->height; y++) {
		for (u32 x = 0; x < canvas->width; x++) {
			u32 shift = 2 * (2 * y / canvas->height) + 2 * x / canvas->width;

			canvas->pixels[y * canvas->width + x] =
				(x ^ y) >> shift & 1 ? SEGCOM_WHITE : SEGCOM_BLACK;
		}
	}
}

/* Crosstalk shades the gray in line with a block. Stripes make the columns switch most. */
static void draw_crosstalk(struct segcom_image *canvas, const struct segcom_panel *panel)
{
	int width = (int)segcom_glass_width(&panel->glass) / 7, top = panel->glass.rows / 4;
	int height = panel->glass.rows / 2;

	clear(canvas, GRAY(128));
	segcom_canvas_fill_glass(canvas, panel, width, top, width, height, SEGCOM_BLACK);
	segcom_canvas_fill_glass(canvas, panel, 5 * width, top, width, height, SEGCOM_WHITE);
	for (int y = 0; y < height; y++)
		segcom_canvas_fill_glass(canvas, panel, 3 * width, top + y, width, 1,
					 y % 2 ? SEGCOM_WHITE : SEGCOM_BLACK);
}

/* The outermost pixels, diagonals that show any column out of order, and an F to show a mirror. */
static void draw_edges(struct segcom_image *canvas, const struct segcom_panel *panel)
{
	int width = canvas->width, height = canvas->height, steps = max(width, height);
	int stroke = max(min(width, height) / 40, 1), left = width / 8, top = height / 3;

	clear(canvas, SEGCOM_BLACK);
	segcom_canvas_fill(canvas, 1, 1, width - 2, height - 2, SEGCOM_WHITE);
	for (int i = 0; i < steps; i++) {
		int x = i * width / steps, y = i * height / steps;

		segcom_canvas_fill(canvas, x, y, 1, 1, SEGCOM_BLACK);
		segcom_canvas_fill(canvas, width - 1 - x, y, 1, 1, SEGCOM_BLACK);
	}
	segcom_canvas_fill(canvas, left, top, stroke, 7 * stroke, SEGCOM_BLACK);
	segcom_canvas_fill(canvas, left, top, 5 * stroke, stroke, SEGCOM_BLACK);
	segcom_canvas_fill(canvas, left, top + 3 * stroke, 4 * stroke, stroke, SEGCOM_BLACK);
}

/* Chips that interleave cover the same glass, so their labels go side by side. */
static void label_chip(struct segcom_image *canvas, const struct segcom_panel *panel,
		       const struct segcom_chip *chip, struct segcom_span columns,
		       struct segcom_span rows, const char *text)
{
	int width = columns.hi - columns.lo + 1, height = rows.hi - rows.lo + 1;
	int scale = width >= 60 && height >= 80 ? 2 : 1;
	int place = chip->pixel % (abs(chip->step) ?: 1);
	bool segment = *text == 'S';
	int x = segment ? width / 2 : (26 * place + 15) * scale;
	int y = segment ? (10 * place + 7) * scale : height * 2 / 3;

	segcom_canvas_label(canvas, panel, columns.lo + x, rows.lo + y, scale, text);
}

static void draw_chain(struct segcom_image *canvas, const struct segcom_panel *panel,
		       const struct segcom_chain *chain, bool segments, bool labels)
{
	struct segcom_span rows = segcom_scan_span(panel, chain->scan);
	struct segcom_span columns = { 0, (int)segcom_glass_width(&panel->glass) - 1 };

	for (u32 i = 0; i < chain->chips; i++) {
		const struct segcom_chip *chip = &panel->wiring.chip[chain->first + i];
		int width, height;
		char text[32];

		if (segments) {
			columns = segcom_chip_span(chip);
			columns.lo /= segcom_pixel_columns(&panel->glass);
			columns.hi /= segcom_pixel_columns(&panel->glass);
		} else {
			rows = segcom_chip_span(chip);
		}
		if (labels) {
			snprintf(text, sizeof(text), "%c%u.%u", segments ? 'S' : 'C', chain->number,
				 i);
			label_chip(canvas, panel, chip, columns, rows, text);
			continue;
		}

		width = segments ? 1 : columns.hi - columns.lo + 1;
		height = segments ? rows.hi - rows.lo + 1 : 1;
		segcom_canvas_fill_glass(canvas, panel, columns.lo, rows.lo, width, height,
					 SEGCOM_BLACK);
		segcom_canvas_fill_glass(canvas, panel, columns.hi + 1 - width,
					 rows.hi + 1 - height, width, height, SEGCOM_BLACK);
	}
}

static void draw_chains(struct segcom_image *canvas, const struct segcom_panel *panel, bool labels)
{
	for (u32 i = 0; i < panel->wiring.segment_chains; i++)
		draw_chain(canvas, panel, &panel->wiring.segments[i], true, labels);
	for (u32 i = 0; i < panel->wiring.common_chains; i++)
		draw_chain(canvas, panel, &panel->wiring.commons[i], false, labels);
}

/* The lines come last: a gap in one would look like a fault. */
static void draw_chips(struct segcom_image *canvas, const struct segcom_panel *panel)
{
	clear(canvas, SEGCOM_WHITE);
	draw_chains(canvas, panel, true);
	draw_chains(canvas, panel, false);
}

const struct segcom_pattern *segcom_pattern_find(const char *name)
{
	static const struct segcom_pattern patterns[] = {
		{ "ramps", draw_ramps }, { "checker", draw_checker },
		{ "crosstalk", draw_crosstalk }, { "edges", draw_edges }, { "chips", draw_chips },
		{ "white", draw_white }, { "black", draw_black }, { "gray", draw_gray },
	};

	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++)
		if (!strcmp(name, patterns[i].name))
			return &patterns[i];

	return NULL;
}
