// SPDX-License-Identifier: GPL-2.0-or-later
/* The GPIO transport's entry in the tools, with the header pins that dts/boards gives it. */

#include "transport/gpio/describe.h"
#include "transport/gpio/tools.h"

static const struct segcom_header_pin rpi_gpio[] = {
	{ "D0", "36", "GPIO16" },
	{ "D1", "11", "GPIO17" },
	{ "D2", "12", "GPIO18" },
	{ "D3", "35", "GPIO19" },
	{ "D4", "38", "GPIO20" },
	{ "D5", "40", "GPIO21" },
	{ "D6", "15", "GPIO22" },
	{ "D7", "19", "GPIO10" },
	{ "D8", "21", "GPIO9" },
	{ "D9", "23", "GPIO11" },
	{ "D10", "29", "GPIO5" },
	{ "D11", "31", "GPIO6" },
	{ "D12", "7", "GPIO4" },
	{ "D13", "26", "GPIO7" },
	{ "D14", "24", "GPIO8" },
	{ "D15", "8", "GPIO14" },
	{ "XCK", "32", "GPIO12" },
	{ "LP", "33", "GPIO13" },
	{ "FLM", "22", "GPIO25" },
	{ "FR", "37", "GPIO26" },
	{ "/DISPOFF", "13", "GPIO27" },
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

static const struct segcom_header_pin pocketbeagle_gpio[] = {
	{ "D0", "P2_6", "gpio1 25" },
	{ "D1", "P2_4", "gpio1 26" },
	{ "D2", "P2_2", "gpio1 27" },
	{ "D3", "P2_8", "gpio1 28" },
	{ "D4", "P2_10", "gpio1 20" },
	{ "D5", "P2_20", "gpio2 0" },
	{ "D6", "P2_17", "gpio2 1" },
	{ "D7", "P2_11", "gpio0 14" },
	{ "XCK", "P2_33", "gpio1 13" },
	{ "LP", "P2_24", "gpio1 12" },
	{ "FLM", "P2_3", "gpio0 23" },
	{ "FR", "P2_9", "gpio0 15" },
	{ "/DISPOFF", "P2_22", "gpio1 14" },
	{}
};

static const struct segcom_hookup hookups[] = {
	{ "rpi", "gpio", false, NULL, rpi_gpio, NULL, NULL },
	{ "bbb", "gpio", false, NULL, bbb_gpio, NULL, NULL },
	{ "pocketbeagle", "gpio", false, NULL, pocketbeagle_gpio, NULL, NULL },
	{}
};

const struct segcom_transport_tools segcom_gpio_tools = {
	.type = &segcom_gpio_type,
	.new_bus = segcom_sim_gpio_new,
	.hookups = hookups,
	.flagged_pins = segcom_sim_gpio_flagged,
	.parts = "two or three buffers (74AHCT541, or 74LVC541A for 3.3 V)",
	.cost = "It takes up to half of a single core, or most of one of several.",
	.device_bus = "platform",
};
