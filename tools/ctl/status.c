// SPDX-License-Identifier: GPL-2.0-or-later
/* segcomctl status, for people and as JSON. */

#include <stdlib.h>

#include "panel/chips.h"
#include "base/number.h"
#include "picture/pixels.h"
#include "ctl/commands.h"
#include "ctl/kms.h"
#include "ctl/span.h"
#include "lib/cli.h"
#include "lib/panel-kind.h"
#include "panel/describe.h"

#define UNKNOWN	-1

struct status {
	struct segcom_card card;
	struct segcom_panel panel;
	u32 width, height;
	s64 mode_mhz, measured_mhz, frames, late_frames, errors;
	struct {
		u32 count;	/* 0 if the panel lacks it */
		u32 value[SEGCOM_REFERENCES];
	} knob[SEGCOM_KNOBS];
};

static s64 counter(const char *text, const char *name)
{
	size_t len = strlen(name);

	for (const char *at = text; (at = strstr(at, name)); at++)
		if ((at == text || at[-1] == '\n') && at[len] == ':')
			return strtoll(at + len + 1, NULL, 10);

	return UNKNOWN;
}

static void read_rates(struct status *status)
{
	char folder[PATH_MAX], text[4096];
	struct segcom_error err;
	struct segcom_kms kms;
	drmModeModeInfo mode;

	segcom_system_path(folder, "/sys/kernel/debug/dri/%u", status->card.number);
	segcom_system_read(folder, "segcom", text, sizeof(text));
	status->mode_mhz = counter(text, "planned_mhz");
	status->measured_mhz = counter(text, "refresh_mhz");
	status->frames = counter(text, "frames");
	status->late_frames = counter(text, "late_frames");
	status->errors = counter(text, "errors");

	/* debugfs is for root, but the mode has the same rate. */
	if (status->mode_mhz != UNKNOWN || segcom_kms_peek(&kms, &status->card, &err))
		return;
	if (!segcom_kms_mode(&kms, &mode, &err) && mode.htotal && mode.vtotal)
		status->mode_mhz = DIV_ROUND_CLOSEST(mode.clock * 1000000ULL,
						     (u32)mode.htotal * mode.vtotal);
	segcom_kms_close(&kms);
}

static int read_status(struct status *status, struct segcom_error *err)
{
	if (segcom_card_find(&status->card, err) ||
	    segcom_card_describe(&status->card, &status->panel, err))
		return -EINVAL;
	segcom_screen_size(&status->panel.glass, &status->width, &status->height);
	read_rates(status);

	for (u32 i = 0; i < SEGCOM_KNOBS; i++) {
		u32 count = strcmp(segcom_knobs[i], "gamma_refs") ? 1 : SEGCOM_REFERENCES;
		char text[SEGCOM_KNOB_BYTES];

		if (!segcom_card_get(&status->card, segcom_knobs[i], text, err) &&
		    !segcom_number_list(text, strlen(text), status->knob[i].value, count, err))
			status->knob[i].count = count;
	}

	return 0;
}

static void print_values(const struct status *status, u32 knob, const char *between)
{
	for (u32 i = 0; i < status->knob[knob].count; i++)
		printf("%s%u", i ? between : "", status->knob[knob].value[i]);
}

static s32 last_pixel(const struct segcom_chip *chip)
{
	return segcom_chip_pixel(chip, chip->hi);
}

static void print_chain(const struct segcom_panel *panel, const struct segcom_chain *chain,
			bool segments)
{
	printf("%s-%u: scan %u", segments ? "segments" : "commons", chain->number, chain->scan);
	for (u32 i = 0; segments && !segcom_is_tft(panel) && i < chain->width; i++)
		printf("%s %u", i ? "" : ", data lines", chain->data_line[i]);
	putchar('\n');

	for (u32 i = 0; i < chain->chips; i++) {
		const struct segcom_chip *chip = &panel->wiring.chip[chain->first + i];

		printf("  %c%u.%u %s: outputs %u to %u on %s %d to %d%s%s\n", segments ? 'S' : 'C',
		       chain->number, i, segcom_chips[chip->model].compatible, chip->lo, chip->hi,
		       segments ? "columns" : "rows", chip->pixel, last_pixel(chip),
		       chip->reverse ? ", reverse" : "", chip->dual ? ", dual" : "");
	}
}

