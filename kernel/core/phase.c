// SPDX-License-Identifier: GPL-2.0-or-later

#include "gray.h"
#include "phase.h"

/* What a step down adds to the phase, where a step to the right adds one. */
static const u8 row_step[SEGCOM_MAX_GRAY_BITS + 1] = { 0, 0, 1, 3, 4, 12, 8 };

u8 segcom_phase(u32 bits, u32 x, u32 y)
{
	return 1 + (x + y * row_step[bits]) % (BIT(bits) - 1);
}
