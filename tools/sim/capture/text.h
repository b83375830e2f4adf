/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A stream of text of any length, without its byte-order mark; UTF-16 becomes UTF-8. */
#ifndef SEGCOM_CAPTURE_TEXT_H
#define SEGCOM_CAPTURE_TEXT_H

#include "base/error.h"

#define SEGCOM_TEXT_HEAD_BYTES	8192

struct segcom_text {
	FILE *file;
	const char *name;	/* in messages */
	int error;		/* errno of a read that failed */
	bool utf16, big_endian;
	char first[4];		/* the bytes that tell those */
	size_t first_length, first_used;
	/* The beginning, by which the format is told even on a pipe. A zero follows it. */
	char head[SEGCOM_TEXT_HEAD_BYTES + 1];
	size_t head_length, head_used;
};

void segcom_text_open(struct segcom_text *text, FILE *file, const char *name);
/* @size is 3 at least. Returns 0 only at the end, or with @text->error. */
size_t segcom_text_read(struct segcom_text *text, char *to, size_t size);
/* Copies what fits in @size bytes, as it may stand in a message. Returns @to. */
char *segcom_text_printable(char *to, size_t size, const char *from);

#endif
