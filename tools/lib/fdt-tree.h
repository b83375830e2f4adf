/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SEGCOM_FDT_TREE_H
#define SEGCOM_FDT_TREE_H

#include "core/describe.h"

/* Describes the display node of a flattened tree, an enabled one if there is any. */
int segcom_panel_from_fdt(struct segcom_panel *panel, const void *fdt, size_t size,
			  const char *path, struct segcom_error *err);

#endif
