// SPDX-License-Identifier: GPL-2.0-or-later
/* segcomctl: tunes the first segcom panel. */

#include "ctl/commands.h"
#include "lib/cli.h"

const char segcom_ctl_usage[] =
	"usage: segcomctl get KNOB\n"
	"       segcomctl set KNOB VALUE\n"
	"       segcomctl gamma curve|fit ...   (see segcomctl gamma --help)\n"
	"KNOB is dispoff, fr_lines, refresh_hz or invert; on STN glass also gray_levels or\n"
	"dither, and on TFT glass gamma_refs or vcom_microvolt.\n";

int main(int argc, char **argv)
{
	static const struct segcom_command commands[] = {
		{ "get", segcom_ctl_get },
		{ "set", segcom_ctl_set },
		{ "gamma", segcom_ctl_gamma },
	};

	return segcom_cli_dispatch(argc, argv, commands, ARRAY_SIZE(commands), segcom_ctl_usage);
}
