// SPDX-License-Identifier: GPL-2.0-or-later
/* A panel from a file: a blob as it is, source once it is compiled. */

#include <libfdt.h>
#include <stdlib.h>

#include "lib/dtc.h"
#include "lib/fdt-tree.h"
#include "lib/panel-file.h"

int segcom_panel_load(struct segcom_panel *panel, const char *path, struct segcom_error *err)
{
	struct segcom_input file, compiled = {};
	const struct segcom_input *blob = &file;
	int ret = segcom_input_load(&file, path, SEGCOM_TREE_MAX_BYTES, err);

	if (!ret && (file.size < sizeof(fdt32_t) || fdt_magic(file.bytes) != FDT_MAGIC)) {
		ret = segcom_input_to_text(&file, path, err) ?:
		      segcom_dtc_compile(file.bytes, path, NULL, &compiled, err);
		blob = &compiled;
	}
	if (!ret)
		ret = segcom_panel_from_fdt(panel, blob->bytes, blob->size, path, err);
	free(compiled.bytes);
	free(file.bytes);

	return ret;
}
