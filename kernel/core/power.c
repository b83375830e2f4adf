// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * VDD, then known logic state under /DISPOFF, then VLCD, and the picture once
 * VLCD is stable; the reverse going down. A panel without /DISPOFF has DC on
 * it whenever VLCD is up and the scan is not, so there the scan starts before
 * VLCD and outlasts it.
 */

#include "chips.h"
#include "power.h"

/* Outputs take up to 1.2 us to reach the blanking level. */
#define BLANKING_US	10

static bool blanks(const struct segcom_power *power)
{
	return power->panel->dispoff != SEGCOM_DISPOFF_NONE;
}

/* VLCD, and on TFT glass then VGL and VGH. It stops at a supply that fails. */
static int switch_vlcd(struct segcom_power *power, bool on)
{
	const struct segcom_panel *panel = power->panel;
	const struct segcom_power_ops *ops = power->ops;
	u32 wanted = !on ? 0 : panel->tft ? 3 : 1;

	while (power->drive != wanted) {
		u32 rail = on ? power->drive : power->drive - 1;
		int ret = (rail == 2 ? ops->vgh : rail ? ops->vgl : ops->vlcd)(power, on);

		if (ret)
			return ret;
		power->drive = rail + on;
		ops->wait(power, on ? panel->vlcd_on_delay_us : panel->vlcd_off_delay_us);
	}

	return 0;
}

/* A scan or a flush ends right after an LP, and the next may not come too soon for the chips. */
static void rest(struct segcom_power *power)
{
	struct segcom_timing t;
	u32 us;

	segcom_panel_timing(power->panel, &t);
	us = DIV_ROUND_UP(max(t.line, t.lp_after), 1000);
	power->ops->wait(power, max_t(u32, us, BLANKING_US));
}

static int switch_scan(struct segcom_power *power, bool on)
{
	int ret = power->scanning == on ? 0 : power->ops->scan(power, on);

	if (!ret)
		power->scanning = on;

	return ret;
}

int segcom_power_resume(struct segcom_power *power)
{
	int ret;

	if (blanks(power))
		ret = switch_vlcd(power, true) ?: switch_scan(power, true);
	else
		ret = switch_scan(power, true) ?: switch_vlcd(power, !power->dispoff);
	if (ret)
		segcom_power_down(power);

	return ret;
}

int segcom_power_pause(struct segcom_power *power)
{
	/* If VLCD will not go, glass that cannot be blanked needs its scan. */
	int ret = blanks(power) ? 0 : switch_vlcd(power, false);

	if (ret || !power->scanning)
		return ret;

	switch_scan(power, false);
	rest(power);

	return 0;
}

int segcom_power_up(struct segcom_power *power)
{
	int ret = power->vdd ? 0 : power->ops->vdd(power, true);

	if (ret)
		return ret;
	power->vdd = true;

	if (!power->scanning) {
		power->ops->wait(power, power->panel->vdd_delay_us);
		ret = power->ops->flush(power);
		rest(power);
	}
	if (ret) {
		segcom_power_down(power);
		return ret;
	}

	return segcom_power_resume(power);
}

void segcom_power_down(struct segcom_power *power)
{
	/* VDD stays for as long as VLCD does. */
	if (segcom_power_pause(power) || switch_vlcd(power, false))
		return;
	if (power->vdd && !power->ops->vdd(power, false))
		power->vdd = false;
}

int segcom_power_set_dispoff(struct segcom_power *power, bool dispoff)
{
	int ret = power->scanning && !blanks(power) ? switch_vlcd(power, !dispoff) : 0;

	if (!ret)
		power->dispoff = dispoff;

	return ret;
}
