/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Files that are gone when the program ends, also by Ctrl-C. Both set errno if they fail. */
#ifndef SEGCOM_TEMPORARY_H
#define SEGCOM_TEMPORARY_H

#include "base/port.h"

/* As tmpfile(), but in TMPDIR. */
FILE *segcom_temporary(void);
/* As mkstemp(). A signal that ends the program removes the file, until @name is forgotten. */
int segcom_temporary_named(char *name);
void segcom_temporary_forget(const char *name);

#endif
