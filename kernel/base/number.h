/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Parsing the numbers that users write to a sysfs knob. */
#ifndef SEGCOM_NUMBER_H
#define SEGCOM_NUMBER_H

#include "base/error.h"

/*
 * Reads exactly @count decimal numbers from the @len bytes of a knob's text.
 * White space of any kind may surround them, and a comma may part them.
 */
int segcom_number_list(const char *text, size_t len, u32 *values, u32 count,
		       struct segcom_error *err);

#endif
