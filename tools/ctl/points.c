// SPDX-License-Identifier: GPL-2.0-or-later

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#include "ctl/points.h"
#include "lib/input.h"

#define MAX_BYTES	(1024 * 1024)
#define MILLI		0.001
#define MICRO		0.000001
/* The LH168R's absolute maximum. */
#define MAX_VOLTS	14
#define CELL_BYTES	64

/* The cells that are not empty; only the first two are kept. */
struct row {
	char cell[2][CELL_BYTES];
	u32 cells;
	bool cut;		/* one of them did not fit */
	bool more_numbers;	/* the rest is not just notes, so the columns are in doubt */
};

struct reader {
	const char *path;
	u32 line;
	char separator;		/* that of the first row of numbers; 0 before it */
	char decimal;		/* 0 until a fraction has been seen */
	u32 volts_column;
	double volts_per_unit;
};

/* The length of the white space at @text, of the kinds that a pasted table has. */
static size_t blank(const char *text)
{
	if (*text == ' ' || *text == '\t')
		return 1;

	return strncmp(text, "\xc2\xa0", 2) ? 0 : 2;
}

static void split(struct row *row, const char *line, char separator)
{
	*row = (struct row){};
	while (*line) {
		char cell[CELL_BYTES];
		bool quoted = false, cut = false;
		size_t len = 0;

		for (; *line && (quoted || *line != separator); line += blank(line) ?: 1) {
			if (*line == '"')
				quoted = !quoted;
			else if (len == sizeof(cell) - 1)
				cut = true;
			else if (len || !blank(line))
				cell[len++] = blank(line) ? ' ' : *line;
		}
		line += !!*line;
		while (len && cell[len - 1] == ' ')
			len--;
		cell[len] = '\0';
		if (len && row->cells++ < ARRAY_SIZE(row->cell)) {
			memcpy(row->cell[row->cells - 1], cell, len + 1);
			row->cut |= cut;
		} else if (len) {
			row->more_numbers |= isdigit((unsigned char)cell[strspn(cell, "+-.")]);
		}
	}
}

/* Returns what follows the number in @cell, or NULL if it does not begin with one. */
static const char *parse(const char *cell, double *value)
{
	char plain[CELL_BYTES] = "", *comma, *end;

	memcpy(plain, cell, strspn(cell, "0123456789.,+-eE"));
	comma = strchr(plain, ',');
	if (comma)
		*comma = '.';
	*value = strtod(plain, &end);
	if (end == plain || !isfinite(*value))
		return NULL;
	cell += end - plain;

	return cell + strspn(cell, " ");
}

/* 0 if the @len bytes at @word are no unit of voltage. */
static double volts_per(const char *word, size_t len)
{
	static const struct {
		const char *name;
		double volts;
	} units[] = {
		{ "V", 1 }, { "Vrms", 1 }, { "volt", 1 }, { "volts", 1 },
		{ "mV", MILLI }, { "millivolt", MILLI }, { "millivolts", MILLI },
		{ "uV", MICRO }, { "\xc2\xb5V", MICRO }, { "\xce\xbcV", MICRO }, { "\xb5V", MICRO },
		{ "microvolt", MICRO }, { "microvolts", MICRO },
	};

	for (size_t i = 0; i < ARRAY_SIZE(units); i++)
		if (strlen(units[i].name) == len && !strncasecmp(word, units[i].name, len))
			return units[i].volts;

	return 0;
}

/* The unit of a column with this heading; 0 if it is not one of voltage. */
static double heading_unit(const char *heading)
{
	const char *marks = " _-/()[],.";
	double unit = strcasestr(heading, "volt") ? 1 : 0;

	while (*(heading += strspn(heading, marks))) {
		size_t len = strcspn(heading, marks);

		if (volts_per(heading, len))
			unit = volts_per(heading, len);
		heading += len;
	}

	return unit;
}

/* The last row above the numbers counts. */
static void read_heading(struct reader *reader, const struct row *row)
{
	reader->volts_column = !heading_unit(row->cell[0]) && heading_unit(row->cell[1]);
	reader->volts_per_unit = heading_unit(row->cell[reader->volts_column]) ?: 1;
}

