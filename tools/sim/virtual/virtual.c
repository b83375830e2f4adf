// SPDX-License-Identifier: GPL-2.0-or-later

#include <stdlib.h>

#include "lib/cli.h"
#include "sim/virtual/virtual.h"

/* The wires whose change can change a voltage on the glass; LP only by falling. */
#define GLASS_WIRES	(SEGCOM_POWER_WIRES | SEGCOM_WIRE(FR))
#define STALL_PS	(20 * SEGCOM_PS_PER_MSEC)

u64 segcom_virtual_needs(const struct segcom_panel *panel)
{
	u64 wires = SEGCOM_WIRE(XCK) | SEGCOM_WIRE(LP) | SEGCOM_WIRE(FLM) |
		    segcom_clock_wires(&panel->signals);

	for (u32 n = 0; n < panel->wiring.segment_chains; n++)
		for (u32 pin = 0; pin < panel->wiring.segments[n].width; pin++)
			wires |= BIT_ULL(panel->wiring.segments[n].data_line[pin]);

	return panel->scan.module_fr ? wires : wires | SEGCOM_WIRE(FR);
}

static void frame_done(struct segcom_vglass *glass, const struct segcom_vframe *frame)
{
	struct segcom_virtual *virt = container_of(glass, struct segcom_virtual, glass);
	struct segcom_virtual_summary *summary = &virt->summary;

	if (virt->options.film)
		segcom_film_add(virt->options.film, frame);
	if (!virt->options.instant)
		segcom_vsettled_add(&virt->settled, frame);
	else if (!virt->instant_passed)
		segcom_vresponse_add(&virt->response, frame);

	if (!frame->whole)
		return;
	summary->frames++;
	if (frame->followed && !summary->followed)
		*summary = (struct segcom_virtual_summary){ summary->frames, .followed = true };
	if (frame->followed == summary->followed) {
		summary->lines = frame->lines;
		summary->periods++;
		summary->periods_ps += frame->length_ps;
	}
}

/* A 1 Hz scan with even lines must pass, however few lines it has. */
static void check_stall(struct segcom_virtual *virt, s64 from_ps, s64 to_ps)
{
	const struct segcom_panel *panel = virt->board.panel;
	s64 limit_ps = max(STALL_PS, 2 * SEGCOM_PS_PER_SEC / panel->wiring.scan_lines);
	s64 left_ps = limit_ps - virt->idle_ps;

	if (left_ps >= 0 && to_ps - from_ps > left_ps)
		segcom_violations_add(&virt->board.log, panel->wiring.commons[0].first,
				      SEGCOM_RULE_STALL, from_ps + left_ps, "stalled scan",
				      "the glass is driven for more than %lld ms without LP",
				      limit_ps / SEGCOM_PS_PER_MSEC);
	virt->idle_ps += to_ps - from_ps;
}

/* Registers may hold anything while nothing shows, so they are judged only here. */
static void check_shown(struct segcom_virtual *virt, s64 time_ps)
{
	const struct segcom_vcommons *commons = &virt->commons;

	for (u32 scan = 0; scan < virt->electrodes.scans; scan++) {
		if (commons->selected[scan])
			segcom_vsegments_shown(&virt->segments, scan);
		if (commons->selected[scan] > 1 && !virt->rows_judged)
			segcom_violations_add(&virt->board.log, commons->second_chip[scan],
					      SEGCOM_RULE_SEVERAL_ROWS, time_ps, "several rows",
					      "%u rows of scan %u are selected at once",
					      commons->selected[scan], scan);
	}
	virt->rows_judged = true;
}

static void hold_until(struct segcom_virtual *virt, s64 to_ps)
{
	bool liquid = !virt->board.panel->glass.electroluminescent;
	s64 from_ps = virt->held_ps;

	if (to_ps <= from_ps)
		return;
	virt->held_ps = to_ps;

	if (virt->electrodes.driven) {
		virt->ever_driven = true;
		if (liquid)
			check_stall(virt, from_ps, to_ps);
	}
	if (virt->board.muted)
		return;
	if (virt->electrodes.driven)
		check_shown(virt, from_ps);
	if (liquid)
		segcom_vdc_hold(&virt->dc, from_ps, to_ps);
	segcom_vglass_hold(&virt->glass, from_ps, to_ps);
}

