// SPDX-License-Identifier: GPL-2.0-or-later
/* The DPI transport's entry in the tools, with the header pins that dts/boards gives it. */

#include "transport/dpi/describe.h"
#include "transport/dpi/tools.h"

static const struct segcom_header_pin rpi_dpi[] = {
	{ "D0", "7", "GPIO4" },
	{ "D1", "29", "GPIO5" },
	{ "D2", "31", "GPIO6" },
	{ "D3", "26", "GPIO7" },
	{ "D4", "24", "GPIO8" },
	{ "D5", "21", "GPIO9" },
	{ "D6", "19", "GPIO10" },
	{ "D7", "23", "GPIO11" },
	{ "D8", "32", "GPIO12" },
	{ "D9", "33", "GPIO13" },
	{ "D10", "8", "GPIO14" },
	{ "D11", "10", "GPIO15" },
	{ "D12", "36", "GPIO16" },
	{ "D13", "11", "GPIO17" },
	{ "D14", "12", "GPIO18" },
	{ "D15", "35", "GPIO19" },
	{ "XCK", "38", "GPIO20" },
	{ "LP", "40", "GPIO21" },
	{ "FLM", "15", "GPIO22" },
	{ "FR", "22", "GPIO25" },
	{ "FR_CLK", "37", "GPIO26" },
	{ "/DISPOFF", "13", "GPIO27" },
	{}
};

static const struct segcom_header_pin bbb_dpi[] = {
	{ "D0", "P8_19", "lcd_data23" },
	{ "D1", "P8_17", "lcd_data20" },
	{ "D2", "P8_16", "lcd_data17" },
	{ "D3", "P8_34", "lcd_data11" },
	{ "D4", "P8_35", "lcd_data12" },
	{ "D5", "P8_33", "lcd_data13" },
	{ "D6", "P8_31", "lcd_data14" },
	{ "D7", "P8_32", "lcd_data15" },
	{ "D8", "P8_13", "lcd_data22" },
	{ "D9", "P8_12", "lcd_data19" },
	{ "D10", "P8_42", "lcd_data5" },
	{ "D11", "P8_39", "lcd_data6" },
	{ "D12", "P8_40", "lcd_data7" },
	{ "D13", "P8_37", "lcd_data8" },
	{ "D14", "P8_38", "lcd_data9" },
	{ "D15", "P8_36", "lcd_data10" },
	{ "XCK", "P8_14", "lcd_data21" },
	{ "LP", "P8_11", "lcd_data18" },
	{ "FLM", "P8_15", "lcd_data16" },
	{ "FR", "P8_43", "lcd_data2" },
	{ "FR_CLK", "P8_44", "lcd_data3" },
	{ "/DISPOFF", "P8_18", "gpio2 1" },
	{}
};

/* The usual two are pins of the LCD controller. */
static const struct segcom_header_pin bbb_dpi_supplies[] = {
	{ "VDD_EN", "P9_14", "gpio1 18" },
	{ "VLCD_EN", "P9_23", "gpio1 17" },
	{ "GND", "P9_1", "ground" },
	{}
};

static const struct segcom_hookup hookups[] = {
	{ "rpi", "dpi", false, NULL, rpi_dpi, NULL, NULL },
	{ "bbb", "dpi", false, "disable_uboot_overlay_video", bbb_dpi, NULL, bbb_dpi_supplies },
	{}
};

const struct segcom_transport_tools segcom_dpi_tools = {
	.type = &segcom_dpi_type,
	.new_bus = segcom_sim_dpi_new,
	.hookups = hookups,
	.parts = "up to three buffers and a flip-flop, or the HAT",
	.cost = "It takes the display port, and moving pictures get half the refresh.",
	.device_bus = "platform",
	.uses_display_port = true,
};
