/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What pins cannot tell: the likeliest way from a frame's words to the glass. */
#ifndef SEGCOM_IDENTIFY_GUESS_H
#define SEGCOM_IDENTIFY_GUESS_H

#include "sim/identify/measure.h"

#define SEGCOM_LAYOUTS	6
#define SEGCOM_OPEN	(-1)

/* The bus is split evenly among chains; they go down the scans, then across the glass. */
struct segcom_glass_layout {
	const char *name;
	u32 scans, across;
	bool colour;
};

extern const struct segcom_glass_layout segcom_glass_layouts[SEGCOM_LAYOUTS];
extern const char *const segcom_high_or_low[2];

/* The layout that the current option names; ends the program if there is none. */
int segcom_layout_argument(const char *usage);

/* Each member is SEGCOM_OPEN until the user or a guess decides it. */
struct segcom_choices {
	int layout;
	int low_leftmost;	/* a chain's lowest data line carries the leftmost column */
	int high_upper;		/* the upper scan has the higher data lines */
	int blank_lines, idle_clocks, lead_clocks;
};

struct segcom_guess {
	struct segcom_choices is;
	const struct segcom_glass_layout *layout;
	u32 chain_width, chain_columns, scan_rows;
	u32 width, height;	/* in pixels */
	double cost;		/* less is likelier */
};

/* The likeliest panel that agrees with @given; false if there is none. */
bool segcom_guess(struct segcom_guess *best, const struct segcom_measurement *m,
		  const struct segcom_choices *given);
/* The host data line on @pin of @chain, whose highest pin is leftmost. */
u32 segcom_guess_data_line(const struct segcom_guess *guess, u32 chain, u32 pin);

#endif
