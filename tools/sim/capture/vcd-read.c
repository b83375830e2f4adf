// SPDX-License-Identifier: GPL-2.0-or-later

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "lib/cli.h"
#include "sim/capture/vcd-read.h"

#define BUFFER_BYTES	(256 * 1024)	/* also the longest word */
#define ID_BYTES	32
#define ID_HASHES	65536

struct wire {
	char id[ID_BYTES];
	size_t length;
};

struct segcom_vcd_reader {
	struct segcom_text *text;
	struct segcom_channels *channels;
	struct segcom_error *err;
	bool failed;
	u64 line;

	char *next, *end;
	const char *word;	/* lasts until the next is read */
	size_t length;

	u64 unit_fs;
	u32 depth;
	double rate_hz;
	struct wire wire[SEGCOM_CAPTURE_CHANNELS];
	u64 short_id_wires[256];	/* most identifiers are one character */
	bool declared[ID_HASHES];	/* by hash, so that any number of them takes no more room */

	char buffer[BUFFER_BYTES + 1];
};

/* The first reason stands: a read error also looks like an early end. */
static __printf(2, 3) int refuse(struct segcom_vcd_reader *vcd, const char *fmt, ...)
{
	char text[160];
	va_list args;

	if (vcd->failed)
		return -EINVAL;
	vcd->failed = true;
	va_start(args, fmt);
	vsnprintf(text, sizeof(text), fmt, args);
	va_end(args);

	return segcom_refuse(vcd->err, "%s: line %llu: %s", vcd->text->name, vcd->line, text);
}

static int refuse_word(struct segcom_vcd_reader *vcd, const char *why)
{
	char shown[33] = {};

	for (size_t i = 0; i < min(vcd->length, sizeof(shown) - 1); i++)
		shown[i] = isprint((unsigned char)vcd->word[i]) ? vcd->word[i] : '?';

	return refuse(vcd, "'%s' %s", shown, why);
}

/* Keeps what has not been read and adds to it. A space after the end stops every scan. */
static bool refill(struct segcom_vcd_reader *vcd)
{
	size_t kept = vcd->end - vcd->next, got;

	memmove(vcd->buffer, vcd->next, kept);
	got = segcom_text_read(vcd->text, vcd->buffer + kept, BUFFER_BYTES - kept);
	vcd->next = vcd->buffer;
	vcd->end = vcd->buffer + kept + got;
	*vcd->end = ' ';

	if (vcd->text->error)
		refuse(vcd, "%s", strerror(vcd->text->error));
	else if (kept == BUFFER_BYTES)
		refuse(vcd, "a word of more than %u bytes; this is not a VCD file", BUFFER_BYTES);

	return got && !vcd->failed;
}

/* Control characters, such as the ^Z that ends a DOS file, are white space; a zero byte is not. */
static inline bool is_space(char c)
{
	return (unsigned char)(c - 1) < ' ';
}

static inline bool next_word(struct segcom_vcd_reader *vcd)
{
	for (bool more = true;; more = refill(vcd)) {
		char *p = vcd->next;

		for (; p < vcd->end && is_space(*p); p++)
			vcd->line += *p == '\n';
		vcd->next = p;
		while (!is_space(*p))
			p++;
		if (p < vcd->end || !more) {
			vcd->word = vcd->next;
			vcd->length = p - vcd->next;
			vcd->next = p;
			return vcd->length && !vcd->failed;
		}
	}
}

static bool word_is(const struct segcom_vcd_reader *vcd, const char *text)
{
	return vcd->length == strlen(text) && !memcmp(vcd->word, text, vcd->length);
}

/* Joins the words up to $end, as far as they fit in @text. */
static int read_to_end(struct segcom_vcd_reader *vcd, char *text, size_t size)
{
	u64 line = vcd->line;
	size_t used = 0;

	while (next_word(vcd)) {
		size_t length = min(vcd->length, size - 1 - used);

		text[used] = 0;
		if (word_is(vcd, "$end"))
			return 0;
		memcpy(text + used, vcd->word, length);
		used += length;
	}

	return refuse(vcd, "the file ends before the $end of the command on line %llu", line);
}

static int skip_to_end(struct segcom_vcd_reader *vcd)
{
	char nothing[1];

	return read_to_end(vcd, nothing, sizeof(nothing));
}

