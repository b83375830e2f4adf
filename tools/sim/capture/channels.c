// SPDX-License-Identifier: GPL-2.0-or-later

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "sim/capture/channels.h"
#include "sim/capture/text.h"

#define MAX_RATE_HZ	1e12

double segcom_rate_parse(const char *text, const char **end)
{
	static const char prefixes[] = "kmg";
	char digits[32] = "", *rest;
	const char *prefix;
	size_t length;
	double hz;

	text += strspn(text, " \t");
	length = min(strspn(text, "0123456789.,eE+"), sizeof(digits) - 1);
	for (size_t i = 0; i < length; i++)
		digits[i] = text[i] == ',' ? '.' : text[i];
	hz = strtod(digits, &rest);
	/* Separators of thousands. */
	if (*rest == '.')
		hz = 0;
	text += rest - digits;
	text += strspn(text, " ");
	prefix = *text ? strchr(prefixes, tolower((unsigned char)*text)) : NULL;
	if (prefix) {
		hz *= pow(1000, prefix - prefixes + 1);
		text++;
	}
	if (end)
		*end = strncasecmp(text, "Hz", 2) ? text : text + 2;

	return hz >= 1 && hz <= MAX_RATE_HZ ? round(hz) : 0;
}

int segcom_capture_options_rate(struct segcom_capture_options *options, const char *text,
				struct segcom_error *err)
{
	const char *end;

	options->rate_hz = segcom_rate_parse(text, &end);
	if (!options->rate_hz || *end)
		return segcom_refuse(err, "--samplerate takes a rate such as 24MHz, not '%s'",
				     text);

	return 0;
}

int segcom_capture_options_map(struct segcom_capture_options *options, const char *text,
			       struct segcom_error *err)
{
	do {
		int length = strcspn(text, ","), pin = strcspn(text, "=,");

		if (!pin || pin + 1 >= length)
			return segcom_refuse(err, "--map takes PIN=CHANNEL, not '%.*s'", length,
					     text);
		if (options->mapped == ARRAY_SIZE(options->map))
			return segcom_refuse(err, "--map takes %u pins at most", options->mapped);
		snprintf(options->map[options->mapped][0], SEGCOM_NAME_BYTES, "%.*s", pin, text);
		snprintf(options->map[options->mapped++][1], SEGCOM_NAME_BYTES, "%.*s",
			 length - pin - 1, text + pin + 1);
		text += length;
	} while (*text++);

	return 0;
}

int segcom_channels_find(const struct segcom_channels *channels, const char *name)
{
	for (u32 i = 0; i < channels->count; i++)
		if (!strcasecmp(channels->name[i], name))
			return i;

	return SEGCOM_NO_CHANNEL;
}

/* A simulator dumps any number of wires, so the likeliest pins push the others out. */
static int worth(const struct segcom_channels *channels, const char *name)
{
	for (u32 i = 0; i < channels->options->mapped; i++)
		if (!strcasecmp(channels->options->map[i][1], name))
			return 3;
	if (segcom_pin_by_name(channels->panel, name) >= 0)
		return 2;

	return segcom_pin_by_alias(name) >= 0 || segcom_data_name_order(name) >= 0;
}

static int make_room(struct segcom_channels *channels, const char *name)
{
	int wanted;

	if (channels->count < SEGCOM_CAPTURE_CHANNELS)
		return channels->count++;

	channels->overflowed = true;
	wanted = worth(channels, name);
	for (int least = 0; least < wanted; least++)
		for (u32 i = 0; i < channels->count; i++)
			if (worth(channels, channels->name[i]) == least)
				return i;

	return SEGCOM_NO_CHANNEL;
}

int segcom_channels_add(struct segcom_channels *channels, const char *name, u32 depth)
{
	char shown[SEGCOM_NAME_BYTES];
	int channel = segcom_channels_find(channels,
					   segcom_text_printable(shown, sizeof(shown), name));
	/* The exact spelling comes first, then the outermost scope. */
	u32 distance = min(depth, 0xffffU);

	if (channel != SEGCOM_NO_CHANNEL && !channels->distance[channel])
		return SEGCOM_NO_CHANNEL;
	if (segcom_pin_by_exact_name(channels->panel, shown) < 0)
		distance += 0x10000;

	if (channel == SEGCOM_NO_CHANNEL)
		channel = make_room(channels, shown);
	else if (distance >= channels->distance[channel])
		return SEGCOM_NO_CHANNEL;
	if (channel != SEGCOM_NO_CHANNEL) {
		strcpy(channels->name[channel], shown);
		channels->distance[channel] = distance;
	}

	return channel;
}

void segcom_channels_set_rate(struct segcom_channels *channels, double rate_hz, u64 unit_ps)
{
	channels->rate_hz = channels->options->rate_hz ?: rate_hz;
	if (!channels->rate_hz)
		return;
	channels->sample_ps = ceil(1e12 / channels->rate_hz);
	if (unit_ps && channels->sample_ps % unit_ps)
		channels->sample_ps += unit_ps;
}
