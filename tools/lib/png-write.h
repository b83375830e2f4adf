/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SEGCOM_PNG_WRITE_H
#define SEGCOM_PNG_WRITE_H

#include "base/error.h"

/* An 8-bit sRGB picture that is asked for a row at a time, so it need never be held whole. */
struct segcom_png_source {
	u32 width, height;
	u32 channels;	/* 1 for gray, 3 for RGB */
	void (*row)(const struct segcom_png_source *source, u32 y, u8 *bytes);
};

/* @name stands for @file in messages. */
int segcom_png_write(FILE *file, const char *name, const struct segcom_png_source *source,
		     struct segcom_error *err);

#endif
