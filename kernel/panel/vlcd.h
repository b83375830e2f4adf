/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The drive voltage VLCD: its properties, and how it follows the temperature. */
#ifndef SEGCOM_VLCD_H
#define SEGCOM_VLCD_H

#include "panel/node.h"
#include "panel/panel.h"

/* The temperature at which VLCD is what was asked for. */
#define SEGCOM_VLCD_NOMINAL_MC	25000

/* @negative: the chips demand a rail below VDD. @amplifier is that of VLCD's DAC. */
void segcom_vlcd_read(struct segcom_vlcd *vlcd, const struct segcom_node *node, bool negative,
		      u32 vdd_uv, const struct segcom_amplifier *amplifier);

/* What @uv at 25 degrees becomes at @mc millidegrees; always within the glass's range. */
u32 segcom_vlcd_at(const struct segcom_vlcd *vlcd, u32 uv, s32 mc);

#endif