static int read_timescale(struct segcom_vcd_reader *vcd)
{
	static const char *const units[] = { "fs", "ps", "ns", "us", "ms", "s" };
	char text[16], *unit;
	u64 number, fs = 1;

	if (read_to_end(vcd, text, sizeof(text)))
		return -EINVAL;
	number = strtoull(text, &unit, 10);
	for (size_t i = 0; i < ARRAY_SIZE(units); i++, fs *= 1000)
		if (isdigit((unsigned char)*text) && number && !strcasecmp(unit, units[i]) &&
		    !__builtin_mul_overflow(number, fs, &vcd->unit_fs))
			return 0;

	return refuse(vcd, "$timescale must be a whole number and s, ms, us, ns, ps or fs");
}

static u32 hash_id(const char *id, size_t length)
{
	u32 hash = 0;

	while (length--)
		hash = hash * 251 + (unsigned char)*id++;

	return hash % ID_HASHES;
}

/* Drops the backslash of an escaped name, and takes bit "D[3]" of a bus for "D3". */
static void tidy_name(char *name)
{
	char *to = name;

	for (; *name; name++)
		if (!strchr("\\[]", *name))
			*to++ = *name;
	*to = 0;
}

static int read_var(struct segcom_vcd_reader *vcd)
{
	struct wire wire = {};
	bool one_bit = false;
	char name[SEGCOM_NAME_BYTES];
	int channel;

	/* Type, size, identifier. */
	for (int field = 0; field < 3; field++) {
		if (!next_word(vcd) || word_is(vcd, "$end"))
			return refuse(vcd, "$var needs a type, a size, an identifier and a name");
		if (field == 1)
			one_bit = word_is(vcd, "1");
	}
	vcd->declared[hash_id(vcd->word, vcd->length)] = true;
	wire.length = vcd->length;
	memcpy(wire.id, vcd->word, min(vcd->length, sizeof(wire.id)));
	if (read_to_end(vcd, name, sizeof(name)))
		return -EINVAL;
	tidy_name(name);

	if (!one_bit)
		return 0;
	channel = segcom_channels_add(vcd->channels, name, vcd->depth);
	if (channel == SEGCOM_NO_CHANNEL)
		return 0;
	if (wire.length > ID_BYTES && segcom_pin_by_name(vcd->channels->panel, name) >= 0)
		return refuse(vcd, "the identifier of %s is longer than %u characters", name,
			      ID_BYTES);
	if (wire.length > ID_BYTES)
		wire.length = 0;
	vcd->wire[channel] = wire;

	return 0;
}

/* sigrok's is "Acquisition with 8/8 channels at 24 MHz". */
static int read_comment(struct segcom_vcd_reader *vcd)
{
	static const char before_rate[] = "channelsat";
	const char *found;
	char text[128];

	if (read_to_end(vcd, text, sizeof(text)))
		return -EINVAL;
	found = strstr(text, before_rate);
	if (found)
		vcd->rate_hz = segcom_rate_parse(found + strlen(before_rate), NULL);

	return 0;
}

static int read_declaration(struct segcom_vcd_reader *vcd)
{
	if (word_is(vcd, "$var"))
		return read_var(vcd);
	if (word_is(vcd, "$timescale"))
		return read_timescale(vcd);
	if (word_is(vcd, "$comment"))
		return read_comment(vcd);

	/* sigrok-cli may put "META samplerate: N" before the header. */
	if (word_is(vcd, "META")) {
		next_word(vcd);
		next_word(vcd);
		return 0;
	}
	if (*vcd->word != '$' || word_is(vcd, "$end"))
		return refuse_word(vcd, "does not belong in the header of a VCD file");

	if (word_is(vcd, "$scope"))
		vcd->depth++;
	else if (word_is(vcd, "$upscope") && vcd->depth)
		vcd->depth--;

	return skip_to_end(vcd);
}

static int read_header(struct segcom_vcd_reader *vcd)
{
	if (!refill(vcd))
		return refuse(vcd, "the file is empty");

	for (;;) {
		if (!next_word(vcd))
			return refuse(vcd, "the file ends before $enddefinitions");
		if (word_is(vcd, "$enddefinitions"))
			break;
		if (read_declaration(vcd))
			return -EINVAL;
	}
	if (!vcd->unit_fs)
		return refuse(vcd, "the header has no $timescale");

	segcom_channels_set_rate(vcd->channels, vcd->rate_hz, vcd->unit_fs / 1000);
	for (u32 i = 0; i < vcd->channels->count; i++)
		if (vcd->wire[i].length == 1)
			vcd->short_id_wires[(unsigned char)*vcd->wire[i].id] |= BIT_ULL(i);

	return skip_to_end(vcd);
}

