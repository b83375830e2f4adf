/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A line on standard error that says how far a long run is, if that is a terminal. */
#ifndef SEGCOM_PROGRESS_H
#define SEGCOM_PROGRESS_H

#include "base/port.h"

/* Cheap enough to call often. It shows from a second on, as "@what @count". */
void segcom_progress(const char *what, u64 count);
/* Clears the line. */
void segcom_progress_end(void);

#endif
