/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Whether two names are one file, so that no output costs an input or another output. */
#ifndef SEGCOM_PATHS_H
#define SEGCOM_PATHS_H

#include "base/port.h"

bool segcom_path_overwrites(const char *output, const char *input);
bool segcom_path_same_output(const char *a, const char *b);

#endif
