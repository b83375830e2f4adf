/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Counts and logs faults, ignoring further ones until the first is cleared. */
#ifndef SEGCOM_FAULTS_H
#define SEGCOM_FAULTS_H

#include <linux/atomic.h>
#include <linux/device.h>

/**
 * struct segcom_faults - the record of one panel
 * @dev: for the log
 * @reported: a fault has been reported and is not over
 * @count: of reports
 */
struct segcom_faults {
	struct device *dev;
	atomic_t reported, count;
};

/* Does nothing if the last fault is not over. Any context. */
__printf(3, 4)
void segcom_fault_report(struct segcom_faults *faults, int error, const char *fmt, ...);

static inline void segcom_fault_clear(struct segcom_faults *faults)
{
	atomic_set(&faults->reported, 0);
}

#endif
