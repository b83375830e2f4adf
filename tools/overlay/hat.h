/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The HAT of Documentation/hat.md: its part of an overlay, its straps and its cables. */
#ifndef SEGCOM_OVERLAY_HAT_H
#define SEGCOM_OVERLAY_HAT_H

#include "overlay/build.h"

/* These need @job's panel. Refuses one that the HAT cannot feed, or might feed wrongly. */
int segcom_hat_check(const struct segcom_overlay_job *job, struct segcom_error *err);
/* Writes the source that follows a file of dts/boards. */
void segcom_hat_source(const struct segcom_overlay_job *job, FILE *source);
void segcom_hat_print(const struct segcom_overlay_job *job);

#endif
