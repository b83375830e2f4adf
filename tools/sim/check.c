// SPDX-License-Identifier: GPL-2.0-or-later
/* segcom-sim check: what the driver makes of a description, and how to wire it. */

#include <math.h>
#include <stdlib.h>

#include "stn/dc-limit.h"
#include "panel/chips.h"
#include "picture/pixels.h"
#include "lib/cli.h"
#include "lib/panel-file.h"
#include "sim/capture/pin-names.h"
#include "sim/commands.h"
#include "sim/driver.h"
#include "transport/transports.h"
#include "lib/panel-kind.h"

/* The outer resistors of the ladder in the KS0786's datasheet. */
#define R1_KOHM		3.0
#define FLICKER_MHZ	50000

static const char usage[] =
	"usage: segcom-sim check PANEL [--board BOARD] [--gpio-ns NS]\n"
	"Prints size, duty, clocks, refresh, pin straps and bias voltages,\n"
	"or why the driver would refuse the panel.\n"
	"  --board BOARD plan for its GPIOs and clocks, as segcom-overlay does\n"
	"  --gpio-ns NS  the time of one GPIO write (default: the board's, or else 25)\n";

static void print_size(const struct segcom_panel *panel)
{
	static const char *const kinds[] = { "monochrome", "colour (RGB)", "colour (BGR)" };
	u32 width, height;

	printf("size: %ux%u %s, %u gray levels\n",
	       panel->glass.columns / segcom_pixel_columns(&panel->glass),
	       panel->glass.rows, kinds[panel->glass.subpixels],
	       segcom_is_tft(panel) ? 256 : panel->scan.gray_levels);
	segcom_screen_size(&panel->glass, &width, &height);
	if (panel->glass.rotation)
		printf("screen: %ux%u, turned by %u\n", width, height, panel->glass.rotation);
}

static void print_dc(const struct segcom_panel *panel, const struct segcom_plan *plan)
{
	struct segcom_dc_budget budget;

	segcom_dc_budget(&budget, panel, plan);
	if (panel->glass.electroluminescent)
		puts("DC: none, since the module is electroluminescent");
	else if (panel->scan.risks_dc)
		puts("DC: nothing can be promised, since segcom,min-refresh-hz is below 20");
	else if (!budget.bound_mv)
		puts("DC: nothing can be promised, since the module's count is unknown; measure it and give segcom,module-fr-lines");
	else if (budget.bound_mv > SEGCOM_MAX_DC_MV)
		printf("DC: some pictures can leave %u mV, and the glass takes %d; raise segcom,refresh-hz\n",
		       budget.bound_mv, SEGCOM_MAX_DC_MV);
	else
		printf("DC: at most %u mV over 2 s, whatever is shown\n", budget.bound_mv);

	if (budget.strict && !budget.blind && 2 * budget.frame > budget.limit)
		puts("note: at this refresh, a picture that turns a column's DC round is shown only after the glass has been dark for up to 3 s");
}

static void print_modulation(const struct segcom_panel *panel, const struct segcom_sim_bus *bus)
{
	struct segcom_modulation modulation = segcom_sim_modulation(panel, bus,
								    panel->scan.gray_levels);

	if (modulation.levels < panel->scan.gray_levels)
		printf("note: to keep DC low at this refresh, only %u gray levels are shown\n",
		       modulation.levels);
	if (segcom_is_tft(panel))
		return;
	if (modulation.paired && !panel->transport.type->paints_pairs)
		puts("note: against so long a count of the module's, every frame is shown twice; fewer gray levels would flicker less");
	else if (!panel->scan.module_fr && modulation.fr_lines > 1 && !modulation.drifts)
		puts("note: to keep DC low at this refresh, FR always flips on the same rows");
	print_dc(panel, bus->plan);
}

static void print_clock_line(const char *name, u32 line)
{
	if (line)
		printf("%s: on host data line %d\n", name, __builtin_ctz(line));
}

static void print_signals(const struct segcom_panel *panel)
{
	const struct segcom_signals *signals = &panel->signals;
	char name[16];

	print_clock_line("XCK2", signals->second_line);
	print_clock_line("YSCL", signals->row_line);
	print_clock_line("XECL", signals->enable_line);
	if (panel->supplies.dispoff_inverted)
		puts("note: dispoff-gpios lacks GPIO_ACTIVE_LOW; wired straight to /DISPOFF, it would leave DC on the glass whenever that is to be blank");
	for (u64 pins = segcom_flagged_pins(panel); pins; pins &= pins - 1) {
		segcom_pin_name(panel, __builtin_ctzll(pins), name, sizeof(name));
		printf("note: the GPIO of %s is inverted, as traces show it; it is high while VDD is off, so it needs an inverting buffer on VDD\n",
		       name);
	}
}

