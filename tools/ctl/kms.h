/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The card through libdrm. */
#ifndef SEGCOM_CTL_KMS_H
#define SEGCOM_CTL_KMS_H

#include "ctl/card.h"

#define SEGCOM_LUT_SIZE	256

struct segcom_kms {
	int fd;
	u32 crtc;
};

/* Becomes DRM master, which fails while another program has the display. */
int segcom_kms_open(struct segcom_kms *kms, const struct segcom_card *card,
		    struct segcom_error *err);
/* The same table for red, green and blue. */
int segcom_kms_set_lut(const struct segcom_kms *kms, u16 *lut, struct segcom_error *err);
void segcom_kms_close(struct segcom_kms *kms);

#endif
