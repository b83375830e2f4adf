/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Pictures in any format that users have: those of lib/image.h, and JPEG, GIF and BMP. */
#ifndef SEGCOM_PHOTO_H
#define SEGCOM_PHOTO_H

#include "lib/image.h"

/* A JPEG is turned as its camera has noted. Of an animation, the first picture is taken. */
int segcom_photo_load(struct segcom_image *image, const char *path, struct segcom_error *err);

#endif
