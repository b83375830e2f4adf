// SPDX-License-Identifier: GPL-2.0-or-later

#include "lib/cli.h"
#include "sim/commands.h"

static const char usage[] =
	"usage: segcom-sim COMMAND ...\n"
	"  check PANEL                                what the driver makes of a description\n"
	"  preview PANEL PICTURE                      show a picture on the glass in one step\n"
	"  describe --size WxH --data-lines N -o FILE describe a panel from its timing sheet\n"
	"  trace PANEL PICTURE --frames N -o OUT.vcd  run the driver and record the pins\n"
	"  show PANEL TRACE -o OUT.png                play pins into the virtual panel\n"
	"  identify CAPTURE -o PANEL.dts              describe a panel from a capture of its pins\n"
	"PANEL is a name of the library, or a .dtsi, .dts, .dtb or .dtbo. Each command has --help.\n"
	"Exit status: 0 all is well, 1 a refused input or a violation, 2 wrong usage.\n";

static const struct segcom_command commands[] = {
	{ "check", segcom_cmd_check },
	{ "preview", segcom_cmd_preview },
	{ "describe", segcom_cmd_describe },
	{ "trace", segcom_cmd_trace },
	{ "show", segcom_cmd_show },
	{ "identify", segcom_cmd_identify },
};

int main(int argc, char **argv)
{
	return segcom_cli_dispatch(argc, argv, commands, ARRAY_SIZE(commands), usage);
}
