// SPDX-License-Identifier: GPL-2.0-or-later
/* segcom-sim describe: from the figures on a sealed module's timing sheet to a description. */

#include <math.h>
#include <stdlib.h>

#include "lib/cli.h"
#include "lib/output.h"
#include "sim/commands.h"
#include "sim/identify/dts-write.h"
#include "stn/signals.h"

static const char usage[] =
	"usage: segcom-sim describe --size WxH --data-lines N [--layout L] -o FILE [OPTION]...\n"
	"Writes the description of a sealed STN module. A .dtsi gets the panel without a host.\n"
	"  -o, --output FILE   the description; - is standard output\n"
	"      --size WxH      in pixels\n"
	"      --data-lines N  in all, up to 16; of two halves, the upper or left has the lower\n"
	"      --layout single|dual|colour|dual-colour|quadrants|halves  (default: single)\n"
	"      --leftmost high|low  the data line of the leftmost pixel (default: high)\n"
	"      --clocking falling-edge|rising-edge|both-edges|two-clocks\n"
	"      --refresh HZ    frames a second (default: 70)\n"
	"      --vdd VOLTS     the logic supply\n"
	"      --vlcd VOLTS    the drive supply, from ground and with its sign, as in -22 or +26\n"
	"      --fr module|N   the module has no FR pin; or FR flips every N lines, 0 for a frame\n"
	"      --no-dispoff    it has no /DISPOFF pin\n"
	"The least times, in ns. Those that are left out get cautious defaults.\n"
	"      --period-ns, --width-ns, --setup-ns, --hold-ns  of XCK, and of data around it\n"
	"      --latch-ns      of LP, and between LP and XCK\n"
	"      --line-ns, --flm-setup-ns, --flm-hold-ns  LP's period, and FLM around its fall\n";

/* The options from here on are an &enum segcom_least. */
#define TIME		256
#define MAX_NS		100000

struct sheet {
	const char *output;
	u32 width, height;
	double vlcd;
	struct segcom_measurement m;
	struct segcom_guess guess;
};

static double volts(const char *name, double least, double most)
{
	char *end;
	double value = strtod(optarg, &end);

	if (end == optarg || (*end && strcasecmp(end, "V")) ||
	    !(fabs(value) >= least && fabs(value) <= most))
		exit(segcom_cli_misuse(usage, "%s takes %g to %g volts, not '%s'", name, least,
				       most, optarg));

	return value;
}

static void parse_size(struct sheet *sheet)
{
	int used = 0;

	if (sscanf(optarg, "%4u%*1[xX]%4u%n", &sheet->width, &sheet->height, &used) != 2 ||
	    optarg[used] || !sheet->width || !sheet->height || strpbrk(optarg, "+-"))
		exit(segcom_cli_misuse(usage, "--size takes WxH, as in 320x240, not '%s'", optarg));
}

static void parse_option(struct sheet *sheet, int option)
{
	struct segcom_measurement *m = &sheet->m;

	switch (option) {
	case 'o':
		sheet->output = optarg;
		break;
	case 's':
		parse_size(sheet);
		break;
	case 'n':
		m->bus_width = segcom_cli_argument("--data-lines", 1, SEGCOM_MAX_BUS_WIDTH, usage);
		break;
	case 'y':
		sheet->guess.is.layout = segcom_layout_argument(usage);
		break;
	case 'l':
		sheet->guess.is.low_leftmost = segcom_cli_choice("--leftmost", segcom_high_or_low,
								 2, usage);
		break;
	case 'c':
		m->signals.clocking = segcom_cli_choice("--clocking", segcom_clocking_names,
							SEGCOM_CLOCKINGS, usage);
		m->signals.second_line = m->signals.clocking == SEGCOM_TWO_CLOCKS;
		break;
	case 'r':
		m->refresh_hz = segcom_cli_argument("--refresh", 1, SEGCOM_MAX_REFRESH_HZ, usage);
		break;
	case 'd':
		m->vdd_uv = lround(1e6 * volts("--vdd", 1, 7));
		break;
	case 'v':
		sheet->vlcd = volts("--vlcd", 1, 55);
		if (!strchr("+-", *optarg))
			exit(segcom_cli_misuse(usage, "--vlcd needs its sign, +%s or -%s: the wrong one destroys a panel",
					       optarg, optarg));
		break;
	case 'f':
		m->fr_lines = !strcmp(optarg, "module") ? 0 :
			      segcom_cli_argument("--fr", 0, SEGCOM_MAX_ROWS, usage) ?:
			      SEGCOM_MAX_LINES;
		break;
	case 'x':
		m->no_dispoff = true;
		break;
	default:
		m->least_ps[option - TIME] = SEGCOM_PS_PER_NS *
					     segcom_cli_argument("a time", 1, MAX_NS, usage);
	}
}

