/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The display, taken from the console for a while. */
#ifndef SEGCOM_CTL_SCREEN_H
#define SEGCOM_CTL_SCREEN_H

#include "ctl/kms.h"
#include "lib/image.h"

struct segcom_screen {
	struct segcom_image canvas;	/* draw here, then present it */
	struct segcom_kms kms;		/* for GAMMA_LUT, which outlasts the screen */

	drmModeModeInfo mode;
	drmModeCrtc *before;
	u32 pitch, framebuffer;
	u64 size;
	void *map;
	bool shown;
};

/* Nothing changes on the glass before the first present. A failure leaves nothing to close. */
int segcom_screen_open(struct segcom_screen *screen, const struct segcom_card *card,
		       struct segcom_error *err);
int segcom_screen_present(struct segcom_screen *screen, struct segcom_error *err);
/* Gives the console back. */
void segcom_screen_close(struct segcom_screen *screen);

#endif
