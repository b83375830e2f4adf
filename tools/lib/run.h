/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SEGCOM_RUN_H
#define SEGCOM_RUN_H

#include "base/error.h"

/*
 * Runs a program, with no shell, from the start of @in (or nothing) into an
 * anonymous file, which it returns rewound. The program's complaints go to
 * stderr. Returns NULL on failure.
 */
FILE *segcom_run(const char *const *argv, FILE *in, struct segcom_error *err);

#endif
