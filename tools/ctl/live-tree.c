// SPDX-License-Identifier: GPL-2.0-or-later

#include <dirent.h>
#include <endian.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "ctl/live-tree.h"
#include "ctl/system.h"
#include "lib/cli.h"

#define MAX_PROPERTY_BYTES	(64 << 10)

struct property {
	struct property *next;
	char *bytes;	/* NULL until it is asked for */
	int len;
	char name[];
};

struct segcom_live_node {
	struct segcom_live_node *parent, *child, *sibling;
	struct property *properties;
	bool listed;
	char folder[];
};

static struct segcom_live_node *new_node(const char *folder)
{
	struct segcom_live_node *node = segcom_zalloc(1, sizeof(*node) + strlen(folder) + 1);

	memcpy(node->folder, folder, strlen(folder));

	return node;
}

static void add_entry(struct segcom_live_node *node, const struct dirent *entry)
{
	bool folder = entry->d_type == DT_DIR;
	char path[PATH_MAX];
	struct stat st;

	segcom_system_join(path, node->folder, entry->d_name);
	if (entry->d_type == DT_UNKNOWN)
		folder = !lstat(path, &st) && S_ISDIR(st.st_mode);

	if (folder) {
		struct segcom_live_node *child = new_node(path);

		child->parent = node;
		child->sibling = node->child;
		node->child = child;
	} else {
		size_t len = strlen(entry->d_name);
		struct property *property = segcom_zalloc(1, sizeof(*property) + len + 1);

		memcpy(property->name, entry->d_name, len);
		property->next = node->properties;
		node->properties = property;
	}
}

static struct segcom_live_node *listed(const void *handle)
{
	struct segcom_live_node *node = (struct segcom_live_node *)handle;
	struct dirent **entries;
	int count;

	if (node->listed)
		return node;
	node->listed = true;
	count = scandir(node->folder, &entries, NULL, versionsort);
	if (count < 0)
		return node;
	while (count--) {
		if (entries[count]->d_name[0] != '.')
			add_entry(node, entries[count]);
		free(entries[count]);
	}
	free(entries);

	return node;
}

static const void *tree_property(const struct segcom_tree *tree, const void *node,
				 const char *name, int *len)
{
	static char bytes[MAX_PROPERTY_BYTES];
	struct property *property = listed(node)->properties;

	while (property && strcmp(property->name, name))
		property = property->next;
	if (!property)
		return NULL;

	if (!property->bytes) {
		property->len = max(segcom_system_read(segcom_live_folder(node), name, bytes,
						       sizeof(bytes)), 0);
		property->bytes = memcpy(segcom_zalloc(property->len + 1, 1), bytes, property->len);
	}
	if (len)
		*len = property->len;

	return property->bytes;
}

static const char *tree_property_name(const struct segcom_tree *tree, const void *node, u32 index)
{
	for (struct property *at = listed(node)->properties; at; at = at->next)
		if (!index--)
			return at->name;

	return NULL;
}

static const void *tree_child(const struct segcom_tree *tree, const void *node, const void *prev)
{
	return prev ? ((const struct segcom_live_node *)prev)->sibling : listed(node)->child;
}

static const char *tree_name(const struct segcom_tree *tree, const void *node)
{
	return basename(segcom_live_folder(node));
}

static const void *tree_lookup(const struct segcom_tree *tree, u32 phandle)
{
	const struct segcom_live_tree *live = container_of(tree, struct segcom_live_tree, tree);
	u32 big = htobe32(phandle);
	const void *node = NULL;

	while ((node = segcom_live_next(live, node))) {
		int len = 0;
		const void *bytes = tree_property(tree, node, "phandle", &len);

		if (bytes && len == sizeof(big) && !memcmp(bytes, &big, len))
			break;
	}

	return node;
}

int segcom_live_open(struct segcom_live_tree *live, struct segcom_error *err)
{
	char path[PATH_MAX], folder[PATH_MAX];

	if (!realpath(segcom_system_path(path, "/sys/firmware/devicetree/base"), folder))
		return segcom_refuse(err, "this machine has no device tree");
	live->tree = (struct segcom_tree){
		.property = tree_property,
		.property_name = tree_property_name,
		.child = tree_child,
		.name = tree_name,
		.lookup = tree_lookup,
	};
	live->root = new_node(folder);

	return 0;
}

static void free_nodes(struct segcom_live_node *node)
{
	while (node) {
		struct segcom_live_node *sibling = node->sibling;

		free_nodes(node->child);
		while (node->properties) {
			struct property *property = node->properties;

			node->properties = property->next;
			free(property->bytes);
			free(property);
		}
		free(node);
		node = sibling;
	}
}

void segcom_live_close(struct segcom_live_tree *live)
{
	free_nodes(live->root);
	live->root = NULL;
}

const void *segcom_live_next(const struct segcom_live_tree *live, const void *prev)
{
	const struct segcom_live_node *node = prev;

	if (!node)
		return live->root;
	if (listed(node)->child)
		return node->child;
	while (node && !node->sibling)
		node = node->parent;

	return node ? node->sibling : NULL;
}

const char *segcom_live_folder(const void *node)
{
	return ((const struct segcom_live_node *)node)->folder;
}

bool segcom_live_is(const void *node, const char *device)
{
	char path[PATH_MAX], folder[PATH_MAX];

	return realpath(segcom_system_join(path, device, "of_node"), folder) &&
	       !strcmp(folder, segcom_live_folder(node));
}
