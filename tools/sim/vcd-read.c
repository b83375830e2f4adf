// SPDX-License-Identifier: GPL-2.0-or-later

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "lib/cli.h"
#include "sim/vcd-read.h"

#define BUFFER_BYTES	(256 * 1024)	/* also the longest word */
#define ID_BYTES	32
#define ID_HASHES	65536
/* 26 days, which leaves room to subtract any two times. */
#define MAX_TIME_PS	BIT_ULL(61)

struct wire {
	char id[ID_BYTES];
	size_t length;
	u32 distance;	/* of several with one name, the nearest counts */
};

struct segcom_vcd_reader {
	FILE *file;
	const char *name;
	const struct segcom_panel *panel;
	struct segcom_error *err;
	bool failed, utf16;
	u64 line;

	char *next, *end;
	const char *word;	/* lasts until the next is read */
	size_t length;

	u64 unit_fs;
	u32 depth;
	u64 wires;
	struct wire wire[SEGCOM_TFT_PINS];
	u64 short_id_pins[256];		/* most identifiers are one character */
	bool declared[ID_HASHES];	/* by hash, so that any number of them takes no more room */

	char buffer[BUFFER_BYTES + 1];
};

/* Empty for a pin that this kind of panel does not have. */
static void pin_name(const struct segcom_panel *panel, unsigned int pin, char *name, size_t size)
{
	static const char *const stn[] = {
		"XCK", "LP", "FLM", "FR", "DISPOFF_N", "VDD_EN", "VLCD_EN", "", "",
	};
	static const char *const tft[] = {
		"POLA", "POLB", "SPOI", "STV", "CK", "LS", "CPV", "REV", "OE", "VDD_EN", "VLCD_EN",
		"VGL_EN", "VGH_EN",
	};

	if (!panel->tft && pin < SEGCOM_PIN_XCK)
		snprintf(name, size, "D%u", pin);
	else if (!panel->tft)
		snprintf(name, size, "%s", stn[pin - SEGCOM_PIN_XCK]);
	else if (pin < SEGCOM_PIN_POLA)
		snprintf(name, size, "%c%c%u", "XYZ"[pin / 8 % 3], "AB"[pin / 24], pin % 8);
	else if (pin == SEGCOM_PIN_SP && panel->chip[panel->segments[0].first].reverse)
		snprintf(name, size, "SPIO");
	else
		snprintf(name, size, "%s", tft[pin - SEGCOM_PIN_POLA]);
}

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

	return segcom_refuse(vcd->err, "%s: line %llu: %s", vcd->name, vcd->line, text);
}

static int refuse_word(struct segcom_vcd_reader *vcd, const char *why)
{
	char shown[33] = {};

	for (size_t i = 0; i < min(vcd->length, sizeof(shown) - 1); i++)
		shown[i] = isprint((unsigned char)vcd->word[i]) ? vcd->word[i] : '?';

	return refuse(vcd, "'%s' %s", shown, why);
}

/* All that matters in a trace is ASCII, so UTF-16 only needs its zero bytes dropped. */
static void drop_zeros(struct segcom_vcd_reader *vcd, char *from)
{
	const char *end = vcd->end;

	vcd->end = from;
	for (; from < end; from++)
		if (*from)
			*vcd->end++ = *from;
	*vcd->end = ' ';
}

/* Keeps what has not been read and adds to it. A space after the end stops every scan. */
static bool refill(struct segcom_vcd_reader *vcd)
{
	size_t kept = vcd->end - vcd->next, got;

	memmove(vcd->buffer, vcd->next, kept);
	got = fread(vcd->buffer + kept, 1, BUFFER_BYTES - kept, vcd->file);
	vcd->next = vcd->buffer;
	vcd->end = vcd->buffer + kept + got;
	*vcd->end = ' ';
	if (vcd->utf16)
		drop_zeros(vcd, vcd->buffer + kept);

	if (ferror(vcd->file))
		refuse(vcd, "%s", strerror(errno));
	else if (kept == BUFFER_BYTES)
		refuse(vcd, "a word of more than %u bytes; this is not a VCD file", BUFFER_BYTES);

	return got && !vcd->failed;
}

