// SPDX-License-Identifier: GPL-2.0-or-later

#include <math.h>

#include "ctl/plot.h"

#define CHARTS		3
#define PITCH		380
#define SIDE		290
#define LEFT		70
#define TOP		45

#define GLASS		"#222222"
#define TARGET		"#bbbbbb"
#define REFERENCES	"#d55e00"
#define WITH_LUT	"#0072b2"

struct chart {
	FILE *file;
	u32 place;
	double x_max, y_min, y_max;
	u32 keys;
};

static double chart_x(const struct chart *chart, double x)
{
	return LEFT + chart->place * PITCH + SIDE * x / chart->x_max;
}

static double chart_y(const struct chart *chart, double y)
{
	return TOP + SIDE * (chart->y_max - y) / (chart->y_max - chart->y_min);
}

/* 1, 2 or 5 times a power of ten. */
static double tick_step(double range)
{
	double power = pow(10, floor(log10(range / 3)));

	return power * (range / power > 15 ? 5 : range / power > 7 ? 2 : 1);
}

static void label(const struct chart *chart, double x, double y, const char *anchor,
		  const char *text)
{
	fprintf(chart->file, "<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>\n", x, y, anchor,
		text);
}

static void axes(const struct chart *chart, const char *title, const char *x_name)
{
	double left = chart_x(chart, 0), step = tick_step(chart->x_max);
	char text[32];

	for (int i = 0; i * step <= chart->x_max; i++) {
		double x = chart_x(chart, i * step);

		fprintf(chart->file, "<path d='M%.1f %dv%d' stroke='#e8e8e8'/>\n", x, TOP, SIDE);
		snprintf(text, sizeof(text), "%g", i * step);
		label(chart, x, TOP + SIDE + 17, "middle", text);
	}
	step = tick_step(chart->y_max - chart->y_min);
	for (int i = ceil(chart->y_min / step); i * step <= chart->y_max; i++) {
		double y = chart_y(chart, i * step);

		fprintf(chart->file, "<path d='M%.1f %.1fh%d' stroke='#e8e8e8'/>\n", left, y, SIDE);
		snprintf(text, sizeof(text), "%g", i * step);
		label(chart, left - 7, y + 4, "end", text);
	}
	fprintf(chart->file, "<rect x='%.1f' y='%d' width='%d' height='%d' fill='none' stroke='#888'/>\n",
		left, TOP, SIDE, SIDE);
	label(chart, left + SIDE / 2, TOP - 15, "middle", title);
	label(chart, left + SIDE / 2, TOP + SIDE + 37, "middle", x_name);
}

static void key(struct chart *chart, const char *colour, const char *name)
{
	double x = chart_x(chart, 0), y = TOP + SIDE + 60 + 18 * chart->keys++;

	fprintf(chart->file, "<path d='M%.1f %.1fh14' stroke='%s' stroke-width='6'/>\n", x, y - 4,
		colour);
	label(chart, x + 22, y, "start", name);
}

/* SEGCOM_CODES values, evenly spaced over the chart's width. */
static void line(struct chart *chart, const double *y, const char *colour, double width,
		 const char *name)
{
	fprintf(chart->file, "<polyline fill='none' stroke='%s' stroke-width='%g' points='", colour,
		width);
	for (u32 i = 0; i < SEGCOM_CODES; i++)
		fprintf(chart->file, "%.1f,%.1f ",
			chart_x(chart, chart->x_max * i / (SEGCOM_CODES - 1)),
			chart_y(chart, y[i]));
	fputs("'/>\n", chart->file);
	key(chart, colour, name);
}

static void dot(const struct chart *chart, double x, double y, double radius, const char *colour)
{
	fprintf(chart->file, "<circle cx='%.1f' cy='%.1f' r='%g' fill='%s'/>\n", chart_x(chart, x),
		chart_y(chart, y), radius, colour);
}

static void plot_glass(const struct segcom_fit *fit, FILE *file)
{
	const struct segcom_point *point = fit->points.point, *end = point + fit->points.count;
	struct chart chart = { .file = file };
	double y[SEGCOM_CODES];

	chart.x_max = fmax(end[-1].volts, segcom_fit_volts(fit, 0));
	for (const struct segcom_point *p = point; p < end; p++) {
		chart.y_min = fmin(chart.y_min, p->brightness);
		chart.y_max = fmax(chart.y_max, p->brightness * 1.03);
	}
	axes(&chart, "Brightness of the glass", "volts across it");
	for (u32 i = 0; i < SEGCOM_CODES; i++)
		y[i] = segcom_response_at(&fit->response, chart.x_max * i / (SEGCOM_CODES - 1));
	line(&chart, y, GLASS, 1, "measured points, and the curve used");
	for (const struct segcom_point *p = point; p < end; p++)
		dot(&chart, p->volts, p->brightness, 2, GLASS);

	for (u32 tap = 0; tap < SEGCOM_TAPS; tap++) {
		const u32 *uv = fit->refs_uv;
		double volts = (uv[tap] - uv[SEGCOM_REFERENCES - 1 - tap]) / 2e6;

		dot(&chart, volts, segcom_response_at(&fit->response, volts), 4, REFERENCES);
	}
	key(&chart, REFERENCES, "the nine pairs of references");
}

static void plot_tone(const struct segcom_fit *fit, FILE *file)
{
	double target[SEGCOM_CODES], shown[SEGCOM_CODES], before[SEGCOM_CODES], after[SEGCOM_CODES];
	struct chart tone = { .file = file, .place = 1, .x_max = SEGCOM_CODES - 1, .y_max = 1 };
	struct chart error = { .file = file, .place = 2, .x_max = SEGCOM_CODES - 1, .y_max = 1 };

	for (u32 value = 0; value < SEGCOM_CODES; value++) {
		target[value] = segcom_fit_target(fit, value);
		shown[value] = fit->light[fit->lut[value]];
		before[value] = segcom_fit_error(fit, value, fit->light[value]);
		after[value] = segcom_fit_error(fit, value, shown[value]);
		error.y_max = fmax(error.y_max, 1.1 * fabs(before[value]));
	}
	error.y_min = -error.y_max;

	axes(&tone, "Light, from black to white", "pixel value");
	line(&tone, target, TARGET, 6, "target");
	line(&tone, fit->light, REFERENCES, 1.5, "references alone");
	line(&tone, shown, WITH_LUT, 1.5, "with GAMMA_LUT");
	axes(&error, "Error in lightness, L*", "pixel value");
	line(&error, before, REFERENCES, 1.5, "references alone");
	line(&error, after, WITH_LUT, 1.5, "with GAMMA_LUT");
}

void segcom_fit_plot(const struct segcom_fit *fit, FILE *file)
{
	fprintf(file, "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='13'>\n",
		CHARTS * PITCH, TOP + SIDE + 115);
	fputs("<rect width='100%' height='100%' fill='white'/>\n", file);
	plot_glass(fit, file);
	plot_tone(fit, file);
	fputs("</svg>\n", file);
}
