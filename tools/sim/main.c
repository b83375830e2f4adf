// SPDX-License-Identifier: GPL-2.0-or-later

#include "lib/cli.h"
#include "sim/commands.h"

static const char usage[] =
	"usage: segcom-sim COMMAND ...\n"
	"  check PANEL                                what the driver makes of a description\n"
	"  trace PANEL PICTURE --frames N -o OUT.vcd  run the driver and record the pins\n"
	"  show PANEL TRACE -o OUT.png                play pins into the virtual panel\n"
	"  identify CAPTURE -o PANEL.dts              describe a panel from a capture of its pins\n"
	"PANEL is a .dts, .dtb or .dtbo; PICTURE is PNG or PNM. Each command has --help.\n"
	"Exit status: 0 all is well, 1 a refused input or a violation, 2 wrong usage.\n";

static const struct segcom_command commands[] = {
	{ "check", segcom_cmd_check },
	{ "trace", segcom_cmd_trace },
	{ "show", segcom_cmd_show },
	{ "identify", segcom_cmd_identify },
};

int main(int argc, char **argv)
{
	return segcom_cli_dispatch(argc, argv, commands, ARRAY_SIZE(commands), usage);
}
