/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SEGCOM_FDT_TREE_H
#define SEGCOM_FDT_TREE_H

#include "panel/describe.h"

/* The first display node of a sound tree, an enabled one if there is any; else negative. */
int segcom_fdt_display(const void *fdt);
/* Checks any bytes for a tree, and describes that node. */
int segcom_panel_from_fdt(struct segcom_panel *panel, const void *fdt, size_t size,
			  const char *path, struct segcom_error *err);

#endif
