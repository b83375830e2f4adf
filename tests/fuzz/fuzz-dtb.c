// SPDX-License-Identifier: GPL-2.0-or-later
/* Descriptions as flattened trees, damaged in any way. */

#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	segcom_fuzz_scan(data, size);

	return 0;
}
