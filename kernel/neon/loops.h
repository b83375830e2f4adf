/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What arm.S and arm64.S have. The caller must hold the vector unit. */
#ifndef SEGCOM_NEON_LOOPS_H
#define SEGCOM_NEON_LOOPS_H

#include "base/port.h"

void segcom_neon_luma(u8 *values, const u32 *pixels, unsigned long count);
void segcom_neon_rgb(u8 *values, const u32 *pixels, unsigned long count);
void segcom_neon_bgr(u8 *values, const u32 *pixels, unsigned long count);
void segcom_neon_look_up(u8 *values, const u8 *table, unsigned long count);
void segcom_neon_interleave(u32 *samples, const u16 *data, unsigned long count, u32 high);

#endif
