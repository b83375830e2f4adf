// SPDX-License-Identifier: GPL-2.0-or-later

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "overlay/connector.h"
#include "sim/capture/pin-names.h"

/* What sheets call the data pins; those of a lower half are counted anew. */
#define FIRST_BUSES	"D DU UD DB XD"
#define LOWER_BUSES	"DL LD"

#define SAME_UV		50000

/* The number in a name such as "DU3", if it begins with one of @buses; else -1. */
static int data_number(const char *name, const char *buses)
{
	char bus_name[5], digits[3];
	int used = 0;

	if (sscanf(name, "%4[A-Za-z]%2[0-9]%n", bus_name, digits, &used) != 2 || name[used] ||
	    !segcom_word_is_in(bus_name, buses))
		return -1;

	return atoi(digits);
}

void segcom_connector_read(struct segcom_connector *connector, const char *text)
{
	*connector = (struct segcom_connector){ .first_data = 1 };
	segcom_pin_list_read(&connector->list, text);
	for (u32 pin = 0; pin <= SEGCOM_LIST_PINS; pin++)
		if (!data_number(connector->list.pin[pin].name, FIRST_BUSES " " LOWER_BUSES))
			connector->first_data = 0;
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

double segcom_volts_from_ground(const struct segcom_panel *panel, u32 uv)
{
	return panel->vlcd.negative ? ((panel->supplies.vdd_uv ?: 5000000) / 1e6 - uv / 1e6) :
				      uv / 1e6;
}

u32 segcom_connector_supply_uv(const struct segcom_connector *connector,
			       const struct segcom_panel *panel)
{
	const struct segcom_listed_pin *pin = segcom_pin_list_find(&connector->list,
								   SEGCOM_ROLE_SUPPLY);

	if (!pin || !pin->volts)
		return panel->vlcd.uv;

	return lround(1e6 * fabs(pin->volts - segcom_volts_from_ground(panel, 0)));
}

bool segcom_connector_contrast_from_rail(const struct segcom_connector *connector)
{
	const struct segcom_listed_pin *pin = segcom_pin_list_find(&connector->list,
								   SEGCOM_ROLE_CONTRAST);

	return pin && pin->names_supply;
}

static int check_pin(const struct segcom_listed_pin *pin, u32 number,
		     const struct segcom_panel *panel, struct segcom_error *err)
{
	u32 vdd_uv = panel->supplies.vdd_uv;

	if ((pin->role == SEGCOM_ROLE_SUPPLY ||
	     (pin->names_supply && pin->role != SEGCOM_ROLE_CONTRAST)) &&
	    (pin->volts < 0 ? panel->vlcd.positive : pin->volts > 0 && panel->vlcd.negative))
		return segcom_refuse(err, "pin %u is %s, but the file has segcom,vlcd-%s; the wrong polarity destroys a panel",
				     number, pin->entry, pin->volts < 0 ? "positive" : "negative");
	if (pin->role == SEGCOM_ROLE_VDD && pin->volts && vdd_uv &&
	    fabs(pin->volts * 1e6 - vdd_uv) > SAME_UV)
		return segcom_refuse(err, "pin %u is %s, but segcom,vdd-microvolt is %u; if it is not the logic's supply, add what it is for, in brackets",
				     number, pin->entry, vdd_uv);

	return 0;
}

int segcom_connector_check(const char *text, const struct segcom_panel *panel,
			   struct segcom_error *err)
{
	struct segcom_connector connector;
	s64 more_uv;

	segcom_connector_read(&connector, text);
	for (u32 pin = 0; pin <= SEGCOM_LIST_PINS; pin++)
		if (check_pin(&connector.list.pin[pin], pin, panel, err))
			return -EINVAL;
	if (!panel->vlcd.uv || !(panel->vlcd.negative || panel->vlcd.positive))
		return 0;

	/* Only a contrast pin keeps a part of the supply from the glass. */
	more_uv = (s64)segcom_connector_supply_uv(&connector, panel) - panel->vlcd.uv;
	if (more_uv < -SAME_UV ||
	    (more_uv > SAME_UV && !segcom_pin_list_find(&connector.list, SEGCOM_ROLE_CONTRAST)))
		return segcom_refuse(err, "its pin list has %s, but segcom,vlcd-microvolt comes to %+.1f V from ground",
				     segcom_pin_list_find(&connector.list,
							  SEGCOM_ROLE_SUPPLY)->entry,
				     segcom_volts_from_ground(panel, panel->vlcd.uv));

	return 0;
}

/* Whether @pin takes the signal of this @name, by that or by a name that sheets use. */
static bool takes(const struct segcom_panel *panel, const struct segcom_listed_pin *pin,
		  const char *name)
{
	static const char *const rails[] = {
		[SEGCOM_ROLE_GROUND] = "GND", [SEGCOM_ROLE_VDD] = "VDD",
		[SEGCOM_ROLE_SUPPLY] = "VLCD", [SEGCOM_ROLE_CONTRAST] = "contrast",
	};
	int line = data_number(name, "D"), lower = data_number(pin->name, LOWER_BUSES);
	int alias = segcom_pin_by_alias(pin->name);

	if (pin->role != SEGCOM_ROLE_SIGNAL)
		return pin->role != SEGCOM_ROLE_OTHER && !strcmp(rails[pin->role], name);
	if (segcom_word_is_in(name, "GND VDD VLCD contrast"))
		return false;
	if (line >= 0 && lower >= 0)
		return (u32)line == lower + panel->wiring.segments[0].width;
	if (line >= 0)
		return line == data_number(pin->name, FIRST_BUSES);

	return !strcasecmp(pin->name, name) ||
	       (alias >= 0 && alias == (*name == '/' ? segcom_pin_by_alias(name) :
						       segcom_pin_by_name(NULL, name)));
}

void segcom_connector_print_pin(struct segcom_connector *connector,
				const struct segcom_panel *panel, const char *signal)
{
	const struct segcom_pin_list *list = &connector->list;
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

	for (pin = 0; list->usable && pin <= SEGCOM_LIST_PINS; pin++) {
		if (!takes(panel, &list->pin[pin], name))
			continue;
		printf(", pin %u: %s", pin, list->pin[pin].entry);
		connector->wired[pin] = true;
		found = true;
	}
	if (!found && !strcmp(name, "contrast"))
		puts(", if it has such a pin");
	else
		puts(found || !list->usable ? "" : ", but its file names no such pin");
}

static void warn_of_open_pin(const struct segcom_panel *panel, const struct segcom_listed_pin *pin,
			     u32 number)
{
	if (panel->scan.module_fr && takes(panel, pin, "FR"))
		printf("Warning: pin %u is %s, but the file has segcom,module-fr. Without FR there, DC ruins the glass.\n",
		       number, pin->entry);
	if (panel->supplies.dispoff == SEGCOM_DISPOFF_NONE && takes(panel, pin, "/DISPOFF"))
		printf("Warning: pin %u is %s, which this description does not drive. Tie it to VDD.\n",
		       number, pin->entry);
}

void segcom_connector_print_rest(const struct segcom_connector *connector,
				 const struct segcom_panel *panel)
{
	const struct segcom_pin_list *list = &connector->list;
	bool any = false;

	if (*list->fault.text)
		printf("Warning: no pin numbers are given, since the file's pin list is at fault: %s.\n",
		       list->fault.text);
	if (!list->usable)
		return;

	for (u32 pin = 0; pin <= SEGCOM_LIST_PINS; pin++) {
		if (!*list->pin[pin].entry || connector->wired[pin])
			continue;
		printf("%s %u %s", any ? "," : "The panel's other pins:", pin,
		       list->pin[pin].entry);
		any = true;
	}
	if (any)
		putchar('\n');
	for (u32 pin = 0; pin <= SEGCOM_LIST_PINS; pin++)
		warn_of_open_pin(panel, &list->pin[pin], pin);
}
