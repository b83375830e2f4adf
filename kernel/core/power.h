/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The order in which a panel is switched on and off. */
#ifndef SEGCOM_POWER_H
#define SEGCOM_POWER_H

#include "panel.h"

struct segcom_power;

/**
 * struct segcom_power_ops - the steps
 * @vdd: switch the logic supply
 * @vlcd: switch the drive supply
 * @vgl: TFT glass only: switch the gates' low supply
 * @vgh: and their high one
 * @flush: clock the junk out of the commons, blanked
 * @scan: start scanning and unblank; or end the frame, blank, and take every pin low
 * @wait: let time pass; a running scan goes on meanwhile
 */
struct segcom_power_ops {
	int (*vdd)(struct segcom_power *power, bool on);
	int (*vlcd)(struct segcom_power *power, bool on);
	int (*flush)(struct segcom_power *power);
	int (*scan)(struct segcom_power *power, bool on);
	void (*wait)(struct segcom_power *power, u32 us);
	int (*vgl)(struct segcom_power *power, bool on);
	int (*vgh)(struct segcom_power *power, bool on);
};

struct segcom_power {
	const struct segcom_power_ops *ops;
	const struct segcom_panel *panel;
	bool vdd, scanning;
	u32 drive;		/* how many of VLCD, VGL and VGH are on */
	bool dispoff;		/* the user wants it blank */
};

/* On failure everything is off again. */
int segcom_power_up(struct segcom_power *power);
void segcom_power_down(struct segcom_power *power);
/* Stops the scan with the glass at zero volts but the chips alive, and starts it again. */
int segcom_power_pause(struct segcom_power *power);
int segcom_power_resume(struct segcom_power *power);
/* Records the user's wish and, where there is no /DISPOFF pin, switches VLCD instead. */
int segcom_power_set_dispoff(struct segcom_power *power, bool dispoff);

#endif
