// SPDX-License-Identifier: GPL-2.0-or-later

#include <math.h>

#include "ctl/response.h"

#define MIN_POINTS	4
/* Of the whole range. A point that is further against the trend is no noise but a mistake. */
#define MAX_NOISE	0.1

/* Repeated readings at one voltage give their mean. */
static void merge_repeats(struct segcom_points *knots, const struct segcom_points *points)
{
	knots->count = 0;
	for (u32 i = 0, next; i < points->count; i = next) {
		double volts = points->point[i].volts, sum = 0;

		for (next = i; next < points->count && points->point[next].volts == volts; next++)
			sum += points->point[next].brightness;
		knots->point[knots->count++] = (struct segcom_point){ volts, sum / (next - i) };
	}
}

/* Pools adjacent violators: the nearest sequence, in least squares, that never turns back. */
static void make_monotonic(struct segcom_points *knots, double sign)
{
	struct segcom_point *p = knots->point;

	for (u32 last = 1; last < knots->count; last++) {
		double sum = p[last].brightness;
		u32 first = last;

		while (first && sign * (p[first - 1].brightness - sum / (last - first + 1)) > 0)
			sum += p[--first].brightness;
		for (u32 i = first; i <= last; i++)
			p[i].brightness = sum / (last - first + 1);
	}
}

int segcom_response_init(struct segcom_response *response, const struct segcom_points *points,
			 const char *path, struct segcom_error *err)
{
	struct segcom_points *knots = &response->knots;
	const struct segcom_point *first = knots->point, *last, *worst = points->point;
	double range, most = 0;

	merge_repeats(knots, points);
	if (knots->count < MIN_POINTS)
		return segcom_refuse(err, "%s: has %u different voltages; a fit takes at least %u rows of voltage and brightness",
				     path, knots->count, MIN_POINTS);
	last = &knots->point[knots->count - 1];
	response->normally_black = last->brightness > first->brightness;
	make_monotonic(knots, response->normally_black ? 1 : -1);

	range = fabs(last->brightness - first->brightness);
	if (!isnormal(range))
		return segcom_refuse(err, "%s: the brightness neither rises nor falls", path);
	for (const struct segcom_point *p = points->point; p < points->point + points->count; p++) {
		double off = fabs(p->brightness - segcom_response_at(response, p->volts));

		if (off > most) {
			most = off;
			worst = p;
		}
	}
	if (most > MAX_NOISE * range)
		return segcom_refuse(err, "%s: the brightness must only rise or only fall, but turns back near %g V",
				     path, worst->volts);

	return 0;
}

static double secant(const struct segcom_point *p)
{
	return (p[1].brightness - p[0].brightness) / (p[1].volts - p[0].volts);
}

/* Fritsch and Butland's harmonic mean, with which a cubic never overshoots. */
static double slope(const struct segcom_points *knots, u32 i)
{
	const struct segcom_point *p = &knots->point[i];
	double before, after;

	if (!i || i == knots->count - 1)
		return secant(i ? p - 1 : p);
	before = secant(p - 1);
	after = secant(p);

	return before * after > 0 ? 2 * before * after / (before + after) : 0;
}

double segcom_response_at(const struct segcom_response *response, double volts)
{
	const struct segcom_points *knots = &response->knots;
	const struct segcom_point *p;
	double width, t;
	u32 i = 0;

	while (i + 2 < knots->count && knots->point[i + 1].volts <= volts)
		i++;
	p = &knots->point[i];
	width = p[1].volts - p[0].volts;
	t = fmin(fmax((volts - p[0].volts) / width, 0), 1);

	return p[0].brightness + (p[1].brightness - p[0].brightness) * t * t * (3 - 2 * t) +
	       width * t * (1 - t) * (slope(knots, i) * (1 - t) - slope(knots, i + 1) * t);
}
