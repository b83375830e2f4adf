// SPDX-License-Identifier: GPL-2.0-or-later

#include <stdlib.h>

#include "lib/cli.h"
#include "sim/virtual/film.h"
#include "sim/virtual/violations.h"
#include "lib/panel-kind.h"

/* Glass that is not driven is filmed at this pace until it has faded. */
#define DARK_PS		(20 * SEGCOM_PS_PER_MSEC)
#define FADED_PS	(600 * SEGCOM_PS_PER_MSEC)
/* The moment from unblanking to the first marker is not worth a picture. */
#define SLIVER_PS	SEGCOM_PS_PER_MSEC

void segcom_film_init(struct segcom_film *film, const struct segcom_panel *panel, double vlcd,
		      const struct segcom_film_options *options)
{
	size_t pixels = (size_t)panel->glass.rows * panel->glass.columns;

	*film = (struct segcom_film){
		.options = *options,
		.view.effect = segcom_zalloc(pixels, sizeof(float)),
		.apng.name = options->name,
		.tft = segcom_is_tft(panel),
	};
	if (film->tft) {
		film->view.on = 1;
		return;
	}
	segcom_crystal_init(&film->crystal, panel, vlcd);
	segcom_vresponse_init(&film->response, &film->crystal, pixels, &film->view);
}

void segcom_film_free(struct segcom_film *film)
{
	segcom_apng_free(&film->apng);
	segcom_vresponse_free(&film->response);
	free(film->view.effect);
}

static bool rolling(const struct segcom_film *film)
{
	return !film->ret && film->apng.pictures < film->options.pictures;
}

void segcom_film_shoot(struct segcom_film *film, s64 time_ps, s64 ps)
{
	ps = min(ps, time_ps - film->options.from_ps);
	if (ps > 0 && rolling(film))
		film->ret = segcom_apng_add(&film->apng, &film->drawing.source,
					    film->options.slow * ps / SEGCOM_PS_PER_SEC,
					    &film->err);
}

static void fade(struct segcom_film *film, s64 until_ps)
{
	struct segcom_vresponse *response = &film->response;
	s64 faded_ps = response->time_ps + FADED_PS;

	while (film->lit && rolling(film) && until_ps - response->time_ps >= DARK_PS) {
		s64 ps = response->time_ps < faded_ps ? DARK_PS : until_ps - response->time_ps;

		segcom_vresponse_run(response, response->time_ps + ps, false);
		segcom_film_shoot(film, film->response.time_ps, ps);
	}
}

void segcom_film_add(struct segcom_film *film, const struct segcom_vframe *frame)
{
	fade(film, frame->start_ps);
	if (!rolling(film))
		return;
	film->lit = true;
	segcom_vresponse_add(&film->response, frame);
	if (frame->whole || frame->length_ps >= SLIVER_PS)
		segcom_film_shoot(film, film->response.time_ps, frame->length_ps);
}

int segcom_film_write(struct segcom_film *film, s64 end_ps, FILE *file, struct segcom_error *err)
{
	if (!film->tft)
		fade(film, end_ps);
	if (film->ret) {
		*err = film->err;
		return film->ret;
	}
	if (!film->lit)
		return segcom_refuse(err, "nothing to animate: the glass is never driven");
	if (!film->apng.pictures)
		return segcom_refuse(err, "nothing to animate: the trace ends at %.9f s",
				     (double)end_ps / SEGCOM_PS_PER_SEC);

	return segcom_apng_write(&film->apng, file, err);
}