static void print_scan(const struct segcom_panel *panel, struct segcom_sim_bus *bus,
		       const struct segcom_plan *fastest)
{
	const struct segcom_plan *plan = bus->plan;
	u32 mhz = segcom_plan_millihertz(plan);

	printf("duty: 1/%u in %u scan%s; %u lines a frame\n", panel->wiring.scan_lines,
	       panel->wiring.scans, panel->wiring.scans > 1 ? "s" : "", plan->raster.lines);
	printf("clocks: %u a line on %u data lines; XCK %.3f MHz, LP %.2f kHz\n",
	       panel->wiring.clocks, panel->wiring.data_lines, 1e3 / plan->xck_ns,
	       1e6 / plan->line_ns);
	printf("refresh: %.1f Hz (aim %u; at most %.1f)\n", mhz / 1e3, panel->scan.refresh_hz,
	       max(mhz, segcom_plan_millihertz(fastest)) / 1e3);

	if (segcom_is_tft(panel))
		printf("REV: flips every line and frame; data from CK edge %u; at least %u clocks before LS\n",
		       panel->tft.first_data_edge, panel->tft.clocks_before_ls);
	else if (panel->glass.electroluminescent)
		puts("FR: none");
	else if (panel->scan.module_fr)
		puts("FR: made by the module");
	else if (panel->scan.fr_lines)
		printf("FR: flips every %u lines\n", panel->scan.fr_lines);
	else
		puts("FR: flips once a frame");

	print_signals(panel);
	bus->describe(bus);
	print_modulation(panel, bus);
	if (mhz < FLICKER_MHZ)
		puts("note: this refresh will flicker, and the slower it is, the longer a frame's DC lasts");
}

static void print_strap(const char *strap)
{
	if (strap)
		printf("; %s", strap);
}

static void print_chain(const struct segcom_panel *panel, const struct segcom_chain *chain,
			bool common)
{
	for (u32 reg = 0; reg < chain->chips; reg++) {
		const struct segcom_chip *chip = &panel->wiring.chip[chain->first + reg];
		const struct segcom_chip_info *info = &segcom_chips[chip->model];
		const struct segcom_straps *straps = &info->straps;

		printf("  %s-%u/chip@%x %s: outputs %u-%u on %s %d-%d",
		       common ? "commons" : "segments", chain->number, reg, info->name,
		       chip->lo, chip->hi, common ? "rows" : "columns",
		       chip->pixel, chip->pixel + (s32)(chip->hi - chip->lo) * chip->step);
		print_strap(common ? straps->common : straps->segment);
		if (common)
			print_strap(chip->dual ? straps->dual : straps->single);
		else
			print_strap(chain->width == 8 ? straps->bus8 : straps->bus4);
		print_strap(chip->reverse ? straps->reverse : straps->forward);
		if (!reg && !common)
			print_strap(straps->first_enable);
		if (!reg && common)
			print_strap(chain->chained ? "input from the scan before" :
				    segcom_is_tft(panel) ? "input from STV" : "input from FLM");
		putchar('\n');
	}
}

/* The description's VLCD, or else what puts an undriven pixel at the threshold. */
static double nominal_vlcd(const struct segcom_panel *panel, double off_share)
{
	double volts = SEGCOM_THRESHOLD_MV / 1e3 / off_share;

	if (panel->vlcd.uv)
		return panel->vlcd.uv / 1e6;
	if (panel->vlcd.max_uv)
		return fmin(fmax(volts, panel->vlcd.min_uv / 1e6), panel->vlcd.max_uv / 1e6);

	for (u32 i = 0; i < panel->wiring.chips; i++) {
		const struct segcom_chip_info *info = &segcom_chips[panel->wiring.chip[i].model];
		double least = info->vlcd_min_uv / 1e6, most = info->vlcd_max_uv / 1e6;

		if (!info->outputs || (volts >= least && volts <= most))
			continue;
		printf("note: usual glass wants %.1f V at this duty and bias, outside the %.0f to %.0f V of %s\n",
		       volts, least, most, info->name);
		volts = fmin(fmax(volts, least), most);
	}

	return volts;
}

