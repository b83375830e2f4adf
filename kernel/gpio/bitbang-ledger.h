/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The DC that late lines have left on STN glass. */
#ifndef SEGCOM_BITBANG_LEDGER_H
#define SEGCOM_BITBANG_LEDGER_H

#include "../core/panel.h"

/**
 * struct segcom_ledger - all zeros while nothing is scanned
 * @surplus_ns: for each line, how much more time it has had with FR high than its due
 * @usual_ns: what most lines last; more than planned if the CPU has slowed down
 * @line: the line that is on the glass
 * @sign: its FR as 1 or -1, or 0 if it is not lit
 * @since_ns: when it began
 */
struct segcom_ledger {
	s32 surplus_ns[SEGCOM_MAX_LINES];
	u32 usual_ns;
	u32 line;
	s32 sign;
	u64 since_ns;
};

/* Ends the line on the glass, if there is one. */
void segcom_ledger_close(struct segcom_ledger *ledger, u32 planned_ns, u64 now_ns);
/* Begins a lit @line that is meant to have @fr, and returns the FR that it gets. */
bool segcom_ledger_open(struct segcom_ledger *ledger, u32 line, bool fr);

#endif
