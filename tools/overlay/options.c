// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads and checks the command line of segcom-overlay. */

#include <math.h>
#include <stdlib.h>

#include "lib/cli.h"
#include "overlay/hookups.h"
#include "overlay/options.h"

/* So that microvolts fit a cell. */
#define MAX_VOLTS	1000
#define DIGITS		"0123456789"
#define LETTERS		"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

static const char usage[] =
	"usage: segcom-overlay PANEL --board BOARD [--transport spi|gpio|pru|dpi] [OPTION]...\n"
	"       segcom-overlay PANEL --hat [OPTION]...\n"
	"       segcom-overlay --list\n"
	"Builds, checks and installs an overlay; prints its boot lines and the wiring.\n"
	"Without --transport or --hat it only compares the transports.\n"
	"PANEL is a name from --list, or a .dtsi, .dts, .dtb or .dtbo file.\n"
	"  -b, --board BOARD    pi0, pi02, pi1 to pi5, rpi for any of them, bbb or pocketbeagle\n"
	"  -t, --transport BUS  pru takes PRU0 if the panel fits; pru0 and pru1 insist\n"
	"      --mainline       the Pi runs Debian's kernel, not Raspberry Pi OS's\n"
	"      --speed HZ       the fastest SPI clock\n"
	"      --refresh HZ     frames a second to aim for\n"
	"      --rotation DEG   0, 90, 180 or 270\n"
	"      --gpio-ns NS     the time of a GPIO write, if you have measured it\n"
	"      --hat            for segcom's HAT: supplies, sensor, backlight and touch\n"
	"      --no-sensor      the HAT has no LM75 on it\n"
	"      --backlight      add a backlight that a GPIO switches\n"
	"      --touch          add a TSC2007 for a 4-wire touch film\n"
	"      --dark-text      the console is dark on light\n"
	"      --font NAME      the console's, such as VGA8x8, if the kernel has it\n"
	"      --fbcon-map N... for each console in turn its framebuffer, as in 01 beside HDMI\n"
	"      --dac CHIP       add an mcp4725 for VLCD or VCOM, or an ad5372 for TFT references\n"
	"      --amplifier G,V  behind that DAC: its gain, and its offset in volts\n"
	"      --range V,V      the least and the most VLCD that the DAC may set\n"
	"      --enable         also change the boot file, keeping a copy\n"
	"      --root FOLDER    the board's files are there, as on a mounted card\n"
	"  -o, --output FILE    write the overlay there and install nothing\n"
	"  -l, --list           name the panels and the boards\n";

static void set(struct segcom_overlay_options *asked, enum segcom_setting which,
		const char *option, u32 lo, u32 hi)
{
	asked->setting[which] = segcom_cli_argument(option, lo, hi, usage);
	asked->given[which] = true;
}

static bool read_pair(double *values)
{
	int used = 0;

	return sscanf(optarg, "%lf,%lf%n", &values[0], &values[1], &used) == 2 && !optarg[used] &&
	       fabs(values[0]) < MAX_VOLTS && fabs(values[1]) < MAX_VOLTS;
}

static bool is_made_of(const char *text, const char *allowed)
{
	return *text && strlen(text) < 64 && !text[strspn(text, allowed)];
}

