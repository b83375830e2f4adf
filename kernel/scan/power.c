// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The order in which supplies and scan are switched on and off.
 *
 * VDD, then known logic state under /DISPOFF, then VLCD, and the picture once
 * VLCD is stable; the reverse going down. A panel without /DISPOFF has DC on
 * it whenever VLCD is up and the scan is not, so there the scan starts before
 * VLCD and outlasts it.
 */

#include "panel/chips.h"
#include "scan/power.h"

/* Outputs take up to 1.2 us to reach the blanking level. */
#define BLANKING_US	10

void segcom_power_init(struct segcom_power *power, const struct segcom_power_ops *ops,
		       const struct segcom_panel *panel)
{
	struct segcom_timing t;

	*power = (struct segcom_power){ .ops = ops, .supplies = &panel->supplies };

	/* A scan or a flush ends right after an LP, and the next LP must keep the chips' limits. */
	segcom_chips_timing(&panel->wiring, panel->supplies.vdd_uv, &t);
	power->rest_us = max_t(u32, DIV_ROUND_UP(max(t.line, t.lp_after), 1000), BLANKING_US);
}

static bool has_dispoff(const struct segcom_power *power)
{
	return power->supplies->dispoff != SEGCOM_DISPOFF_NONE;
}

static int switch_rail(struct segcom_power *power, enum segcom_rail rail, bool on)
{
	int ret = on && rail == SEGCOM_RAIL_VLCD ? power->ops->set_voltages(power) : 0;

	return ret ?: power->ops->rail(power, rail, on);
}

/* Switches all drive supplies, in their order or its reverse. It stops at one that fails. */
static int switch_rails(struct segcom_power *power, bool on)
{
	const struct segcom_supplies *supplies = power->supplies;

	while (power->rails != (on ? supplies->rails : 0)) {
		u32 rail = on ? power->rails : power->rails - 1;
		int ret = switch_rail(power, rail, on);

		if (ret)
			return ret;
		power->rails = rail + on;
		power->ops->wait(power, on ? supplies->vlcd_on_delay_us :
					     supplies->vlcd_off_delay_us);
	}

	return 0;
}

static int switch_scan(struct segcom_power *power, bool on)
{
	int ret = power->scanning == on ? 0 : power->ops->scan(power, on);

	if (!ret)
		power->scanning = on;

	return ret;
}

static int resume(struct segcom_power *power)
{
	int ret;

	if (has_dispoff(power))
		ret = switch_rails(power, true) ?: switch_scan(power, true);
	else
		ret = switch_scan(power, true) ?: switch_rails(power, !power->dispoff);
	if (ret)
		segcom_power_down(power);

	return ret;
}

int segcom_power_pause(struct segcom_power *power)
{
	/* If VLCD cannot be switched off, glass that cannot be blanked needs its scan. */
	int ret = has_dispoff(power) ? 0 : switch_rails(power, false);

	if (ret || !power->scanning)
		return ret;

	switch_scan(power, false);
	power->ops->wait(power, power->rest_us);

	return 0;
}

/* A ring that has halted leaves DC, so it is started again even if VLCD will not go off. */
void segcom_power_revive(struct segcom_power *power)
{
	if (!segcom_power_pause(power) || !power->scanning)
		return;

	switch_scan(power, false);
	power->ops->wait(power, power->rest_us);
	switch_scan(power, true);
}

int segcom_power_up(struct segcom_power *power)
{
	int ret = power->vdd ? 0 : power->ops->vdd(power, true);

	if (ret)
		return ret;
	power->vdd = true;

	if (!power->scanning) {
		power->ops->wait(power, power->supplies->vdd_delay_us);
		ret = power->ops->flush(power);
		power->ops->wait(power, power->rest_us);
	}
	if (ret) {
		segcom_power_down(power);
		return ret;
	}

	return resume(power);
}

void segcom_power_down(struct segcom_power *power)
{
	/* VDD stays for as long as VLCD does. */
	if (segcom_power_pause(power) || switch_rails(power, false))
		return;
	if (power->vdd && !power->ops->vdd(power, false))
		power->vdd = false;
}

int segcom_power_set_dispoff(struct segcom_power *power, bool dispoff)
{
	int ret = power->scanning && !has_dispoff(power) ? switch_rails(power, !dispoff) : 0;

	if (!ret)
		power->dispoff = dispoff;

	return ret;
}
