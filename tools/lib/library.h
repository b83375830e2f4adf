/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The panels of dts/panels, by name. */
#ifndef SEGCOM_LIBRARY_H
#define SEGCOM_LIBRARY_H

#include <dirent.h>

#include "base/error.h"

/* Their names, sorted, as scandir() gives them. Returns how many, or -1. */
int segcom_library_names(struct dirent ***entries);
/*
 * Fills in @path, of PATH_MAX bytes, with the library's file for @name in any letter case,
 * or else with @name. If that is no file either, the refusal suggests names.
 */
int segcom_library_find(char *path, const char *name, struct segcom_error *err);

#endif
