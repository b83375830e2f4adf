// SPDX-License-Identifier: GPL-2.0-or-later

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "lib/cli.h"
#include "sim/capture/csv-columns.h"
#include "sim/capture/csv-read.h"

#define LINE_BYTES	4096
#define BUFFER_BYTES	65536
#define MAX_FIELDS	(SEGCOM_CAPTURE_CHANNELS + 1)
#define MIN_FIELDS	3
#define MAX_PREAMBLE	1000	/* lines */
#define AHEAD_ROWS	3	/* enough for a count from 0 to show that it is no level */

struct fields {
	char text[LINE_BYTES + 1];
	char *field[MAX_FIELDS];
	u32 count;
	u32 width;	/* with the empty ones at the end */
};

struct row {
	double first;	/* a time or a level */
	u64 rest;	/* the levels of the other columns */
	u64 line;
};

struct segcom_csv_reader {
	struct segcom_text *text;
	struct segcom_channels *channels;
	struct segcom_error *err;
	bool failed, after_cr;
	u64 line;
	char *next, *end;
	char separator;

	struct fields now, header, listed;	/* @listed is sigrok's comment of channels */
	double file_rate_hz;
	u32 columns;
	struct segcom_pod pod[MAX_FIELDS];	/* by the header; never the first column */
	bool has_pods;
	bool numbered;		/* the header says that the first column counts samples */
	bool dated;		/* it has ISO times, which count from @epoch */
	s64 epoch;
	struct row ahead[AHEAD_ROWS];
	u32 ahead_count;

	bool time_column;
	bool counted;		/* the time is the row's number */
	double unit_ps;		/* of the time column, or of a row */

	char raw[LINE_BYTES + 1];
	char buffer[BUFFER_BYTES];
};

static __printf(2, 3) int refuse(struct segcom_csv_reader *csv, const char *fmt, ...)
{
	char text[200];
	va_list args;

	if (csv->failed)
		return -EINVAL;
	csv->failed = true;
	va_start(args, fmt);
	vsnprintf(text, sizeof(text), fmt, args);
	va_end(args);

	return segcom_refuse(csv->err, "%s: line %llu: %s", csv->text->name, csv->line, text);
}

static int refuse_field(struct segcom_csv_reader *csv, u32 column, const char *why)
{
	char shown[33];

	return refuse(csv, "'%s' in column %u %s",
		      segcom_text_printable(shown, sizeof(shown), csv->now.field[column]),
		      column + 1, why);
}

static bool refill(struct segcom_csv_reader *csv)
{
	csv->next = csv->buffer;
	csv->end = csv->buffer + segcom_text_read(csv->text, csv->buffer, BUFFER_BYTES);
	if (csv->text->error)
		refuse(csv, "%s", strerror(csv->text->error));

	return csv->next < csv->end;
}

/* A line ends with LF, CR or both. */
static bool read_line(struct segcom_csv_reader *csv)
{
	size_t length = 0;
	bool ended = false;

	csv->line++;
	while (!ended && (csv->next < csv->end || refill(csv))) {
		char c = *csv->next++;

		if (c == '\n' || c == '\r')
			ended = c == '\r' || !csv->after_cr;
		else if (!c)
			return !refuse(csv, "a zero byte; this is not a CSV file");
		else if (length == LINE_BYTES)
			return !refuse(csv, "a line may have %u bytes at most", LINE_BYTES);
		else if (c != '\x1a')
			csv->raw[length++] = c;
		csv->after_cr = c == '\r';
	}
	csv->raw[length] = 0;
	if (!ended && !length)
		csv->line--;

	return (ended || length) && !csv->failed;
}

static bool is_blank(char c)
{
	return c == ' ' || c == '\t';
}

/* Drops quotes, blanks around a field, and empty fields at the end. */
static int split(struct segcom_csv_reader *csv, const char *from, char separator,
		 struct fields *fields)
{
	char *to = fields->text;

