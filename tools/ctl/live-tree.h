/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The running kernel's device tree, read from sysfs as it is needed. */
#ifndef SEGCOM_CTL_LIVE_TREE_H
#define SEGCOM_CTL_LIVE_TREE_H

#include "panel/describe.h"

struct segcom_live_node;

struct segcom_live_tree {
	struct segcom_tree tree;
	struct segcom_live_node *root;
};

int segcom_live_open(struct segcom_live_tree *live, struct segcom_error *err);
void segcom_live_close(struct segcom_live_tree *live);
/* The node after @prev, parents first; the root if that is NULL. */
const void *segcom_live_next(const struct segcom_live_tree *live, const void *prev);
/* A node's folder, with no link in it. */
const char *segcom_live_folder(const void *node);
/* Whether a device's folder in sysfs belongs to the node. */
bool segcom_live_is(const void *node, const char *device);

#endif
