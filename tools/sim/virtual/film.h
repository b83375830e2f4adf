/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The glass as an animation: a picture at the end of each frame, with the response time. */
#ifndef SEGCOM_VIRTUAL_FILM_H
#define SEGCOM_VIRTUAL_FILM_H

#include "lib/apng-write.h"
#include "sim/virtual/draw.h"
#include "sim/virtual/response.h"

struct segcom_film_options {
	const char *name;
	s64 from_ps;
	u32 pictures;		/* at most */
	double slow;		/* seconds of film for one of trace */
};

struct segcom_film {
	struct segcom_film_options options;
	struct segcom_crystal crystal;
	struct segcom_view view;
	struct segcom_vresponse response;
	struct segcom_drawing drawing;	/* of @view; the caller chooses how */
	struct segcom_apng apng;
	bool tft, lit;
	int ret;			/* the first failure, kept until the end */
	struct segcom_error err;
};

void segcom_film_init(struct segcom_film *film, const struct segcom_panel *panel, double vlcd,
		      const struct segcom_film_options *options);
void segcom_film_add(struct segcom_film *film, const struct segcom_vframe *frame);
/* @view, which is the glass at @time_ps, stands for the last @ps. A TFT panel fills it itself. */
void segcom_film_shoot(struct segcom_film *film, s64 time_ps, s64 ps);
/* The trace has ended at @end_ps. */
int segcom_film_write(struct segcom_film *film, s64 end_ps, FILE *file, struct segcom_error *err);
void segcom_film_free(struct segcom_film *film);

#endif
