// SPDX-License-Identifier: GPL-2.0-or-later
/* What is written to a knob in sysfs. The values must be those that the C library reads. */

#include <ctype.h>

#include "base/number.h"
#include "fuzz.h"
#include "lib/cli.h"

static void read_list(const u8 *data, size_t size, u32 count)
{
	u32 *values = segcom_zalloc(count, sizeof(*values)), found = 0;
	char *text = memcpy(segcom_zalloc(size + 1, 1), data, size);
	struct segcom_error err = {};

	if (!segcom_fuzz_refused(segcom_number_list((const char *)data, size, values, count, &err),
				 &err)) {
		for (char *at = text; at < text + size;) {
			if (isdigit((unsigned char)*at))
				segcom_fuzz_require(found < count &&
						    strtoull(at, &at, 10) == values[found++],
						    "a number is misread");
			else
				segcom_fuzz_require(strchr(" \t\r\n,", *at++), "junk is accepted");
		}
		segcom_fuzz_require(found == count, "a number is made up");
	}
	free(text);
	free(values);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	read_list(data, size, 1);
	read_list(data, size, SEGCOM_REFERENCES);

	return 0;
}
