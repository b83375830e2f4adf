/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Pictures that users bring. */
#ifndef SEGCOM_IMAGE_H
#define SEGCOM_IMAGE_H

#include "lib/input.h"

#define SEGCOM_IMAGE_MAX_PIXELS		(32 << 20)
#define SEGCOM_IMAGE_MAX_FILE_SIZE	(128 << 20)

/* @pixels is XRGB8888 in sRGB, without padding, and the caller's to free. */
struct segcom_image {
	u32 width, height;
	u32 *pixels;
};

/* PNG of any kind, transparency over white as on paper; or PNM, P1 to P6. */
int segcom_image_decode(struct segcom_image *image, const struct segcom_input *input,
			const char *path, struct segcom_error *err);
int segcom_image_load(struct segcom_image *image, const char *path, struct segcom_error *err);

/* For readers of further formats. A refusal names those @others first. */
int segcom_image_decode_saved(struct segcom_image *image, struct segcom_input *input,
			      const char *path, const char *others, struct segcom_error *err);
int segcom_image_check_size(u32 width, u32 height, const char *path, struct segcom_error *err);

static inline u8 segcom_over_white(u8 value, u8 alpha)
{
	return 255 - DIV_ROUND_CLOSEST((255 - value) * alpha, 255);
}

#endif
