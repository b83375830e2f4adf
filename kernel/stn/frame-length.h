/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The number of lines in an STN frame, and the DC of a module that makes its own FR. */
#ifndef SEGCOM_FRAME_LENGTH_H
#define SEGCOM_FRAME_LENGTH_H

#include "panel/panel.h"

/* The most frames that a counter is followed for. */
#define SEGCOM_MODULE_FR_FRAMES	126

u32 segcom_module_fr_swing(const struct segcom_panel *panel, u32 pulses, u32 frames);
u32 segcom_frame_lines(const struct segcom_panel *panel, u32 least_blank, u32 extra_pulses);

#endif
