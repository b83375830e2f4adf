/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Modules that make their own FR by counting LP pulses. */
#ifndef SEGCOM_COUNTER_H
#define SEGCOM_COUNTER_H

#include "panel.h"

/* The most frames that a counter is followed for. */
#define SEGCOM_COUNTER_FRAMES	126

u32 segcom_counter_swing(const struct segcom_panel *panel, u32 pulses, u32 frames);
u32 segcom_frame_lines(const struct segcom_panel *panel, u32 least_blank, u32 extra_pulses);

#endif
