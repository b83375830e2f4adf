/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a trace did wrong: the first time of each kind on each chip, and a count of the rest. */
#ifndef SEGCOM_VIRTUAL_VIOLATIONS_H
#define SEGCOM_VIRTUAL_VIOLATIONS_H

#include "sim/virtual/ac-limits.h"

#define SEGCOM_PS_PER_SEC	1000000000000LL
#define SEGCOM_PS_PER_MSEC	1000000000LL

/* The rules below these are the AC limits, by their &enum segcom_ac. */
enum segcom_rule {
	SEGCOM_RULE_VLCD_WITHOUT_VDD = SEGCOM_AC_LIMITS,
	SEGCOM_RULE_INPUT_WITHOUT_VDD,
	SEGCOM_RULE_UNBLANKED_EARLY,
	SEGCOM_RULE_VLCD_UNBLANKED,
	SEGCOM_RULE_SHORT_LINE,
	SEGCOM_RULE_SEVERAL_ROWS,
	SEGCOM_RULE_STALL,
	SEGCOM_RULE_NO_FRAME,
	SEGCOM_RULE_DC,
	SEGCOM_RULE_CLOCK_ORDER,
	SEGCOM_RULE_FLM_LEAD,
	SEGCOM_RULE_FRAME_PERIOD,

	/* TFT only. */
	SEGCOM_RULE_START_HOLD,
	SEGCOM_RULE_START_WIDTH,
	SEGCOM_RULE_LS_TO_START,
	SEGCOM_RULE_REV_SETUP,
	SEGCOM_RULE_REV_HOLD,
	SEGCOM_RULE_EARLY_LS,
	SEGCOM_RULE_OPEN_AT_LS,
	SEGCOM_RULE_CLOSED_LATE,
	SEGCOM_RULE_UNSETTLED,
	SEGCOM_RULE_REFERENCES,
	SEGCOM_RULE_VLS_ORDER,
	SEGCOM_RULE_VGL_ORDER,
	SEGCOM_RULE_VGH_ORDER,
	SEGCOM_RULES
};

struct segcom_violation {
	u32 chip;		/* index in &segcom_panel.chip */
	s64 time_ps;
	u64 count;
	const char *symbol;
	char text[128];
};

struct segcom_violations {
	struct segcom_violation *list;	/* in the order found */
	u32 kinds;
	u16 entry[SEGCOM_MAX_CHIPS][SEGCOM_RULES];	/* place in @list, from 1 */
};

void segcom_violations_init(struct segcom_violations *log, u32 chips);
void segcom_violations_free(struct segcom_violations *log);
/* Returns the entry, whose text is that of the first time. */
__printf(6, 7)
struct segcom_violation *segcom_violations_add(struct segcom_violations *log, u32 chip,
					       unsigned int rule, s64 time_ps, const char *symbol,
					       const char *fmt, ...);
void segcom_violations_print(const struct segcom_violations *log,
			     const struct segcom_panel *panel, FILE *file);

#endif
