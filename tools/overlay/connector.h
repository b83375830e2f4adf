/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Holds a module's pin list against its description, and says which signal goes to each pin. */
#ifndef SEGCOM_OVERLAY_CONNECTOR_H
#define SEGCOM_OVERLAY_CONNECTOR_H

#include "overlay/pin-list.h"

struct segcom_connector {
	struct segcom_pin_list list;
	bool wired[SEGCOM_LIST_PINS + 1];
	u32 first_data;			/* some modules count their data pins from 1 */
};

/* @text may be NULL. */
void segcom_connector_read(struct segcom_connector *connector, const char *text);
/* Refuses a list in @text whose supplies contradict the description's. */
int segcom_connector_check(const char *text, const struct segcom_panel *panel,
			   struct segcom_error *err);
/* What a meter reads on a rail that makes a VLCD of @uv. The polarity is known. */
double segcom_volts_from_ground(const struct segcom_panel *panel, u32 uv);
/* The VLCD for the supply pin: what its entry states, or else the description's; 0 if unknown. */
u32 segcom_connector_supply_uv(const struct segcom_connector *connector,
			       const struct segcom_panel *panel);
/* Whether the glass gets what lies between the contrast pin and the rail, as on early modules. */
bool segcom_connector_contrast_from_rail(const struct segcom_connector *connector);
bool segcom_signal_is_used(const struct segcom_panel *panel, const char *signal);
/* Ends a line of a table with where @signal goes. */
void segcom_connector_print_pin(struct segcom_connector *connector,
				const struct segcom_panel *panel, const char *signal);
/* Those that no such line has named, and what is wrong with the list. */
void segcom_connector_print_rest(const struct segcom_connector *connector,
				 const struct segcom_panel *panel);

#endif
