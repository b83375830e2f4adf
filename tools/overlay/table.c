// SPDX-License-Identifier: GPL-2.0-or-later
/* The wiring table: from the header, through the bridge if there is one, to the panel. */

#include <ctype.h>
#include <stdlib.h>

#include "overlay/table.h"

#define MAX_PINS	64

struct connector {
	char name[MAX_PINS + 1][40];	/* by pin number; empty if there is none */
	bool wired[MAX_PINS + 1];
	u32 first_data;			/* some modules count their data pins from 1 */
};

/* One of "5 /DISPOFF (enable)" and "4-7 D3-D0". */
static void read_item(struct connector *connector, const char *item)
{
	u32 first, last, from, to;
	int used = 0;
	bool bus;

	if (sscanf(item, " %2u-%2u %n", &first, &last, &used) != 2) {
		if (sscanf(item, " %2u %n", &first, &used) != 1)
			return;
		last = first;
	}
	item += used;
	bus = sscanf(item, "D%2u-D%2u", &from, &to) == 2;

	for (u32 pin = first; pin <= last && pin <= MAX_PINS; pin++) {
		char *name = connector->name[pin];
		u32 line;

		if (bus)
			snprintf(name, sizeof(*connector->name), "D%u",
				 from < to ? from + (pin - first) : from - (pin - first));
		else
			snprintf(name, sizeof(*connector->name), "%s", item);
		if (sscanf(name, "D%2u", &line) == 1)
			connector->first_data = min(connector->first_data, line);
	}
}

/* The list runs over the comment's lines to a full stop. */
static void read_connector(struct connector *connector, const char *text)
{
	const char *at = strstr(text, "Connector:");
	char list[1024];
	size_t len = 0;

	connector->first_data = 1;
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

static bool is_used(const struct segcom_panel *panel, const char *signal)
{
	u32 line, pin;

	if (sscanf(signal, "D%2u", &line) == 1)
		return find_line(panel, line, &pin) || clock_on(&panel->signals, line);
	if (!strcmp(signal, "FR") || !strcmp(signal, "FR_CLK"))
		return !panel->scan.module_fr;

	return strcmp(signal, "/DISPOFF") || panel->supplies.dispoff != SEGCOM_DISPOFF_NONE;
}

static void print_panel_pin(const struct segcom_panel *panel, struct connector *connector,
			    const char *signal)
{
	char name[16];
	u32 line, pin;
	size_t len;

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

	len = strlen(name);
	for (pin = 0; pin <= MAX_PINS; pin++) {
		const char *entry = connector->name[pin];

		if (strncmp(entry, name, len) || (entry[len] && entry[len] != ' '))
			continue;
		printf(", pin %u: %s", pin, entry);
		connector->wired[pin] = true;
	}
	putchar('\n');
}

static void print_header_pin(const struct segcom_panel *panel, struct connector *connector,
			     const struct segcom_header_pin *pin, const char *goes_to)
{
	printf("  %-7s %-11s %-9s ", pin->header, pin->function, pin->signal);
	if (pin[1].signal && !strcmp(pin[1].signal, "FR_CLK"))
		fputs("flip-flop's D; its Q to the ", stdout);

	if (!strcmp(pin->signal, "FR_CLK"))
		puts("flip-flop's clock");
	else if (strstr(pin->signal, "_EN"))
		puts("supply switch; high is on");
	else if (!strcmp(pin->signal, "GND"))
		print_panel_pin(panel, connector, pin->signal);
	else if (goes_to)
		puts(goes_to);
	else
		print_panel_pin(panel, connector, pin->signal);
}

static void print_bridge(const struct segcom_panel *panel, struct connector *connector, u32 width,
			 bool holds)
{
	static const char *const outputs[] = {
		"D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7", "XCK", "LP", "FLM", "FR", "/DISPOFF"
	};

	printf("From the bridge, built for %u data lines and strapped to %s:\n", width,
	       holds ? "hold" : "blank");
	for (size_t i = 0; i < ARRAY_SIZE(outputs); i++) {
		if (!is_used(panel, outputs[i]))
			continue;
		printf("  %-9s ", outputs[i]);
		print_panel_pin(panel, connector, outputs[i]);
	}
}

static void print_watchdog(const struct segcom_panel *panel, bool tft)
{
	printf("This wiring needs the hardware watchdog of Documentation/%s.md:\n",
	       tft ? "tft-hardware" : "bridge");
	printf("  %-9s also to its input LP\n", tft ? "LS" : "LP");
	if (tft || panel->supplies.dispoff != SEGCOM_DISPOFF_NONE)
		printf("  %-9s through it, on its line /DISPOFF\n", tft ? "VGH_EN" : "/DISPOFF");
	else
		puts("  VDD       to its input /DISPOFF, which is not used");
	puts("  VLCD_EN   through it, on the way to the supply switch");
}

void segcom_table_print(const struct segcom_family *family, const struct segcom_hookup *hookup,
			const struct segcom_panel *panel, const struct segcom_sim_bus *bus,
			const struct segcom_header_pin *dac_pins, const char *text)
{
	const struct segcom_transport_tools *transport = segcom_transport_of(panel);
	const struct segcom_header_pin *const lists[] = {
		hookup->pins, hookup->tft ? family->gate_supplies : NULL,
		hookup->supplies ?: family->supplies
	};
	struct connector connector = {};
	bool any = false;

	read_connector(&connector, text ?: "");
	puts("Wiring:\n  Header  Function    Signal    Goes to");
	for (size_t i = 0; i < ARRAY_SIZE(lists); i++)
		for (const struct segcom_header_pin *pin = lists[i]; pin && pin->signal; pin++)
			if (is_used(panel, pin->signal))
				print_header_pin(panel, &connector, pin, hookup->goes_to);
	for (; dac_pins && dac_pins->signal; dac_pins++)
		print_header_pin(panel, &connector, dac_pins, "DAC");

	if (hookup->tft)
		puts("Documentation/tft-hardware.md has the wiring from there to the glass.");
	else if (transport->bridge_width)
		print_bridge(panel, &connector, transport->bridge_width(panel), bus->holds);
	else
		puts("The header is 3.3 V: pass each signal through a buffer on the switched VDD.");
	if (transport->uses_display_port)
		puts("Documentation/dpi.md has that circuit, and what to check before VLCD is connected.");
	if (bus->needs_watchdog)
		print_watchdog(panel, hookup->tft);

	for (u32 pin = 0; pin <= MAX_PINS; pin++) {
		if (!*connector.name[pin] || connector.wired[pin])
			continue;
		printf("%s %u %s", any ? "," : "The panel's other pins:", pin, connector.name[pin]);
		any = true;
	}
	if (any)
		putchar('\n');
	if (!hookup->tft && !panel->vlcd.negative && !panel->vlcd.positive)
		puts("The polarity of the panel's drive supply is unknown; find it out before you connect one.");
	if (text && strstr(text, "[?]"))
		puts("Before you apply power, read what the panel's file marks [?] as uncertain.");
}
