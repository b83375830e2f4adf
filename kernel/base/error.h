/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The message that goes with a refusal. */
#ifndef SEGCOM_ERROR_H
#define SEGCOM_ERROR_H

#include "base/port.h"

/* Why something was refused, as a sentence for the user. */
struct segcom_error {
	char text[400];
};

/* Fills in @err and returns -EINVAL. */
__printf(2, 3) int segcom_refuse(struct segcom_error *err, const char *fmt, ...);

#endif
