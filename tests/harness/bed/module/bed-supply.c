// SPDX-License-Identifier: GPL-2.0-or-later
/* A supply switch that can fail. It takes over a regulator-fixed node, by driver_override. */
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>
#include <linux/regulator/of_regulator.h>

static char failing[32];
module_param_string(failing, failing, sizeof(failing), 0644);
MODULE_PARM_DESC(failing, "the name of the supply that fails");

static bool stays_on;
module_param(stays_on, bool, 0644);
MODULE_PARM_DESC(stays_on, "it cannot be switched off; otherwise not on");

static int bed_supply_switch(struct regulator_dev *rdev, bool on)
{
	if (on != stays_on && sysfs_streq(failing, rdev->constraints->name))
		return -EIO;
	gpiod_set_value_cansleep(rdev_get_drvdata(rdev), on);
	return 0;
}

static int bed_supply_enable(struct regulator_dev *rdev)
{
	return bed_supply_switch(rdev, true);
}

static int bed_supply_disable(struct regulator_dev *rdev)
{
	return bed_supply_switch(rdev, false);
}

static int bed_supply_is_enabled(struct regulator_dev *rdev)
{
	return gpiod_get_value_cansleep(rdev_get_drvdata(rdev));
}

static const struct regulator_ops bed_supply_ops = {
	.enable = bed_supply_enable,
	.disable = bed_supply_disable,
	.is_enabled = bed_supply_is_enabled,
};

static const struct regulator_desc bed_supply_desc = {
	.name = "bed-supply",
	.type = REGULATOR_VOLTAGE,
	.owner = THIS_MODULE,
	.ops = &bed_supply_ops,
};

static int bed_supply_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct regulator_config config = {
		.dev = dev,
		.of_node = dev->of_node,
		.init_data = of_get_regulator_init_data(dev, dev->of_node, &bed_supply_desc),
		.driver_data = devm_gpiod_get(dev, NULL, GPIOD_OUT_LOW),
	};

	return PTR_ERR_OR_ZERO(config.driver_data) ?:
	       PTR_ERR_OR_ZERO(devm_regulator_register(dev, &bed_supply_desc, &config));
}

static struct platform_driver bed_supply_driver = {
	.driver = { .name = "bed-supply" },
	.probe = bed_supply_probe,
};
module_platform_driver(bed_supply_driver);

MODULE_DESCRIPTION("segcom test bed: a supply that can fail");
MODULE_LICENSE("GPL");