/* A title may hold numbers too, but one between separators means a point, if a mistyped one. */
static bool holds_numbers(const struct row *row, char separator)
{
	u32 numbers = 0;

	for (u32 i = 0; i < ARRAY_SIZE(row->cell); i++) {
		double value;
		const char *rest = parse(row->cell[i], &value);

		numbers += rest && (!*rest || !strcmp(rest, "%") || volts_per(rest, strlen(rest)));
	}

	return separator == ' ' ? numbers == 2 : numbers;
}

/* A comma may be a decimal mark, so it separates only if nothing else does. */
static char find_separator(const char *line)
{
	for (const char *separator = ";\t|,"; *separator; separator++) {
		struct row row;

		split(&row, line, *separator);
		if (row.cells > 1 || (strchr(line, *separator) && holds_numbers(&row, *separator)))
			return *separator;
	}

	return ' ';
}

static int read_cell(struct reader *reader, const char *cell, bool volts, double *value,
		     struct segcom_error *err)
{
	const char *rest = parse(cell, value), *mark = strpbrk(cell, ".,");
	double unit = 0;

	if (rest && volts)
		unit = *rest ? volts_per(rest, strlen(rest)) : reader->volts_per_unit;
	else if (rest)
		unit = !*rest ? 1 : !strcmp(rest, "%") ? 0.01 : 0;
	if (!unit)
		return segcom_refuse(err, "%s:%u: '%s' is not a number", reader->path, reader->line,
				     cell);
	if (mark && reader->decimal && *mark != reader->decimal)
		return segcom_refuse(err, "%s:%u: '%s': the numbers have both points and commas; leave out thousands separators",
				     reader->path, reader->line, cell);
	if (mark)
		reader->decimal = *mark;
	*value *= unit;

	return 0;
}

static int read_line(struct reader *reader, const char *line, struct segcom_points *points,
		     struct segcom_error *err)
{
	struct segcom_point *point = &points->point[points->count];
	char separator = reader->separator ?: find_separator(line);
	struct row row;

	/* Not every '#' begins a comment: spreadsheets write #N/A. */
	if (!strncmp(line, "# ", 2) || !line[strspn(line, " \t,;|\"#\x1a")])
		return 0;
	split(&row, line, separator);
	if (!reader->separator && !holds_numbers(&row, separator)) {
		if (row.cells >= 2)
			read_heading(reader, &row);
		return 0;
	}
	reader->separator = separator;

	if (row.cells < 2 || row.cut || row.more_numbers)
		return segcom_refuse(err, "%s:%u: '%.40s' is not a voltage and a brightness%s",
				     reader->path, reader->line, line,
				     separator == ',' && row.more_numbers ?
				     "; with decimal commas, put semicolons between the columns" : "");
	if (points->count == SEGCOM_MAX_POINTS)
		return segcom_refuse(err, "%s: more than %u points", reader->path,
				     SEGCOM_MAX_POINTS);
	if (read_cell(reader, row.cell[reader->volts_column], true, &point->volts, err) ||
	    read_cell(reader, row.cell[!reader->volts_column], false, &point->brightness, err))
		return -EINVAL;
	if (point->volts < 0 || point->volts > MAX_VOLTS)
		return segcom_refuse(err, "%s:%u: %g V is outside 0 to %u V; a heading can name the column and its unit, as in 'mV'",
				     reader->path, reader->line, point->volts, MAX_VOLTS);
	points->count++;

	return 0;
}

static int by_volts(const void *a, const void *b)
{
	const struct segcom_point *p = a, *q = b;

	return (p->volts > q->volts) - (p->volts < q->volts);
}

int segcom_points_load(struct segcom_points *points, const char *path, struct segcom_error *err)
{
	struct reader reader = { .path = path, .volts_per_unit = 1 };
	struct segcom_input input;
	int ret;

	ret = strcmp(path, "-") ? segcom_input_load(&input, path, MAX_BYTES, err) :
				  segcom_input_read(&input, stdin, path, MAX_BYTES, err);
	ret = ret ?: segcom_input_to_text(&input, path, err);

	points->count = 0;
	for (char *rest = input.bytes; !ret && rest;) {
		reader.line++;
		ret = read_line(&reader, strsep(&rest, "\n"), points, err);
	}
	free(input.bytes);
	qsort(points->point, points->count, sizeof(points->point[0]), by_volts);

	return ret;
}
