/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Sets VLCD, the contrast voltage of STN glass. The caller serializes all calls. */
#ifndef SEGCOM_CONTRAST_H
#define SEGCOM_CONTRAST_H

#include <linux/workqueue.h>

#include "drm/dac.h"

/**
 * struct segcom_contrast - VLCD
 * @vlcd: its description
 * @supply: its regulator, or NULL
 * @dac: its DAC, if there is one
 * @settable: the DAC or the regulator can move it within the glass's range
 * @uv: the knob: VLCD at 25 degrees
 * @temperature_mc: the last reading
 * @thermal_work: runs when the next reading is due; the owner gives it its function
 */
struct segcom_contrast {
	const struct segcom_vlcd *vlcd;
	struct regulator *supply;
	struct segcom_dac dac;
	bool settable;
	u32 uv;
	s32 temperature_mc;
	struct delayed_work thermal_work;
};

int segcom_contrast_init(struct segcom_contrast *contrast, struct device *dev,
			 const struct segcom_panel *panel, struct regulator *supply);
/* Reads the temperature, if VLCD follows it, and has @thermal_work run for the next reading. */
void segcom_contrast_poll(struct segcom_contrast *contrast);
/* Sets the DAC or the regulator from the knob and the last reading. */
int segcom_contrast_apply(struct segcom_contrast *contrast);
/* Refuses a value for the knob, or leaves in @err what to say if setting it fails. */
int segcom_contrast_check(const struct segcom_contrast *contrast, u32 uv, struct segcom_error *err);
/* Sets the knob to a checked value. @driven: VLCD is on. */
int segcom_contrast_set(struct segcom_contrast *contrast, u32 uv, bool driven);

#endif
