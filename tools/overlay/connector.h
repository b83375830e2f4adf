/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A module's pins, from the "Connector:" comment of its file, and which signal goes to each. */
#ifndef SEGCOM_OVERLAY_CONNECTOR_H
#define SEGCOM_OVERLAY_CONNECTOR_H

#include "base/error.h"
#include "panel/panel.h"

#define SEGCOM_CONNECTOR_PINS	64

struct segcom_connector {
	char name[SEGCOM_CONNECTOR_PINS + 1][40];	/* by pin number; empty if there is none */
	bool wired[SEGCOM_CONNECTOR_PINS + 1];
	bool known;
	bool supply_named;		/* a pin is called VEE or VLCD */
	u32 first_data;			/* some modules count their data pins from 1 */
};

/* @text may be NULL. */
void segcom_connector_read(struct segcom_connector *connector, const char *text);
/* Refuses a list in @text whose drive supply has the other sign than the description's. */
int segcom_connector_check(const char *text, const struct segcom_panel *panel,
			   struct segcom_error *err);
/* What a meter reads on a rail that makes a VLCD of @uv. The polarity is known. */
double segcom_volts_from_ground(const struct segcom_panel *panel, u32 uv);
/* The VLCD for the supply pin: what its entry states, or else the description's; 0 if unknown. */
u32 segcom_connector_supply_uv(const struct segcom_connector *connector,
			       const struct segcom_panel *panel);
bool segcom_signal_is_used(const struct segcom_panel *panel, const char *signal);
/* Ends a line of a table with where @signal goes. */
void segcom_connector_print_pin(struct segcom_connector *connector,
				const struct segcom_panel *panel, const char *signal);
/* Those that no such line has named. */
void segcom_connector_print_rest(const struct segcom_connector *connector);

#endif
