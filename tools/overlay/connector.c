// SPDX-License-Identifier: GPL-2.0-or-later

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#include "overlay/connector.h"
#include "sim/capture/pin-names.h"

/* What sheets call the data pins; those of a lower half are counted anew. */
#define FIRST_BUSES	"D DU UD DB XD"
#define LOWER_BUSES	"DL LD"

#define MOST_LOGIC_VOLTS	6
#define MOST_VOLTS		1000

static bool is_one_of(const char *word, const char *words)
{
	for (char *rest = strdupa(words); rest;)
		if (!strcasecmp(word, strsep(&rest, " ")))
			return true;

	return false;
}

static bool names_supply(const char *entry)
{
	const char *alias = strchr(entry, '(');

	return is_one_of(strndupa(entry, strcspn(entry, " ")), "VEE VLCD") ||
	       (alias && is_one_of(alias, "(VEE) (VLCD)"));
}

/* One of "5 /DISPOFF (enable)" and "4-7 D3-D0". */
static void read_item(struct segcom_connector *connector, const char *item)
{
	u32 first, last, from, to;
	char bus_name[5];
	int used = 0;
	bool bus;

	if (sscanf(item, " %2u-%2u %n", &first, &last, &used) != 2) {
		if (sscanf(item, " %2u %n", &first, &used) != 1)
			return;
		last = first;
	}
	item += used;
	bus = sscanf(item, "%4[A-Z]%2u-%*4[A-Z]%2u", bus_name, &from, &to) == 3;
	connector->known = true;
	connector->supply_named |= names_supply(item);

	for (u32 pin = first; pin <= last && pin <= SEGCOM_CONNECTOR_PINS; pin++) {
		char *name = connector->name[pin];
		char prefix[5];
		u32 line;

		if (bus)
			snprintf(name, sizeof(*connector->name), "%s%u", bus_name,
				 from < to ? from + (pin - first) : from - (pin - first));
		else
			snprintf(name, sizeof(*connector->name), "%s", item);
		if (sscanf(name, "%4[A-Z]%2u", prefix, &line) == 2 &&
		    is_one_of(prefix, FIRST_BUSES " " LOWER_BUSES))
			connector->first_data = min(connector->first_data, line);
	}
}

/* The list runs over the comment's lines to a full stop. */
void segcom_connector_read(struct segcom_connector *connector, const char *text)
{
	const char *at = strstr(text ?: "", "Connector:");
	char list[1024];
	size_t len = 0;

	*connector = (struct segcom_connector){ .first_data = 1 };
	if (!at)
		return;
	for (at += strlen("Connector:"); *at && len + 1 < sizeof(list); at++) {
		if ((*at == '.' && !isdigit((u8)at[1])) || !strncmp(at, "*/", 2))
			break;
		if (*at != '*' && !isspace((u8)*at))
			list[len++] = *at;
		else if (len && list[len - 1] != ' ')
			list[len++] = ' ';
	}
	list[len] = '\0';

	for (char *rest = list; rest;)
		read_item(connector, strsep(&rest, ","));
}

/* The chain that takes a host data line, and on which of its pins. */
static const struct segcom_chain *find_line(const struct segcom_panel *panel, u32 line, u32 *pin)
{
	for (u32 c = 0; c < panel->wiring.segment_chains; c++)
		for (*pin = 0; *pin < panel->wiring.segments[c].width; ++*pin)
			if (panel->wiring.segments[c].data_line[*pin] == line)
				return &panel->wiring.segments[c];

	return NULL;
}

/* The further clock that a host data line carries, or NULL. */
static const char *clock_on(const struct segcom_signals *signals, u32 line)
{
	if (signals->second_line & BIT(line))
		return "XCK2";
	if (signals->row_line & BIT(line))
		return "YSCL";

	return signals->enable_line & BIT(line) ? "XECL" : NULL;
}

static bool has_inverter(const struct segcom_signals *signals, const char *signal)
{
	return (!strcmp(signal, "XCK") && signals->inverters & SEGCOM_SIGNAL_XCK) ||
	       (!strcmp(signal, "LP") && signals->inverters & SEGCOM_SIGNAL_LP) ||
	       (!strcmp(signal, "FLM") && signals->inverters & SEGCOM_SIGNAL_FLM);
}

bool segcom_signal_is_used(const struct segcom_panel *panel, const char *signal)
{
	u32 line, pin;

	if (sscanf(signal, "D%2u", &line) == 1)
		return find_line(panel, line, &pin) || clock_on(&panel->signals, line);
	if (!strcmp(signal, "FR") || !strcmp(signal, "FR_CLK"))
		return !panel->scan.module_fr;

	return strcmp(signal, "/DISPOFF") || panel->supplies.dispoff != SEGCOM_DISPOFF_NONE;
}

static bool is_data_pin(const struct segcom_panel *panel, const char *word, u32 line)
{
	char bus_name[5];
	u32 number;

	if (sscanf(word, "%4[A-Z]%2u", bus_name, &number) != 2)
		return false;
	if (is_one_of(bus_name, LOWER_BUSES))
		return line == number + panel->wiring.segments[0].width;

	return is_one_of(bus_name, FIRST_BUSES) && line == number;
}

