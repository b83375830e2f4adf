// SPDX-License-Identifier: GPL-2.0-or-later
/* A triangle filter as wide as the larger pixel, in linear light so that detail keeps its tone. */

#include <math.h>

#include "lib/scale.h"
#include "lib/srgb.h"

/* The source pixels that one pixel of the result draws on, along one axis. */
struct window {
	int first, last;
	double centre, slope;
};

static struct window window_at(u32 at, u32 from, u32 to)
{
	double ratio = (double)from / to, reach = fmax(ratio, 1);
	double centre = (at + 0.5) * ratio - 0.5;

	return (struct window){
		.first = fmax(floor(centre - reach) + 1, 0),
		.last = fmin(ceil(centre + reach) - 1, from - 1),
		.centre = centre,
		.slope = 1 / reach,
	};
}

static double weight(const struct window *window, int at)
{
	return 1 - fabs(at - window->centre) * window->slope;
}

static u32 blend(const struct segcom_image *image, const double *light,
		 const struct window *across, const struct window *down)
{
	double sum[3] = {}, total = 0;
	u32 rgb = 0;

	for (int y = down->first; y <= down->last; y++) {
		const u32 *row = image->pixels + (size_t)y * image->width;
		double row_share = weight(down, y);

		for (int x = across->first; x <= across->last; x++) {
			double share = row_share * weight(across, x);

			for (int c = 0; c < 3; c++)
				sum[c] += share * light[row[x] >> 8 * c & 0xff];
			total += share;
		}
	}
	for (int c = 0; c < 3; c++)
		rgb |= lround(255 * segcom_srgb_from_light(sum[c] / total)) << 8 * c;

	return rgb;
}

void segcom_canvas_fit(struct segcom_image *canvas, const struct segcom_image *image)
{
	double scale = fmin((double)canvas->width / image->width,
			    (double)canvas->height / image->height);
	u32 width = max(lround(image->width * scale), 1);
	u32 height = max(lround(image->height * scale), 1);
	u32 *corner = canvas->pixels + (canvas->height - height) / 2 * canvas->width +
		      (canvas->width - width) / 2;
	double light[256];

	for (u32 value = 0; value < ARRAY_SIZE(light); value++)
		light[value] = segcom_srgb_to_light(value / 255.0);
	memset(canvas->pixels, 0, (size_t)canvas->width * canvas->height * sizeof(*canvas->pixels));

	for (u32 y = 0; y < height; y++) {
		struct window down = window_at(y, image->height, height);

		for (u32 x = 0; x < width; x++) {
			struct window across = window_at(x, image->width, width);

			corner[y * canvas->width + x] = blend(image, light, &across, &down);
		}
	}
}
