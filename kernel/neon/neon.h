/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The loops that pay with ARM's vector unit. Each does a first part of @count, in one short
 * section, and returns how much. That is nothing where there is no NEON or it may not be used.
 */
#ifndef SEGCOM_NEON_H
#define SEGCOM_NEON_H

#include "panel/panel.h"

#ifdef SEGCOM_NEON
/* Looks up the value of each column of @pixels in a @table of 256. */
u32 segcom_neon_levels(u8 *levels, const u32 *pixels, u32 count, enum segcom_subpixels order,
		       const u8 *table);
/* Makes two samples of each of @data: the first with @high in its upper half, the second with 0. */
u32 segcom_neon_double(u32 *samples, const u16 *data, u32 count, u32 high);
#else
static inline u32 segcom_neon_levels(u8 *levels, const u32 *pixels, u32 count,
				     enum segcom_subpixels order, const u8 *table)
{
	return 0;
}

static inline u32 segcom_neon_double(u32 *samples, const u16 *data, u32 count, u32 high)
{
	return 0;
}
#endif

#endif
