// SPDX-License-Identifier: GPL-2.0-or-later

#include "sim/capture/pin-names.h"
#include "sim/vcd-write.h"
#include "sim/virtual/decoder.h"
#include "lib/panel-kind.h"

/* One printable character a wire; starting after '$' keeps them apart from keywords and times. */
static char identifier(unsigned int pin)
{
	return '%' + pin;
}

static void put_time(struct segcom_vcd_writer *vcd, u64 time_ps)
{
	u64 time_ns = time_ps / SEGCOM_PS_PER_NS;
	char text[24], *end = text + sizeof(text), *p = end;

	if (time_ns <= vcd->time_ns)
		return;
	vcd->time_ns = time_ns;

	/* A trace has millions of these, and fprintf() would be most of the run time. */
	*--p = '\n';
	for (; time_ns; time_ns /= 10)
		*--p = '0' + time_ns % 10;
	*--p = '#';
	fwrite_unlocked(p, 1, end - p, vcd->file);
}

static void put_levels(struct segcom_vcd_writer *vcd, u64 wires)
{
	for (; wires; wires &= wires - 1) {
		unsigned int pin = __builtin_ctzll(wires);

		putc_unlocked('0' + (vcd->levels >> pin & 1), vcd->file);
		putc_unlocked(identifier(pin), vcd->file);
		putc_unlocked('\n', vcd->file);
	}
}

static void write_pins(struct segcom_sink *sink, u64 time_ps, u64 levels)
{
	struct segcom_vcd_writer *vcd = container_of(sink, struct segcom_vcd_writer, sink);
	u64 changed;

	levels ^= vcd->flagged;
	changed = (levels ^ vcd->levels) & vcd->wires;
	if (!changed)
		return;
	vcd->levels = levels;
	put_time(vcd, time_ps);
	put_levels(vcd, changed);
}

void segcom_vcd_writer_init_panel(struct segcom_vcd_writer *vcd, FILE *file,
				  const struct segcom_panel *panel, u64 flagged)
{
	const struct segcom_signals *signals = &panel->signals;
	u64 clock_lines = signals->second_line | signals->row_line | signals->enable_line;
	unsigned int controls = segcom_is_tft(panel) ? SEGCOM_PIN_POLA : SEGCOM_PIN_XCK;
	unsigned int pins = segcom_is_tft(panel) ? SEGCOM_TFT_PINS : SEGCOM_PINS;

	*vcd = (struct segcom_vcd_writer){
		.sink.pins = write_pins, .file = file, .flagged = flagged, .levels = flagged
	};
	fputs("$timescale 1ns $end\n$scope module panel $end\n", file);
	for (unsigned int pin = 0; pin < pins; pin++) {
		char name[16];

		if ((pin >= panel->wiring.data_lines || clock_lines & BIT_ULL(pin)) &&
		    pin < controls && !(segcom_clock_wires(signals) & BIT_ULL(pin)))
			continue;
		segcom_pin_name(panel, pin, name, sizeof(name));
		fprintf(file, "$var wire 1 %c %s $end\n", identifier(pin), name);
		vcd->wires |= BIT_ULL(pin);
	}
	fputs("$upscope $end\n$enddefinitions $end\n#0\n", file);
	put_levels(vcd, vcd->wires);
}

void segcom_vcd_writer_end(struct segcom_vcd_writer *vcd, u64 time_ps)
{
	put_time(vcd, time_ps);
}
