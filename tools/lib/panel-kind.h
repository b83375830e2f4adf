/* SPDX-License-Identifier: GPL-2.0-or-later */
/* For tools that print or simulate STN and TFT glass differently. */
#ifndef SEGCOM_PANEL_KIND_H
#define SEGCOM_PANEL_KIND_H

#include "panel/panel.h"

static inline bool segcom_is_tft(const struct segcom_panel *panel)
{
	return panel->glass.kind == SEGCOM_GLASS_TFT;
}

#endif
