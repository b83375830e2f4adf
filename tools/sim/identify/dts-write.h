/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The description of an identified panel, with generic chips. */
#ifndef SEGCOM_IDENTIFY_DTS_WRITE_H
#define SEGCOM_IDENTIFY_DTS_WRITE_H

#include "sim/identify/guess.h"

/* A @whole tree, or only what a board's file includes as SEGCOM_PANEL. */
void segcom_dts_write(FILE *file, const struct segcom_measurement *m,
		      const struct segcom_guess *guess, u64 sample_ps, bool whole);
/* Whether a file of this name is to have a whole tree. */
bool segcom_dts_is_whole(const char *path);
/* Reads it back as any other, so that none is written that the driver would refuse. */
int segcom_dts_try(struct segcom_panel *panel, const struct segcom_measurement *m,
		   const struct segcom_guess *guess, u64 sample_ps, struct segcom_error *err);

#endif