static void print_text(const struct status *status)
{
	const struct segcom_panel *panel = &status->panel;

	printf("card%u: %s\n", status->card.number, status->card.name);
	printf("panel: %ux%u %s %s, duty 1/%u, over %s\n", status->width, status->height,
	       panel->glass.subpixels == SEGCOM_MONO ? "monochrome" : "colour",
	       segcom_is_tft(panel) ? "TFT" : "STN",
	       panel->wiring.scan_lines, panel->transport.type->name);
	for (u32 i = 0; i < panel->wiring.segment_chains; i++)
		print_chain(panel, &panel->wiring.segments[i], true);
	for (u32 i = 0; i < panel->wiring.common_chains; i++)
		print_chain(panel, &panel->wiring.commons[i], false);

	if (status->mode_mhz != UNKNOWN) {
		printf("refresh: %.1f Hz", status->mode_mhz / 1e3);
		if (status->measured_mhz > 0)
			printf(", measured %.1f Hz", status->measured_mhz / 1e3);
		puts(status->measured_mhz ? "" : ", but the panel is off");
	}
	if (status->frames == UNKNOWN)
		puts("frames: unknown; the counters need root and debugfs");
	else
		printf("frames: %lld, %lld late; faults: %lld\n", status->frames,
		       status->late_frames, status->errors);

	for (u32 i = 0; i < SEGCOM_KNOBS; i++) {
		if (!status->knob[i].count)
			continue;
		printf("%s: ", segcom_knobs[i]);
		print_values(status, i, " ");
		putchar('\n');
	}
}

/* Node names are ASCII by the specification. Any other byte is taken as Latin-1, to stay valid. */
static void json_string(const char *key, const char *text)
{
	printf("  \"%s\": \"", key);
	for (const u8 *c = (const u8 *)text; *c; c++)
		if (*c < ' ' || *c > '~' || *c == '"' || *c == '\\')
			printf("\\u%04x", *c);
		else
			putchar(*c);
	puts("\",");
}

static void json_number(const char *key, s64 value, int decimals)
{
	if (value == UNKNOWN)
		printf("  \"%s\": null,\n", key);
	else
		printf("  \"%s\": %.*f,\n", key, decimals, value / (decimals ? 1e3 : 1));
}

static const char *json_bool(bool value)
{
	return value ? "true" : "false";
}

static void json_chains(const struct segcom_panel *panel, bool segments)
{
	const struct segcom_chain *chains = segments ? panel->wiring.segments :
					    panel->wiring.commons;
	u32 count = segments ? panel->wiring.segment_chains : panel->wiring.common_chains;

	printf("  \"%s\": [", segments ? "segments" : "commons");
	for (u32 n = 0; n < count; n++) {
		const struct segcom_chain *chain = &chains[n];

		printf("%s\n    {\"number\": %u, \"scan\": %u, ", n ? "," : "", chain->number,
		       chain->scan);
		if (segments && !segcom_is_tft(panel)) {
			for (u32 i = 0; i < chain->width; i++)
				printf("%s%u", i ? ", " : "\"data_lines\": [", chain->data_line[i]);
			printf("], ");
		}
		printf("\"chips\": [");
		for (u32 i = 0; i < chain->chips; i++) {
			const struct segcom_chip *chip = &panel->wiring.chip[chain->first + i];

			printf("%s\n      {\"compatible\": \"%s\", \"outputs\": [%u, %u], ",
			       i ? "," : "", segcom_chips[chip->model].compatible, chip->lo,
			       chip->hi);
			printf("\"pixels\": [%d, %d], \"reverse\": %s, \"dual\": %s}", chip->pixel,
			       last_pixel(chip), json_bool(chip->reverse), json_bool(chip->dual));
		}
		printf("]}");
	}
	puts("],");
}

static void print_json(const struct status *status)
{
	const struct segcom_panel *panel = &status->panel;
	const char *comma = "";

	printf("{\n  \"card\": \"card%u\",\n", status->card.number);
	json_string("name", status->card.name);
	json_string("device", status->card.device);
	json_string("transport", panel->transport.type->name);
	json_string("glass", segcom_is_tft(panel) ? "tft" : "stn");
	printf("  \"colour\": %s,\n", json_bool(panel->glass.subpixels != SEGCOM_MONO));
	json_number("width", status->width, 0);
	json_number("height", status->height, 0);
	json_number("rotation", panel->glass.rotation, 0);
	json_number("duty", panel->wiring.scan_lines, 0);
	json_chains(panel, true);
	json_chains(panel, false);
	json_number("reached_hz", status->mode_mhz, 3);
	json_number("measured_hz", status->measured_mhz, 3);
	json_number("frames", status->frames, 0);
	json_number("late_frames", status->late_frames, 0);
	json_number("errors", status->errors, 0);

	printf("  \"knobs\": {");
	for (u32 i = 0; i < SEGCOM_KNOBS; i++) {
		bool list = status->knob[i].count > 1;

		if (!status->knob[i].count)
			continue;
		printf("%s\n    \"%s\": %s", comma, segcom_knobs[i], list ? "[" : "");
		print_values(status, i, ", ");
		printf("%s", list ? "]" : "");
		comma = ",";
	}
	puts("}\n}");
}

int segcom_ctl_status(int argc, char **argv)
{
	static const struct option options[] = {
		{ "json", no_argument, NULL, 'j' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	static struct status status;
	struct segcom_error err;
	bool json = false;

	while (segcom_cli_option(argc, argv, "h", options, segcom_ctl_usage) != -1)
		json = true;
	if (optind != argc)
		return segcom_cli_misuse(segcom_ctl_usage, "status takes no argument");
	if (read_status(&status, &err))
		return segcom_cli_fail("%s", err.text);

	if (json)
		print_json(&status);
	else
		print_text(&status);

	return SEGCOM_EXIT_OK;
}
