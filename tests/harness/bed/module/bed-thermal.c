// SPDX-License-Identifier: GPL-2.0-or-later
/* A thermal zone named bed-glass, as warm as a test says. */
#include <linux/module.h>
#include <linux/thermal.h>

static int millicelsius = 25000;
module_param(millicelsius, int, 0644);
MODULE_PARM_DESC(millicelsius, "what the sensor reads");

static bool broken;
module_param(broken, bool, 0644);
MODULE_PARM_DESC(broken, "the sensor does not answer");

static struct thermal_zone_device *zone;

static int bed_thermal_read(struct thermal_zone_device *unused, int *temperature)
{
	*temperature = millicelsius;
	return broken ? -EIO : 0;
}

static const struct thermal_zone_device_ops bed_thermal_ops = { .get_temp = bed_thermal_read };

static int __init bed_thermal_init(void)
{
	zone = thermal_tripless_zone_device_register("bed-glass", NULL, &bed_thermal_ops, NULL);
	return IS_ERR(zone) ? PTR_ERR(zone) : thermal_zone_device_enable(zone);
}
module_init(bed_thermal_init);

static void __exit bed_thermal_exit(void)
{
	thermal_zone_device_unregister(zone);
}
module_exit(bed_thermal_exit);

MODULE_DESCRIPTION("segcom test bed: a temperature sensor");
MODULE_LICENSE("GPL");
