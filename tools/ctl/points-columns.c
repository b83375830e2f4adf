// SPDX-License-Identifier: GPL-2.0-or-later

#include <strings.h>

#include "ctl/points-columns.h"

#define MILLI		0.001
#define MICRO		0.000001

double segcom_volts_per(const char *word, size_t len)
{
	static const struct {
		const char *name;
		double volts;
	} units[] = {
		{ "V", 1 }, { "Vrms", 1 }, { "volt", 1 }, { "volts", 1 },
		{ "mV", MILLI }, { "millivolt", MILLI }, { "millivolts", MILLI },
		{ "uV", MICRO }, { "\xc2\xb5V", MICRO }, { "\xce\xbcV", MICRO }, { "\xb5V", MICRO },
		{ "microvolt", MICRO }, { "microvolts", MICRO },
		/* The drive is a square wave. */
		{ "Vpp", 0.5 }, { "mVpp", MILLI / 2 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(units); i++)
		if (strlen(units[i].name) == len && !strncasecmp(word, units[i].name, len))
			return units[i].volts;

	return 0;
}

/* The unit of a column with this heading; 0 if it is not one of voltage. */
static double heading_unit(const char *heading)
{
	const char *marks = " _-/()[],.";
	double unit = strcasestr(heading, "volt") ? 1 : 0;

	while (*(heading += strspn(heading, marks))) {
		size_t len = strcspn(heading, marks);

		if (segcom_volts_per(heading, len))
			unit = segcom_volts_per(heading, len);
		heading += len;
	}

	return unit;
}

static bool names_any(const char *heading, const char *words)
{
	for (char *rest = strdupa(words); rest;)
		if (strcasestr(heading, strsep(&rest, " ")))
			return true;

	return false;
}

/* A sensor's output is a voltage too, so a unit alone tells little. */
static bool names_light(const char *heading)
{
	return !names_any(heading, "backlight") &&
	       names_any(heading, "bright light lum photo foto diode sensor ldr lux cd/ nits transm intens hell licht");
}

static bool names_drive(const char *heading)
{
	return !names_light(heading) &&
	       names_any(heading, "lcd drive glass pixel applied vrms spannung tension");
}

static bool names_volts(const char *heading)
{
	return !names_light(heading) && heading_unit(heading);
}

bool segcom_heading_tells(const char *heading)
{
	return names_light(heading) || names_drive(heading) || names_any(heading, "volt");
}

/* The only column of which @holds is true, or -1. */
static int only(bool (*holds)(const char *heading), char headings[][SEGCOM_CELL_BYTES], u32 count)
{
	int found = -1, matches = 0;

	for (u32 i = 0; i < count; i++) {
		if (holds(headings[i])) {
			found = i;
			matches++;
		}
	}

	return matches == 1 ? found : -1;
}

bool segcom_columns_choose(struct segcom_columns *columns, char headings[][SEGCOM_CELL_BYTES],
			   u32 count)
{
	int light = only(names_light, headings, count), volts = only(names_drive, headings, count);

	if (volts < 0 && light >= 0)
		volts = count == 2 ? !light : only(names_volts, headings, count);
	/* Volts come first unless something says otherwise. */
	if (volts < 0 && count == 2 && !heading_unit(headings[1]))
		volts = 0;
	if (volts >= 0 && count == 2)
		light = !volts;
	if (volts < 0 || light < 0)
		return false;
	/* A word for the drive on one column, and its unit on another. */
	for (u32 i = 0; i < count; i++)
		if (!heading_unit(headings[volts]) && names_volts(headings[i]))
			return false;
	if (names_any(headings[volts], "p-p pk-pk peak"))
		return false;
	*columns = (struct segcom_columns){ volts, light, heading_unit(headings[volts]) ?: 1 };

	return true;
}
