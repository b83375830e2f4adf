// SPDX-License-Identifier: GPL-2.0-or-later

#include <math.h>

#include "lib/panel-kind.h"
#include "overlay/connector.h"
#include "overlay/extras.h"
#include "overlay/hat.h"
#include "overlay/hookups.h"
#include "panel/chips.h"
#include "stn/dc-limit.h"

/* The DAC's highest code gives a step less than 33 V. */
#define MOST_UV		32990000U
#define GAIN		10
#define CEILING_MARGIN	1.02
#define BUFFERS		16

/* The pins of J1, which are a Raspberry Pi's, for the signals that its wiring lacks. */
static const struct segcom_header_pin sockets[] = {
	{ "SDA", "3", "" }, { "SCL", "5", "" }, { "/PENIRQ", "11", "" }, { "LIGHT", "12", "" }, {}
};

static const struct segcom_header_pin bbb_power[] = {
	{ "+5 V", "P9_7", "" }, { "HOST_3V3", "P9_3", "" }, {}
};

static const struct segcom_header_pin rpi_power[] = {
	{ "+5 V", "2", "" }, { "HOST_3V3", "17", "" }, {}
};

static bool has_bridge(const struct segcom_overlay_job *job)
{
	return segcom_transport_of(&job->panel)->bridge_width;
}

/* A module with a contrast pin wants more on its supply pin than its glass does. */
static u32 supply_uv(const struct segcom_overlay_job *job)
{
	struct segcom_connector connector;

	segcom_connector_read(&connector, job->source.text.bytes);

	return segcom_connector_supply_uv(&connector, &job->panel);
}

int segcom_hat_check(const struct segcom_overlay_job *job, struct segcom_error *err)
{
	const struct segcom_panel *panel = &job->panel;
	u32 vdd_uv = panel->supplies.vdd_uv;

	if (segcom_is_tft(panel) || panel->glass.electroluminescent)
		return segcom_refuse(err, "the HAT's supplies are for STN glass");
	if (job->source.generic || job->asked.board->family == &segcom_pocketbeagle)
		return segcom_refuse(err, "--hat needs a named panel, and a Raspberry Pi or a BeagleBone Black");
	if (!has_bridge(job) && !segcom_transport_of(panel)->uses_display_port)
		return segcom_refuse(err, "the HAT is wired for spi and dpi");
	if (!panel->vlcd.negative && !panel->vlcd.positive)
		return segcom_refuse(err, "the polarity of this panel's drive supply is unknown, and the wrong one destroys it; find it out, and add segcom,vlcd-positive or segcom,vlcd-negative to a copy of its file");
	if (vdd_uv != 5000000 && vdd_uv != 3300000)
		return segcom_refuse(err, "the HAT makes a VDD of 5 or 3.3 V; segcom,vdd-microvolt must say which");
	if (max(supply_uv(job), panel->vlcd.max_uv) > MOST_UV)
		return segcom_refuse(err, "the HAT makes a VLCD of %.2f V at most", MOST_UV / 1e6);

	return 0;
}

/* Around the stated VLCD, or else around what usual glass wants; and within the chips' ratings. */
static void choose_range(const struct segcom_overlay_job *job, u32 *least, u32 *most)
{
	const struct segcom_panel *panel = &job->panel;
	u32 uv = supply_uv(job) ?: segcom_usual_vlcd_uv(panel);

	*least = rounddown(uv / 10 * 6, 100000);
	*most = min(rounddown(uv / 100 * 105, 100000), MOST_UV);
	for (u32 i = 0; i < panel->wiring.chips; i++) {
		const struct segcom_chip_info *info = &segcom_chips[panel->wiring.chip[i].model];

		if (info->outputs) {
			*least = max(*least, info->vlcd_min_uv);
			*most = min(*most, info->vlcd_max_uv);
		}
	}
	*most = max(*most, *least + 100000);
}

void segcom_hat_source(const struct segcom_overlay_job *job, FILE *source)
{
	const struct segcom_dac_wish *dac = &job->asked.dac;
	u32 least = job->panel.vlcd.min_uv, most = job->panel.vlcd.max_uv;

	if (dac->has_range) {
		least = lround(dac->range[0] * 1e6);
		most = lround(dac->range[1] * 1e6);
	} else if (!most) {
		choose_range(job, &least, &most);
	}
	fprintf(source, "#define SEGCOM_DAC_I2C %s\n#include <boards/hat.dtsi>\n",
		segcom_board_is_pi(job->asked.board) ? "i2c1" : "i2c2");
	fprintf(source, "&segcom_display { segcom,vlcd-range-microvolt = <%u %u>; };\n", least,
		most);
	if (supply_uv(job) != job->panel.vlcd.uv)
		fprintf(source, "&segcom_display { segcom,vlcd-microvolt = <%u>; };\n",
			supply_uv(job));
	if (!job->asked.no_sensor)
		fputs("#include <boards/sensor-lm75.dtsi>\n", source);
}

static void print_strap(const char *name, bool second, const char *first_is, const char *second_is)
{
	printf("  %-13s %s  %s\n", name, second ? "2-3" : "1-2", second ? second_is : first_is);
}

