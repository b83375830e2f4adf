// SPDX-License-Identifier: GPL-2.0-or-later

#include <math.h>

#include "lib/panel-file.h"
#include "lib/temporary.h"
#include "sim/identify/dts-write.h"
#include "sim/virtual/decoder.h"
#include "stn/signals.h"

#define MAX_NS		100000
/* Longer times than this show how the controller was built, not what the chips need. */
#define AMPLE_NS	1000
#define BRIDGE_LINES	8

struct writer {
	FILE *file;
	int depth;
	const struct segcom_measurement *m;
	const struct segcom_guess *guess;
	u64 sample_ps;
};

/* Writes one line, indented by the braces so far. */
static __printf(2, 3) void put(struct writer *w, const char *fmt, ...)
{
	va_list args;

	w->depth -= *fmt == '}';
	fprintf(w->file, "%.*s", w->depth, "\t\t\t\t\t\t");
	va_start(args, fmt);
	vfprintf(w->file, fmt, args);
	va_end(args);
	fputc('\n', w->file);
	w->depth += fmt[strlen(fmt) - 1] == '{';
}

static void put_gap(struct writer *w)
{
	fputc('\n', w->file);
}

static void put_cells(struct writer *w)
{
	put(w, "#address-cells = <1>;");
	put(w, "#size-cells = <0>;");
}

/* Edges within one sample were not simultaneous. Returns what it wrote. */
static u32 put_time(struct writer *w, const char *name, enum segcom_least which, u64 most_ns)
{
	u64 ps = w->m->least_ps[which], ns = max(ps, w->sample_ps) / SEGCOM_PS_PER_NS;

	if (!w->m->from_sheet)
		ns = max(min(ns, most_ns), 1ULL);
	if (ns)
		put(w, "segcom,%s-ns = <%llu>;", name, ns);

	return ns;
}

static void open_chip(struct writer *w, const char *kind, u32 outputs)
{
	put_gap(w);
	put(w, "chip@0 {");
	put(w, "compatible = \"segcom,generic-%s\";", kind);
	put(w, "reg = <0>;");
	put(w, "segcom,output-count = <%u>;", outputs);
}

static void put_segments(struct writer *w, u32 chain)
{
	const struct segcom_guess *guess = w->guess;
	u32 lead = guess->is.lead_clocks * guess->chain_width, half_ns;
	char lines[SEGCOM_MAX_BUS_WIDTH * 4] = "";

	for (u32 pin = 0; pin < guess->chain_width; pin++)
		sprintf(lines + strlen(lines), " %u", segcom_guess_data_line(guess, chain, pin));

	put_gap(w);
	put(w, "segments-%u {", chain);
	put_cells(w);
	put(w, "segcom,data-lines = <%s>;", lines + 1);
	if (guess->layout->scans > 1)
		put(w, "segcom,scan = <%u>;", chain % guess->layout->scans);
	open_chip(w, "segment", lead + guess->chain_columns);
	if (lead)
		put(w, "segcom,outputs = <%u %u>;", lead + 1, lead + guess->chain_columns);
	half_ns = put_time(w, "period", SEGCOM_LEAST_XCK_PERIOD, MAX_NS) / 2;
	put_time(w, "width", SEGCOM_LEAST_XCK_WIDTH, half_ns);
	put_time(w, "setup", SEGCOM_LEAST_DATA_SETUP, half_ns);
	put_time(w, "hold", SEGCOM_LEAST_DATA_HOLD, half_ns);
	put_time(w, "latch", SEGCOM_LEAST_LATCH, AMPLE_NS);
	put(w, "};");
	put(w, "};");
}

static void put_commons(struct writer *w, u32 scan)
{
	put_gap(w);
	put(w, "commons-%u {", scan);
	put_cells(w);
	open_chip(w, "common", w->guess->scan_rows);
	put_time(w, "period", SEGCOM_LEAST_LP_PERIOD, 2 * AMPLE_NS);
	put_time(w, "width", SEGCOM_LEAST_LP_WIDTH, AMPLE_NS);
	put_time(w, "setup", SEGCOM_LEAST_FLM_SETUP, AMPLE_NS);
	put_time(w, "hold", SEGCOM_LEAST_FLM_HOLD, AMPLE_NS);
	put(w, "};");
	put(w, "};");
}

static void put_signals(struct writer *w, const struct segcom_signals *signals)
{
	if (signals->clocking)
		put(w, "segcom,clocking = \"%s\";", segcom_clocking_names[signals->clocking]);
	if (signals->active_low & SEGCOM_SIGNAL_LP)
		put(w, "segcom,lp-active-low;");
	if (signals->active_low & SEGCOM_SIGNAL_FLM)
		put(w, "segcom,flm-active-low;");
	if (signals->row_line)
		put(w, "segcom,row-clock;");
	if (signals->enable_line)
		put(w, "segcom,enable-clock = <%u>;", signals->enable_words);
}

