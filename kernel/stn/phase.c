// SPDX-License-Identifier: GPL-2.0-or-later
/* Looks up where in the gray period a pixel starts. */

#include "stn/phase.h"
#include "stn/phase-table.h"

u8 segcom_phase(u32 bits, u32 x, u32 y)
{
	u32 phase = x * phase_table[bits].step + phase_table[bits].offset[y % PHASE_ROWS];

	return 1 + phase % (BIT(bits) - 1);
}
