/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the libFuzzer targets share. */
#ifndef SEGCOM_FUZZ_H
#define SEGCOM_FUZZ_H

#include <stdlib.h>

#include "base/error.h"
#include "panel/panel.h"

#define SEGCOM_FUZZ_TREE_BYTES	(256 << 10)

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

static inline void segcom_fuzz_require(bool holds, const char *what)
{
	if (holds)
		return;
	fprintf(stderr, "FINDING: %s\n", what);
	abort();
}

/* Passes @ret on. @err must have been empty before the call that gave it. */
static inline bool segcom_fuzz_refused(int ret, const struct segcom_error *err)
{
	segcom_fuzz_require(!ret || err->text[0], "a refusal gives no reason");

	return ret;
}

/* Makes a flattened tree of SEGCOM_FUZZ_TREE_BYTES at most from any bytes. */
void segcom_fuzz_tree(void *fdt, const u8 *data, size_t size);
/* If the tree describes a panel that can be planned, scans it and aborts on a violation. */
void segcom_fuzz_scan(const void *fdt, size_t size);

#endif
