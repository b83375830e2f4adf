// SPDX-License-Identifier: GPL-2.0-or-later
/* Remembers late lines, changes of VLCD and frames off their plan, a second at a time. */

#include "stn/doubts.h"

void segcom_doubts_age(struct segcom_doubts *doubts, u32 seconds)
{
	while (seconds--) {
		for (u32 i = ARRAY_SIZE(doubts->seconds) - 1; i; i--)
			doubts->seconds[i] = doubts->seconds[i - 1];
		doubts->seconds[0] = (struct segcom_doubt){};
	}
}

void segcom_doubts_note(struct segcom_doubts *doubts, const struct segcom_unknowns *unknowns,
			const struct segcom_charge *charge, u64 frame_ns)
{
	const struct segcom_panel *panel = charge->panel;
	u64 late = (u64)unknowns->late_ns * panel->glass.bias / SEGCOM_CHARGE_NS;
	struct segcom_doubt *now = &doubts->seconds[0], *all = &doubts->all;
	s32 limit = charge->budget.limit;

	now->late = max_t(s32, now->late, min_t(u64, late, limit));
	if (unknowns->vlcd_uv)
		now->vlcd = min_t(u64, limit, now->vlcd + div_u64((u64)limit * unknowns->vlcd_uv,
								  panel->vlcd.max_uv));
	now->slower = max(now->slower, segcom_in_256ths(unknowns->slower_ns, frame_ns));
	now->change = max(now->change, segcom_in_256ths(unknowns->change_ns, frame_ns));

	*all = (struct segcom_doubt){};
	for (u32 i = 0; i < ARRAY_SIZE(doubts->seconds); i++) {
		all->late = max(all->late, doubts->seconds[i].late);
		all->vlcd += doubts->seconds[i].vlcd;
		all->slower = max(all->slower, doubts->seconds[i].slower);
		all->change = max(all->change, doubts->seconds[i].change);
	}
}
