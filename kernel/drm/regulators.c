// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds and switches the panel's regulators. scan/power.c decides in which order. */

#include <linux/regulator/consumer.h>

#include "drm/regulators.h"

static int get_supply(struct device *dev, const char *name, struct regulator **supply)
{
	*supply = devm_regulator_get_optional(dev, name);
	if (PTR_ERR_OR_ZERO(*supply) == -ENODEV)
		*supply = NULL;
	if (IS_ERR(*supply))
		return dev_err_probe(dev, PTR_ERR(*supply),
				     "%s-supply: no regulator; is its driver loaded?\n", name);

	return 0;
}

int segcom_regulators_init(struct segcom_regulators *regulators, struct device *dev,
			   const struct segcom_supplies *supplies)
{
	struct regulator **rail = regulators->rail;
	int ret;

	mutex_init(&regulators->lock);
	ret = get_supply(dev, "vdd", &regulators->vdd) ?:
	      get_supply(dev, "vlcd", &rail[SEGCOM_RAIL_VLCD]) ?:
	      get_supply(dev, "vgl", &rail[SEGCOM_RAIL_VGL]) ?:
	      get_supply(dev, "vgh", &rail[SEGCOM_RAIL_VGH]);
	if (ret)
		return ret;

	/* A kernel without regulator support finds no supply, and reports no error. */
	if (supplies->vlcd_switched && !rail[SEGCOM_RAIL_VLCD])
		return dev_err_probe(dev, -ENODEV, "vlcd-supply: this kernel cannot switch it\n");

	return 0;
}

static int switch_supply(struct regulator *supply, bool on)
{
	if (!supply)
		return 0;

	return on ? regulator_enable(supply) : regulator_disable(supply);
}

int segcom_regulators_switch_vdd(struct segcom_regulators *regulators, bool on)
{
	return switch_supply(regulators->vdd, on);
}

int segcom_regulators_switch_rail(struct segcom_regulators *regulators, enum segcom_rail rail,
				  bool on)
{
	int ret = 0;

	mutex_lock(&regulators->lock);
	if (on && READ_ONCE(regulators->inhibited))
		ret = -EAGAIN;
	else if (on != regulators->on[rail])
		ret = switch_supply(regulators->rail[rail], on);
	if (!ret)
		regulators->on[rail] = on;
	mutex_unlock(&regulators->lock);

	return ret;
}

void segcom_regulators_cut(struct segcom_regulators *regulators)
{
	for (int rail = SEGCOM_RAILS - 1; rail >= 0; rail--)
		if (segcom_regulators_switch_rail(regulators, rail, false))
			break;
}

bool segcom_regulators_were_cut(struct segcom_regulators *regulators, u32 rails)
{
	bool cut;

	/* A cut begins with the supply that came on last. */
	mutex_lock(&regulators->lock);
	cut = rails && !regulators->on[rails - 1];
	mutex_unlock(&regulators->lock);

	return cut;
}
