/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From a device-tree node to a checked &struct segcom_panel. */
#ifndef SEGCOM_DESCRIBE_H
#define SEGCOM_DESCRIBE_H

#include "panel/node.h"
#include "panel/panel.h"

/**
 * struct segcom_transport_type - how a transport takes part in reading a description
 * @name: its module is segcom-@name
 * @compatible: of its display nodes
 * @properties: its own "segcom," properties, ending with NULL; NULL if it has none
 * @describe: read its properties into &segcom_transport_settings.config. It runs
 *	after the glass's, and may take from @panel the pins that it has no wire for.
 * @clock_varies: its frames may all at once take longer than planned, each line alike
 * @paints_pairs: it scans by itself, but its ring is only one frame and that frame's
 *	inverse, which it paints for each offer. It takes offers only between pairs.
 */
struct segcom_transport_type {
	const char *name;
	const char *compatible;
	const char *const *properties;
	void (*describe)(struct segcom_panel *panel, const struct segcom_node *node);
	bool clock_varies, paints_pairs;
};

/* Refuses a number of gray levels that the modulator does not have. */
int segcom_gray_levels_check(u32 levels, struct segcom_error *err);

/* Refuses wiring that leaves a row or column without an output, or gives it two. */
int segcom_coverage_check(const struct segcom_panel *panel, struct segcom_error *err);

int segcom_panel_describe(struct segcom_panel *panel, const struct segcom_transport_type *type,
			  const struct segcom_tree *tree, const void *node,
			  struct segcom_error *err);

#endif
