/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a capture says of a panel without any guess: one frame's words, and the least times. */
#ifndef SEGCOM_IDENTIFY_MEASURE_H
#define SEGCOM_IDENTIFY_MEASURE_H

#include "sim/capture/capture.h"

enum segcom_least {
	SEGCOM_LEAST_XCK_PERIOD,
	SEGCOM_LEAST_XCK_WIDTH,
	SEGCOM_LEAST_DATA_SETUP,
	SEGCOM_LEAST_DATA_HOLD,
	SEGCOM_LEAST_LATCH,
	SEGCOM_LEAST_LP_PERIOD,
	SEGCOM_LEAST_LP_WIDTH,
	SEGCOM_LEAST_FLM_SETUP,
	SEGCOM_LEAST_FLM_HOLD,
	SEGCOM_LEASTS
};

/* From the line that FLM marks up to the next such. */
struct segcom_measured_frame {
	u32 lines;
	u32 clocks[SEGCOM_MAX_LINES];
	u16 (*word)[SEGCOM_MAX_COLUMNS];	/* the data lines, by line and clock */
	s64 length_ps;
	u64 detail;		/* changes from word to word while lit */
	u32 lit_lines;
};

/* As @fr_lines: there is an FR pin, and the driver may choose. */
#define SEGCOM_ANY_FR	U32_MAX

struct segcom_measurement {
	struct segcom_measured_frame frame;	/* the one with the most detail */
	struct segcom_signals signals;
	u64 frames;
	u32 bus_width;
	u32 clocks;		/* of most lines */
	u32 clocked_lines;	/* up to the last that has as many */
	u32 latch_clocks;	/* of those, how many begin while LP is high */
	u32 still;		/* the data lines that never move */
	u32 fr_lines;		/* the commonest time between flips; 0 if there are none */
	bool no_dispoff;	/* VLCD is switched without it, so it cannot be what blanks */
	double refresh_hz;
	s64 least_ps[SEGCOM_LEASTS];

	/* A timing sheet stands in for a capture. Its times are limits, or 0 if not given. */
	bool from_sheet;
	u32 vdd_uv, vlcd_uv;	/* 0 if not known */
	bool vlcd_negative;
};

/* @capture is mapped. Either way @m is to be freed. */
int segcom_measure(struct segcom_measurement *m, struct segcom_capture *capture,
		   struct segcom_error *err);
void segcom_measurement_free(struct segcom_measurement *m);

#endif
