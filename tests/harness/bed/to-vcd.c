// SPDX-License-Identifier: GPL-2.0-or-later
/* Turns records of transfers, DPI frames and pins, on standard input, into a panel's trace. */
#include <math.h>

#include "lib/cli.h"
#include "module/record.h"
#include "sim/bridge-model.h"
#include "sim/bus.h"
#include "sim/dpi-model.h"
#include "sim/tft-bridge-model.h"
#include "sim/vcd-write.h"
#include "lib/panel-file.h"
#include "lib/panel-kind.h"

static const char usage[] =
	"Usage: to-vcd DATA_LINES HOLD [PANEL] <RECORDS >TRACE\n"
	"DATA_LINES is 48 for the TFT bridge, on chips that shift right.\n"
	"HOLD is 1 for a bridge that keeps its control lines between transfers, else 0.\n"
	"PANEL says which data lines carry further clocks, and which signals pass an inverter.\n";

/* Between VDD and the outputs that the bridge holds high at rest. */
#define SETTLE_PS	(1000 * SEGCOM_PS_PER_NS)

/* Pins may change while a transfer is under way, so the input is walked twice side by side. */
struct merger {
	struct segcom_sink bridge_sink;
	struct segcom_vcd_writer vcd;
	struct segcom_signals signals;
	u64 bridge_levels, pin_levels;
	u64 rest_levels;
	u64 unwired;	/* outputs of the bridge in whose place the panel has a pin of the host */
	u64 stuck_ps;	/* when the clock stopped with chip select low, or 0 */
	const u8 *next, *end;
};

/* Steps over the record at @at; false at the end of the input or of what is whole in it. */
static bool take(const u8 **at, const u8 *end, struct segcom_bed_record *record)
{
	size_t left = end - *at;

	if (left < sizeof(*record))
		return false;
	memcpy(record, *at, sizeof(*record));
	if (left - sizeof(*record) < record->len)
		return false;
	*at += sizeof(*record) + record->len;
	return true;
}

static void emit(struct merger *m, u64 time_ps)
{
	u64 levels = (m->bridge_levels & ~m->unwired) | m->pin_levels;

	m->vcd.sink.pins(&m->vcd.sink, time_ps, segcom_connector_levels(&m->signals, levels));
}

static void set_pins(struct merger *m, u64 time_ps, u64 levels)
{
	u64 vdd = BIT_ULL(SEGCOM_PIN_VDD_EN);
	bool switched = m->rest_levels && (levels ^ m->pin_levels) & vdd;

	if (switched && !(levels & vdd)) {
		m->bridge_levels = 0;
		emit(m, time_ps);
		time_ps += SETTLE_PS;
	}
	m->pin_levels = levels;
	emit(m, time_ps);
	if (switched && levels & vdd) {
		m->bridge_levels = m->rest_levels;
		emit(m, time_ps + SETTLE_PS);
	}
}

static void play_pins(struct merger *m, u64 until_ps)
{
	struct segcom_bed_record record;

	for (const u8 *at = m->next; take(&at, m->end, &record); m->next = at) {
		if (record.time_ns * SEGCOM_PS_PER_NS > until_ps)
			break;
		if (record.kind == SEGCOM_BED_PINS)
			set_pins(m, record.time_ns * SEGCOM_PS_PER_NS, record.value);
	}
}

static void bridge_pins(struct segcom_sink *sink, u64 time_ps, u64 levels)
{
	struct merger *m = container_of(sink, struct merger, bridge_sink);

	if (m->stuck_ps && time_ps > m->stuck_ps)
		return;
	play_pins(m, time_ps);
	/* The TFT bridge runs from the panel's VDD. */
	if (!m->rest_levels || m->pin_levels & BIT_ULL(SEGCOM_PIN_VDD_EN))
		m->bridge_levels = levels;
	emit(m, time_ps);
}

/* A frame that breaks off is played to the end of that row. @at is behind its record. */
static u64 play_scanout(struct merger *m, struct segcom_dpi_model *port,
			const struct segcom_bed_record *record, const u8 *at)
{
	const struct segcom_bed_scanout *frame = (const void *)(at - record->len);
	const struct segcom_dpi_picture picture = {
		(const u32 *)(frame + 1), frame->pitch, frame->width, frame->height,
		frame->row_samples, frame->total_rows, record->value
	};
	struct segcom_bed_record end = *record;
	u64 rows;

	while (end.kind != SEGCOM_BED_SCANNED && take(&at, m->end, &end))
		;
	rows = ceil((end.time_ns - record->time_ns) / 1e9 * record->value / frame->row_samples);

	return segcom_dpi_model_play(port, &picture, record->time_ns * SEGCOM_PS_PER_NS, 0,
				     min_t(u64, rows, frame->total_rows));
}

