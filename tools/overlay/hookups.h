/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Chooses the file of dts/boards that wires a panel to a board. */
#ifndef SEGCOM_OVERLAY_HOOKUPS_H
#define SEGCOM_OVERLAY_HOOKUPS_H

#include "overlay/boards.h"

/* The transport that has this @name itself, or a hookup of that name; NULL if none has. */
const struct segcom_transport_tools *segcom_transport_named(const char *name);

/* The hookup after @previous, or the first, that a known @name stands for; NULL if none is left. */
const struct segcom_hookup *segcom_hookup_next(const struct segcom_family *family,
					       const char *name, bool tft,
					       const struct segcom_hookup *previous);
/* Says what there is instead, when @name stands for no hookup. */
int segcom_hookup_refuse(const struct segcom_family *family, const char *name, bool tft,
			 struct segcom_error *err);

#endif
