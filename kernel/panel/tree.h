/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Read access to a device tree, which may be the kernel's own or a file. */
#ifndef SEGCOM_TREE_H
#define SEGCOM_TREE_H

#include "base/port.h"

/**
 * struct segcom_tree - read access to a device tree; nodes are opaque
 * @property: a property's bytes and their number, or NULL
 * @property_name: the name of a node's property number @index, or NULL
 * @child: the child of @node after @prev (the first if that is NULL), or NULL
 * @name: a node's name with its unit address
 * @lookup: the node with this phandle, or NULL if it is not in this tree
 */
struct segcom_tree {
	const void *(*property)(const struct segcom_tree *tree, const void *node,
				const char *name, int *len);
	const char *(*property_name)(const struct segcom_tree *tree, const void *node, u32 index);
	const void *(*child)(const struct segcom_tree *tree, const void *node, const void *prev);
	const char *(*name)(const struct segcom_tree *tree, const void *node);
	const void *(*lookup)(const struct segcom_tree *tree, u32 phandle);
};

#endif
