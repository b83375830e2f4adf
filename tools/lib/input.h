/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Small input files, read whole. */
#ifndef SEGCOM_INPUT_H
#define SEGCOM_INPUT_H

#include "base/error.h"

/* @bytes is the caller's to free, and has a NUL after its @size. */
struct segcom_input {
	char *bytes;
	size_t size;
};

/* Both refuse more than @limit bytes, and name @path if they do. */
int segcom_input_read(struct segcom_input *input, FILE *file, const char *path, size_t limit,
		      struct segcom_error *err);
int segcom_input_load(struct segcom_input *input, const char *path, size_t limit,
		      struct segcom_error *err);

/* Makes text as editors save it plain: UTF-8, no byte-order mark, lines ending in LF. */
int segcom_input_to_text(struct segcom_input *input, const char *path, struct segcom_error *err);

#endif
