/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a panel's pins are called in traces, and on modules. */
#ifndef SEGCOM_CAPTURE_PIN_NAMES_H
#define SEGCOM_CAPTURE_PIN_NAMES_H

#include "panel/panel.h"
#include "sim/pins.h"

#define SEGCOM_NAME_BYTES	64

/* Empty for a pin that this kind of panel does not have. */
void segcom_pin_name(const struct segcom_panel *panel, unsigned int pin, char *name, size_t size);
/* The pin of this name, in any case or as it is spelt; or -1. */
int segcom_pin_by_name(const struct segcom_panel *panel, const char *name);
int segcom_pin_by_exact_name(const struct segcom_panel *panel, const char *name);
/* The STN control pin that modules also call so, or -1. */
int segcom_pin_by_alias(const char *name);
/* A key that sorts the names of data lines as host lines are numbered; -1 for other names. */
int segcom_data_name_order(const char *name);

#endif
