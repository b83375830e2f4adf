// SPDX-License-Identifier: GPL-2.0-or-later
/* Runs the vector loops of arm.S or arm64.S, where that is worth taking the vector unit for. */

#include "neon/loops.h"
#include "neon/neon.h"

#ifdef SEGCOM_NEON

/* The loops take multiples of this. */
#define STEP		16
#define LEAST_COUNT	64

static u32 share(u32 count)
{
	return count >= LEAST_COUNT && segcom_may_use_neon() ? rounddown(count, STEP) : 0;
}

#ifdef __aarch64__
static void levels_of(u8 *levels, const u32 *pixels, u32 count, enum segcom_subpixels order,
		      const u8 *table)
{
	if (order == SEGCOM_MONO)
		segcom_neon_luma(levels, pixels, count);
	else if (order == SEGCOM_RGB)
		segcom_neon_rgb(levels, pixels, count);
	else
		segcom_neon_bgr(levels, pixels, count);
	segcom_neon_look_up(levels, table, order == SEGCOM_MONO ? count : 3 * count);
}

u32 segcom_neon_levels(u8 *levels, const u32 *pixels, u32 count, enum segcom_subpixels order,
		       const u8 *table)
{
	count = share(count);
	if (count)
		segcom_with_neon(levels_of(levels, pixels, count, order, table));

	return count;
}
#else
/* ARMv7's registers cannot hold the table, so only the luma gains. */
u32 segcom_neon_levels(u8 *levels, const u32 *pixels, u32 count, enum segcom_subpixels order,
		       const u8 *table)
{
	count = order == SEGCOM_MONO ? share(count) : 0;
	if (count)
		segcom_with_neon(segcom_neon_luma(levels, pixels, count));
#pragma GCC unroll 8
	for (u32 i = 0; i < count; i++)
		levels[i] = table[levels[i]];

	return count;
}
#endif

u32 segcom_neon_double(u32 *samples, const u16 *data, u32 count, u32 high)
{
	count = share(count);
	if (count)
		segcom_with_neon(segcom_neon_interleave(samples, data, count, high));

	return count;
}
EXPORT_SYMBOL_GPL(segcom_neon_double);

#endif
