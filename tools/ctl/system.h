/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The machine's own files, which $SEGCOM_ROOT moves into a folder, and the kernel's log. */
#ifndef SEGCOM_CTL_SYSTEM_H
#define SEGCOM_CTL_SYSTEM_H

#include <glob.h>

#include "base/error.h"

/* Puts the root before an absolute path. Fills and returns @path, of PATH_MAX; "" if too long. */
__printf(2, 3) char *segcom_system_path(char *path, const char *fmt, ...);
/* Likewise, for a name in a folder that has the root already. */
char *segcom_system_join(char *path, const char *folder, const char *name);
/* @found is to be freed even if it is empty. */
void segcom_system_glob(glob_t *found, const char *pattern);
/* As much of a file as fits before a NUL. Returns its length, or a negative errno and "". */
int segcom_system_read(const char *folder, const char *name, char *text, size_t size);
/* The last part of where a link leads, or "". */
void segcom_system_link(const char *folder, const char *name, char *text, size_t size);

/* NULL without the right to read it. */
FILE *segcom_log_open(bool from_now);
/* The next message that has "@device: " in it, from there on; false at the end. */
bool segcom_log_next(FILE *log, const char *device, char *text, size_t size);

#endif
