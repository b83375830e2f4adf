/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The panel's regulators: VDD, and the drive supplies that the stall watchdog may cut. */
#ifndef SEGCOM_REGULATORS_H
#define SEGCOM_REGULATORS_H

#include <linux/device.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/workqueue.h>

#include "panel/panel.h"

/**
 * struct segcom_regulators - each is NULL where the panel has none
 * @vdd: the logic supply
 * @rail: the drive supplies, by &enum segcom_rail
 * @inhibited: no drive supply may come on
 * @lock: for @on; innermost
 * @on: which drive supplies this driver holds on
 * @vlcd_switch: the regulator that switches VLCD, if that is watched
 * @vlcd_notifier: hears from it
 * @vlcd_state: what it has heard
 * @recover: the owner's work, queued when VLCD falls later than it was asked to
 */
struct segcom_regulators {
	struct regulator *vdd, *rail[SEGCOM_RAILS];
	bool inhibited;
	struct mutex lock; /* see above */
	bool on[SEGCOM_RAILS];
	struct regulator *vlcd_switch;
	struct notifier_block vlcd_notifier;
	atomic_t vlcd_state;
	struct delayed_work *recover;
};

int segcom_regulators_init(struct segcom_regulators *regulators, struct device *dev,
			   const struct segcom_supplies *supplies);
int segcom_regulators_watch_vlcd(struct segcom_regulators *regulators, struct device *dev,
				 const struct segcom_supplies *supplies,
				 struct delayed_work *recover);
int segcom_regulators_switch_vdd(struct segcom_regulators *regulators, bool on);
/* Returns -EBUSY for as long as another consumer keeps a watched VLCD from going off. */
int segcom_regulators_switch_rail(struct segcom_regulators *regulators, enum segcom_rail rail,
				  bool on);
/* Switches the drive supplies off without blanking first, which is less harm than DC. */
void segcom_regulators_cut(struct segcom_regulators *regulators);
/* Whether that has happened since the first @rails drive supplies were switched on. */
bool segcom_regulators_were_cut(struct segcom_regulators *regulators, u32 rails);

/* Any context. */
static inline void segcom_regulators_inhibit(struct segcom_regulators *regulators, bool inhibited)
{
	WRITE_ONCE(regulators->inhibited, inhibited);
}

#endif
