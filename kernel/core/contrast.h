/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The VLCD that STN glass wants. */
#ifndef SEGCOM_CONTRAST_H
#define SEGCOM_CONTRAST_H

#include "node.h"
#include "panel.h"

/* The temperature at which VLCD is what was asked for. */
#define SEGCOM_CONTRAST_MC	25000

void segcom_contrast_read(struct segcom_panel *panel, const struct segcom_node *node);

/* What @uv at 25 degrees becomes at @mc millidegrees; always within the glass's range. */
u32 segcom_contrast_at(const struct segcom_panel *panel, u32 uv, s32 mc);

#endif
