/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The DACs that segcom-overlay can add, for VLCD or for the voltages of TFT glass. */
#ifndef SEGCOM_OVERLAY_DACS_H
#define SEGCOM_OVERLAY_DACS_H

#include "overlay/boards.h"

/**
 * struct segcom_dac_wish - from the command line
 * @name: of the chip; NULL for none
 * @amplifier: its gain, and its offset in volts, if @has_amplifier
 * @range: of VLCD in volts, if @has_range
 * @has_amplifier: otherwise the panel's file has it, or there is none
 * @has_range: likewise
 */
struct segcom_dac_wish {
	const char *name;
	double amplifier[2], range[2];
	bool has_amplifier, has_range;
};

bool segcom_dac_known(const char *name);
/* An empty entry ends them. NULL if @name is. */
const struct segcom_header_pin *segcom_dac_pins(const char *name,
						const struct segcom_family *family);
/* Writes the source that follows a file of dts/boards. */
void segcom_dac_source(const struct segcom_dac_wish *dac, const struct segcom_family *family,
		       bool tft, FILE *source);
int segcom_dac_check(const char *name, bool tft, struct segcom_error *err);

#endif
