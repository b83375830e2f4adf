// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads typed properties from one device-tree node, and words the refusal of a bad one. */

#include "panel/node.h"

#define VENDOR "segcom,"

static const u8 *property(const struct segcom_node *node, const char *name, int *len)
{
	*len = 0;

	return node->handle ? node->tree->property(node->tree, node->handle, name, len) : NULL;
}

static u32 cell(const u8 *bytes, u32 index)
{
	bytes += 4 * index;

	return (u32)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

int segcom_node_refuse(const struct segcom_node *node, const char *name, const char *fmt, ...)
{
	const struct segcom_node *path[3];
	char *text = node->err->text;
	size_t depth = 0, len = 0;
	va_list args;

	if (segcom_node_status(node))
		return -EINVAL;

	for (; node && depth < ARRAY_SIZE(path); node = node->parent)
		path[depth++] = node;
	/* The precisions keep all of this well inside the text. */
	while (depth--) {
		node = path[depth];
		len += sprintf(text + len, "%.36s%s", node->tree->name(node->tree, node->handle),
			       depth ? "/" : ": ");
	}
	if (name)
		len += sprintf(text + len, "%.40s: ", name);

	va_start(args, fmt);
	vsnprintf(text + len, sizeof(node->err->text) - len, fmt, args);
	va_end(args);

	return -EINVAL;
}
EXPORT_SYMBOL_GPL(segcom_node_refuse);

const void *segcom_node_child(const struct segcom_node *node, const void *prev)
{
	while ((prev = node->tree->child(node->tree, node->handle, prev))) {
		struct segcom_node child = segcom_node_below(node, prev);

		if (!segcom_node_has(&child, "status") ||
		    segcom_node_lists(&child, "status", "okay") ||
		    segcom_node_lists(&child, "status", "ok"))
			break;
	}

	return prev;
}

bool segcom_node_has(const struct segcom_node *node, const char *name)
{
	int len;

	return property(node, name, &len);
}

bool segcom_node_flag(const struct segcom_node *node, const char *name)
{
	int len;
	bool present = property(node, name, &len);

	if (present && len)
		segcom_node_refuse(node, name, "takes no value; leave it out to turn it off");

	return present;
}

bool segcom_node_lists(const struct segcom_node *node, const char *name, const char *string)
{
	int len;
	const char *list = (const char *)property(node, name, &len);

	if (!list || !len || list[len - 1])
		return false;
	for (const char *item = list; item < list + len; item += strlen(item) + 1)
		if (!strcmp(item, string))
			return true;

	return false;
}

const char *segcom_node_string(const struct segcom_node *node, const char *name)
{
	int len;
	const char *string = (const char *)property(node, name, &len);

	if (string && (!len || string[len - 1])) {
		segcom_node_refuse(node, name, "must be a string");
		return NULL;
	}

	return string;
}

u32 segcom_node_cells(const struct segcom_node *node, const char *name, u32 *cells,
		      u32 least, u32 most)
{
	int len;
	const u8 *bytes = property(node, name, &len);
	u32 count = len / 4;

	if (!bytes)
		return 0;
	if (len % 4 || count < least || count > most) {
		if (least == most)
			segcom_node_refuse(node, name, "must be %u number%s in <>", least,
					   least > 1 ? "s" : "");
		else
			segcom_node_refuse(node, name, "must be %u to %u numbers in <>", least,
					   most);
		return 0;
	}
	for (u32 i = 0; i < count; i++)
		cells[i] = cell(bytes, i);

	return count;
}
EXPORT_SYMBOL_GPL(segcom_node_cells);

u32 segcom_node_u32(const struct segcom_node *node, const char *name, u32 lo, u32 hi,
		    u32 fallback)
{
	u32 value;

	if (!segcom_node_cells(node, name, &value, 1, 1))
		return fallback;
	if (value < lo || value > hi) {
		segcom_node_refuse(node, name, "%u is outside %u to %u", value, lo, hi);
		return fallback;
	}

	return value;
}
EXPORT_SYMBOL_GPL(segcom_node_u32);

static u32 walk_gpios(const struct segcom_node *node, const char *name, u64 *low)
{
	int len;
	const u8 *bytes = property(node, name, &len);
	u32 count = 0, at = 0;

	if (!bytes)
		return 0;
	for (; at < (u32)len / 4; count++) {
		struct segcom_node controller = *node;
		u32 cells;

		controller.handle = node->tree->lookup(node->tree, cell(bytes, at));
		/* An overlay does not hold its controller; nearly all take two cells. */
		cells = segcom_node_u32(&controller, "#gpio-cells", 0, 8, 2);
		at += 1 + cells;
		if (cells > 1 && at <= (u32)len / 4 && count < 64)
			*low |= (u64)(cell(bytes, at - 1) & 1) << count;
	}
	if (!count || at * 4 != (u32)len)
		segcom_node_refuse(node, name, "must be a list of <&controller line flags>");

	return count;
}

u32 segcom_node_gpios(const struct segcom_node *node, const char *name)
{
	u64 low = 0;

	return walk_gpios(node, name, &low);
}
EXPORT_SYMBOL_GPL(segcom_node_gpios);

u64 segcom_node_gpios_low(const struct segcom_node *node, const char *name)
{
	u64 low = 0;

	walk_gpios(node, name, &low);

	return low;
}
EXPORT_SYMBOL_GPL(segcom_node_gpios_low);

bool segcom_node_gpio(const struct segcom_node *node, const char *name, bool required)
{
	u32 count = segcom_node_gpios(node, name);

	if (count > 1 || (required && !count))
		segcom_node_refuse(node, name, "must name one GPIO");

	return count;
}
EXPORT_SYMBOL_GPL(segcom_node_gpio);

struct segcom_node segcom_node_follow(const struct segcom_node *node, const char *name)
{
	struct segcom_node target = { .tree = node->tree, .err = node->err };
	u32 phandle;

	if (segcom_node_cells(node, name, &phandle, 1, 1))
		target.handle = node->tree->lookup(node->tree, phandle);

	return target;
}
EXPORT_SYMBOL_GPL(segcom_node_follow);

static bool is_listed(const char *name, const char *const *list)
{
	while (list && *list)
		if (!strcmp(*list++, name))
			return true;

	return false;
}

void segcom_node_allow(const struct segcom_node *node, const char *const *const *lists, u32 count)
{
	const char *name;

	for (u32 i = 0; (name = node->tree->property_name(node->tree, node->handle, i)); i++) {
		bool known = strncmp(name, VENDOR, strlen(VENDOR));

		for (u32 list = 0; list < count; list++)
			known |= is_listed(name, lists[list]);
		if (!known) {
			segcom_node_refuse(node, name, "no such property in this kind of node");
			return;
		}
	}
}
