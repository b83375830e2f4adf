// SPDX-License-Identifier: GPL-2.0-or-later
/* A flattened tree as a &struct segcom_tree. A node's handle is its address in the blob. */

#include <libfdt.h>

#include "lib/fdt-tree.h"
#include "transport/transports.h"

struct fdt_tree {
	struct segcom_tree tree;
	const char *fdt;
};

static const char *blob(const struct segcom_tree *tree)
{
	return container_of(tree, struct fdt_tree, tree)->fdt;
}

static const void *handle(const struct segcom_tree *tree, int offset)
{
	return offset < 0 ? NULL : blob(tree) + offset;
}

static int offset(const struct segcom_tree *tree, const void *node)
{
	return (const char *)node - blob(tree);
}

static const void *tree_property(const struct segcom_tree *tree, const void *node,
				 const char *name, int *len)
{
	return fdt_getprop(blob(tree), offset(tree, node), name, len);
}

static const char *tree_property_name(const struct segcom_tree *tree, const void *node, u32 index)
{
	const char *name = NULL;
	int property;

	fdt_for_each_property_offset(property, blob(tree), offset(tree, node)) {
		if (!index--) {
			fdt_getprop_by_offset(blob(tree), property, &name, NULL);
			break;
		}
	}

	return name;
}

static const void *tree_child(const struct segcom_tree *tree, const void *node, const void *prev)
{
	return handle(tree, prev ? fdt_next_subnode(blob(tree), offset(tree, prev)) :
				   fdt_first_subnode(blob(tree), offset(tree, node)));
}

static const char *tree_name(const struct segcom_tree *tree, const void *node)
{
	const char *name = fdt_get_name(blob(tree), offset(tree, node), NULL);

	return name && *name ? name : "/";
}

static const void *tree_lookup(const struct segcom_tree *tree, u32 phandle)
{
	return handle(tree, fdt_node_offset_by_phandle(blob(tree), phandle));
}

static struct fdt_tree wrap(const void *fdt)
{
	return (struct fdt_tree){
		{ tree_property, tree_property_name, tree_child, tree_name, tree_lookup }, fdt
	};
}

int segcom_fdt_display(const void *fdt)
{
	const struct fdt_tree t = wrap(fdt);
	int first = -FDT_ERR_NOTFOUND;

	for (int node = 0; node >= 0; node = fdt_next_node(fdt, node, NULL)) {
		if (!segcom_transport_of_node(&t.tree, handle(&t.tree, node)))
			continue;
		if (fdt_stringlist_search(fdt, node, "status", "disabled") < 0)
			return node;
		if (first < 0)
			first = node;
	}

	return first;
}

int segcom_panel_from_fdt(struct segcom_panel *panel, const void *fdt, size_t size,
			  const char *path, struct segcom_error *err)
{
	const struct fdt_tree t = wrap(fdt);
	int ret = size < sizeof(struct fdt_header) ? -FDT_ERR_TRUNCATED : fdt_check_full(fdt, size);
	const void *display;

	if (ret)
		return segcom_refuse(err, "%s: damaged device tree (%s)", path, fdt_strerror(ret));
	display = handle(&t.tree, segcom_fdt_display(fdt));
	if (!display)
		return segcom_refuse(err, "%s: no display node: none is compatible with a segcom transport, such as \"segcom,segcom-spi\"",
				     path);

	return segcom_panel_describe(panel, segcom_transport_of_node(&t.tree, display)->type,
				     &t.tree, display, err);
}
