// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Lets the portable parser read a panel's description from the kernel's device tree.
 *
 * Handles hold no reference: a probing device pins its node, the node's children
 * and its suppliers.
 */

#include <linux/of.h>

#include "panel/describe.h"
#include "drm/transport.h"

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
	for (property = node->properties; property; property = property->next)
		if (!index--)
			return property->name;

	return NULL;
}

static const void *borrow(struct device_node *node)
{
	of_node_put(node);

	return node;
}

static const void *tree_child(const struct segcom_tree *tree, const void *node, const void *prev)
{
	return borrow(of_get_next_child(node, of_node_get((struct device_node *)prev)));
}

static const char *tree_name(const struct segcom_tree *tree, const void *node)
{
	return kbasename(of_node_full_name(node));
}

static const void *tree_lookup(const struct segcom_tree *tree, u32 phandle)
{
	return borrow(of_find_node_by_phandle(phandle));
}

static const struct segcom_tree live_tree = {
	.property = tree_property,
	.property_name = tree_property_name,
	.child = tree_child,
	.name = tree_name,
	.lookup = tree_lookup,
};

int segcom_describe(struct segcom_transport *transport, const struct segcom_transport_type *type)
{
	struct device *dev = transport->dev;
	struct segcom_error err;

	if (!dev->of_node)
		return dev_err_probe(dev, -ENODEV, "a panel has to be described in the device tree\n");
	if (segcom_panel_describe(&transport->panel, type, &live_tree, dev->of_node, &err))
		return dev_err_probe(dev, -EINVAL, "%s\n", err.text);

	return 0;
}
EXPORT_SYMBOL_GPL(segcom_describe);
