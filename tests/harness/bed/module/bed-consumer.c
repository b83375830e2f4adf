// SPDX-License-Identifier: GPL-2.0-or-later
/* Another consumer of a panel's supply. It holds its vin-supply while its file "enabled" is 1. */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/regulator/consumer.h>

static ssize_t enabled_store(struct device *dev, struct device_attribute *attribute,
			     const char *text, size_t len)
{
	struct regulator *supply = dev_get_drvdata(dev);
	bool on;

	if (kstrtobool(text, &on))
		return -EINVAL;
	return (on ? regulator_enable(supply) : regulator_disable(supply)) ?: len;
}
static DEVICE_ATTR_WO(enabled);

static struct attribute *bed_consumer_attrs[] = { &dev_attr_enabled.attr, NULL };
ATTRIBUTE_GROUPS(bed_consumer);

static int bed_consumer_probe(struct platform_device *pdev)
{
	struct regulator *supply = devm_regulator_get(&pdev->dev, "vin");

	platform_set_drvdata(pdev, supply);
	return PTR_ERR_OR_ZERO(supply);
}

static const struct of_device_id bed_consumer_ids[] = {
	{ .compatible = "segcom,bed-consumer" },
	{ }
};
MODULE_DEVICE_TABLE(of, bed_consumer_ids);

static struct platform_driver bed_consumer_driver = {
	.driver = {
		.name = "bed-consumer",
		.of_match_table = bed_consumer_ids,
		.dev_groups = bed_consumer_groups,
	},
	.probe = bed_consumer_probe,
};
module_platform_driver(bed_consumer_driver);

MODULE_DESCRIPTION("segcom test bed: another consumer of a supply");
MODULE_LICENSE("GPL");
