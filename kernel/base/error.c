// SPDX-License-Identifier: GPL-2.0-or-later
/* Formats the message that goes with a refusal. */

#include "base/error.h"

int segcom_refuse(struct segcom_error *err, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	/* cppcheck-suppress ctuuninitvar ; it takes this for a read */
	vsnprintf(err->text, sizeof(err->text), fmt, args);
	va_end(args);

	return -EINVAL;
}
EXPORT_SYMBOL_GPL(segcom_refuse);