static void skip_byte_order_mark(struct segcom_vcd_reader *vcd)
{
	if (!memcmp(vcd->next, "\xef\xbb\xbf", 3)) {
		vcd->next += 3;
	} else if (!memcmp(vcd->next, "\xff\xfe", 2) || !memcmp(vcd->next, "\xfe\xff", 2)) {
		vcd->next += 2;
		vcd->utf16 = true;
		drop_zeros(vcd, vcd->next);
	}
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
	char name[64];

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

	for (unsigned int pin = 0; pin < SEGCOM_TFT_PINS && one_bit; pin++) {
		char wanted[16];

		pin_name(vcd->panel, pin, wanted, sizeof(wanted));
		if (!*wanted || strcasecmp(name, wanted))
			continue;
		if (wire.length > ID_BYTES)
			return refuse(vcd, "the identifier of %s is longer than %u characters",
				      wanted, ID_BYTES);
		/* The exact spelling comes first, then the outermost scope. */
		wire.distance = min(vcd->depth, 0xffffU) + (strcmp(name, wanted) ? 0x10000 : 0);
		if (!(vcd->wires & BIT_ULL(pin)) || wire.distance < vcd->wire[pin].distance)
			vcd->wire[pin] = wire;
		vcd->wires |= BIT_ULL(pin);
	}

	return 0;
}

static int read_declaration(struct segcom_vcd_reader *vcd)
{
	if (word_is(vcd, "$var"))
		return read_var(vcd);
	if (word_is(vcd, "$timescale"))
		return read_timescale(vcd);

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
	skip_byte_order_mark(vcd);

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

	for (unsigned int pin = 0; pin < SEGCOM_TFT_PINS; pin++)
		if (vcd->wire[pin].length == 1)
			vcd->short_id_pins[(unsigned char)*vcd->wire[pin].id] |= BIT_ULL(pin);

	return skip_to_end(vcd);
}

struct segcom_vcd_reader *segcom_vcd_reader_new(FILE *file, const char *name,
						const struct segcom_panel *panel,
						struct segcom_error *err)
{
	struct segcom_vcd_reader *vcd = segcom_zalloc(1, sizeof(*vcd));

	vcd->file = file;
	vcd->name = name;
	vcd->panel = panel;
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

u64 segcom_vcd_reader_wires(const struct segcom_vcd_reader *vcd)
{
	return vcd->wires;
}

int segcom_vcd_reader_require(const struct segcom_vcd_reader *vcd, u64 wires,
			      struct segcom_error *err)
{
	char list[SEGCOM_TFT_PINS * 12], *end = list;

	for (wires &= ~vcd->wires; wires; wires &= wires - 1) {
		if (end != list)
			end = stpcpy(end, ", ");
		pin_name(vcd->panel, __builtin_ctzll(wires), end, list + sizeof(list) - end);
		end += strlen(end);
	}
	if (end == list)
		return 0;

	return segcom_refuse(err, "%s: the panel needs one-bit wires that the trace lacks: %s",
			     vcd->name, list);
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
	if (overflow || ps >= MAX_TIME_PS)
		return refuse_word(vcd, "is too late: a trace may last 26 days");
	if (ps < *time_ps)
		return refuse_word(vcd, "is earlier than the time before it");
	*time_ps = ps;

	return 0;
}

static inline int set_level(struct segcom_vcd_reader *vcd, const char *id, size_t length,
			    char value, u64 *levels)
{
	u64 pins = 0;

	if (length == 1) {
		pins = vcd->short_id_pins[(unsigned char)*id];
	} else {
		for (u64 rest = vcd->wires; rest; rest &= rest - 1) {
			const struct wire *wire = &vcd->wire[__builtin_ctzll(rest)];

			if (wire->length == length && !memcmp(wire->id, id, length))
				pins |= rest & -rest;
		}
	}
	if (!pins && (!length || !vcd->declared[hash_id(id, length)]))
		return refuse_word(vcd, "names no wire that the header declares");

	*levels &= ~pins;
	if (value == '1' || value == 'H' || value == 'h')
		*levels |= pins;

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
	u64 time_ps = 0, levels = 0, told = U64_MAX;
	bool any = false;

	vcd->err = err;
	while (next_word(vcd)) {
		if (*vcd->word == '#') {
			u64 then_ps = time_ps;

			if (read_time(vcd, &time_ps))
				break;
			if (any && time_ps != then_ps && levels != told) {
				sink->pins(sink, then_ps, levels);
				told = levels;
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