struct segcom_vcd_reader *segcom_vcd_reader_new(struct segcom_text *text,
						struct segcom_channels *channels,
						struct segcom_error *err)
{
	struct segcom_vcd_reader *vcd = segcom_zalloc(1, sizeof(*vcd));

	vcd->text = text;
	vcd->channels = channels;
	vcd->err = err;
	vcd->line = 1;
	vcd->next = vcd->buffer;
	vcd->end = vcd->buffer;
	if (!read_header(vcd))
		return vcd;
	free(vcd);

	return NULL;
}

void segcom_vcd_reader_free(struct segcom_vcd_reader *vcd)
{
	free(vcd);
}

static int read_time(struct segcom_vcd_reader *vcd, u64 *time_ps)
{
	u64 units = 0, ps;
	bool overflow = false;

	if (vcd->length == 1)
		return refuse_word(vcd, "is not a time");
	for (size_t i = 1; i < vcd->length; i++) {
		unsigned int digit = vcd->word[i] - '0';

		if (digit > 9)
			return refuse_word(vcd, "is not a time");
		overflow |= units >= U64_MAX / 10;
		units = units * 10 + digit;
	}

	if (vcd->unit_fs % 1000) {
		overflow |= __builtin_mul_overflow(units, vcd->unit_fs, &ps);
		ps /= 1000;
	} else {
		overflow |= __builtin_mul_overflow(units, vcd->unit_fs / 1000, &ps);
	}
	if (overflow || ps >= SEGCOM_MAX_TIME_PS)
		return refuse_word(vcd, "is too late: a trace may last 26 days");
	if (ps < *time_ps)
		return refuse_word(vcd, "is earlier than the time before it");
	*time_ps = ps;

	return 0;
}

static inline int set_level(struct segcom_vcd_reader *vcd, const char *id, size_t length,
			    char value, u64 *levels)
{
	u64 wires = 0;

	if (length == 1) {
		wires = vcd->short_id_wires[(unsigned char)*id];
	} else if (length) {
		for (u32 i = 0; i < vcd->channels->count; i++)
			if (vcd->wire[i].length == length && !memcmp(vcd->wire[i].id, id, length))
				wires |= BIT_ULL(i);
	}
	if (!wires && (!length || !vcd->declared[hash_id(id, length)]))
		return refuse_word(vcd, "names no wire that the header declares");

	*levels &= ~wires;
	if (value == '1' || value == 'H' || value == 'h')
		*levels |= wires;

	return 0;
}

static int read_change(struct segcom_vcd_reader *vcd, u64 *levels)
{
	char value = *vcd->word;

	/* VHDL simulators add their own five values to Verilog's four. */
	if (value == '0' || value == '1' || (value && strchr("xXzZuUwWlLhH-", value)))
		return set_level(vcd, vcd->word + 1, vcd->length - 1, value, levels);
	if (!value || !strchr("bBrRsS", value))
		return refuse_word(vcd, "is neither a time nor a value change");

	/* Some writers give even one bit as a vector. */
	value = vcd->word[vcd->length - 1];
	if (!next_word(vcd))
		return refuse(vcd, "the file ends within a value change");

	return set_level(vcd, vcd->word, vcd->length, value, levels);
}

int segcom_vcd_reader_play(struct segcom_vcd_reader *vcd, struct segcom_sink *sink,
			   struct segcom_error *err)
{
	u64 time_ps = 0, levels = 0, told = 0;
	bool any = false, any_told = false;

	vcd->err = err;
	while (next_word(vcd)) {
		if (*vcd->word == '#') {
			u64 then_ps = time_ps;

			if (read_time(vcd, &time_ps))
				break;
			if (any && time_ps != then_ps && (levels != told || !any_told)) {
				sink->pins(sink, then_ps, levels);
				told = levels;
				any_told = true;
			}
		} else if (*vcd->word != '$') {
			read_change(vcd, &levels);
			any = true;
		} else if (!word_is(vcd, "$end") && strncmp(vcd->word, "$dump", 5)) {
			/* $dumpvars and its kin only bracket value changes. */
			skip_to_end(vcd);
		}
	}
	if (vcd->failed || !any)
		return refuse(vcd, "the trace has no value changes");
	sink->pins(sink, time_ps, levels);

	return 0;
}
