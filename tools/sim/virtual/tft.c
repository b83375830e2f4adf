// SPDX-License-Identifier: GPL-2.0-or-later

#include <stdlib.h>

#include "lib/cli.h"
#include "sim/virtual/tft-supplies.h"
#include "sim/virtual/tft.h"

#define POL_WIRES	(SEGCOM_WIRE(POLA) | SEGCOM_WIRE(POLB))
#define GATE_WIRES	(SEGCOM_WIRE(STV) | SEGCOM_WIRE(CPV) | SEGCOM_WIRE(OE) | SEGCOM_WIRE(LS))
/* Two frames of the slowest scan. */
#define STALL_PS	(2 * SEGCOM_PS_PER_SEC)

u64 segcom_vtft_needs(const struct segcom_panel *panel)
{
	return (BIT_ULL(SEGCOM_TFT_DATA_LINES) - 1) | (panel->tft.has_pol ? POL_WIRES : 0) |
	       SEGCOM_WIRE(SP) | SEGCOM_WIRE(CK) | SEGCOM_WIRE(REV) | GATE_WIRES;
}

static void row_closes(struct segcom_vgates *gates, u32 row)
{
	struct segcom_vtft *tft = container_of(gates, struct segcom_vtft, gates);

	if (tft->sources.latch_unseen)
		return;
	segcom_vsources_shown(&tft->sources);
	segcom_tft_glass_charge(&tft->glass, row, tft->sources.level);
	if (tft->filmed_ps == SEGCOM_LONG_AGO)
		tft->filmed_ps = tft->board.now_ps;
	tft->charged_ps = tft->board.now_ps;
	if (tft->marker_ps != SEGCOM_LONG_AGO && ++tft->rows == tft->board.panel->glass.rows)
		tft->summary.frames++;
}

static void film(struct segcom_vtft *tft)
{
	struct segcom_film *film = tft->options.film;
	s64 now_ps = tft->board.now_ps;

	if (!film || tft->filmed_ps == SEGCOM_LONG_AGO)
		return;
	film->lit = true;
	segcom_tft_glass_instant(&tft->glass, now_ps, &film->view);
	segcom_film_shoot(film, now_ps, now_ps - tft->filmed_ps);
	tft->filmed_ps = now_ps;
}

static void next_frame(struct segcom_vtft *tft)
{
	if (tft->marker_ps != SEGCOM_LONG_AGO && tft->rows >= tft->board.panel->glass.rows) {
		tft->summary.lines = tft->lines;
		tft->summary.periods++;
		tft->summary.periods_ps += tft->board.now_ps - tft->marker_ps;
	}
	film(tft);
	tft->ever_marked = true;
	tft->marker_ps = tft->board.now_ps;
	tft->lines = 0;
	tft->rows = 0;
}

/* Up to the instant that the sink was last told, nothing has changed. */
static void hold(struct segcom_vtft *tft)
{
	const struct segcom_virtual_options *options = &tft->options;

	if (options->instant && !tft->instant_passed && tft->told_ps >= options->instant_ps) {
		segcom_tft_glass_instant(&tft->glass, options->instant_ps, &tft->view);
		tft->instant_passed = true;
	}
	if (tft->charged_ps != SEGCOM_LONG_AGO && tft->told_ps - tft->charged_ps > STALL_PS) {
		segcom_violations_add(&tft->board.log, tft->gates.chain->first, SEGCOM_RULE_STALL,
				      tft->charged_ps + STALL_PS, "stalled scan",
				      "the glass holds its charge for more than 2 s");
		tft->charged_ps = SEGCOM_LONG_AGO;
	}
}

static bool powered(const struct segcom_vtft *tft)
{
	return (tft->board.levels & SEGCOM_TFT_POWER_WIRES) == SEGCOM_TFT_POWER_WIRES;
}

/* Junk is not held against a trace that had no chance to flush it before VGH came on. */
static void wake(struct segcom_vtft *tft)
{
	segcom_vsources_wake(&tft->sources, powered(tft));
	segcom_vgates_wake(&tft->gates, !powered(tft));
}