/* Part of a frame would show as a band, so a scan that is running on repeats its last frame. */
static void take_instant(struct segcom_virtual *virt)
{
	const struct segcom_vglass *glass = &virt->glass;
	s64 time_ps = virt->options.instant_ps;
	bool scanning;

	hold_until(virt, time_ps);
	scanning = glass->start_ps == virt->response.time_ps &&
		   time_ps - glass->start_ps <= glass->period_ps;
	if (!scanning) {
		const struct segcom_vframe *frame = segcom_vglass_peek(&virt->glass);

		if (frame)
			segcom_vresponse_add(&virt->response, frame);
	}
	segcom_vresponse_run(&virt->response, time_ps, scanning);
	virt->instant_passed = true;
}

static void follow_glass(struct segcom_virtual *virt, s64 time_ps)
{
	if (virt->options.instant && !virt->instant_passed && time_ps >= virt->options.instant_ps)
		take_instant(virt);
	hold_until(virt, time_ps);
}

static void choose_levels(struct segcom_virtual *virt)
{
	const struct segcom_truth_table *truth = virt->truth;
	const struct segcom_board *board = &virt->board;
	struct segcom_electrodes *e = &virt->electrodes;
	bool fr = board->panel->scan.module_fr ? virt->module_fr :
		  !!(board->levels & SEGCOM_WIRE(FR));
	bool blanked = !(board->levels & SEGCOM_WIRE(DISPOFF_N));
	u32 bias = board->panel->glass.bias;

	for (int bit = 0; bit < 2; bit++) {
		enum segcom_tap column = blanked ? truth->blanked : truth->segment[fr][bit];
		enum segcom_tap row = blanked ? truth->blanked : truth->common[fr][bit];

		e->column_steps[bit] = segcom_ladder_steps(column, bias);
		e->row_steps[bit] = segcom_ladder_steps(row, bias);
	}
	e->driven = (board->levels & SEGCOM_POWER_WIRES) == SEGCOM_POWER_WIRES;
}

static void wake(struct segcom_virtual *virt)
{
	segcom_vsegments_wake(&virt->segments);
	segcom_vcommons_wake(&virt->commons);
	virt->flm_sampled = false;
}

static void start(struct segcom_virtual *virt, s64 time_ps, u64 levels)
{
	struct segcom_board *board = &virt->board;

	virt->started = true;
	virt->held_ps = time_ps;
	board->levels = levels;
	segcom_board_step(board, time_ps, levels);
	segcom_vsupplies_check(&virt->supplies, board);
	wake(virt);
	choose_levels(virt);

	/* What came before the trace is unknown, and must not be held against it. */
	board->muted = virt->supplies.incomplete || virt->electrodes.driven;
}

static void next_line(struct segcom_virtual *virt)
{
	struct segcom_board *board = &virt->board;
	const struct segcom_panel *panel = board->panel;
	bool flm = board->before & SEGCOM_WIRE(FLM);
	bool marker = flm && !virt->flm_sampled;

	/* The trace may have begun within the very line that the first marker latches. */
	if (board->muted && marker && (board->lp.earlier_fall_ps != SEGCOM_LONG_AGO ||
				       !segcom_vsegments_starved(&virt->segments)))
		board->muted = false;

	if (panel->scan.module_fr_lines ? ++virt->module_fr_lines == panel->scan.module_fr_lines :
	    marker) {
		virt->module_fr = !virt->module_fr;
		virt->module_fr_lines = 0;
	}
	virt->flm_sampled = flm;
	virt->idle_ps = 0;
	virt->rows_judged = false;
	if (!board->muted)
		segcom_vglass_line(&virt->glass, board->now_ps, marker);
}

