// SPDX-License-Identifier: GPL-2.0-or-later
/* The format of saved settings, which Documentation/tuning.md describes. */

#include <stdlib.h>

#include "base/number.h"
#include "ctl/settings.h"
#include "lib/cli.h"
#include "lib/input.h"

#define VERSION_KEY	"segcom_settings"
#define ALL_COLOURS	(BIT(3) - 1)

static const char *const lut_keys[] = { "gamma_lut_red", "gamma_lut_green", "gamma_lut_blue" };

struct parser {
	struct segcom_settings *settings;
	bool begun, ended;
	u32 colours;	/* of the table, a bit for each that was given */
};

/* Text from a web page or a word processor has no-break spaces. */
static void plain_spaces(char *text)
{
	while ((text = strstr(text, "\xc2\xa0")))
		memset(text, ' ', 2);
}

static char *trim(char *text)
{
	size_t len;

	text += strspn(text, " \t");
	for (len = strlen(text); len && strchr(" \t", text[len - 1]); len--)
		text[len - 1] = '\0';

	return text;
}

static int read_version(const char *key, const char *value, struct segcom_error *err)
{
	u32 version;

	if (strcasecmp(key, VERSION_KEY) || !segcom_cli_number(value, 1, U32_MAX, &version))
		return segcom_refuse(err, "not segcom settings, which begin with '%s = %u'",
				     VERSION_KEY, SEGCOM_SETTINGS_VERSION);
	if (version > SEGCOM_SETTINGS_VERSION)
		return segcom_refuse(err, "format version %u is newer than this segcomctl, which reads %u; update it",
				     version, SEGCOM_SETTINGS_VERSION);

	return 0;
}

static int read_lut(struct parser *parser, u32 colours, const char *value, struct segcom_error *err)
{
	struct segcom_lut *lut = &parser->settings->lut;
	u32 entries[SEGCOM_LUT_SIZE];

	if (parser->colours & colours)
		return segcom_refuse(err, "given twice");
	parser->colours |= colours;
	parser->settings->has_lut = true;
	if (colours == ALL_COLOURS && !strcasecmp(value, "none"))
		return 0;

	if (segcom_number_list(value, strlen(value), entries, SEGCOM_LUT_SIZE, err))
		return -EINVAL;
	lut->present = true;
	for (u32 i = 0; i < SEGCOM_LUT_SIZE; i++) {
		if (entries[i] > UINT16_MAX)
			return segcom_refuse(err, "%u is above %u", entries[i], UINT16_MAX);
		for (u32 c = 0; c < ARRAY_SIZE(lut_keys); c++)
			if (colours & BIT(c))
				lut->entry[c][i] = entries[i];
	}

	return 0;
}

static int read_knob(char *text, u32 count, const char *value, struct segcom_error *err)
{
	u32 numbers[SEGCOM_REFERENCES];

	if (*text)
		return segcom_refuse(err, "given twice");
	if (segcom_number_list(value, strlen(value), numbers, count, err))
		return -EINVAL;
	for (u32 i = 0; i < count; i++)
		text += sprintf(text, "%s%u", i ? " " : "", numbers[i]);

	return 0;
}

static int read_setting(struct parser *parser, const char *key, const char *value,
			struct segcom_error *err)
{
	if (!strcasecmp(key, "gamma_lut"))
		return read_lut(parser, ALL_COLOURS, value, err);
	for (u32 c = 0; c < ARRAY_SIZE(lut_keys); c++)
		if (!strcasecmp(key, lut_keys[c]))
			return read_lut(parser, BIT(c), value, err);
	for (u32 i = 0; i < SEGCOM_KNOBS; i++)
		if (!strcasecmp(key, segcom_knobs[i]))
			return read_knob(parser->settings->knob[i],
					 strcasecmp(key, "gamma_refs") ? 1 : SEGCOM_REFERENCES,
					 value, err);

	return segcom_refuse(err, "no such setting");
}

static int read_line(struct parser *parser, char *line, struct segcom_error *err)
{
	char *value = strsep(&line, "#"), *key = trim(strsep(&value, "="));
	struct segcom_error why;

	if (!*key && !value)
		return 0;
	if (!parser->begun) {
		parser->begun = true;
		return read_version(key, value ? trim(value) : "", err);
	}
	if (parser->ended)
		return segcom_refuse(err, "something follows the line 'end'");
	if (!value) {
		parser->ended = !strcasecmp(key, "end");
		return parser->ended ? 0 : segcom_refuse(err, "'%.40s' is not NAME = VALUE", key);
	}
	if (read_setting(parser, key, trim(value), &why))
		return segcom_refuse(err, "%.40s: %s", key, why.text);

	return 0;
}

static int read_text(struct segcom_settings *settings, char *text, const char *path,
		     struct segcom_error *err)
{
	struct parser parser = { .settings = settings };
	struct segcom_error why;

	plain_spaces(text);
	for (u32 line = 1; text; line++)
		if (read_line(&parser, strsep(&text, "\n"), &why))
			return segcom_refuse(err, "%s:%u: %s", path, line, why.text);

	if (!parser.ended)
		return segcom_refuse(err, "%s: cut short; the last line must be 'end'", path);
	if (parser.colours && parser.colours != ALL_COLOURS)
		return segcom_refuse(err, "%s: %s is missing", path,
				     lut_keys[__ffs(~parser.colours)]);

	return 0;
}

int segcom_settings_parse(struct segcom_settings *settings, const void *bytes, size_t size,
			  const char *path, struct segcom_error *err)
{
	struct segcom_input input = { .size = size };
	int ret;

	memset(settings, 0, sizeof(*settings));
	if (size > SEGCOM_SETTINGS_MAX_BYTES)
		return segcom_refuse(err, "%s: larger than the limit of %u KiB", path,
				     SEGCOM_SETTINGS_MAX_BYTES >> 10);

	input.bytes = memcpy(segcom_zalloc(size + 1, 1), bytes, size);
	ret = segcom_input_to_text(&input, path, err) ?:
	      read_text(settings, input.bytes, path, err);
	free(input.bytes);

	return ret;
}

static void print_table(const char *key, const u16 *entries, FILE *file)
{
	fprintf(file, "%s =", key);
	for (u32 i = 0; i < SEGCOM_LUT_SIZE; i++)
		fprintf(file, " %u", entries[i]);
	fputc('\n', file);
}

static void print_lut(const struct segcom_lut *lut, FILE *file)
{
	if (!lut->present)
		fputs("gamma_lut = none\n", file);
	else if (!memcmp(lut->entry[0], lut->entry[1], sizeof(lut->entry[0])) &&
		 !memcmp(lut->entry[0], lut->entry[2], sizeof(lut->entry[0])))
		print_table("gamma_lut", lut->entry[0], file);
	else
		for (u32 c = 0; c < ARRAY_SIZE(lut_keys); c++)
			print_table(lut_keys[c], lut->entry[c], file);
}

void segcom_settings_print(const struct segcom_settings *settings, FILE *file)
{
	fprintf(file, "# Written by segcomctl save; segcomctl restore sets it again.\n%s = %u\n",
		VERSION_KEY, SEGCOM_SETTINGS_VERSION);
	for (u32 i = 0; i < SEGCOM_KNOBS; i++)
		if (*settings->knob[i])
			fprintf(file, "%s = %s\n", segcom_knobs[i], settings->knob[i]);
	if (settings->has_lut)
		print_lut(&settings->lut, file);
	fputs("end\n", file);
}