/* The voltage that an entry such as "-24 V (VEE)" states, if it is outside the logic's; or 0. */
static double drive_volts(const char *entry)
{
	double volts = strchr("+-", *entry) && strstr(entry, " V") ? strtod(entry, NULL) : 0;

	return (volts < 0 || volts > MOST_LOGIC_VOLTS) && fabs(volts) < MOST_VOLTS ? volts : 0;
}

static bool has_other_sign(const struct segcom_panel *panel, double volts)
{
	return (panel->vlcd.negative && volts > 0) || (panel->vlcd.positive && volts < 0);
}

/* A pin that only states a voltage may be a backlight's, so one with the name comes first. */
static bool is_supply(const struct segcom_connector *connector, const struct segcom_panel *panel,
		      const char *entry)
{
	if (connector->supply_named)
		return names_supply(entry);

	return drive_volts(entry) && !has_other_sign(panel, drive_volts(entry));
}

int segcom_connector_check(const char *text, const struct segcom_panel *panel,
			   struct segcom_error *err)
{
	struct segcom_connector connector;

	segcom_connector_read(&connector, text);
	for (u32 pin = 0; pin <= SEGCOM_CONNECTOR_PINS; pin++) {
		const char *entry = connector.name[pin];
		double volts = drive_volts(entry);

		if (has_other_sign(panel, volts) &&
		    (names_supply(entry) || (volts < 0 && !connector.supply_named)))
			return segcom_refuse(err, "pin %u is %s, but the file has segcom,vlcd-%s; the wrong polarity destroys a panel",
					     pin, entry, volts < 0 ? "positive" : "negative");
	}

	return 0;
}

/* Whether a pin's @entry is the signal of this @name, by that or by a name that sheets use. */
static bool stands_for(const struct segcom_panel *panel, const char *entry, const char *name)
{
	const char *word = strndupa(entry, strcspn(entry, " "));
	int pin = segcom_pin_by_alias(word);
	u32 line;

	if (!strcmp(word, name))
		return true;
	if (!strcmp(name, "GND"))
		return is_one_of(word, "VSS");
	if (!strcmp(name, "VDD"))
		return is_one_of(word, "VCC +5 +3.3");
	if (!strcmp(name, "contrast"))
		return is_one_of(word, "V0 VO VADJ adjust");
	if (sscanf(name, "D%2u", &line) == 1)
		return is_data_pin(panel, word, line);

	return pin >= 0 && pin == (*name == '/' ? segcom_pin_by_alias(name) :
						   segcom_pin_by_name(NULL, name));
}

double segcom_volts_from_ground(const struct segcom_panel *panel, u32 uv)
{
	return panel->vlcd.negative ? ((panel->supplies.vdd_uv ?: 5000000) / 1e6 - uv / 1e6) :
				      uv / 1e6;
}

u32 segcom_connector_supply_uv(const struct segcom_connector *connector,
			       const struct segcom_panel *panel)
{
	for (u32 pin = 0; pin <= SEGCOM_CONNECTOR_PINS; pin++) {
		double volts = drive_volts(connector->name[pin]);

		if (volts && is_supply(connector, panel, connector->name[pin]))
			return lround(1e6 * fabs(volts - segcom_volts_from_ground(panel, 0)));
	}

	return panel->vlcd.uv;
}

void segcom_connector_print_pin(struct segcom_connector *connector,
				const struct segcom_panel *panel, const char *signal)
{
	bool found = false;
	char name[16];
	u32 line, pin;

	fputs(has_inverter(&panel->signals, signal) ? "inverter on VDD, then panel" : "panel",
	      stdout);
	snprintf(name, sizeof(name), "%s", signal);
	if (sscanf(signal, "D%2u", &line) == 1 && clock_on(&panel->signals, line)) {
		snprintf(name, sizeof(name), "%s", clock_on(&panel->signals, line));
		printf("'s %s", name);
	} else if (sscanf(signal, "D%2u", &line) == 1) {
		const struct segcom_chain *chain = find_line(panel, line, &pin);

		/* A sealed module is wired straight; its description orders the bits. */
		if (panel->wiring.chip[chain->first].model != SEGCOM_GENERIC_SEGMENT)
			printf(", D%u of segments-%u", pin, chain->number);
		snprintf(name, sizeof(name), "D%u", line + connector->first_data);
	}

	for (pin = 0; pin <= SEGCOM_CONNECTOR_PINS; pin++) {
		const char *entry = connector->name[pin];

		if (!*entry || !(strcmp(name, "VLCD") ? stands_for(panel, entry, name) :
							is_supply(connector, panel, entry)))
			continue;
		printf(", pin %u: %s", pin, entry);
		connector->wired[pin] = true;
		found = true;
	}
	if (!found && !strcmp(name, "contrast"))
		puts(", if it has such a pin");
	else
		puts(found || !connector->known ? "" : ", but its file names no such pin");
}

void segcom_connector_print_rest(const struct segcom_connector *connector)
{
	bool any = false;

	for (u32 pin = 0; pin <= SEGCOM_CONNECTOR_PINS; pin++) {
		if (!*connector->name[pin] || connector->wired[pin])
			continue;
		printf("%s %u %s", any ? "," : "The panel's other pins:", pin,
		       connector->name[pin]);
		any = true;
	}
	if (any)
		putchar('\n');
}
