// SPDX-License-Identifier: GPL-2.0-or-later
/* Descriptions that are well formed as trees. SEGCOM_FUZZ_DTB names a file to get the last. */

#include <libfdt.h>

#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static u64 fdt[SEGCOM_FUZZ_TREE_BYTES / sizeof(u64)];
	const char *path = getenv("SEGCOM_FUZZ_DTB");

	segcom_fuzz_tree(fdt, data, size);
	if (path) {
		FILE *file = fopen(path, "wb");

		segcom_fuzz_require(file && fwrite(fdt, fdt_totalsize(fdt), 1, file) &&
				    !fclose(file),
				    "SEGCOM_FUZZ_DTB cannot be written");
	}
	segcom_fuzz_scan(fdt, fdt_totalsize(fdt));

	return 0;
}
