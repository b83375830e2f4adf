// SPDX-License-Identifier: GPL-2.0-or-later
/* segcomctl: sets up and tunes a segcom panel. */

#include <stdlib.h>

#include "ctl/card.h"
#include "ctl/commands.h"
#include "lib/cli.h"

const char segcom_ctl_usage[] =
	"usage: segcomctl [--card CARD] COMMAND\n"
	"  status [--json]       the chains, the refresh reached, late frames and the knobs\n"
	"  get KNOB              print a knob\n"
	"  set KNOB VALUE        turn it\n"
	"  show PICTURE          show a PNG, JPEG, GIF, BMP or PNM, scaled to fit\n"
	"  pattern NAME          show ramps, checker, crosstalk, edges, chips, white, black or gray\n"
	"  tune [STEP]...        guided tuning and a wiring check; see segcomctl tune --help\n"
	"  save [FILE]           keep the knobs and GAMMA_LUT, in /etc/segcom by default\n"
	"  restore [FILE]        set them again; with --if-saved, no file is no error\n"
	"  doctor                say what is wrong, and what to do\n"
	"  gamma curve|fit ...   see segcomctl gamma --help\n"
	"KNOB is dispoff, fr_lines, refresh_hz or invert; on STN glass also gray_levels, dither\n"
	"or vlcd_microvolt, and on TFT glass gamma_refs or vcom_microvolt.\n"
	"CARD is needed with several panels: card1, /dev/dri/card1, or the name that status prints.\n"
	"show and pattern last until Enter or Ctrl-C, and take:\n"
	"  --seconds N           end after that long instead\n"
	"  -o, --output OUT.png  write a file instead\n"
	"  --panel PANEL         with -o: for this .dts, .dtb or .dtbo, with no board\n";

/* It may stand anywhere, so no command has to know of it. Returns the new argc. */
static int take_card_option(int argc, char **argv)
{
	bool options = true;
	int kept = 1;

	for (int i = 1; i < argc; i++) {
		options &= !!strcmp(argv[i], "--");
		if (options && !strncmp(argv[i], "--card=", strlen("--card=")))
			segcom_card_wanted = argv[i] + strlen("--card=");
		else if (!options || strcmp(argv[i], "--card"))
			argv[kept++] = argv[i];
		else if (++i < argc)
			segcom_card_wanted = argv[i];
		else
			exit(segcom_cli_misuse(segcom_ctl_usage, "--card lacks its value"));
	}
	argv[kept] = NULL;

	return kept;
}

int main(int argc, char **argv)
{
	static const struct segcom_command commands[] = {
		{ "status", segcom_ctl_status },
		{ "get", segcom_ctl_get },
		{ "set", segcom_ctl_set },
		{ "show", segcom_ctl_show },
		{ "pattern", segcom_ctl_pattern },
		{ "tune", segcom_ctl_tune },
		{ "save", segcom_ctl_save },
		{ "restore", segcom_ctl_restore },
		{ "doctor", segcom_ctl_doctor },
		{ "gamma", segcom_ctl_gamma },
	};

	return segcom_cli_dispatch(take_card_option(argc, argv), argv, commands,
				   ARRAY_SIZE(commands), segcom_ctl_usage);
}
