// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A transport that only has its description read, as it is loaded. It logs the references to a
 * chain, a chip and a supply: before, in the last step of the reading, and after.
 */
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>

#include "drm/transport.h"

static char *device;
module_param(device, charp, 0);
MODULE_PARM_DESC(device, "the platform device of a panel on GPIOs");

static struct device_node *chain, *chip, *supply;

static void log_references(const char *when)
{
	pr_info("references %s: %u %u %u\n", when, kref_read(&chain->kobj.kref),
		kref_read(&chip->kobj.kref), kref_read(&supply->kobj.kref));
}

static void bed_nodes_describe(struct segcom_panel *panel, const struct segcom_node *node)
{
	log_references("during");
}

static const struct segcom_transport_type bed_nodes_type = {
	.name = "nodes",
	.compatible = "segcom,segcom-gpio",
	.describe = bed_nodes_describe,
};

static int __init bed_nodes_init(void)
{
	static struct segcom_transport transport;
	int ret = -ENODEV;

	transport.dev = device ? bus_find_device_by_name(&platform_bus_type, NULL, device) : NULL;
	if (!transport.dev)
		return ret;
	chain = of_get_child_by_name(transport.dev->of_node, "segments-0");
	chip = of_get_next_child(chain, NULL);
	supply = of_parse_phandle(transport.dev->of_node, "vlcd-supply", 0);

	if (chip && supply) {
		log_references("before");
		ret = segcom_describe(&transport, &bed_nodes_type);
		log_references("after");
	}

	of_node_put(supply);
	of_node_put(chip);
	of_node_put(chain);
	put_device(transport.dev);
	return ret;
}
module_init(bed_nodes_init);

static void __exit bed_nodes_exit(void)
{
}
module_exit(bed_nodes_exit);

MODULE_DESCRIPTION("segcom test bed: references to device-tree nodes");
MODULE_LICENSE("GPL");
