/* SPDX-License-Identifier: GPL-2.0-or-later */
/* An output file that appears whole or not at all, so a failure never costs the old one. */
#ifndef SEGCOM_OUTPUT_H
#define SEGCOM_OUTPUT_H

#include "base/error.h"

struct segcom_output {
	FILE *file;
	char *path;
	char *temporary;	/* NULL where @path is a pipe or a device */
};

/* @path may be "-" for standard output. */
int segcom_output_open(struct segcom_output *out, const char *path, struct segcom_error *err);
/* Each of these ends it. What is synced outlasts a power cut. */
int segcom_output_commit(struct segcom_output *out, struct segcom_error *err);
int segcom_output_commit_synced(struct segcom_output *out, struct segcom_error *err);
void segcom_output_discard(struct segcom_output *out);

#endif
