// SPDX-License-Identifier: GPL-2.0-or-later
/* The CSV of measured points that "segcomctl gamma" fits. */

#include <math.h>
#include <sys/mman.h>
#include <unistd.h>

#include "ctl/points.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static struct segcom_points points;
	int fd = memfd_create("points", 0);
	struct segcom_error err = {};
	char path[32];

	segcom_fuzz_require(fd >= 0 && write(fd, data, size) == (ssize_t)size, "no file in memory");
	snprintf(path, sizeof(path), "/dev/fd/%d", fd);
	if (!segcom_fuzz_refused(segcom_points_load(&points, path, &err), &err)) {
		for (u32 i = 0; i < points.count; i++) {
			const struct segcom_point *point = &points.point[i];

			segcom_fuzz_require(isfinite(point->volts) && isfinite(point->brightness),
					    "a point is no number");
			segcom_fuzz_require(point->volts >= (i ? point[-1].volts : 0),
					    "the voltages do not rise from 0");
		}
	}
	close(fd);

	return 0;
}
