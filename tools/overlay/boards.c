// SPDX-License-Identifier: GPL-2.0-or-later
/* tests/sim/overlay compares these pins with the overlays in the boards' own trees. */

#include "overlay/boards.h"

const struct segcom_board segcom_boards[] = {
	{ "pi0", "rpi", true, "Raspberry Pi Zero, Zero W" },
	{ "pi02", "rpi", true, "Raspberry Pi Zero 2 W" },
	{ "pi1", "rpi", true, "Raspberry Pi 1 A+, B+" },
	{ "pi2", "rpi", true, "Raspberry Pi 2" },
	{ "pi3", "rpi", true, "Raspberry Pi 3" },
	{ "pi4", "rpi", true, "Raspberry Pi 4, 400" },
	{ "pi5", "rpi", false, "Raspberry Pi 5, 500" },
	{ "rpi", "rpi", true, "any of those" },
	{ "bbb", "bbb", true, "BeagleBone Black" },
	{}
};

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

static const struct segcom_header_pin rpi_spi[] = {
	{ "SCLK", "23", "GPIO11" },
	{ "MOSI", "19", "GPIO10" },
	{ "/CS", "24", "GPIO8" },
	{ "HOST_3V3", "17", "3.3 V" },
	{}
};

static const struct segcom_header_pin rpi_gpio[] = {
	{ "D0", "36", "GPIO16" },
	{ "D1", "11", "GPIO17" },
	{ "D2", "12", "GPIO18" },
	{ "D3", "35", "GPIO19" },
	{ "D4", "38", "GPIO20" },
	{ "D5", "40", "GPIO21" },
	{ "D6", "15", "GPIO22" },
	{ "D7", "19", "GPIO10" },
	{ "XCK", "32", "GPIO12" },
	{ "LP", "33", "GPIO13" },
	{ "FLM", "22", "GPIO25" },
	{ "FR", "37", "GPIO26" },
	{ "/DISPOFF", "13", "GPIO27" },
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

static const struct segcom_header_pin bbb_spi[] = {
	{ "SCLK", "P9_22", "spi0_sclk" },
	{ "MOSI", "P9_18", "spi0_d1" },
	{ "/CS", "P9_17", "spi0_cs0" },
	{ "HOST_3V3", "P9_3", "3.3 V" },
	{}
};

static const struct segcom_header_pin bbb_gpio[] = {
	{ "D0", "P8_7", "gpio2 2" },
	{ "D1", "P8_8", "gpio2 3" },
	{ "D2", "P8_9", "gpio2 5" },
	{ "D3", "P8_10", "gpio2 4" },
	{ "D4", "P9_12", "gpio1 28" },
	{ "D5", "P9_14", "gpio1 18" },
	{ "D6", "P9_16", "gpio1 19" },
	{ "D7", "P9_23", "gpio1 17" },
	{ "XCK", "P8_11", "gpio1 13" },
	{ "LP", "P8_12", "gpio1 12" },
	{ "FLM", "P8_13", "gpio0 23" },
	{ "FR", "P8_15", "gpio1 15" },
	{ "/DISPOFF", "P8_16", "gpio1 14" },
	{}
};

static const struct segcom_header_pin bbb_pru0[] = {
	{ "D0", "P9_31", "R30 bit 0" },
	{ "D1", "P9_29", "R30 bit 1" },
	{ "D2", "P9_30", "R30 bit 2" },
	{ "D3", "P9_28", "R30 bit 3" },
	{ "XCK", "P9_27", "R30 bit 5" },
	{ "LP", "P9_42", "R30 bit 4" },
	{ "FLM", "P9_41", "R30 bit 6" },
	{ "FR", "P8_12", "R30 bit 14" },
	{ "/DISPOFF", "P8_11", "R30 bit 15" },
	{}
};

static const struct segcom_header_pin bbb_pru1[] = {
	{ "D0", "P8_45", "R30 bit 0" },
	{ "D1", "P8_46", "R30 bit 1" },
	{ "D2", "P8_43", "R30 bit 2" },
	{ "D3", "P8_44", "R30 bit 3" },
	{ "D4", "P8_41", "R30 bit 4" },
	{ "D5", "P8_42", "R30 bit 5" },
	{ "D6", "P8_39", "R30 bit 6" },
	{ "D7", "P8_40", "R30 bit 7" },
	{ "XCK", "P8_28", "R30 bit 10" },
	{ "LP", "P8_29", "R30 bit 9" },
	{ "FLM", "P8_27", "R30 bit 8" },
	{ "FR", "P8_30", "R30 bit 11" },
	{ "/DISPOFF", "P8_16", "gpio1 14" },
	{}
};

static const struct segcom_header_pin bbb_latches[] = {
	{ "R30_0", "P8_45", "R30 bit 0" },
	{ "R30_1", "P8_46", "R30 bit 1" },
	{ "R30_2", "P8_43", "R30 bit 2" },
	{ "R30_3", "P8_44", "R30 bit 3" },
	{ "R30_4", "P8_41", "R30 bit 4" },
	{ "R30_5", "P8_42", "R30 bit 5" },
	{ "R30_6", "P8_39", "R30 bit 6" },
	{ "R30_7", "P8_40", "R30 bit 7" },
	{ "R30_8", "P8_27", "R30 bit 8" },
	{ "R30_9", "P8_29", "R30 bit 9" },
	{ "R30_10", "P8_28", "R30 bit 10" },
	{}
};

static const struct segcom_hookup hookups[] = {
	{ "rpi", "spi", false, NULL, { rpi_spi, rpi_supplies } },
	{ "rpi", "spi", true, NULL, { rpi_spi, rpi_gates, rpi_supplies } },
	{ "rpi", "gpio", false, NULL, { rpi_gpio, rpi_supplies } },
	{ "bbb", "spi", false, NULL, { bbb_spi, bbb_supplies } },
	{ "bbb", "gpio", false, NULL, { bbb_gpio, bbb_supplies } },
	{ "bbb", "pru0", false, "disable_uboot_overlay_audio", { bbb_pru0, bbb_supplies } },
	{ "bbb", "pru1", false, "disable_uboot_overlay_video", { bbb_pru1, bbb_supplies } },
	{ "bbb", "pru1", true, "disable_uboot_overlay_video",
	  { bbb_latches, bbb_gates, bbb_supplies } },
};

const struct segcom_board *segcom_board_find(const char *name)
{
	for (const struct segcom_board *board = segcom_boards; board->name; board++)
		if (!strcmp(board->name, name))
			return board;

	return NULL;
}

const struct segcom_hookup *segcom_hookup_find(const struct segcom_board *board,
					       const char *transport, bool tft)
{
	for (size_t i = 0; i < ARRAY_SIZE(hookups); i++)
		if (!strcmp(hookups[i].family, board->family) &&
		    !strcmp(hookups[i].transport, transport) && hookups[i].tft == tft)
			return &hookups[i];

	return NULL;
}
