// SPDX-License-Identifier: GPL-2.0-or-later
/* The boards and their supply pins, which tests/sim/overlay compares with dts/boards. */

#include "overlay/boards.h"

static const struct segcom_header_pin rpi_supplies[] = {
	{ "VDD_EN", "16", "GPIO23" },
	{ "VLCD_EN", "18", "GPIO24" },
	{ "GND", "6", "ground" },
	{}
};

static const struct segcom_header_pin rpi_gates[] = {
	{ "VGL_EN", "22", "GPIO25" },
	{ "VGH_EN", "15", "GPIO22" },
	{}
};

static const struct segcom_header_pin bbb_supplies[] = {
	{ "VDD_EN", "P8_14", "gpio0 26" },
	{ "VLCD_EN", "P8_17", "gpio0 27" },
	{ "GND", "P9_1", "ground" },
	{}
};

static const struct segcom_header_pin bbb_gates[] = {
	{ "VGL_EN", "P8_15", "gpio1 15" },
	{ "VGH_EN", "P8_16", "gpio1 14" },
	{}
};

static const struct segcom_header_pin pocketbeagle_supplies[] = {
	{ "VDD_EN", "P1_34", "gpio0 26" },
	{ "VLCD_EN", "P2_19", "gpio0 27" },
	{ "GND", "P1_16", "ground" },
	{}
};

const struct segcom_family segcom_rpi = { "rpi", "Raspberry Pi", rpi_supplies, rpi_gates };
const struct segcom_family segcom_bbb = { "bbb", "BeagleBone", bbb_supplies, bbb_gates };
const struct segcom_family segcom_pocketbeagle = {
	"pocketbeagle", "PocketBeagle", pocketbeagle_supplies, NULL
};

#define ZERO	"raspberrypi,model-zero"
#define PI3	"brcm,bcm2837"
#define PI4	"brcm,bcm2711"

const struct segcom_board segcom_boards[] = {
	{ "pi0", &segcom_rpi, true, "Raspberry Pi Zero, Zero W", { ZERO } },
	{ "pi02", &segcom_rpi, true, "Raspberry Pi Zero 2 W", { ZERO "-2-w" } },
	{ "pi1", &segcom_rpi, true, "Raspberry Pi 1 A+, B+", {} },
	{ "pi2", &segcom_rpi, true, "Raspberry Pi 2", {} },
	{ "pi3", &segcom_rpi, true, "Raspberry Pi 3", { PI3 } },
	{ "pi4", &segcom_rpi, true, "Raspberry Pi 4, 400", { PI4 } },
	{ "pi5", &segcom_rpi, false, "Raspberry Pi 5, 500", {} },
	{ "rpi", &segcom_rpi, true, "any of those", { ZERO, PI3, PI4 } },
	{ "bbb", &segcom_bbb, true, "BeagleBone Black", {} },
	{ "pocketbeagle", &segcom_pocketbeagle, true, "PocketBeagle", {} },
	{}
};

const struct segcom_board *segcom_board_find(const char *name)
{
	for (const struct segcom_board *board = segcom_boards; board->name; board++)
		if (!strcmp(board->name, name))
			return board;

	return NULL;
}
