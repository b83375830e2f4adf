/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a host must send to a module whose signals are not the usual ones. */
#ifndef SEGCOM_STN_SIGNALS_H
#define SEGCOM_STN_SIGNALS_H

#include "panel/chips.h"
#include "panel/node.h"

/* Which clocks are high. The two that a module may lack are host data lines, as masks. */
struct segcom_clock_levels {
	bool xck;
	u32 lines;
};

extern const char *const segcom_clocking_names[SEGCOM_CLOCKINGS];

void segcom_signals_read(struct segcom_panel *panel, const struct segcom_node *node);

/* The chips' limits, with those of the module around them. */
void segcom_stn_timing(const struct segcom_panel *panel, struct segcom_timing *timing);

/* A word lasts for two halves, and is taken between them. @word counts from 0 in each line. */
struct segcom_clock_levels segcom_clock_levels(const struct segcom_signals *signals, u32 word,
					       u32 words, bool second_half);

/* What is left for the host, behind any inverters. */
static inline enum segcom_clocking segcom_host_clocking(const struct segcom_signals *signals)
{
	return signals->inverters & SEGCOM_SIGNAL_XCK ? SEGCOM_FALLING_EDGE : signals->clocking;
}

static inline u32 segcom_host_active_low(const struct segcom_signals *signals)
{
	return signals->active_low & ~signals->inverters;
}

/* Whether each word is one pulse of XCK and nothing else. */
static inline bool segcom_clock_is_plain(const struct segcom_signals *signals)
{
	return segcom_host_clocking(signals) == SEGCOM_FALLING_EDGE && !signals->enable_line;
}

/* The host data lines that rise with LP and fall halfway through it. */
static inline u32 segcom_early_lines(const struct segcom_signals *signals)
{
	return signals->row_line | signals->enable_line;
}

/* For a transport whose pins are low between lines, which it has as its @reason. */
void segcom_signals_need_inverters(const struct segcom_signals *signals,
				   const struct segcom_node *node, const char *reason);

#endif
