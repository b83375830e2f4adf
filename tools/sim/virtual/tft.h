/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The virtual TFT panel. As with STN, it shares only &struct segcom_panel with the driver. */
#ifndef SEGCOM_VIRTUAL_TFT_H
#define SEGCOM_VIRTUAL_TFT_H

#include "sim/virtual/gates.h"
#include "sim/virtual/tft-glass.h"
#include "sim/virtual/virtual.h"

struct segcom_vtft {
	struct segcom_sink sink;
	struct segcom_virtual_options options;

	/* Results, complete after segcom_vtft_end(); violations are in @board.log. */
	struct segcom_view view;
	struct segcom_virtual_summary summary;
	bool instant_passed;

	struct segcom_board board;
	struct segcom_vsources sources;
	struct segcom_vgates gates;
	struct segcom_tft_glass glass;
	u64 inputs, switched;	/* the wires that are listened to */

	/* What the sink was last told; it takes effect once time moves on. */
	s64 told_ps;
	u64 told_levels;
	bool told, started;
	bool ever_enabled, ever_marked;

	/* The frame under way. */
	s64 marker_ps;		/* its start, or SEGCOM_LONG_AGO */
	u64 lines;
	u32 rows;

	s64 charged_ps;		/* when a row was last, or SEGCOM_LONG_AGO if none holds a charge */
	s64 filmed_ps;
};

/* The wires without which a trace cannot be played into @panel. */
u64 segcom_vtft_needs(const struct segcom_panel *panel);
/* @panel, whose references and VCOM are used, must outlive it. @options->vlcd is not used. */
struct segcom_vtft *segcom_vtft_new(const struct segcom_panel *panel,
				    const struct segcom_virtual_options *options);
/* The trace ends at the last time that the sink was told. */
void segcom_vtft_end(struct segcom_vtft *tft);
void segcom_vtft_report(const struct segcom_vtft *tft, FILE *file);
/* Returns false if the trace does not end with two like frames. */
bool segcom_vtft_flicker(const struct segcom_vtft *tft, const struct segcom_area *area,
			 struct segcom_flicker *flicker);
void segcom_vtft_free(struct segcom_vtft *tft);

#endif