static void put_panel(struct writer *w)
{
	const struct segcom_glass_layout *layout = w->guess->layout;
	const struct segcom_measurement *m = w->m;
	u32 hz = fmax(fmin(round(m->refresh_hz), SEGCOM_MAX_REFRESH_HZ), 1);
	u32 blank = min(w->guess->is.blank_lines, SEGCOM_MAX_BLANK_LINES);

	put(w, "segcom,refresh-hz = <%u>;", hz);
	/* A transport may need more time between lines than the controller did. */
	if (hz < 2 * SEGCOM_DEFAULT_MIN_HZ)
		put(w, "segcom,min-refresh-hz = <%u>;", max(hz / 2, 1U));
	put(w, "segcom,blank-lines = <%u>;", blank);
	if (m->vdd_uv)
		put(w, "segcom,vdd-microvolt = <%u>;", m->vdd_uv);
	if (m->vlcd_uv) {
		put(w, "segcom,vlcd-microvolt = <%u>;", m->vlcd_uv);
		put(w, "segcom,vlcd-%s;", m->vlcd_negative ? "negative" : "positive");
	}
	if (m->fr_lines && m->fr_lines != SEGCOM_ANY_FR)
		put(w, "segcom,fr-lines = <%u>;",
		    m->fr_lines < w->guess->scan_rows + blank ? m->fr_lines : 0);
	if (!m->fr_lines)
		put(w, "segcom,module-fr;");
	if (m->no_dispoff)
		put(w, "segcom,no-dispoff;");
	put_signals(w, &m->signals);
	if (layout->colour) {
		put(w, "segcom,subpixels = \"rgb\";");
		put(w, "segcom,negative;");
	}
	for (u32 chain = 0; chain < layout->scans * layout->across; chain++)
		put_segments(w, chain);
	for (u32 scan = 0; scan < layout->scans; scan++)
		put_commons(w, scan);
}

static void put_supply(struct writer *w, const char *name, u32 line)
{
	put_gap(w);
	put(w, "%s: regulator-%s {", name, name);
	put(w, "compatible = \"regulator-fixed\";");
	put(w, "regulator-name = \"%s\";", name);
	put(w, "gpio = <&gpio %u 0>;", line);
	put(w, "enable-active-high;");
	put(w, "};");
}

static void open_gpio_display(struct writer *w)
{
	static const char *const pins[] = { "xck", "lp", "flm", "fr" };
	u32 clocks = __builtin_popcountll(segcom_clock_wires(&w->m->signals));
	u32 line = 2, count = clocks ? max(w->m->bus_width, 4U) + clocks : w->m->bus_width;

	put(w, "display {");
	put(w, "compatible = \"segcom,segcom-gpio\";");
	for (u32 i = 0; i < count; i++)
		put(w, "%s<&gpio %u 0>%c", i ? "\t     " : "data-gpios = ", line++,
		    i + 1 < count ? ',' : ';');
	for (u32 i = 0; i < ARRAY_SIZE(pins) - !w->m->fr_lines; i++)
		put(w, "%s-gpios = <&gpio %u 0>;", pins[i], line++);
	if (!w->m->no_dispoff)
		put(w, "dispoff-gpios = <&gpio %u 1>;", line);
}

static void open_spi_display(struct writer *w)
{
	put(w, "spi {");
	put_cells(w);
	put_gap(w);
	put(w, "display@0 {");
	put(w, "compatible = \"segcom,segcom-spi\";");
	put(w, "reg = <0>;");
	put(w, "spi-max-frequency = <28000000>;");
}

static void open_host(struct writer *w)
{
	put(w, "/dts-v1/;\n");
	put(w, "/* The host is a stand-in. segcom-overlay puts the panel on a real one. */");
	put(w, "/ {");
	put(w, "gpio: gpio {");
	put(w, "gpio-controller;");
	put(w, "#gpio-cells = <2>;");
	put(w, "};");
	put_supply(w, "vdd", 0);
	put_supply(w, "vlcd", 1);
	put_gap(w);
	if (w->m->bus_width > BRIDGE_LINES || !segcom_signals_are_usual(&w->m->signals))
		open_gpio_display(w);
	else
		open_spi_display(w);
	put(w, "vdd-supply = <&vdd>;");
	put(w, "vlcd-supply = <&vlcd>;\n");
}

void segcom_dts_write(FILE *file, const struct segcom_measurement *m,
		      const struct segcom_guess *guess, u64 sample_ps, bool whole)
{
	struct writer w = { file, 0, m, guess, sample_ps };

	fprintf(file, "/*\n * %ux%u, layout %s, ", guess->width, guess->height,
		guess->layout->name);
	if (m->from_sheet)
		fputs("as segcom-sim describe was told.\n", file);
	else
		fputs("as segcom-sim identify found it in a capture.\n"
		      " * Times are the least that the original controller gave.\n"
		      " * [?] The supplies' voltages and polarity, and whether there is a /DISPOFF pin.\n",
		      file);
	fputs(" */\n\n", file);
	if (whole)
		open_host(&w);
	put_panel(&w);
	while (w.depth)
		put(&w, "};");
}

bool segcom_dts_is_whole(const char *path)
{
	return strcasecmp(strrchr(path, '.') ?: "", ".dtsi");
}

int segcom_dts_try(struct segcom_panel *panel, const struct segcom_measurement *m,
		   const struct segcom_guess *guess, u64 sample_ps, struct segcom_error *err)
{
	FILE *file = segcom_temporary();
	struct segcom_error why;
	char path[32];
	int ret;

	if (!file)
		return segcom_refuse(err, "temporary file: %s", strerror(errno));
	segcom_dts_write(file, m, guess, sample_ps, true);
	fflush(file);
	snprintf(path, sizeof(path), "/proc/self/fd/%d", fileno(file));
	ret = segcom_panel_load(panel, path, &why);
	fclose(file);
	if (ret)
		return segcom_refuse(err, "a panel of %ux%u like this cannot be described: %s",
				     guess->width, guess->height, why.text);

	return 0;
}