static char *read_all(size_t *len)
{
	char *all = NULL, block[65536];
	FILE *memory = open_memstream(&all, len);
	size_t got;

	if (!memory)
		return NULL;
	while ((got = fread(block, 1, sizeof(block), stdin)))
		fwrite(block, 1, got, memory);
	return fclose(memory) ? NULL : all;
}

int main(int argc, char **argv)
{
	struct merger m = { .bridge_sink.pins = bridge_pins };
	struct segcom_tft_model tft = { .sink = &m.bridge_sink };
	struct segcom_dpi_model port = { .sink = &m.bridge_sink };
	static struct segcom_panel panel, described;
	struct segcom_bridge_model bridge = {};
	struct segcom_bed_record record;
	struct segcom_error err;
	u64 end_ps = 0;
	u32 width, hold;
	const u8 *at;
	char *input;
	size_t len;

	if (argc < 3 || argc > 4 ||
	    !segcom_cli_number(argv[1], 1, SEGCOM_TFT_DATA_LINES, &width) ||
	    (width > SEGCOM_MAX_DATA_LINES && width != SEGCOM_TFT_DATA_LINES) ||
	    !segcom_cli_number(argv[2], 0, 1, &hold))
		return segcom_cli_misuse(usage, "wrong arguments");
	if (argc == 4 && segcom_panel_load(&described, argv[3], &err))
		return segcom_cli_fail("%s", err.text);
	m.signals = described.signals;
	panel.signals = described.signals;
	input = read_all(&len);
	if (!input)
		return segcom_cli_fail("out of memory");
	m.next = (const u8 *)input;
	m.end = m.next + len;

	panel.wiring.data_lines = width;
	panel.glass.kind = width == SEGCOM_TFT_DATA_LINES ? SEGCOM_GLASS_TFT : SEGCOM_GLASS_STN;
	segcom_vcd_writer_init_panel(&m.vcd, stdout, &panel, 0);
	if (segcom_is_tft(&panel))
		m.rest_levels = SEGCOM_TFT_SPI_REST;
	else if (width <= 8)
		segcom_bridge_model_init(&bridge, width, hold, &m.bridge_sink);
	for (at = m.next; take(&at, m.end, &record);)
		if (record.kind == SEGCOM_BED_PINS && record.value & BIT_ULL(SEGCOM_PIN_DISPOFF_N))
			m.unwired = BIT_ULL(SEGCOM_PIN_DISPOFF_N);
	for (at = m.next; take(&at, m.end, &record);) {
		u64 time_ps = record.time_ns * SEGCOM_PS_PER_NS;

		/* The models end each transfer with the rise of chip select, which is held back. */
		if (record.kind == SEGCOM_BED_STUCK) {
			m.stuck_ps = time_ps + (8.0 * record.len + 0.5) * 1e12 / record.value;
			record.kind = SEGCOM_BED_TRANSFER;
		} else if (record.kind == SEGCOM_BED_RELEASED) {
			m.stuck_ps = 0;
			bridge_pins(&m.bridge_sink, time_ps,
				    segcom_is_tft(&panel) ? tft.levels : bridge.levels);
		}
		if (record.kind == SEGCOM_BED_TRANSFER && segcom_is_tft(&panel))
			time_ps = segcom_tft_model_transfer(&tft, time_ps, at - record.len,
							    record.len, record.value);
		else if (record.kind == SEGCOM_BED_TRANSFER)
			time_ps = segcom_bridge_model_transfer(&bridge, time_ps, at - record.len,
							       record.len, record.value);
		else if (record.kind == SEGCOM_BED_SCANOUT)
			time_ps = play_scanout(&m, &port, &record, at);
		if (time_ps > end_ps)
			end_ps = time_ps;
	}
	play_pins(&m, end_ps);
	segcom_vcd_writer_end(&m.vcd, end_ps);

	if (at != m.end)
		return segcom_cli_fail("the last record is cut short");
	return fflush(stdout) ? segcom_cli_fail("cannot write the trace") : SEGCOM_EXIT_OK;
}
