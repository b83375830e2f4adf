// SPDX-License-Identifier: GPL-2.0-or-later
/* The plain way, written to be quick: no branch, no division, nothing reloaded, no packing. */

#include "bench/rig.h"

static __always_inline void step(const u8 *level, u8 *sum, u8 *out, size_t pixels, u32 bits)
{
	for (size_t i = 0; i < pixels; i++) {
		u32 total = sum[i] + level[i], wrapped = total >> bits;

		sum[i] = (total & (BIT(bits) - 1)) + wrapped;
		out[i] = wrapped;
	}
}

void plain_step(const struct plain *plain)
{
	/* The case that is timed has its constants, as the driver's has. */
	if (plain->bits == 6)
		step(plain->level, plain->sum, plain->out, plain->pixels, 6);
	else
		step(plain->level, plain->sum, plain->out, plain->pixels, plain->bits);
}

u32 plain_read(const u32 *pixels, u32 count)
{
	u32 sum = 0;

	for (u32 i = 0; i < count; i++)
		sum += pixels[i];

	return sum;
}
