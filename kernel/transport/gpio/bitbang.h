/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Sending a frame as writes to GPIOs. */
#ifndef SEGCOM_BITBANG_H
#define SEGCOM_BITBANG_H

#include "panel/chips.h"
#include "scan/plan.h"
#include "transport/gpio/banks.h"
#include "transport/gpio/describe.h"
#include "transport/gpio/late-lines.h"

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

#define SEGCOM_BITBANG_PS_PER_NS	1000

/* The most of a core that scanning may take; below the real-time throttle's 95. */
#define SEGCOM_BITBANG_SHARE_SMP	85
#define SEGCOM_BITBANG_SHARE_ONE_CORE	50

/**
 * struct segcom_bitbang_times - how fast a host is
 * @fastest_ps: no two writes reach the pins closer together
 * @typical_ps: what a write takes on average
 * @clock_ps: through banks, what a clock takes that repeats no write
 * @wake_ns: how long before a deadline a sleep has to end
 * @share: the percentage of a core that may be used
 */
struct segcom_bitbang_times {
	u32 fastest_ps, typical_ps, clock_ps;
	u32 wake_ns;
	u32 share;
};

/**
 * struct segcom_bitbang_host - the pins
 * @write: set one pin, where there are no @banks
 * @wait: return at @ns on the host's clock, or at once if that is past; gives the time
 * @atomic: bracket a few writes that should not be interrupted
 * @times: as measured
 * @late: the DC of late lines; the host sets it up
 * @banks: the registers; likewise
 */
struct segcom_bitbang_host {
	void (*write)(struct segcom_bitbang_host *host, u32 pin, bool level);
	u64 (*wait)(struct segcom_bitbang_host *host, u64 ns);
	void (*atomic)(struct segcom_bitbang_host *host, bool begin);
	struct segcom_bitbang_times times;
	struct segcom_late_lines late;
	struct segcom_gpio_banks banks;
};

/**
 * struct segcom_bitbang - a scan by pin writes; the short times are counts of writes
 * @format: the glass's
 * @plan: for the segcom module
 * @host: the pins
 * @times: those that the plan is for
 * @clocks: in a line
 * @used: the data lines that some chain is on, as a mask
 * @has_fr: there is an FR pin
 * @signals: the module's
 * @least_line_ns: the chips' least LP period
 * @least_frame_ns: from the module's highest refresh; 0 if it has none
 * @high: XCK high, data set-up included
 * @low: XCK low, data hold included
 * @before: from the last XCK to LP
 * @latch: LP high
 * @after: from LP to anything else
 * @rest: the least LP period, kept after a scan's last LP since the next may start at once
 * @fr_late: a write takes longer than the chips let FR follow LP
 * @bus: the data lines now; on TFT glass, all pins but CK
 * @flm: FLM is active now
 * @fr: FR now
 * @due_ns: when the next LP is due; 0 before the first
 * @lines: counts lines
 * @late_lines: counts lines that lasted a quarter too long
 * @inverted_lines: counts lines that got the other FR, to make up for late ones
 */
struct segcom_bitbang {
	const struct segcom_bitbang_format *format;
	struct segcom_plan plan;
	struct segcom_bitbang_host *host;
	struct segcom_bitbang_times times;
	u32 clocks, used;
	bool has_fr;
	struct segcom_signals signals;
	u32 least_line_ns, least_frame_ns;
	u32 high, low, before, latch, after, rest;
	bool fr_late;

	u64 bus;
	bool flm, fr;
	u64 due_ns;
	u32 lines, late_lines, inverted_lines;
};

int segcom_bitbang_plan(struct segcom_bitbang *bb, const struct segcom_panel *panel,
			u32 refresh_hz, struct segcom_bitbang_host *host,
			const struct segcom_bitbang_times *times, struct segcom_error *err);
/* Returns as the last row is selected: it lasts until the next call's first LP. */
void segcom_bitbang_frame(struct segcom_bitbang *bb, struct segcom_frame *frame,
			  const struct segcom_control *control);
/* Gives the last row its time, deselects it, and takes every pin low. */
void segcom_bitbang_park(struct segcom_bitbang *bb);

/* The waveform for one kind of glass. All but @describe are like the functions above. */
struct segcom_bitbang_format {
	void (*describe)(struct segcom_panel *panel, const struct segcom_node *node);
	int (*plan)(struct segcom_bitbang *bb, const struct segcom_panel *panel, u32 refresh_hz,
		    struct segcom_error *err);
	void (*frame)(struct segcom_bitbang *bb, struct segcom_frame *frame,
		      const struct segcom_control *control);
	void (*park)(struct segcom_bitbang *bb);
};

extern const struct segcom_bitbang_format segcom_bitbang_stn, segcom_bitbang_tft;

/* What a refusal names as the reason for a low rate. */
#define SEGCOM_BITBANG_LIMIT	"the speed of the GPIOs is the limit"

/* Between the files of this transport. */
const struct segcom_bitbang_format *segcom_bitbang_format(const struct segcom_glass *glass);
u32 segcom_bitbang_writes(const struct segcom_bitbang *bb, u32 ns);
u64 segcom_bitbang_clock_ps(const struct segcom_bitbang *bb, u32 toggles);
void segcom_bitbang_set_rate(struct segcom_bitbang *bb, u32 refresh_hz, u32 least_ns, u64 work_ps);
void segcom_bitbang_next_line(struct segcom_bitbang *bb, u64 now_ns);

void segcom_bitbang_repeat(struct segcom_bitbang_host *host, u32 pin, bool level, u32 times);
void segcom_bitbang_put(struct segcom_bitbang *bb, u64 levels);

/* Sends so many clocks of the @pin's through @host's banks, to be timed. */
void segcom_bitbang_try_clocks(struct segcom_bitbang_host *host, u32 pin, u32 clocks);

#endif