	fields->count = 0;
	for (u32 column = 0;; column++, from++) {
		bool quoted = false;
		char *field = to;

		for (; *from && (quoted || *from != separator); from++) {
			if (*from == '"')
				quoted = !quoted;
			else if (to != field || !is_blank(*from))
				*to++ = *from;
		}
		while (to != field && is_blank(to[-1]))
			to--;
		*to++ = 0;
		if (column < MAX_FIELDS)
			fields->field[column] = field;
		fields->width = column + 1;
		if (*field)
			fields->count = column + 1;
		if (!*from)
			break;
	}
	if (fields->count > MAX_FIELDS)
		return refuse(csv, "a capture may have %u channels at most",
			      SEGCOM_CAPTURE_CHANNELS);

	return 0;
}

/* A comma is a decimal one, and a semicolon or tab wins over it, unless it is in quotes. */
static char find_separator(const char *line)
{
	bool quoted = false;
	char found = ' ';

	for (; *line; line++) {
		if (*line == '"')
			quoted = !quoted;
		else if (!quoted && strchr(";\t|", *line))
			return *line;
		else if (!quoted && *line == ',')
			found = ',';
	}

	return found;
}

static bool parse_number(const char *field, double *value)
{
	char text[64], *end;
	size_t length;

	if (isdigit((unsigned char)*field) && !field[1]) {
		*value = *field - '0';
		return true;
	}
	length = strspn(field, "0123456789+-.,eE");
	if (!length || field[length] || length >= sizeof(text))
		return false;
	for (size_t i = 0; i <= length; i++)
		text[i] = field[i] == ',' ? '.' : field[i];
	*value = strtod(text, &end);

	return !*end && isfinite(*value);
}

static bool parse_first(struct segcom_csv_reader *csv, const char *field, double *value)
{
	s64 seconds;

	if (!csv->dated && parse_number(field, value))
		return true;
	if ((!csv->dated && csv->ahead_count) || !segcom_iso_time_parse(field, &seconds, value))
		return false;
	if (!csv->dated)
		csv->epoch = seconds;
	csv->dated = true;
	*value += seconds - csv->epoch;

	return true;
}

/* Channels may be called 0, 1, 2 or 3, 2, 1, 0, which no row of levels is. */
static bool holds_samples(struct segcom_csv_reader *csv)
{
	const struct fields *fields = &csv->now;
	double value, last = -1;
	bool rising = true, levels = true;
	u32 numbers = 0;

	if (csv->has_pods)
		return parse_first(csv, fields->field[0], &value);
	for (u32 i = 0; i < fields->count; i++) {
		if (!parse_number(fields->field[i], &value))
			continue;
		numbers++;
		rising &= value > last;
		levels &= value < 2 || value != floor(value);
		last = value;
	}

	return numbers >= MIN_FIELDS && !rising &&
	       (levels || parse_first(csv, fields->field[0], &value));
}

static void read_headings(struct segcom_csv_reader *csv)
{
	struct fields *header = &csv->header;
	const struct fields *now = &csv->now;
	double period;

	/* Rigol's second row has the values of the headings Start and Increment. */
	if (header->count > 3 && now->count == header->count &&
	    !strcasecmp(header->field[header->count - 1], "Increment") &&
	    parse_number(now->field[now->count - 1], &period) && period > 0) {
		csv->file_rate_hz = period <= 1 && period * 1e12 >= 1 ? round(1 / period) : 0;
		csv->numbered = true;
		header->count -= 2;
		return;
	}

	split(csv, csv->raw, csv->separator, header);
	memset(csv->pod, 0, sizeof(csv->pod));
	csv->has_pods = false;
	for (u32 i = 1; i < header->count; i++) {
		csv->pod[i] = segcom_pod_of(header->field[i]);
		csv->has_pods |= csv->pod[i].bits;
	}
}