static int read_options(struct segcom_overlay_options *asked, int argc, char **argv)
{
	static const struct option options[] = {
		{ "board", required_argument, NULL, 'b' },
		{ "transport", required_argument, NULL, 't' },
		{ "mainline", no_argument, NULL, 'm' },
		{ "speed", required_argument, NULL, 's' },
		{ "refresh", required_argument, NULL, 'f' },
		{ "rotation", required_argument, NULL, 'a' },
		{ "gpio-ns", required_argument, NULL, 'g' },
		{ "dac", required_argument, NULL, 'd' },
		{ "amplifier", required_argument, NULL, 'A' },
		{ "range", required_argument, NULL, 'R' },
		{ "hat", no_argument, NULL, 'H' },
		{ "no-sensor", no_argument, NULL, 'S' },
		{ "backlight", no_argument, NULL, 'L' },
		{ "touch", no_argument, NULL, 'T' },
		{ "dark-text", no_argument, NULL, 'D' },
		{ "font", required_argument, NULL, 'F' },
		{ "fbcon-map", required_argument, NULL, 'M' },
		{ "enable", no_argument, NULL, 'e' },
		{ "root", required_argument, NULL, 'r' },
		{ "output", required_argument, NULL, 'o' },
		{ "list", no_argument, NULL, 'l' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	int option;

	while ((option = segcom_cli_option(argc, argv, "b:t:o:lh", options, usage)) != -1) {
		switch (option) {
		case 'b':
			asked->board = segcom_board_find(optarg);
			if (!asked->board)
				return segcom_cli_misuse(usage, "unknown board '%s'", optarg);
			break;
		case 't':
			asked->transport = optarg;
			break;
		case 'm':
			asked->mainline = true;
			break;
		case 's':
			set(asked, SEGCOM_SET_SPEED, "--speed", 1, U32_MAX);
			break;
		case 'f':
			set(asked, SEGCOM_SET_REFRESH, "--refresh", 1, SEGCOM_MAX_REFRESH_HZ);
			break;
		case 'a':
			set(asked, SEGCOM_SET_ROTATION, "--rotation", 0, 270);
			break;
		case 'g':
			asked->gpio_ns = segcom_cli_argument("--gpio-ns", 1, 1000000, usage);
			break;
		case 'd':
			asked->dac.name = optarg;
			if (!segcom_dac_known(optarg))
				return segcom_cli_misuse(usage, "unknown DAC '%s'", optarg);
			break;
		case 'A':
			asked->dac.has_amplifier = read_pair(asked->dac.amplifier);
			if (!asked->dac.has_amplifier)
				return segcom_cli_misuse(usage, "--amplifier takes GAIN,VOLTS");
			break;
		case 'R':
			asked->dac.has_range = read_pair(asked->dac.range);
			if (!asked->dac.has_range || asked->dac.range[0] < 0 ||
			    asked->dac.range[1] < 0)
				return segcom_cli_misuse(usage, "--range takes VOLTS,VOLTS, without a sign: -22 V on a 5 V module is a VLCD of 27");
			break;
		case 'F':
			asked->font = optarg;
			if (!is_made_of(optarg, LETTERS DIGITS))
				return segcom_cli_misuse(usage, "--font takes a name of letters and digits");
			break;
		case 'M':
			asked->fbcon_map = optarg;
			if (!is_made_of(optarg, DIGITS))
				return segcom_cli_misuse(usage, "--fbcon-map takes digits");
			break;
		case 'e':
			asked->enable = true;
			break;
		case 'r':
			/* As from a script's unset variable: do not take it for this machine. */
			if (!*optarg)
				return segcom_cli_misuse(usage, "--root is empty");
			asked->root = optarg;
			break;
		case 'o':
			asked->output = optarg;
			break;
		default:
			asked->list |= option == 'l';
			asked->hat |= option == 'H';
			asked->no_sensor |= option == 'S';
			asked->backlight |= option == 'L';
			asked->touch |= option == 'T';
			asked->dark_text |= option == 'D';
		}
	}

	return SEGCOM_EXIT_OK;
}

static int check_options(const struct segcom_overlay_options *asked, int panels)
{
	const struct segcom_transport_tools *transport;

	if (asked->list)
		return panels ? segcom_cli_misuse(usage, "--list takes no panel") : SEGCOM_EXIT_OK;
	if (panels != 1 || !asked->board)
		return segcom_cli_misuse(usage, "name one panel, and --board");
	if (!asked->transport && !asked->hat && (asked->enable || asked->output))
		return segcom_cli_misuse(usage, "to make an overlay, name its --transport");
	transport = asked->transport ? segcom_transport_named(asked->transport) : NULL;
	if (asked->transport && !transport)
		return segcom_cli_misuse(usage, "unknown transport '%s'", asked->transport);
	if (asked->given[SEGCOM_SET_SPEED] && transport && !transport->speed_property)
		return segcom_cli_misuse(usage, "--speed is for the spi transport");
	if (asked->hat && (asked->dac.name || asked->dac.has_amplifier))
		return segcom_cli_misuse(usage, "the HAT has its own DAC and amplifier");
	if (!asked->hat && !asked->dac.name && (asked->dac.has_amplifier || asked->dac.has_range))
		return segcom_cli_misuse(usage, "--amplifier and --range need --dac");
	if (asked->no_sensor && !asked->hat)
		return segcom_cli_misuse(usage, "--no-sensor is for --hat");
	if (asked->enable && asked->output)
		return segcom_cli_misuse(usage, "-o installs nothing for --enable to enable");

	return SEGCOM_EXIT_OK;
}

int segcom_overlay_options_read(struct segcom_overlay_options *asked, int argc, char **argv)
{
	int status;

	asked->root = getenv("SEGCOM_ROOT") ?: "";
	status = read_options(asked, argc, argv);
	asked->panel = argv[optind];
	if (asked->hat && !asked->board)
		asked->board = segcom_board_find("rpi");

	return status ?: check_options(asked, argc - optind);
}
