// SPDX-License-Identifier: GPL-2.0-or-later

#include <math.h>

#include "lib/srgb.h"
#include "sim/virtual/draw.h"
#include "lib/panel-kind.h"

/* The gap between electrodes, as a share of the pitch. */
#define GAP		0.06
/* How much of a colour stripe's light the diffuser spreads over its two neighbours. */
#define SPREAD		0.5
/* What colour glass lets through when it is as dark as it gets. */
#define COLOUR_LEAK	0.012
#define TFT_LEAK	0.002
/* The share of a TFT pixel's height that its gate line and transistor hide. */
#define TFT_MASK	0.15

/* Linear light of monochrome glass, undriven and saturated: yellow-green, or negative blue. */
static const double tint[2][2][3] = {
	{ { 0.50, 0.62, 0.17 }, { 0.004, 0.012, 0.030 } },
	{ { 0.000, 0.004, 0.30 }, { 0.80, 0.87, 1.00 } },
};

static u8 srgb(double light)
{
	return lround(255 * segcom_srgb_from_light(fmin(fmax(light, 0), 1)));
}

u32 segcom_draw_width(const struct segcom_panel *panel)
{
	return panel->glass.subpixels == SEGCOM_MONO ? panel->glass.columns :
	       panel->glass.columns / 3;
}

/* Which of a pixel's three columns has the filter for @channel. */
static u32 stripe(const struct segcom_panel *panel, u32 channel)
{
	return panel->glass.subpixels == SEGCOM_BGR ? 2 - channel : channel;
}

static void raw_row(const struct segcom_png_source *source, u32 y, u8 *bytes)
{
	const struct segcom_drawing *drawing = container_of(source, struct segcom_drawing, source);
	const struct segcom_panel *panel = drawing->panel;
	const struct segcom_view *view = drawing->view;
	const float *effect = view->effect + (size_t)y * panel->glass.columns;

	for (u32 i = 0; i < source->width * source->channels; i++) {
		u32 column = source->channels == 1 ? i : i - i % 3 + stripe(panel, i % 3);
		double share = (effect[column] - view->off) / (view->on - view->off);

		bytes[i] = srgb(panel->glass.negative ? share : 1 - share);
	}
}

/* How much of the @nth of a cell's @scale dots is electrode; the gap is at the cell's end. */
static double covered(u32 nth, u32 scale, double gap)
{
	return fmin(fmax((1 - gap) * scale - nth, 0), 1);
}

static void mono_dot(const struct segcom_panel *panel, double effect, double open, u8 *rgb)
{
	if (segcom_is_tft(panel)) {
		double light = panel->glass.negative ? effect : 1 - effect;

		memset(rgb, srgb((TFT_LEAK + (1 - TFT_LEAK) * light) * open), 3);
		return;
	}

	effect *= open;
	for (int channel = 0; channel < 3; channel++)
		rgb[channel] = srgb(tint[panel->glass.negative][0][channel] * (1 - effect) +
				    tint[panel->glass.negative][1][channel] * effect);
}

static void colour_dot(const struct segcom_drawing *drawing, const float *effect, u32 nth,
		       double open, u8 *rgb)
{
	/* The dot's edges, in stripes. */
	double left = 3.0 * nth / drawing->scale, right = 3.0 * (nth + 1) / drawing->scale;
	double leak = segcom_is_tft(drawing->panel) ? TFT_LEAK : COLOUR_LEAK;

	for (u32 channel = 0; channel < 3; channel++) {
		u32 at = stripe(drawing->panel, channel);
		double own = fmax(fmin(right, at + 1) - fmax(left, at), 0) / (right - left);
		double light = drawing->panel->glass.negative ? effect[at] : 1 - effect[at];

		rgb[channel] = srgb((leak + (1 - leak) * light) * open *
				    (SPREAD + (1 - SPREAD) * own));
	}
}

static void glass_row(const struct segcom_png_source *source, u32 y, u8 *bytes)
{
	const struct segcom_drawing *drawing = container_of(source, struct segcom_drawing, source);
	const struct segcom_panel *panel = drawing->panel;
	u32 scale = drawing->scale;
	const float *effect = drawing->view->effect + (size_t)(y / scale) * panel->glass.columns;
	double down = covered(y % scale, scale, segcom_is_tft(panel) ? TFT_MASK : GAP);

	/* Gaps are undriven crystal on monochrome STN glass, and black mask on any other. */
	for (u32 x = 0; x < source->width; x++, bytes += 3) {
		if (panel->glass.subpixels == SEGCOM_MONO)
			mono_dot(panel, effect[x / scale], down * covered(x % scale, scale, GAP),
				 bytes);
		else
			colour_dot(drawing, effect + x / scale * 3, x % scale, down, bytes);
	}
}

void segcom_draw_raw(struct segcom_drawing *drawing, const struct segcom_panel *panel,
		     const struct segcom_view *view)
{
	*drawing = (struct segcom_drawing){
		.source.width = segcom_draw_width(panel),
		.source.height = panel->glass.rows,
		.source.channels = panel->glass.subpixels == SEGCOM_MONO ? 1 : 3,
		.source.row = raw_row,
		.panel = panel,
		.view = view,
		.scale = 1,
	};
}

/* Threes, so that colour stripes fall on whole dots, unless the picture would be huge. */
static u32 usual_scale(const struct segcom_panel *panel)
{
	u32 longest = max(segcom_draw_width(panel), panel->glass.rows);

	return longest <= 160 ? 6 : longest <= 1400 ? 3 : 1;
}

void segcom_draw_glass(struct segcom_drawing *drawing, const struct segcom_panel *panel,
		       const struct segcom_view *view, u32 scale)
{
	segcom_draw_raw(drawing, panel, view);
	drawing->scale = scale ?: usual_scale(panel);
	drawing->source.width *= drawing->scale;
	drawing->source.height *= drawing->scale;
	drawing->source.channels = 3;
	drawing->source.row = glass_row;
}
