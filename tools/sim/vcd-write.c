// SPDX-License-Identifier: GPL-2.0-or-later

#include "sim/vcd-write.h"

static const char *const control_names[] = {
	"XCK", "LP", "FLM", "FR", "DISPOFF_N", "VDD_EN", "VLCD_EN",
};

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
	u64 changed = (levels ^ vcd->levels) & vcd->wires;

	if (!changed)
		return;
	vcd->levels = levels;
	put_time(vcd, time_ps);
	put_levels(vcd, changed);
}

static void begin_header(struct segcom_vcd_writer *vcd, FILE *file)
{
	*vcd = (struct segcom_vcd_writer){ .sink.pins = write_pins, .file = file };
	fputs("$timescale 1ns $end\n$scope module panel $end\n", file);
}

/* @bit is put after @name unless it is negative. */
static void declare(struct segcom_vcd_writer *vcd, unsigned int pin, const char *name, int bit)
{
	fprintf(vcd->file, "$var wire 1 %c %s", identifier(pin), name);
	if (bit >= 0)
		fprintf(vcd->file, "%d", bit);
	fputs(" $end\n", vcd->file);
	vcd->wires |= BIT_ULL(pin);
}

static void end_header(struct segcom_vcd_writer *vcd)
{
	fputs("$upscope $end\n$enddefinitions $end\n#0\n", vcd->file);
	put_levels(vcd, vcd->wires);
}

void segcom_vcd_writer_init(struct segcom_vcd_writer *vcd, FILE *file, u32 data_lines)
{
	begin_header(vcd, file);
	for (unsigned int pin = 0; pin < data_lines; pin++)
		declare(vcd, pin, "D", pin);
	for (unsigned int i = 0; i < ARRAY_SIZE(control_names); i++)
		declare(vcd, SEGCOM_PIN_XCK + i, control_names[i], -1);
	end_header(vcd);
}

void segcom_vcd_writer_init_panel(struct segcom_vcd_writer *vcd, FILE *file,
				  const struct segcom_panel *panel)
{
	static const char *const ports[] = { "XA", "YA", "ZA", "XB", "YB", "ZB" };
	const char *const names[] = {
		"POLA", "POLB", panel->chip[panel->segments[0].first].reverse ? "SPIO" : "SPOI",
		"STV", "CK", "LS", "CPV", "REV", "OE", "VDD_EN", "VLCD_EN", "VGL_EN", "VGH_EN",
	};

	if (!panel->tft) {
		segcom_vcd_writer_init(vcd, file, panel->data_lines);
		return;
	}

	begin_header(vcd, file);
	for (unsigned int pin = 0; pin < SEGCOM_TFT_DATA_LINES; pin++)
		declare(vcd, pin, ports[pin / 8], pin % 8);
	for (unsigned int i = 0; i < ARRAY_SIZE(names); i++)
		declare(vcd, SEGCOM_PIN_POLA + i, names[i], -1);
	end_header(vcd);
}

void segcom_vcd_writer_end(struct segcom_vcd_writer *vcd, u64 time_ps)
{
	put_time(vcd, time_ps);
}
