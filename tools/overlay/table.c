// SPDX-License-Identifier: GPL-2.0-or-later
/* The wiring table: from the header, through the bridge if there is one, to the panel. */

#include "overlay/connector.h"
#include "overlay/table.h"

static void print_header_pin(const struct segcom_panel *panel, struct segcom_connector *connector,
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
		segcom_connector_print_pin(connector, panel, pin->signal);
	else if (goes_to)
		puts(goes_to);
	else
		segcom_connector_print_pin(connector, panel, pin->signal);
}

static void print_bridge(const struct segcom_panel *panel, struct segcom_connector *connector,
			 u32 width, bool holds)
{
	static const char *const outputs[] = {
		"D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7", "XCK", "LP", "FLM", "FR", "/DISPOFF"
	};

	printf("From the bridge, built for %u data lines and strapped to %s:\n", width,
	       holds ? "hold" : "blank");
	for (size_t i = 0; i < ARRAY_SIZE(outputs); i++) {
		if (!segcom_signal_is_used(panel, outputs[i]))
			continue;
		printf("  %-9s ", outputs[i]);
		segcom_connector_print_pin(connector, panel, outputs[i]);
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

static void print_power(const struct segcom_panel *panel, struct segcom_connector *connector,
			bool has_dac)
{
	bool own_supply = connector->list.usable &&
			  !segcom_pin_list_find(&connector->list, SEGCOM_ROLE_SUPPLY);
	u32 supply_uv = segcom_connector_supply_uv(connector, panel);
	char vdd[24] = "voltage unknown";

	if (panel->supplies.vdd_uv)
		snprintf(vdd, sizeof(vdd), "%g V", panel->supplies.vdd_uv / 1e6);
	printf("Power, from the supplies of Documentation/supplies.md, which share GND. Pull both enables down with 4.7 k.\n"
	       "  %-9s %s, switched by VDD_EN: the logic above, and the ", "VDD", vdd);
	segcom_connector_print_pin(connector, panel, "VDD");
	printf("  %-9s %sswitched by VLCD_EN: ", "VLCD",
	       panel->vlcd.negative ? "below VDD, " : panel->vlcd.positive ? "above ground, " : "");
	segcom_connector_print_pin(connector, panel, "VLCD");
	if (panel->glass.electroluminescent)
		return;
	printf("  %-9s %s: ", "contrast", own_supply ? "as its sheet says" : "a part of VLCD");
	segcom_connector_print_pin(connector, panel, "contrast");
	if (!supply_uv || !(panel->vlcd.negative || panel->vlcd.positive))
		return;
	printf("  From ground, the VLCD pin wants about %+.1f V",
	       segcom_volts_from_ground(panel, supply_uv));
	if (panel->vlcd.uv && panel->vlcd.uv < supply_uv)
		printf(", and contrast %+.1f V%s", segcom_volts_from_ground(panel, panel->vlcd.uv),
		       has_dac ? "; the DAC starts at the latter, so it is for the contrast pin" :
				 "");
	puts(".");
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
	struct segcom_connector connector;
	bool has_dac = dac_pins;

	segcom_connector_read(&connector, text);
	if (!hookup->tft && !transport->bridge_width)
		puts("The header is 3.3 V: each signal reaches the panel through a buffer on the switched VDD.");
	puts("Wiring:\n  Header  Function    Signal    Goes to");
	for (size_t i = 0; i < ARRAY_SIZE(lists); i++)
		for (const struct segcom_header_pin *pin = lists[i]; pin && pin->signal; pin++)
			if (segcom_signal_is_used(panel, pin->signal))
				print_header_pin(panel, &connector, pin, hookup->goes_to);
	for (; dac_pins && dac_pins->signal; dac_pins++)
		print_header_pin(panel, &connector, dac_pins, "DAC");

	if (hookup->tft)
		puts("Documentation/tft-hardware.md has the wiring from there to the glass.");
	else if (transport->bridge_width)
		print_bridge(panel, &connector, transport->bridge_width(panel), bus->holds);
	if (transport->uses_display_port)
		puts("Documentation/dpi.md has the buffers' circuit, and what to check before VLCD is connected.");
	if (bus->needs_watchdog)
		print_watchdog(panel, hookup->tft);

	if (!hookup->tft)
		print_power(panel, &connector, has_dac);
	segcom_connector_print_rest(&connector, panel);
	if (!hookup->tft && !panel->vlcd.negative && !panel->vlcd.positive)
		puts("The polarity of the panel's drive supply is unknown; find it out before you connect one.");
}
