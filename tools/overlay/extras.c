// SPDX-License-Identifier: GPL-2.0-or-later

#include "overlay/extras.h"

/* Two free pins, for as long as the panel has no more than @data_lines. */
struct spare_pins {
	const char *family, *hookup;	/* NULL for any other */
	u32 data_lines;
	struct segcom_header_pin light, touch;
	const char *defines;
};

static const struct spare_pins spare_pins[] = {
	{ "rpi", "gpio", 8, { "LIGHT", "31", "GPIO6" }, { "/PENIRQ", "29", "GPIO5" },
	  "#define SEGCOM_LIGHT_GPIO &gpio 6\n#define SEGCOM_TOUCH_LINE 5\n" },
	{ "rpi", "dpi", 12, { "LIGHT", "12", "GPIO18" }, { "/PENIRQ", "11", "GPIO17" },
	  "#define SEGCOM_LIGHT_GPIO &gpio 18\n#define SEGCOM_TOUCH_LINE 17\n" },
	{ "rpi", NULL, U32_MAX, { "LIGHT", "12", "GPIO18" }, { "/PENIRQ", "11", "GPIO17" },
	  "#define SEGCOM_LIGHT_GPIO &gpio 18\n#define SEGCOM_TOUCH_LINE 17\n" },
	{ "bbb", NULL, U32_MAX, { "LIGHT", "P9_15", "gpio1 16" },
	  { "/PENIRQ", "P8_26", "gpio1 29" },
	  "#define SEGCOM_LIGHT_GPIO &gpio1 16\n#define SEGCOM_LIGHT_PAD 0x840\n"
	  "#define SEGCOM_TOUCH_LINE 29\n#define SEGCOM_TOUCH_PAD 0x87c\n" },
};

static const struct spare_pins *spare(const struct segcom_overlay_job *job)
{
	/* On the HAT, whatever the host, their wires are also the inputs of D13 and D14. */
	const u32 most = job->asked.hat ? 12 : U32_MAX;

	for (size_t i = 0; i < ARRAY_SIZE(spare_pins); i++) {
		const struct spare_pins *pins = &spare_pins[i];

		if (!strcmp(pins->family, job->hookup->family) &&
		    (!pins->hookup || !strcmp(pins->hookup, job->hookup->name)))
			return job->panel.wiring.data_lines <= min(pins->data_lines, most) ? pins :
											     NULL;
	}

	return NULL;
}

const struct segcom_header_pin *segcom_light_pin(const struct segcom_overlay_job *job)
{
	return (job->asked.backlight || job->asked.hat) && spare(job) ? &spare(job)->light : NULL;
}

const struct segcom_header_pin *segcom_touch_pin(const struct segcom_overlay_job *job)
{
	return (job->asked.touch || job->asked.hat) && spare(job) ? &spare(job)->touch : NULL;
}

int segcom_extras_check(const struct segcom_overlay_job *job, struct segcom_error *err)
{
	if ((job->asked.backlight || job->asked.touch) && !spare(job))
		return segcom_refuse(err, "with %u data lines on %s, this board has no pins set aside for --backlight or --touch",
				     job->panel.wiring.data_lines, job->hookup->name);

	return 0;
}

static bool has_arguments(const struct segcom_overlay_options *asked)
{
	return asked->font || asked->fbcon_map;
}

static void print_arguments(const struct segcom_overlay_options *asked, FILE *file)
{
	if (asked->font)
		fprintf(file, "fbcon=font:%s%s", asked->font, asked->fbcon_map ? " " : "");
	if (asked->fbcon_map)
		fprintf(file, "fbcon=map:%s", asked->fbcon_map);
}

void segcom_extras_source(const struct segcom_overlay_job *job, FILE *source)
{
	bool pi = segcom_board_is_pi(job->asked.board);

	if (spare(job))
		fputs(spare(job)->defines, source);
	if (segcom_light_pin(job))
		fputs("#include <boards/backlight-gpio.dtsi>\n", source);
	if (segcom_touch_pin(job))
		fprintf(source, "#define SEGCOM_TOUCH_I2C %s\n#define SEGCOM_TOUCH_GPIOS %s\n"
			"#define SEGCOM_TOUCH_ADDRESS %s\n#include <boards/touch-tsc2007.dtsi>\n",
			pi ? "i2c1" : "i2c2", pi ? "gpio" : "gpio1", job->asked.hat ? "4b" : "48");
	if (job->asked.dark_text)
		fputs("&segcom_display { segcom,dark-text; };\n", source);

	/* A Pi's firmware appends these to the kernel's command line. */
	if (pi && has_arguments(&job->asked)) {
		fputs("&{/chosen} { bootargs = \"", source);
		print_arguments(&job->asked, source);
		fputs("\"; };\n", source);
	}
}

/* The controller counts from X- to X+ and from Y- to Y+, which must be the picture's axes. */
static void print_film(const struct segcom_overlay_job *job)
{
	static const char *const edges[] = { "top", "right", "bottom", "left" };
	static const char *const wires[] = { "X+", "Y+", "X-", "Y-" };

	puts("The touch film, by the edges of the glass before it is turned:");
	for (u32 i = 0; i < ARRAY_SIZE(wires); i++) {
		printf("  %-7s %s", edges[(i + 1 + job->panel.glass.rotation / 90) % 4], wires[i]);
		if (job->asked.hat)
			printf(", J6 pin %u", i + 1);
		putchar('\n');
	}
}

static void print_pin(const struct segcom_header_pin *pin, const char *goes_to)
{
	printf("  %-7s %-11s %-9s %s\n", pin->header, pin->function, pin->signal, goes_to);
}

void segcom_extras_print(const struct segcom_overlay_job *job)
{
	const struct segcom_header_pin *bus = segcom_dac_pins("mcp4725", job->asked.board->family);

	if (!job->asked.hat && (job->asked.backlight || job->asked.touch))
		puts("Also from the header:");
	if (!job->asked.hat && job->asked.backlight)
		print_pin(segcom_light_pin(job), "backlight switch; high is on");
	if (!job->asked.hat && job->asked.touch) {
		print_pin(segcom_touch_pin(job), "TSC2007, with 10 k to 3.3 V");
		for (; bus->signal; bus++)
			print_pin(bus, "TSC2007 at address 0x48, on 3.3 V");
	}
	if (segcom_touch_pin(job))
		print_film(job);

	if (!segcom_board_is_pi(job->asked.board) && has_arguments(&job->asked)) {
		fputs("U-Boot takes no arguments from an overlay. Add to the line cmdline= or append:\n  ",
		      stdout);
		print_arguments(&job->asked, stdout);
		putchar('\n');
	}
}
