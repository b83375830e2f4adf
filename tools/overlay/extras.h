/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What an overlay may have besides the display: a backlight, touch, and the console's settings. */
#ifndef SEGCOM_OVERLAY_EXTRAS_H
#define SEGCOM_OVERLAY_EXTRAS_H

#include "overlay/build.h"

/* These need @job's panel. Refuses what there are no pins for. */
int segcom_extras_check(const struct segcom_overlay_job *job, struct segcom_error *err);
/* Writes the source that follows a file of dts/boards. */
void segcom_extras_source(const struct segcom_overlay_job *job, FILE *source);
/* Their wiring, and what the overlay cannot do for them. */
void segcom_extras_print(const struct segcom_overlay_job *job);

/* The host's pin, or NULL if it is not wanted or a data line has it. */
const struct segcom_header_pin *segcom_light_pin(const struct segcom_overlay_job *job);
const struct segcom_header_pin *segcom_touch_pin(const struct segcom_overlay_job *job);

#endif
