/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The part of the glass that a chip or a scan covers. */
#ifndef SEGCOM_CTL_SPAN_H
#define SEGCOM_CTL_SPAN_H

#include "panel/panel.h"

/* Both ends are inside. */
struct segcom_span {
	u32 lo, hi;
};

#define SEGCOM_SPAN_EMPTY	((struct segcom_span){ U32_MAX, 0 })

void segcom_span_add(struct segcom_span *span, u32 value);

/* The column or row on a bonded output. */
u32 segcom_chip_pixel(const struct segcom_chip *chip, u32 output);
struct segcom_span segcom_chip_span(const struct segcom_chip *chip);
/* Of rows. */
struct segcom_span segcom_scan_span(const struct segcom_panel *panel, u32 scan);

#endif