static void step_chips(struct segcom_virtual *virt)
{
	const struct segcom_board *board = &virt->board;

	segcom_vsegments_step(&virt->segments);
	if (board->fell & SEGCOM_WIRE(LP)) {
		if (board->muted)
			segcom_vcommons_flush(&virt->commons);
		next_line(virt);
	}
	if ((board->rose | board->fell) &
	    (SEGCOM_WIRE(LP) | SEGCOM_WIRE(FLM) | SEGCOM_WIRE(DISPOFF_N)))
		segcom_vcommons_step(&virt->commons);
}

static void apply(struct segcom_virtual *virt)
{
	struct segcom_board *board = &virt->board;
	u64 levels = segcom_vsupplies_apply(&virt->supplies, virt->told_levels);
	u64 changed = levels ^ board->levels;
	bool on_glass = changed & (GLASS_WIRES | (board->levels & SEGCOM_WIRE(LP)));

	if (!virt->started) {
		start(virt, virt->told_ps, levels);
		return;
	}

	if (on_glass)
		follow_glass(virt, virt->told_ps);
	segcom_board_step(board, virt->told_ps, levels);
	if (changed & SEGCOM_POWER_WIRES || (changed && !(levels & SEGCOM_WIRE(VDD_EN))))
		segcom_vsupplies_check(&virt->supplies, board);
	if (board->rose & SEGCOM_WIRE(VDD_EN))
		wake(virt);
	if (levels & SEGCOM_WIRE(VDD_EN))
		step_chips(virt);
	if (on_glass)
		choose_levels(virt);
}

static void take_decoded(struct segcom_sink *sink, u64 time_ps, u64 levels)
{
	struct segcom_virtual *virt = container_of(sink, struct segcom_virtual, decoded);

	if (virt->told && (s64)time_ps != virt->told_ps)
		apply(virt);
	virt->told = true;
	virt->told_ps = time_ps;
	virt->told_levels = levels & (virt->supplies.inputs | virt->supplies.switched);
}

static void take_pins(struct segcom_sink *sink, u64 time_ps, u64 levels)
{
	struct segcom_virtual *virt = container_of(sink, struct segcom_virtual, sink);

	virt->input->pins(virt->input, time_ps, levels);
}

static void check_input_time(struct segcom_decoder *decoder, enum segcom_ac limit, s64 ps)
{
	struct segcom_virtual *virt = container_of(decoder, struct segcom_virtual, decoder);
	bool of_rows = limit == SEGCOM_AC_LP_HIGH || limit >= SEGCOM_AC_MARKER_SETUP;

	segcom_board_check_all(&virt->board, of_rows ? &virt->commons.group : &virt->segments.group,
			       limit, ps);
}

static void report_input(struct segcom_decoder *decoder, const char *text)
{
	struct segcom_virtual *virt = container_of(decoder, struct segcom_virtual, decoder);

	segcom_violations_add(&virt->board.log, virt->board.panel->wiring.segments[0].first,
			      SEGCOM_RULE_CLOCK_ORDER, virt->told_ps, "clock order", "%s", text);
}

static void init_inputs(struct segcom_virtual *virt, const struct segcom_signals *signals)
{
	virt->sink.pins = take_pins;
	virt->decoded.pins = take_decoded;
	virt->input = segcom_decoder_init(&virt->decoder, signals,
					  virt->supplies.switched & SEGCOM_WIRE(VDD_EN),
					  &virt->decoded);
	virt->decoder.timed = check_input_time;
	virt->decoder.fault = report_input;
}

static void init_electrodes(struct segcom_electrodes *e, const struct segcom_panel *panel)
{
	size_t columns = (size_t)panel->wiring.scans * panel->glass.columns;

	e->columns = panel->glass.columns;
	e->rows = panel->glass.rows;
	e->scans = panel->wiring.scans;
	e->column = memset(segcom_zalloc(columns, 1), SEGCOM_FLOATING, columns);
	e->row = memset(segcom_zalloc(e->rows, 1), SEGCOM_FLOATING, e->rows);
	e->column_chip = segcom_zalloc(columns, 1);
	e->row_scan = segcom_zalloc(e->rows, 1);
}

