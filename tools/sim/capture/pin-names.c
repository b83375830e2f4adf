// SPDX-License-Identifier: GPL-2.0-or-later

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "sim/capture/pin-names.h"
#include "lib/panel-kind.h"

#define LOWER_HALF	100

void segcom_pin_name(const struct segcom_panel *panel, unsigned int pin, char *name, size_t size)
{
	static const char *const stn[] = {
		"XCK2", "YSCL", "XECL", "", "XCK", "LP", "FLM", "FR", "DISPOFF_N", "VDD_EN",
		"VLCD_EN", "", "",
	};
	static const char *const tft[] = {
		"POLA", "POLB", "SPOI", "STV", "CK", "LS", "CPV", "REV", "OE", "VDD_EN", "VLCD_EN",
		"VGL_EN", "VGH_EN",
	};
	bool is_tft = panel && segcom_is_tft(panel);

	if (!is_tft && pin < SEGCOM_PIN_XCK2)
		snprintf(name, size, "D%u", pin);
	else if (!is_tft)
		snprintf(name, size, "%s", stn[pin - SEGCOM_PIN_XCK2]);
	else if (pin < SEGCOM_PIN_POLA)
		snprintf(name, size, "%c%c%u", "XYZ"[pin / 8 % 3], "AB"[pin / 24], pin % 8);
	else if (pin == SEGCOM_PIN_SP &&
		 panel->wiring.chip[panel->wiring.segments[0].first].reverse)
		snprintf(name, size, "SPIO");
	else
		snprintf(name, size, "%s", tft[pin - SEGCOM_PIN_POLA]);
}

static int find_pin(const struct segcom_panel *panel, const char *name, bool exactly)
{
	for (unsigned int pin = 0; pin < SEGCOM_TFT_PINS && *name; pin++) {
		char wanted[16];

		segcom_pin_name(panel, pin, wanted, sizeof(wanted));
		if (!(exactly ? strcmp(name, wanted) : strcasecmp(name, wanted)))
			return pin;
	}

	return -1;
}

int segcom_pin_by_name(const struct segcom_panel *panel, const char *name)
{
	return find_pin(panel, name, false);
}

int segcom_pin_by_exact_name(const struct segcom_panel *panel, const char *name)
{
	return find_pin(panel, name, true);
}

int segcom_pin_by_alias(const char *name)
{
	static const char *const aliases[] = {
		" FPSHIFT2 XCKL ",
		" YCK YSHIFT ",
		" ECL ",
		"",
		" XCKU CL2 CP CP2 XSCL SCP FPSHIFT DCLK ",
		" CL1 CP1 LOAD LATCH FPLINE HSYNC ",
		" S YD FRM FRAME FPFRAME VSYNC ",
		" M DF WF MOD ACB ",
		" DISPOFF DISPOFFN NDISPOFF DOFF DISP DISPON ",
	};
	char word[SEGCOM_NAME_BYTES + 2] = " ", *end = word + 1;

	/* So that /DISPOFF, DISP_OFF# and D-OFF need no entries of their own. */
	for (; *name && end < word + SEGCOM_NAME_BYTES; name++)
		if (isalnum((unsigned char)*name))
			*end++ = toupper((unsigned char)*name);
	*end = ' ';
	for (size_t i = 0; i < ARRAY_SIZE(aliases); i++)
		if (strstr(aliases[i], word))
			return SEGCOM_PIN_XCK2 + i;

	return -1;
}

int segcom_data_name_order(const char *name)
{
	static const struct {
		const char *prefix;
		int first;
	} buses[] = {
		{ "D", 0 }, { "DB", 0 }, { "DI", 0 }, { "XD", 0 }, { "DATA", 0 }, { "FPDAT", 0 },
		{ "UD", 0 }, { "DU", 0 }, { "LD", LOWER_HALF }, { "DL", LOWER_HALF },
	};

	for (size_t i = 0; i < ARRAY_SIZE(buses); i++) {
		size_t length = strlen(buses[i].prefix), digits;

		if (strncasecmp(name, buses[i].prefix, length))
			continue;
		digits = strspn(name + length, "0123456789");
		if (digits && digits <= 2 && !name[length + digits])
			return buses[i].first + atoi(name + length);
	}

	return -1;
}
