/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The number of lines in an STN frame. */
#ifndef SEGCOM_FRAME_LENGTH_H
#define SEGCOM_FRAME_LENGTH_H

#include "panel/panel.h"

/* Whether a frame of so many LP @pulses is followed by one with the opposite FR. */
bool segcom_frames_cancel(const struct segcom_panel *panel, u32 pulses);
u32 segcom_frame_lines(const struct segcom_panel *panel, u32 least_blank, u32 extra_pulses);
/* No transport has more. */
u32 segcom_most_frame_lines(const struct segcom_panel *panel);

#endif