static void apply(struct segcom_vtft *tft)
{
	u64 levels = segcom_tft_supplies_apply(tft->switched, tft->told_levels);
	struct segcom_board *board = &tft->board;
	u64 came_on = levels & ~board->levels, changed = levels ^ board->levels;

	if (!tft->started) {
		board->levels = levels;
		wake(tft);
		tft->started = true;
	}
	hold(tft);
	segcom_board_step(board, tft->told_ps, levels);
	if (changed & SEGCOM_TFT_POWER_WIRES || (changed && !(levels & SEGCOM_WIRE(VDD_EN))))
		segcom_tft_supplies_check(tft->switched, board);
	if (came_on & SEGCOM_WIRE(VLCD_EN))
		segcom_tft_supplies_check_references(board);
	if (board->rose & SEGCOM_WIRE(VDD_EN))
		wake(tft);
	if (!((board->before | levels) & SEGCOM_WIRE(VDD_EN)))
		return;

	/* Gates first: a row that closes as LS rises still has the old line. */
	if (changed & (GATE_WIRES | SEGCOM_TFT_POWER_WIRES)) {
		segcom_vgates_step(&tft->gates, powered(tft));
		if (tft->gates.marker)
			next_frame(tft);
		tft->ever_enabled |= tft->gates.enabled;
		tft->lines += !!(board->rose & SEGCOM_WIRE(LS));
	}
	segcom_vsources_step(&tft->sources);

	if (board->fell & SEGCOM_WIRE(VLCD_EN)) {
		segcom_tft_glass_drain(&tft->glass);
		tft->charged_ps = SEGCOM_LONG_AGO;
		tft->marker_ps = SEGCOM_LONG_AGO;
	}
}

static void take_pins(struct segcom_sink *sink, u64 time_ps, u64 levels)
{
	struct segcom_vtft *tft = container_of(sink, struct segcom_vtft, sink);

	if (tft->told && (s64)time_ps != tft->told_ps)
		apply(tft);
	tft->told = true;
	tft->told_ps = time_ps;
	tft->told_levels = levels & (tft->inputs | tft->switched);
}

struct segcom_vtft *segcom_vtft_new(const struct segcom_panel *panel,
				    const struct segcom_virtual_options *options)
{
	struct segcom_vtft *tft = segcom_zalloc(1, sizeof(*tft));

	tft->sink.pins = take_pins;
	tft->options = *options;
	tft->view.effect = segcom_zalloc((size_t)panel->glass.rows * panel->glass.columns,
					 sizeof(float));
	tft->view.on = 1;
	tft->inputs = segcom_vtft_needs(panel);
	tft->switched = segcom_tft_supplies_wired(panel) & ~options->missing_wires;
	tft->marker_ps = SEGCOM_LONG_AGO;
	tft->charged_ps = SEGCOM_LONG_AGO;
	tft->filmed_ps = SEGCOM_LONG_AGO;

	segcom_board_init(&tft->board, panel);
	tft->board.sample_ps = options->sample_ps;
	segcom_vsources_init(&tft->sources, &tft->board);
	segcom_vgates_init(&tft->gates, &tft->board, row_closes);
	segcom_tft_glass_init(&tft->glass, &tft->board, options->instant || options->film);

	return tft;
}

void segcom_vtft_end(struct segcom_vtft *tft)
{
	apply(tft);
	film(tft);
	if (tft->ever_enabled && tft->lines && !tft->ever_marked)
		segcom_violations_add(&tft->board.log, tft->gates.chain->first,
				      SEGCOM_RULE_NO_FRAME, tft->told_ps, "no frame",
				      "lines are latched, but CPV never takes in STV");
	if (!tft->options.instant)
		segcom_tft_glass_settled(&tft->glass, &tft->view);
}

void segcom_vtft_report(const struct segcom_vtft *tft, FILE *file)
{
	const struct segcom_panel *panel = tft->board.panel;

	segcom_violations_print(&tft->board.log, panel, file);
	segcom_virtual_print_summary(&tft->summary, file);
	fprintf(file, "VLS: %.2f V\nVCOM: %.3f V\nworst DC: %.1f mV\n", panel->vlcd.uv / 1e6,
		panel->gamma.vcom_uv / 1e6, tft->glass.worst_volts * 1000);
}

bool segcom_vtft_flicker(const struct segcom_vtft *tft, const struct segcom_area *area,
			 struct segcom_flicker *flicker)
{
	const struct segcom_virtual_summary *summary = &tft->summary;

	return summary->periods &&
	       segcom_tft_glass_flicker(&tft->glass, (double)summary->periods_ps / summary->periods,
					area, flicker);
}

void segcom_vtft_free(struct segcom_vtft *tft)
{
	segcom_tft_glass_free(&tft->glass);
	segcom_vgates_free(&tft->gates);
	segcom_vsources_free(&tft->sources);
	segcom_violations_free(&tft->board.log);
	free(tft->view.effect);
	free(tft);
}
