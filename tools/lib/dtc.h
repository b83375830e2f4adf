/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Device-tree source through cpp and dtc, as in a kernel build. */
#ifndef SEGCOM_DTC_H
#define SEGCOM_DTC_H

#include "lib/input.h"

#define SEGCOM_TREE_MAX_BYTES	(4 << 20)

/* The project's dts/: beside bin/ once installed, two up in a build tree. */
const char *segcom_dtc_library(void);

/* Makes the compilers' messages about what follows in @file name @path. */
void segcom_dtc_mark(FILE *file, const char *path);

/* Compiles @text, which came from @path. @define is a -D option for cpp, or NULL. */
int segcom_dtc_compile(const char *text, const char *path, const char *define,
		       struct segcom_input *blob, struct segcom_error *err);

#endif