struct segcom_virtual *segcom_virtual_new(const struct segcom_panel *panel,
					  const struct segcom_virtual_options *options)
{
	struct segcom_virtual *virt = segcom_zalloc(1, sizeof(*virt));
	size_t pixels = (size_t)panel->glass.rows * panel->glass.columns;

	virt->options = *options;
	virt->view.effect = segcom_zalloc(pixels, sizeof(float));
	virt->truth = segcom_ladder_truth_table(panel);

	segcom_board_init(&virt->board, panel);
	virt->board.sample_ps = options->sample_ps;
	segcom_vsupplies_init(&virt->supplies, panel, ~options->missing_wires,
			      segcom_virtual_needs(panel));
	init_inputs(virt, &panel->signals);
	init_electrodes(&virt->electrodes, panel);
	segcom_vsegments_init(&virt->segments, &virt->board, &virt->electrodes);
	segcom_vcommons_init(&virt->commons, &virt->board, &virt->electrodes);

	segcom_crystal_init(&virt->crystal, panel, options->vlcd);
	segcom_vdc_init(&virt->dc, &virt->electrodes, &virt->board.log,
			(options->vlcd ?: virt->crystal.nominal_vlcd) / panel->glass.bias);
	segcom_vglass_init(&virt->glass, panel, &virt->electrodes, frame_done);
	if (options->instant)
		segcom_vresponse_init(&virt->response, &virt->crystal, pixels, &virt->view);
	else
		segcom_vsettled_init(&virt->settled, panel);

	return virt;
}

void segcom_virtual_end(struct segcom_virtual *virt)
{
	struct segcom_board *board = &virt->board;

	apply(virt);
	follow_glass(virt, virt->told_ps);
	if (!board->panel->glass.electroluminescent)
		segcom_vdc_end(&virt->dc, virt->told_ps);
	segcom_vglass_end(&virt->glass);
	if (board->muted && virt->ever_driven)
		segcom_violations_add(&board->log, board->panel->wiring.commons[0].first,
				      SEGCOM_RULE_NO_FRAME, virt->told_ps, "no frame",
				      "the glass is driven, but LP never takes in FLM");
	if (!virt->options.instant)
		segcom_vsettled_view(&virt->settled, &virt->crystal, &virt->view);
}

void segcom_virtual_print_summary(const struct segcom_virtual_summary *summary, FILE *file)
{
	fprintf(file, "frames: %llu\n", summary->frames);
	if (summary->periods)
		fprintf(file, "refresh: %.2f Hz\nlines: %llu\n",
			(double)summary->periods * SEGCOM_PS_PER_SEC / summary->periods_ps,
			summary->lines);
}

void segcom_virtual_report(const struct segcom_virtual *virt, FILE *file)
{
	segcom_violations_print(&virt->board.log, virt->board.panel, file);
	segcom_virtual_print_summary(&virt->summary, file);
	fprintf(file, "VLCD: %.2f V\nworst DC: %.1f mV\n", virt->view.vlcd,
		virt->dc.worst_volts * 1000);
}

void segcom_virtual_free(struct segcom_virtual *virt)
{
	segcom_vresponse_free(&virt->response);
	segcom_vsettled_free(&virt->settled);
	segcom_vglass_free(&virt->glass);
	segcom_vdc_free(&virt->dc);
	segcom_vcommons_free(&virt->commons);
	segcom_vsegments_free(&virt->segments);
	segcom_violations_free(&virt->board.log);
	free(virt->electrodes.column);
	free(virt->electrodes.row);
	free(virt->electrodes.column_chip);
	free(virt->electrodes.row_scan);
	free(virt->view.effect);
	free(virt);
}
