/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The command line of segcom-sim show. */
#ifndef SEGCOM_SHOW_REQUEST_H
#define SEGCOM_SHOW_REQUEST_H

#include "sim/capture/channels.h"
#include "sim/virtual/flicker.h"
#include "sim/virtual/virtual.h"

#define SEGCOM_SHOW_AREAS	64

struct segcom_show_request {
	const char *panel, *trace, *output;
	struct segcom_virtual_options options;
	struct segcom_capture_options capture;
	struct segcom_film_options film;
	struct segcom_area area[SEGCOM_SHOW_AREAS];
	u32 areas, scale;
	u32 reference_uv[SEGCOM_REFERENCES], vcom_uv;
	bool raw, film_tuned, has_references, has_vcom;
};

/* Returns 0, or the exit status once it has said what is wrong. --help ends the program. */
int segcom_show_parse(struct segcom_show_request *request, int argc, char **argv);
/* Refuses what does not suit @panel, and an animation that would cost another file. */
int segcom_show_check(const struct segcom_show_request *request, const struct segcom_panel *panel,
		      struct segcom_error *err);

#endif