static void print_bias(const struct segcom_panel *panel)
{
	double b = panel->glass.bias, n = panel->wiring.scan_lines;
	double on = sqrt((b * b + n - 1) / n) / b, off = sqrt(((b - 2) * (b - 2) + n - 1) / n) / b;
	double vlcd = nominal_vlcd(panel, off);
	const double taps[] = { 1, 1 - 1 / b, 1 - 2 / b, 2 / b, 1 / b, 0 };

	printf("bias: 1/%u; VLCD %.2f V%s gives %.3f V RMS on, %.3f V off\n", panel->glass.bias,
	       vlcd, panel->vlcd.uv ? "" : " (estimated)", vlcd * on, vlcd * off);
	printf("ladder: R1 = %.1f k, R2 = %.1f k, from V0 down: R1 R1 R2 R1 R1\n", R1_KOHM,
	       R1_KOHM * (b - 4));
	if (!panel->vlcd.negative && !panel->vlcd.positive)
		puts("polarity: unknown; find out whether the rail is above ground or below VDD before you connect it, and give segcom,vlcd-positive or segcom,vlcd-negative");
	if (!segcom_chips[panel->wiring.chip[0].model].outputs)
		puts("note: a sealed module has this ladder built in, and a pin that it calls V0 is its contrast input, which then sets this voltage; its VEE pin may want more");
	printf("taps, from %s:",
	       panel->vlcd.negative ? "VDD" : panel->vlcd.positive ? "ground" : "V5");
	for (u32 i = 0; i < ARRAY_SIZE(taps); i++)
		printf(" V%u = %.2f V%c", i, vlcd * (taps[i] - panel->vlcd.negative),
		       i + 1 < ARRAY_SIZE(taps) ? ',' : '\n');
}

static void print_references(const struct segcom_panel *panel)
{
	printf("VLS: %.2f V; VCOM %.3f V; normally %s\n", panel->vlcd.uv / 1e6,
	       panel->gamma.vcom_uv / 1e6, panel->glass.negative ? "black" : "white");
	for (u32 i = 0; i < SEGCOM_REFERENCES; i++)
		printf("%s %.3f%s", !i ? "VH0 to VH256:" : i == 9 ? "VL256 to VL0:" : "",
		       panel->gamma.reference_uv[i] / 1e6, i % 9 == 8 ? " V\n" : "");
}

static int check(const char *path, const struct segcom_bus_options *options,
		 struct segcom_error *err)
{
	static struct segcom_panel panel;
	struct segcom_sim_bus *bus, *fastest;

	if (segcom_panel_load(&panel, path, err))
		return -EINVAL;
	bus = segcom_sim_bus_new(&panel, panel.scan.refresh_hz, options, err);
	if (!bus)
		return -EINVAL;
	fastest = segcom_sim_bus_new(&panel, SEGCOM_MAX_REFRESH_HZ, options, err);

	print_size(&panel);
	print_scan(&panel, bus, (fastest ?: bus)->plan);
	puts("chips and straps:");
	for (u32 c = 0; c < panel.wiring.segment_chains; c++)
		print_chain(&panel, &panel.wiring.segments[c], false);
	for (u32 c = 0; c < panel.wiring.common_chains; c++)
		print_chain(&panel, &panel.wiring.commons[c], true);
	if (segcom_is_tft(&panel))
		print_references(&panel);
	else if (!panel.glass.electroluminescent)
		print_bias(&panel);

	free(fastest);
	free(bus);

	return 0;
}

int segcom_cmd_check(int argc, char **argv)
{
	static const struct option options[] = {
		{ "board", required_argument, NULL, 'b' },
		{ "gpio-ns", required_argument, NULL, 'g' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	struct segcom_bus_options host = {};
	struct segcom_error err;
	int option;

	while ((option = segcom_cli_option(argc, argv, "b:h", options, usage)) != -1) {
		if (option == 'g') {
			host.gpio_ns = segcom_cli_argument("--gpio-ns", 1, 1000000, usage);
			continue;
		}
		host.board = segcom_host_find(optarg);
		if (!host.board)
			return segcom_cli_misuse(usage, "unknown board '%s'", optarg);
	}
	if (argc - optind != 1)
		return segcom_cli_misuse(usage, "check takes one panel");

	return check(argv[optind], &host, &err) ? segcom_cli_fail("%s", err.text) : SEGCOM_EXIT_OK;
}
