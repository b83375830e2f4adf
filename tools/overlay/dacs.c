// SPDX-License-Identifier: GPL-2.0-or-later
/* Joins a file dts/boards/dac-NAME.dtsi to the display, and knows its header pins. */

#include "overlay/dacs.h"
#include "panel/dac-channels.h"

static const struct segcom_header_pin rpi_i2c[] = {
	{ "SDA", "3", "GPIO2" }, { "SCL", "5", "GPIO3" }, {}
};

static const struct segcom_header_pin bbb_i2c[] = {
	{ "SDA", "P9_20", "i2c2_sda" }, { "SCL", "P9_19", "i2c2_scl" }, {}
};

static const struct segcom_header_pin pocketbeagle_i2c[] = {
	{ "SDA", "P1_26", "i2c2_sda" }, { "SCL", "P1_28", "i2c2_scl" }, {}
};

static const struct segcom_header_pin rpi_spi[] = {
	{ "DAC_SCLK", "40", "GPIO21" },
	{ "DAC_SDI", "38", "GPIO20" },
	{ "DAC_SDO", "35", "GPIO19" },
	{ "DAC_SYNC", "36", "GPIO16" },
	{}
};

static const struct segcom_header_pin bbb_spi[] = {
	{ "DAC_SCLK", "P9_22", "spi0_sclk" },
	{ "DAC_SDI", "P9_18", "spi0_d1" },
	{ "DAC_SDO", "P9_21", "spi0_d0" },
	{ "DAC_SYNC", "P9_17", "spi0_cs0" },
	{}
};

static bool has_references(const char *name)
{
	return !strcmp(name, "ad5372");
}

bool segcom_dac_known(const char *name)
{
	return has_references(name) || !strcmp(name, "mcp4725");
}

int segcom_dac_check(const char *name, bool tft, struct segcom_error *err)
{
	if (has_references(name) && !tft)
		return segcom_refuse(err, "--dac ad5372 is for the references of TFT glass; VLCD takes an mcp4725");

	return 0;
}

const struct segcom_header_pin *segcom_dac_pins(const char *name,
						const struct segcom_family *family)
{
	if (!name)
		return NULL;
	if (has_references(name))
		return family == &segcom_rpi ? rpi_spi : bbb_spi;

	return family == &segcom_rpi ? rpi_i2c : family == &segcom_bbb ? bbb_i2c : pocketbeagle_i2c;
}

void segcom_dac_source(const struct segcom_dac_wish *dac, const struct segcom_family *family,
		       bool tft, FILE *source)
{
	u32 last = tft ? SEGCOM_CHANNEL_VCOM : SEGCOM_CHANNEL_VLCD;
	u32 first = tft && has_references(dac->name) ? SEGCOM_CHANNEL_VH0 : last;

	fprintf(source, "#define SEGCOM_DAC_I2C %s\n#include <boards/dac-%s.dtsi>\n",
		family == &segcom_rpi ? "i2c1" : "i2c2", dac->name);
	fputs("&segcom_display {\nio-channels =", source);
	for (u32 i = first; i <= last; i++)
		fprintf(source, " <&segcom_dac %u>%c", i - first, i < last ? ',' : ';');
	fputs("\nio-channel-names =", source);
	for (u32 i = first; i <= last; i++)
		fprintf(source, " \"%s\"%c", segcom_channel_names[i], i < last ? ',' : ';');
	if (dac->has_amplifier)
		fprintf(source, "\nsegcom,amplifier-gain-ppm = <(%.0f)>;"
			"\nsegcom,amplifier-offset-microvolt = <(%.0f)>;",
			dac->amplifier[0] * 1e6, dac->amplifier[1] * 1e6);
	if (dac->has_range)
		fprintf(source, "\nsegcom,vlcd-range-microvolt = <(%.0f) (%.0f)>;",
			dac->range[0] * 1e6, dac->range[1] * 1e6);
	fputs("\n};\n", source);
}
