// SPDX-License-Identifier: GPL-2.0-or-later
/* The SPI transport's entry in the tools, with the header pins that dts/boards gives it. */

#include "transport/spi/describe.h"
#include "transport/spi/tools.h"

static const struct segcom_header_pin rpi_spi[] = {
	{ "SCLK", "23", "GPIO11" },
	{ "MOSI", "19", "GPIO10" },
	{ "/CS", "24", "GPIO8" },
	{ "HOST_3V3", "17", "3.3 V" },
	{}
};

static const struct segcom_header_pin bbb_spi[] = {
	{ "SCLK", "P9_22", "spi0_sclk" },
	{ "MOSI", "P9_18", "spi0_d1" },
	{ "/CS", "P9_17", "spi0_cs0" },
	{ "HOST_3V3", "P9_3", "3.3 V" },
	{}
};

static const struct segcom_header_pin pocketbeagle_spi[] = {
	{ "SCLK", "P1_8", "spi0_sclk" },
	{ "MOSI", "P1_12", "spi0_d1" },
	{ "/CS", "P1_6", "spi0_cs0" },
	{ "HOST_3V3", "P1_14", "3.3 V" },
	{}
};

static const struct segcom_hookup hookups[] = {
	{ "rpi", "spi", false, NULL, rpi_spi, "bridge", NULL },
	{ "rpi", "spi", true, NULL, rpi_spi, "bridge", NULL },
	{ "bbb", "spi", false, NULL, bbb_spi, "bridge", NULL },
	{ "pocketbeagle", "spi", false, NULL, pocketbeagle_spi, "bridge", NULL },
	{}
};

static u32 bridge_width(const struct segcom_panel *panel)
{
	return segcom_spi_config(panel)->bridge_width;
}

const struct segcom_transport_tools segcom_spi_tools = {
	.type = &segcom_spi_type,
	.new_bus = segcom_sim_spi_new,
	.hookups = hookups,
	.bridge_width = bridge_width,
	.speed_property = "spi-max-frequency",
	.parts = "the bridge of five 74-series chips, or the HAT",
	.cost = "It takes an SPI bus and a few percent of a core.",
	.device_bus = "spi",
	.no_device_advice = "enable the SPI controller, load its driver, and disable any spidev on the same chip select",
	.uses_core_clock = true,
};
