/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Typed reading of one device-tree node. Only the first error is kept, so a
 * caller reads a group of properties and checks segcom_node_status() once.
 */
#ifndef SEGCOM_NODE_H
#define SEGCOM_NODE_H

#include "base/error.h"
#include "panel/tree.h"

struct segcom_node {
	const struct segcom_tree *tree;
	const void *handle;
	const struct segcom_node *parent;	/* NULL for the display node */
	struct segcom_error *err;		/* shared; empty until a fault */
};

static inline int segcom_node_status(const struct segcom_node *node)
{
	return node->err->text[0] ? -EINVAL : 0;
}

static inline struct segcom_node segcom_node_below(const struct segcom_node *parent,
						   const void *handle)
{
	return (struct segcom_node){ parent->tree, handle, parent, parent->err };
}

/* Records "path: property: message" and returns -EINVAL. @property may be NULL. */
__printf(3, 4) int segcom_node_refuse(const struct segcom_node *node, const char *property,
				      const char *fmt, ...);

/* The next child that is not disabled. */
const void *segcom_node_child(const struct segcom_node *node, const void *prev);
bool segcom_node_has(const struct segcom_node *node, const char *name);
bool segcom_node_flag(const struct segcom_node *node, const char *name);
bool segcom_node_lists(const struct segcom_node *node, const char *name, const char *string);
/* The first string of a property, or NULL. */
const char *segcom_node_string(const struct segcom_node *node, const char *name);
u32 segcom_node_u32(const struct segcom_node *node, const char *name, u32 lo, u32 hi,
		    u32 fallback);
/* Reads @least to @most cells and returns how many; 0 if absent or wrong. */
u32 segcom_node_cells(const struct segcom_node *node, const char *name, u32 *cells,
		      u32 least, u32 most);
/* How many GPIOs a property names. */
u32 segcom_node_gpios(const struct segcom_node *node, const char *name);
/* Which of them are flagged as active low, as a mask. */
u64 segcom_node_gpios_low(const struct segcom_node *node, const char *name);
/* Whether a property names a GPIO. It may not name several. */
bool segcom_node_gpio(const struct segcom_node *node, const char *name, bool required);
/* The node that a phandle property points to; its handle is NULL if it is not in this tree. */
struct segcom_node segcom_node_follow(const struct segcom_node *node, const char *name);
/* Refuses any "segcom," property that is in none of @count @lists. Each ends with NULL. */
void segcom_node_allow(const struct segcom_node *node, const char *const *const *lists, u32 count);

#endif
