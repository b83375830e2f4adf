/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The virtual panel: chips and glass that see nothing but pins and time. It is the driver's
 * judge, so it shares with it only &struct segcom_panel.
 */
#ifndef SEGCOM_VIRTUAL_H
#define SEGCOM_VIRTUAL_H

#include "sim/virtual/commons.h"
#include "sim/virtual/dc.h"
#include "sim/virtual/decoder.h"
#include "sim/virtual/film.h"
#include "sim/virtual/ladder.h"
#include "sim/virtual/response.h"
#include "sim/virtual/segments.h"
#include "sim/virtual/settled.h"
#include "sim/virtual/supplies.h"

/* All zero is the settled glass, with VLCD trimmed, from a trace that has every wire. */
struct segcom_virtual_options {
	u64 missing_wires;
	s64 sample_ps;		/* of a capture; a time is too short only beyond this */
	double vlcd;		/* volts */
	bool instant;		/* view the glass at @instant_ps */
	s64 instant_ps;
	struct segcom_film *film;	/* is given every frame */
};

/* Of the whole lit frames. */
struct segcom_virtual_summary {
	u64 frames;
	u64 lines;		/* of the last */
	u64 periods;		/* how many frames @periods_ps is the sum of */
	s64 periods_ps;
	bool followed;		/* those were measured from marker to marker */
};

struct segcom_virtual {
	struct segcom_sink sink;
	struct segcom_virtual_options options;

	/* Results, complete after segcom_virtual_end(); violations are in @board.log. */
	struct segcom_view view;
	struct segcom_virtual_summary summary;

	struct segcom_decoder decoder;
	struct segcom_sink *input, decoded;
	struct segcom_board board;
	struct segcom_vsupplies supplies;
	struct segcom_vsegments segments;
	struct segcom_vcommons commons;
	const struct segcom_truth_table *truth;
	struct segcom_electrodes electrodes;
	struct segcom_vdc dc;
	struct segcom_vglass glass;
	struct segcom_crystal crystal;
	struct segcom_vsettled settled;
	struct segcom_vresponse response;

	/* What the sink was last told; it takes effect once time moves on. */
	s64 told_ps;
	u64 told_levels;
	bool told, started;

	s64 held_ps;		/* how far the glass has been followed */
	s64 idle_ps;		/* how long it has been driven since LP last fell */
	bool ever_driven;
	bool rows_judged;	/* of this line */
	bool instant_passed;
	bool flm_sampled;	/* at the last LP */
	bool module_fr;
	u32 module_fr_lines;
};

/* The wires without which a trace cannot be played into @panel. */
u64 segcom_virtual_needs(const struct segcom_panel *panel);
/* @panel must outlive it. Feed its sink; the first levels are how the trace finds the panel. */
struct segcom_virtual *segcom_virtual_new(const struct segcom_panel *panel,
					  const struct segcom_virtual_options *options);
/* The trace ends at the last time that the sink was told. */
void segcom_virtual_end(struct segcom_virtual *virt);
void segcom_virtual_print_summary(const struct segcom_virtual_summary *summary, FILE *file);
/* Prints the violations, and what has been measured on the way. */
void segcom_virtual_report(const struct segcom_virtual *virt, FILE *file);
void segcom_virtual_free(struct segcom_virtual *virt);

#endif
