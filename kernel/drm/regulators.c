// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds and switches the panel's regulators. scan/power.c decides in which order. */

#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/regulator/consumer.h>

#include "compat.h"
#include "drm/regulators.h"

enum vlcd_state {
	VLCD_OFF,
	VLCD_ON,
	VLCD_OVERDUE,	/* on, though this driver has let go of it */
};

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

/* May run inside this driver's own calls of the regulator, so it takes no lock. */
static int segcom_vlcd_event(struct notifier_block *block, unsigned long event, void *data)
{
	struct segcom_regulators *regulators = container_of(block, struct segcom_regulators,
							    vlcd_notifier);

	if (event & REGULATOR_EVENT_ENABLE)
		atomic_cmpxchg(&regulators->vlcd_state, VLCD_OFF, VLCD_ON);

	/* The power-down can now end. A panel that is to be lit has to take VLCD again. */
	if (event & REGULATOR_EVENT_DISABLE &&
	    atomic_xchg(&regulators->vlcd_state, VLCD_OFF) == VLCD_OVERDUE)
		mod_delayed_work(system_dfl_long_wq, regulators->recover, 0);

	return NOTIFY_OK;
}

static void release_device(void *dev)
{
	put_device(dev);
}

static void release_regulator(void *regulator)
{
	regulator_put(regulator);
}

/* The regulator @links above vlcd-supply. Only the device below it can ask for it by name. */
static struct regulator *get_vlcd_switch(struct device *dev, u32 links)
{
	struct device_node *node = of_parse_phandle(dev->of_node, "vlcd-supply", 0);
	struct platform_device *below;
	struct regulator *regulator;
	int ret;

	while (node && --links) {
		struct device_node *input = of_parse_phandle(node, "vin-supply", 0);

		of_node_put(node);
		node = input;
	}
	below = node ? of_find_device_by_node(node) : NULL;
	of_node_put(node);
	if (!below)
		return ERR_PTR(-ENODEV);
	ret = devm_add_action_or_reset(dev, release_device, &below->dev);
	if (ret)
		return ERR_PTR(ret);

	regulator = regulator_get_optional(&below->dev, "vin");
	if (IS_ERR(regulator))
		return regulator;
	ret = devm_add_action_or_reset(dev, release_regulator, regulator);

	return ret ? ERR_PTR(ret) : regulator;
}

static void unwatch_vlcd(void *data)
{
	struct segcom_regulators *regulators = data;

	regulator_unregister_notifier(regulators->vlcd_switch, &regulators->vlcd_notifier);
}

/**
 * segcom_regulators_watch_vlcd() - find out from now on whether VLCD really goes off
 * @regulators: the panel's
 * @dev: its device
 * @supplies: their description
 * @recover: queued when VLCD falls late. Whatever cancels it on unbind must be set up before.
 *
 * regulator_disable() succeeds even if another consumer keeps the supply on, and glass
 * without /DISPOFF needs its scan until VLCD has fallen. This listens to the regulator's
 * events, since regulator_is_enabled() says yes for ever of one that cannot tell.
 *
 * Return: 0, or an error.
 */
int segcom_regulators_watch_vlcd(struct segcom_regulators *regulators, struct device *dev,
				 const struct segcom_supplies *supplies,
				 struct delayed_work *recover)
{
	struct regulator *watched = regulators->rail[SEGCOM_RAIL_VLCD];
	int ret;

	/* VDD goes off last, so it would be no use to wait for a VLCD that goes with it. */
	if (supplies->dispoff != SEGCOM_DISPOFF_NONE || supplies->vlcd_with_vdd)
		return 0;

	if (supplies->vlcd_links)
		watched = get_vlcd_switch(dev, supplies->vlcd_links);
	if (IS_ERR(watched))
		return dev_err_probe(dev, PTR_ERR(watched),
				     "vlcd-supply: cannot get the regulator that switches it\n");

	regulators->vlcd_switch = watched;
	regulators->recover = recover;
	regulators->vlcd_notifier.notifier_call = segcom_vlcd_event;
	ret = regulator_register_notifier(watched, &regulators->vlcd_notifier);

	return ret ?: devm_add_action_or_reset(dev, unwatch_vlcd, regulators);
}

/* After this driver has taken VLCD or let go of it. */
static int confirm_vlcd(struct segcom_regulators *regulators, bool on)
{
	atomic_t *state = &regulators->vlcd_state;

	if (!on)
		return atomic_cmpxchg(state, VLCD_ON, VLCD_OVERDUE) == VLCD_OFF ? 0 : -EBUSY;

	/* A regulator that was on already sends no event. */
	atomic_set(state, VLCD_ON);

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
	if (!ret && rail == SEGCOM_RAIL_VLCD && regulators->vlcd_switch)
		ret = confirm_vlcd(regulators, on);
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