static const char *skip_quotes(const char *line)
{
	return line + strspn(line, " \t\"");
}

/* Samples whose first cell is empty, or a spreadsheet's #REF!, must not pass for one. */
static bool is_comment(const char *line)
{
	const char *rest = line + strcspn(line, " ,;\t|");

	return strchr(";#", *line) && (!strpbrk(rest, "01") || rest[strspn(rest, "01,;\t|\"")]);
}

static bool is_remark(const char *line)
{
	line = skip_quotes(line);

	return !isdigit((unsigned char)*line) &&
	       (!line[strspn(line, ",;\t \"|")] || is_comment(line) ||
		!strncmp(line, "META ", 5) || !strncmp(line, "FRAME-", 6));
}

static void read_remark(struct segcom_csv_reader *csv)
{
	const char *rate = strcasestr(csv->raw, "samplerate:") ?:
			   strcasestr(csv->raw, "sample rate:");
	char *list = strstr(csv->raw, "Channels (");

	if (rate)
		csv->file_rate_hz = segcom_rate_parse(strchr(rate, ':') + 1, NULL);
	list = list ? strchr(list, ':') : NULL;
	if (!list)
		return;

	/* A spreadsheet has taken the names for fields. */
	for (char *c = ++list; *c; c++)
		*c = *c == '"' ? ' ' : strchr(";\t|", *c) ? ',' : *c;
	split(csv, list, ',', &csv->listed);
}

/* Leaves the first row of samples in @csv->now. Of the rows before it the last is the header. */
static int read_preamble(struct segcom_csv_reader *csv)
{
	while (csv->line < MAX_PREAMBLE && read_line(csv)) {
		read_remark(csv);
		if (is_remark(csv->raw))
			continue;
		csv->separator = find_separator(csv->raw);
		if (split(csv, csv->raw, csv->separator, &csv->now))
			return -EINVAL;
		if (holds_samples(csv)) {
			csv->columns = csv->now.count;
			return 0;
		}
		read_headings(csv);
	}

	return refuse(csv, "no row so far has levels, 0 or 1, of %u or more channels", MIN_FIELDS);
}

static int parse_row(struct segcom_csv_reader *csv, struct row *row)
{
	const struct fields *now = &csv->now;

	*row = (struct row){ .line = csv->line };
	if (now->count != csv->columns)
		return refuse(csv, "%u fields, where the first row of samples has %u", now->count,
			      csv->columns);
	if (!parse_first(csv, now->field[0], &row->first))
		return refuse_field(csv, 0, csv->dated ? "is not a time" : "is not a number");
	for (u32 i = 1, bit = 0; i < now->count; bit += csv->pod[i++].bits ?: 1) {
		double level = 0;
		u64 levels = 0;

		if (bit + csv->pod[i].bits > SEGCOM_CAPTURE_CHANNELS ||
		    bit >= SEGCOM_CAPTURE_CHANNELS)
			return refuse(csv, "a capture may have %u channels at most",
				      SEGCOM_CAPTURE_CHANNELS);
		if (csv->pod[i].bits && !segcom_pod_parse(&csv->pod[i], now->field[i], &levels))
			return refuse_field(csv, i, "is not the number that its heading promises");
		if (!csv->pod[i].bits &&
		    (!parse_number(now->field[i], &level) || (level != 0 && level != 1)))
			return refuse_field(csv, i, "is not 0 or 1; export logic channels only");
		row->rest |= (levels | (u64)level) << bit;
	}

	return 0;
}

static bool read_row(struct segcom_csv_reader *csv, struct row *row)
{
	while (read_line(csv))
		if (!is_remark(csv->raw))
			return !split(csv, csv->raw, csv->separator, &csv->now) &&
			       !parse_row(csv, row);

	return false;
}