static void print_straps(const struct segcom_overlay_job *job)
{
	const struct segcom_panel *panel = &job->panel;
	bool low = panel->supplies.vdd_uv < 5000000;
	struct segcom_connector connector;

	segcom_connector_read(&connector, job->source.text.bytes);
	printf("Straps, on a HAT that is assembled for %s panels:\n", low ? "3.3 V" : "5 V");
	print_strap("JP1, JP2", !has_bridge(job), "SPI", "DPI");
	print_strap("JP3", low, "VDD of 5 V", "VDD of 3.3 V");
	print_strap("JP4", panel->vlcd.negative, "VLCD above ground", "VLCD below VDD");
	print_strap("JP5", !segcom_light_pin(job), "backlight by its own pin",
		    "backlight with VLCD, since a data line has its pin");
	printf("  %-13s %s\n", "JP6", segcom_touch_pin(job) ? "closed, for touch" :
	       "open: no touch, since a data line has its pin");
	if (has_bridge(job)) {
		print_strap("JP101, JP102", segcom_transport_of(panel)->bridge_width(panel) == 8,
			    "4 data lines", "8 data lines");
		print_strap("JP103", job->bus->holds, "blank between frames", "hold");
	}
	printf("  %-13s the ceiling: %.2f V on its wiper\n", "RV1",
	       fmin(panel->vlcd.max_uv / 1e6 / GAIN * CEILING_MARGIN, 3.3));
	printf("  %-13s for a contrast pin: start at %s, and turn until there is a picture\n",
	       panel->vlcd.negative ? "RV3" : "RV2",
	       segcom_connector_contrast_from_rail(&connector) ? "the drive output" :
	       panel->vlcd.negative ? "VDD" : "0 V");
	printf("From ground, the drive output starts at %+.1f V and can reach %+.1f V. If the panel may not have that, change --range %g,%g, which counts from %s.\n",
	       segcom_volts_from_ground(panel, panel->vlcd.uv ?: panel->vlcd.min_uv),
	       segcom_volts_from_ground(panel, panel->vlcd.max_uv),
	       panel->vlcd.min_uv / 1e6, panel->vlcd.max_uv / 1e6,
	       panel->vlcd.negative ? "VDD" : "ground");
}

static void print_wire(const struct segcom_overlay_job *job, struct segcom_connector *connector,
		       u32 pin, const char *signal)
{
	if (!segcom_signal_is_used(&job->panel, signal))
		return;
	printf("  J%d pin %-3u %-9s ", has_bridge(job) ? 2 : 3, pin, signal);
	segcom_connector_print_pin(connector, &job->panel, signal);
}

static void print_cable(const struct segcom_overlay_job *job)
{
	static const char *const controls[] = {
		"GND", "XCK", NULL, "LP", "FLM", "FR", "/DISPOFF", "VDD"
	};
	bool negative = job->panel.vlcd.negative;
	struct segcom_connector connector;

	segcom_connector_read(&connector, job->source.text.bytes);
	puts("Cable:");
	for (u32 i = 0; i < ARRAY_SIZE(controls); i++)
		if (controls[i])
			print_wire(job, &connector, i + 1, controls[i]);
	for (u32 line = 0; line < BUFFERS; line++) {
		char name[8];

		snprintf(name, sizeof(name), "D%u", line);
		print_wire(job, &connector, line < 8 ? 10 + line : 13 + line, name);
	}
	printf("  J4 pin %-3d %-9s ", negative ? 6 : 1, negative ? "VNEG" : "VPOS");
	segcom_connector_print_pin(&connector, &job->panel, "VLCD");
	printf("  J4 pin %-3d %-9s ", negative ? 5 : 2, negative ? "CNEG" : "CPOS");
	segcom_connector_print_pin(&connector, &job->panel, "contrast");
	segcom_connector_print_rest(&connector, &job->panel);
}

static const char *socket_of(const struct segcom_overlay_job *job, const char *signal)
{
	const struct segcom_header_pin *const lists[] = {
		segcom_hookup_next(&segcom_rpi, job->hookup->name, false, NULL)->pins,
		segcom_rpi.supplies, sockets, rpi_power
	};

	for (size_t i = 0; i < ARRAY_SIZE(lists); i++)
		for (const struct segcom_header_pin *pin = lists[i]; pin->signal; pin++)
			if (!strcmp(pin->signal, signal))
				return pin->header;

	return NULL;
}

static void print_jumper(const struct segcom_overlay_job *job, const struct segcom_header_pin *pin)
{
	if (segcom_signal_is_used(&job->panel, pin->signal))
		printf("  %-7s %-9s J1 pin %s\n", pin->header, pin->signal,
		       socket_of(job, pin->signal));
}

static void print_jumpers(const struct segcom_overlay_job *job)
{
	const struct segcom_family *family = job->asked.board->family;
	const struct segcom_header_pin *const lists[] = {
		job->hookup->pins, job->hookup->supplies ?: family->supplies,
		segcom_dac_pins("mcp4725", family)
	};

	puts("From the board's headers to the HAT's socket:");
	for (size_t i = 0; i < ARRAY_SIZE(lists); i++)
		for (const struct segcom_header_pin *pin = lists[i]; pin->signal; pin++)
			if (strcmp(pin->signal, "HOST_3V3"))
				print_jumper(job, pin);
	for (const struct segcom_header_pin *pin = bbb_power; pin->signal; pin++)
		print_jumper(job, pin);
	if (segcom_light_pin(job)) {
		print_jumper(job, segcom_light_pin(job));
		print_jumper(job, segcom_touch_pin(job));
	}
}

void segcom_hat_print(const struct segcom_overlay_job *job)
{
	print_straps(job);
	if (!segcom_board_is_pi(job->asked.board))
		print_jumpers(job);
	print_cable(job);
	if (!job->asked.no_sensor)
		puts("The display waits for an LM75 on J5. If you have none, add --no-sensor.");
	puts("Nobody has built this HAT. Documentation/hat.md says what to measure before the panel goes on.");
}
