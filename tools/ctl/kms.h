/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The card through libdrm. */
#ifndef SEGCOM_CTL_KMS_H
#define SEGCOM_CTL_KMS_H

#include <xf86drmMode.h>

#include "ctl/card.h"

#define SEGCOM_LUT_SIZE	256

struct segcom_kms {
	int fd;
	u32 crtc, connector;
};

/* GAMMA_LUT as it is, for red, green and blue. Without one it is a straight line. */
struct segcom_lut {
	bool present;
	u16 entry[3][SEGCOM_LUT_SIZE];
};

/* Becomes DRM master, which fails while another program has the display. */
int segcom_kms_open(struct segcom_kms *kms, const struct segcom_card *card,
		    struct segcom_error *err);
/* Only to look; works beside any program. */
int segcom_kms_peek(struct segcom_kms *kms, const struct segcom_card *card,
		    struct segcom_error *err);
int segcom_kms_mode(const struct segcom_kms *kms, drmModeModeInfo *mode, struct segcom_error *err);
int segcom_kms_read_lut(const struct segcom_kms *kms, struct segcom_lut *lut,
			struct segcom_error *err);
/* Removes the table if @lut is not present. */
int segcom_kms_write_lut(const struct segcom_kms *kms, struct segcom_lut *lut,
			 struct segcom_error *err);
void segcom_kms_close(struct segcom_kms *kms);

#endif
