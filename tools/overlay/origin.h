/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A panel's description apart from any host, and the compilers. */
#ifndef SEGCOM_OVERLAY_ORIGIN_H
#define SEGCOM_OVERLAY_ORIGIN_H

#include "lib/dtc.h"

/**
 * struct segcom_origin - a panel as the user named it
 * @path: its file
 * @stem: that file's name, made fit for a boot file
 * @generic: it is the one that takes dtoverlay= parameters
 * @text: the file's text, for its comments; empty for a blob
 * @body: what goes inside the display node
 */
struct segcom_origin {
	char path[PATH_MAX];
	char stem[41];
	bool generic;
	struct segcom_input text;
	FILE *body;
};

/* @name is in the library, or is a .dtsi, or a tree with a display node as source or blob. */
int segcom_origin_open(struct segcom_origin *source, const char *name, struct segcom_error *err);
void segcom_origin_close(struct segcom_origin *source);

/* Compiles @text, in which SEGCOM_PANEL names the body. */
int segcom_origin_compile(const struct segcom_origin *source, const char *text,
			  struct segcom_input *blob, struct segcom_error *err);

#endif
