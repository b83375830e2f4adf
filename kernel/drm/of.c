// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Lets the portable parser read a panel's description from the kernel's device tree.
 *
 * A probing device pins only its own node, and an overlay may take any other away.
 * The parser never gives a handle back, so each is held until it has finished.
 */

#include <linux/of.h>
#include <linux/slab.h>

#include "panel/describe.h"
#include "drm/transport.h"

#define FIRST_ROOM	32

/**
 * struct held_nodes - the nodes that the parser has been given
 * @nodes: each once, with a reference
 * @count: how many
 * @room: how many fit
 * @no_memory: a node was withheld, so what the parser has found is void
 */
struct held_nodes {
	struct device_node **nodes;
	u32 count, room;
	bool no_memory;
};

struct live_tree {
	struct segcom_tree tree;
	struct held_nodes *held;
};

static const void *tree_property(const struct segcom_tree *tree, const void *node,
				 const char *name, int *len)
{
	const struct property *property = of_find_property(node, name, len);

	return property ? property->value ?: "" : NULL;
}

static const char *tree_property_name(const struct segcom_tree *tree, const void *handle, u32 index)
{
	const struct device_node *node = handle;
	const struct property *property;

	/* 6.1 has no for_each_property_of_node() without CONFIG_OF. */
	for (property = node ? node->properties : NULL; property; property = property->next)
		if (!index--)
			return property->name;

	return NULL;
}

static bool make_room(struct held_nodes *held)
{
	u32 room = 2 * held->room ?: FIRST_ROOM;
	struct device_node **nodes;

	if (held->count < held->room)
		return true;
	nodes = krealloc_array(held->nodes, room, sizeof(*nodes), GFP_KERNEL);
	if (!nodes)
		return false;
	held->nodes = nodes;
	held->room = room;

	return true;
}

/* Takes over the caller's reference. */
static const void *hold(const struct segcom_tree *tree, struct device_node *node)
{
	struct held_nodes *held = container_of(tree, struct live_tree, tree)->held;

	if (!node)
		return NULL;
	for (u32 i = 0; i < held->count; i++) {
		if (held->nodes[i] == node) {
			of_node_put(node);
			return held->nodes[i];
		}
	}
	if (!make_room(held)) {
		held->no_memory = true;
		of_node_put(node);
		return NULL;
	}
	held->nodes[held->count++] = node;

	return node;
}

static void release_nodes(struct held_nodes *held)
{
	while (held->count)
		of_node_put(held->nodes[--held->count]);
	kfree(held->nodes);
}

static const void *tree_child(const struct segcom_tree *tree, const void *node, const void *prev)
{
	return hold(tree, of_get_next_child(node, of_node_get((struct device_node *)prev)));
}

static const char *tree_name(const struct segcom_tree *tree, const void *node)
{
	return kbasename(of_node_full_name(node));
}

static const void *tree_lookup(const struct segcom_tree *tree, u32 phandle)
{
	return hold(tree, of_find_node_by_phandle(phandle));
}

static const struct segcom_tree live_tree_ops = {
	.property = tree_property,
	.property_name = tree_property_name,
	.child = tree_child,
	.name = tree_name,
	.lookup = tree_lookup,
};

int segcom_describe(struct segcom_transport *transport, const struct segcom_transport_type *type)
{
	struct device *dev = transport->dev;
	struct held_nodes held = {};
	const struct live_tree live = { .tree = live_tree_ops, .held = &held };
	struct segcom_error err;
	int ret;

	if (!dev->of_node)
		return dev_err_probe(dev, -ENODEV, "a panel has to be described in the device tree\n");

	ret = segcom_panel_describe(&transport->panel, type, &live.tree, dev->of_node, &err);
	release_nodes(&held);
	if (held.no_memory)
		return -ENOMEM;
	if (ret)
		return dev_err_probe(dev, -EINVAL, "%s\n", err.text);

	return 0;
}
EXPORT_SYMBOL_GPL(segcom_describe);