static void parse(struct sheet *sheet, int argc, char **argv)
{
	static const struct option options[] = {
		{ "output", required_argument, NULL, 'o' },
		{ "size", required_argument, NULL, 's' },
		{ "data-lines", required_argument, NULL, 'n' },
		{ "layout", required_argument, NULL, 'y' },
		{ "leftmost", required_argument, NULL, 'l' },
		{ "clocking", required_argument, NULL, 'c' },
		{ "refresh", required_argument, NULL, 'r' },
		{ "vdd", required_argument, NULL, 'd' },
		{ "vlcd", required_argument, NULL, 'v' },
		{ "fr", required_argument, NULL, 'f' },
		{ "no-dispoff", no_argument, NULL, 'x' },
		{ "period-ns", required_argument, NULL, TIME + SEGCOM_LEAST_XCK_PERIOD },
		{ "width-ns", required_argument, NULL, TIME + SEGCOM_LEAST_XCK_WIDTH },
		{ "setup-ns", required_argument, NULL, TIME + SEGCOM_LEAST_DATA_SETUP },
		{ "hold-ns", required_argument, NULL, TIME + SEGCOM_LEAST_DATA_HOLD },
		{ "latch-ns", required_argument, NULL, TIME + SEGCOM_LEAST_LATCH },
		{ "line-ns", required_argument, NULL, TIME + SEGCOM_LEAST_LP_PERIOD },
		{ "flm-setup-ns", required_argument, NULL, TIME + SEGCOM_LEAST_FLM_SETUP },
		{ "flm-hold-ns", required_argument, NULL, TIME + SEGCOM_LEAST_FLM_HOLD },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	int option;

	while ((option = segcom_cli_option(argc, argv, "o:h", options, usage)) != -1)
		parse_option(sheet, option);
	if (optind != argc || !sheet->width || !sheet->m.bus_width || !sheet->output)
		exit(segcom_cli_misuse(usage, "describe needs --size, --data-lines and -o"));
	if (sheet->vlcd < 0 && !sheet->m.vdd_uv)
		exit(segcom_cli_misuse(usage, "a negative --vlcd hangs from VDD, so give --vdd"));
}

static int lay_out(struct sheet *sheet, struct segcom_error *err)
{
	const struct segcom_glass_layout *layout = &segcom_glass_layouts[sheet->guess.is.layout];
	const u32 chains = layout->scans * layout->across;
	struct segcom_guess *guess = &sheet->guess;
	struct segcom_measurement *m = &sheet->m;

	if (m->bus_width % chains || sheet->height % layout->scans || sheet->width % layout->across)
		return segcom_refuse(err, "the layout %s has %u equal parts, which %ux%u on %u data lines do not make",
				     layout->name, chains, sheet->width, sheet->height,
				     m->bus_width);
	guess->layout = layout;
	guess->width = sheet->width;
	guess->height = sheet->height;
	guess->chain_width = m->bus_width / chains;
	guess->chain_columns = sheet->width / layout->across * (layout->colour ? 3 : 1);
	guess->scan_rows = sheet->height / layout->scans;
	if (m->fr_lines > guess->scan_rows && m->fr_lines < SEGCOM_MAX_LINES)
		return segcom_refuse(err, "--fr: a frame has only %u lines", guess->scan_rows);

	m->least_ps[SEGCOM_LEAST_LP_WIDTH] = m->least_ps[SEGCOM_LEAST_LATCH];
	m->vlcd_negative = sheet->vlcd < 0;
	m->vlcd_uv = lround(1e6 * fabs(sheet->vlcd)) + (m->vlcd_negative ? m->vdd_uv : 0);

	return 0;
}

int segcom_cmd_describe(int argc, char **argv)
{
	static struct sheet sheet = {
		.m = { .from_sheet = true, .refresh_hz = 70, .fr_lines = SEGCOM_ANY_FR },
	};
	static struct segcom_panel panel;
	struct segcom_output out;
	struct segcom_error err;

	parse(&sheet, argc, argv);
	if (lay_out(&sheet, &err) || segcom_dts_try(&panel, &sheet.m, &sheet.guess, 0, &err) ||
	    segcom_output_open(&out, sheet.output, &err))
		return segcom_cli_fail("%s", err.text);
	segcom_dts_write(out.file, &sheet.m, &sheet.guess, 0, segcom_dts_is_whole(sheet.output));

	return segcom_output_commit(&out, &err) ? segcom_cli_fail("%s", err.text) : SEGCOM_EXIT_OK;
}
