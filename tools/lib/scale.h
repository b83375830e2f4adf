/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A picture of any size on a canvas. */
#ifndef SEGCOM_SCALE_H
#define SEGCOM_SCALE_H

#include "lib/image.h"

/* As large as fits, in its own proportions, centred on black. */
void segcom_canvas_fit(struct segcom_image *canvas, const struct segcom_image *image);

#endif
