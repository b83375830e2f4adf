/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The order in which a panel is switched on and off. */
#ifndef SEGCOM_POWER_H
#define SEGCOM_POWER_H

#include "panel/panel.h"

struct segcom_power;

/**
 * struct segcom_power_ops - the steps
 * @vdd: switch the logic supply
 * @set_voltages: bring VLCD and the references to their values before VLCD comes on
 * @rail: switch a drive supply; under a running scan, as segcom_sequencer_switch() says
 * @flush: clock the random state of power-up out of the commons, blanked
 * @scan: start scanning and unblank; or end the pair of frames, blank, and take every pin low
 * @wait: let time pass; a running scan goes on meanwhile
 */
struct segcom_power_ops {
	int (*vdd)(struct segcom_power *power, bool on);
	int (*set_voltages)(struct segcom_power *power);
	int (*rail)(struct segcom_power *power, enum segcom_rail rail, bool on);
	int (*flush)(struct segcom_power *power);
	int (*scan)(struct segcom_power *power, bool on);
	void (*wait)(struct segcom_power *power, u32 us);
};

struct segcom_power {
	const struct segcom_power_ops *ops;
	const struct segcom_supplies *supplies;
	u32 rest_us;		/* after a scan or a flush */
	bool vdd, scanning;
	u32 rails;		/* how many of &enum segcom_rail are on */
	bool dispoff;		/* the user wants it blank */
};

/* Everything is taken to be off. @power keeps @panel's supplies. */
void segcom_power_init(struct segcom_power *power, const struct segcom_power_ops *ops,
		       const struct segcom_panel *panel);
/* On failure it powers down again, as far as the supplies allow. */
int segcom_power_up(struct segcom_power *power);
void segcom_power_down(struct segcom_power *power);
/* Stops the scan with the glass at zero volts but the chips alive, until the next power-up. */
int segcom_power_pause(struct segcom_power *power);
/* Like a pause, after a ring has stalled; but if VLCD stays on, the scan is started again. */
void segcom_power_revive(struct segcom_power *power);
/* Records the user's wish and, where there is no /DISPOFF pin, switches VLCD instead. */
int segcom_power_set_dispoff(struct segcom_power *power, bool dispoff);

#endif