static bool has_time_column(const struct segcom_csv_reader *csv, const char *label)
{
	if (segcom_heading_unit_ps(label) || !strncasecmp(label, "time", 4) || csv->dated ||
	    csv->numbered || csv->has_pods)
		return true;
	for (u32 i = 0; i < csv->ahead_count; i++)
		if (csv->ahead[i].first != 0 && csv->ahead[i].first != 1)
			return true;

	return !*label && csv->listed.count + 1 == csv->columns;
}

/* sigrok counts in the largest of s, ms, us and so on that is no longer than a sample. */
static double sigrok_unit_ps(double sample_ps)
{
	double unit_ps = 1e12;

	while (unit_ps > sample_ps && unit_ps > 1)
		unit_ps /= 1000;

	return unit_ps;
}

static int choose_unit(struct segcom_csv_reader *csv, const char *label)
{
	double rate_hz = csv->channels->rate_hz, sample_ps = rate_hz ? 1e12 / rate_hz : 0;
	double named_ps = segcom_heading_unit_ps(label);
	const struct row *row = csv->ahead;
	bool whole = true, stuck = true, counts = !named_ps && rate_hz;

	for (u32 i = 0; i < csv->ahead_count; i++) {
		whole &= row[i].first == floor(row[i].first);
		stuck &= !row[i].first;
		counts &= row[i].first == row[0].first + i;
	}

	/* sigrok-cli writes 0 for every time when it converts a file that is not its own. */
	csv->counted = !csv->time_column || stuck;
	if (csv->dated) {
		csv->counted = false;
		csv->unit_ps = 1e12;
	} else if (csv->counted || csv->numbered) {
		csv->unit_ps = sample_ps;
	} else if (!named_ps && strpbrk(label, "[(")) {
		return refuse(csv, "the unit of the times in column 1 is not known; head it with one, as in 'Time [ms]'");
	} else if (counts) {
		csv->unit_ps = sample_ps;
	} else if (!whole || !rate_hz) {
		csv->unit_ps = named_ps ?: whole ? 0 : 1e12;
	} else {
		double step;

		csv->unit_ps = named_ps ?: sigrok_unit_ps(sample_ps);
		/* libsigrok 0.5 adds up a period rounded down, from the first sample on. */
		step = floor(sample_ps / csv->unit_ps);
		if (step && row[0].first == step)
			csv->unit_ps = sample_ps / step;
	}
	if (!csv->unit_ps)
		return refuse(csv, "the file gives neither its sample rate nor %s; use --samplerate",
			      csv->counted ? "times" : "the unit of its times");
	if (!csv->counted)
		csv->channels->time_unit_ps = csv->unit_ps;

	return 0;
}

static int name_channels(struct segcom_csv_reader *csv)
{
	u32 count = csv->columns - csv->time_column;

	if (count > SEGCOM_CAPTURE_CHANNELS)
		return refuse(csv, "a capture may have %u channels at most",
			      SEGCOM_CAPTURE_CHANNELS);

	for (u32 i = 0; i < count; i++) {
		const u32 column = i + csv->time_column;
		const char *name = csv->header.count ? csv->header.field[column] : "";
		const struct segcom_pod *pod = &csv->pod[column];

		for (u32 bit = 0; bit < (pod->bits ?: 1); bit++) {
			int next = csv->channels->count;
			char number[16];

			snprintf(number, sizeof(number), "%s%u", pod->bits ? "D" : "",
				 pod->bits ? pod->first + bit : i);
			if (pod->bits)
				name = number;
			else if (!*name || !strcasecmp(name, "logic"))
				name = i < csv->listed.count ? csv->listed.field[i] : number;
			if (segcom_channels_add(csv->channels, name, 0) != next)
				return refuse(csv, "column %u has the name of an earlier one",
					      column + 1);
		}
	}

	return 0;
}

