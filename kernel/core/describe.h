/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From a device-tree node to a checked &struct segcom_panel. */
#ifndef SEGCOM_DESCRIBE_H
#define SEGCOM_DESCRIBE_H

#include "error.h"
#include "panel.h"
#include "tree.h"

/* The transport that a display node asks for, or -ENODEV if @node is something else. */
int segcom_panel_bus(const struct segcom_tree *tree, const void *node);

int segcom_panel_describe(struct segcom_panel *panel, const struct segcom_tree *tree,
			  const void *node, struct segcom_error *err);

#endif
