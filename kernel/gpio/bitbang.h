/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A frame as single pin writes. */
#ifndef SEGCOM_BITBANG_H
#define SEGCOM_BITBANG_H

#include "../core/chips.h"
#include "../core/scan.h"
#include "bitbang-ledger.h"

/* Host data line n is pin n. */
enum segcom_bitbang_pin {
	SEGCOM_BITBANG_XCK = SEGCOM_MAX_DATA_LINES,
	SEGCOM_BITBANG_LP,
	SEGCOM_BITBANG_FLM,
	SEGCOM_BITBANG_FR,
	/* On TFT glass the pins below this one are the bits of a slot. */
	SEGCOM_BITBANG_CK = 56,
	SEGCOM_BITBANG_PINS
};

/* The most of a core that scanning may take; below the real-time throttle's 95. */
#define SEGCOM_BITBANG_SHARE_SMP	85
#define SEGCOM_BITBANG_SHARE_ONE_CORE	50

/**
 * struct segcom_bitbang_host - the pins and how fast they are
 * @write: set one pin
 * @wait: return at @ns on the host's clock, or at once if that is past; gives the time
 * @atomic: bracket a few writes that should not be interrupted
 * @fastest_ns: no write takes less
 * @typical_ns: what a write takes on average
 * @wake_ns: how long before a deadline a sleep has to end
 * @share: the percentage of a core that may be used
 * @ledger: what this host's delays have done; here since it is too large to copy with a plan
 */
struct segcom_bitbang_host {
	void (*write)(struct segcom_bitbang_host *host, u32 pin, bool level);
	u64 (*wait)(struct segcom_bitbang_host *host, u64 ns);
	void (*atomic)(struct segcom_bitbang_host *host, bool begin);
	u32 fastest_ns, typical_ns;
	u32 wake_ns;
	u32 share;
	struct segcom_ledger ledger;
};

/**
 * struct segcom_bitbang - a scan by pin writes; the short times are counts of writes
 * @plan: for the core
 * @host: the pins
 * @clocks: in a line
 * @used: the data lines that some chain is on, as a mask
 * @has_fr: there is an FR pin
 * @high: XCK high, data set-up included
 * @low: XCK low, data hold included
 * @before: from the last XCK to LP
 * @latch: LP high
 * @after: from LP to anything else
 * @rest: the least LP period, kept after a scan's last LP since the next may start at once
 * @fr_late: a write takes longer than the chips let FR follow LP
 * @data: the data lines now
 * @flm: FLM now
 * @fr: FR now
 * @tft_pins: on TFT glass, all pins but CK now
 * @due_ns: when the next LP is due; 0 before the first
 * @lines: counts lines
 * @late_lines: counts lines that lasted a quarter too long
 * @inverted_lines: counts lines that got the other FR, to make up for late ones
 */
struct segcom_bitbang {
	struct segcom_plan plan;
	struct segcom_bitbang_host *host;
	u32 clocks, used;
	bool has_fr;
	u32 high, low, before, latch, after, rest;
	bool fr_late;

	u32 data;
	bool flm, fr;
	u64 tft_pins;
	u64 due_ns;
	u32 lines, late_lines, inverted_lines;
};

int segcom_bitbang_plan(struct segcom_bitbang *bb, const struct segcom_panel *panel,
			u32 refresh_hz, struct segcom_bitbang_host *host, struct segcom_error *err);
/* Returns as the last row is selected: it lasts until the next call's first LP. */
void segcom_bitbang_frame(struct segcom_bitbang *bb, struct segcom_frame *frame,
			  const struct segcom_control *control);
/* Gives the last row its time, deselects it, and takes every pin low. */
void segcom_bitbang_park(struct segcom_bitbang *bb);

/* Between bitbang.c and bitbang-tft.c. */
u32 segcom_bitbang_writes(const struct segcom_bitbang_host *host, u32 ns);
int segcom_bitbang_pace(struct segcom_bitbang *bb, const struct segcom_panel *panel, u32 refresh_hz,
			u32 least_ns, u64 writes, struct segcom_error *err);
void segcom_bitbang_repeat(const struct segcom_bitbang *bb, u32 pin, bool level, u32 times);
void segcom_bitbang_next_line(struct segcom_bitbang *bb, u64 now_ns);
int segcom_bitbang_plan_tft(struct segcom_bitbang *bb, const struct segcom_panel *panel,
			    u32 refresh_hz, struct segcom_bitbang_host *host,
			    struct segcom_error *err);
void segcom_bitbang_frame_tft(struct segcom_bitbang *bb, const unsigned long *words);
void segcom_bitbang_park_tft(struct segcom_bitbang *bb);

#endif