static int read_header(struct segcom_csv_reader *csv)
{
	const char *label;

	if (read_preamble(csv) || parse_row(csv, csv->ahead))
		return -EINVAL;
	for (csv->ahead_count = 1; csv->ahead_count < AHEAD_ROWS; csv->ahead_count++)
		if (!read_row(csv, &csv->ahead[csv->ahead_count]))
			break;
	if (csv->failed)
		return -EINVAL;

	if (csv->header.count > csv->columns)
		return refuse(csv, "the header names %u columns, but the samples have %u",
			      csv->header.count, csv->columns);
	/* Anything narrower was a title, and so was one that a spreadsheet has filled up. */
	if (csv->header.width < csv->columns || 2 * csv->header.count <= csv->columns)
		csv->header.count = 0;
	label = csv->header.count ? csv->header.field[0] : "";
	csv->numbered |= !strncasecmp(label, "sample", 6) && !segcom_heading_unit_ps(label) &&
			 !strcasestr(label, "time");
	csv->time_column = has_time_column(csv, label);
	segcom_channels_set_rate(csv->channels, csv->file_rate_hz, 0);

	return name_channels(csv) ?: choose_unit(csv, label);
}

struct segcom_csv_reader *segcom_csv_reader_new(struct segcom_text *text,
						struct segcom_channels *channels,
						struct segcom_error *err)
{
	struct segcom_csv_reader *csv = segcom_zalloc(1, sizeof(*csv));

	csv->text = text;
	csv->channels = channels;
	csv->err = err;
	if (!read_header(csv))
		return csv;
	free(csv);

	return NULL;
}

void segcom_csv_reader_free(struct segcom_csv_reader *csv)
{
	free(csv);
}

static bool next_row(struct segcom_csv_reader *csv, u64 number, struct row *row)
{
	if (number >= csv->ahead_count)
		return read_row(csv, row);
	*row = csv->ahead[number];
	csv->line = row->line;

	return true;
}

static int row_time(struct segcom_csv_reader *csv, u64 number, const struct row *row, u64 *time_ps)
{
	double ps = round((csv->counted ? number : row->first - csv->ahead[0].first) *
			  csv->unit_ps);

	if (!csv->time_column && row->first != 0 && row->first != 1)
		return refuse(csv, "%g in column 1 is not 0 or 1", row->first);
	if (csv->time_column && csv->counted && row->first)
		return refuse(csv, "the times have too few digits to tell the rows apart");
	if (ps < *time_ps)
		return refuse(csv, "the time is earlier than the one before it");
	if (ps >= SEGCOM_MAX_TIME_PS)
		return refuse(csv, "the time is too late: a trace may last 26 days");
	*time_ps = ps;

	return 0;
}

int segcom_csv_reader_play(struct segcom_csv_reader *csv, struct segcom_sink *sink,
			   struct segcom_error *err)
{
	u64 time_ps = 0, step_ps = U64_MAX, told = 0, rows = 0, repeats = 0;
	struct row row;

	csv->err = err;
	for (; next_row(csv, rows, &row); rows++) {
		u64 levels = csv->time_column ? row.rest : row.rest << 1 | !!row.first;
		u64 then_ps = time_ps;

		if (row_time(csv, rows, &row, &time_ps))
			break;
		if (time_ps != then_ps)
			step_ps = min(step_ps, time_ps - then_ps);
		else if (rows && levels != told)
			return refuse(csv, "the times have too few digits to tell the rows apart");
		if (rows && levels == told)
			repeats++;
		else
			sink->pins(sink, time_ps, levels);
		told = levels;
	}
	if (csv->failed)
		return -EINVAL;
	/* Even with dedup, sigrok repeats a row now and then. */
	if (csv->time_column && csv->counted && repeats < rows / 100)
		return refuse(csv, "every time is 0 and repeated rows were dropped; export without dedup");

	/* In a file of changes alone, the least step is a time of the signals' own. */
	if (!csv->channels->rate_hz && step_ps != U64_MAX && repeats > rows / 100 + 2)
		csv->channels->sample_ps = step_ps;
	sink->pins(sink, time_ps, told);

	return 0;
}
