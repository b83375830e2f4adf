/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A Raspberry Pi's SPI clock follows its core clock, which the firmware lowers when idle. */
#ifndef SEGCOM_CORE_CLOCK_H
#define SEGCOM_CORE_CLOCK_H

#include "base/port.h"

/**
 * struct segcom_pi_model - a Raspberry Pi
 * @compatible: of its tree's root
 * @filters: the sections of config.txt that it reads
 * @busy_mhz: its core clock under load, unless config.txt sets another
 * @idle_mhz: likewise, when idle
 */
struct segcom_pi_model {
	const char *compatible, *filters;
	long busy_mhz, idle_mhz;
};

/* The first that fits holds. An empty entry ends them. A Pi 5's SPI has a clock of its own. */
extern const struct segcom_pi_model segcom_pi_models[];

/* @pin_mhz is the clock to pin it at, or 0 if it stands still. */
struct segcom_core_clock {
	long busy_mhz, idle_mhz, pin_mhz;
};

/* What the @text of a config.txt, with the files that it includes from @folder, makes of it. */
struct segcom_core_clock segcom_core_clock_read(const struct segcom_pi_model *model,
						const char *text, const char *folder);

#endif
