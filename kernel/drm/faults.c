// SPDX-License-Identifier: GPL-2.0-or-later
/* Counts and logs faults, ignoring further ones until the first is cleared. */

#include "drm/faults.h"

void segcom_fault_report(struct segcom_faults *faults, int error, const char *fmt, ...)
{
	struct va_format what = { .fmt = fmt };
	va_list args;

	if (atomic_xchg(&faults->reported, 1))
		return;
	atomic_inc(&faults->count);
	va_start(args, fmt);
	what.va = &args;
	dev_warn_ratelimited(faults->dev, "%pV (%pe); will try again\n", &what, ERR_PTR(error));
	va_end(args);
}
