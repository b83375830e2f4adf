/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SEGCOM_OVERLAY_TABLE_H
#define SEGCOM_OVERLAY_TABLE_H

#include "panel/panel.h"
#include "overlay/boards.h"

/* Prints the wiring. @text is the panel's source, which may have a "Connector:" comment. */
void segcom_table_print(const struct segcom_family *family, const struct segcom_hookup *hookup,
			const struct segcom_panel *panel, const struct segcom_sim_bus *bus,
			const struct segcom_header_pin *dac_pins, const char *text);

#endif
