// SPDX-License-Identifier: GPL-2.0-or-later

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#include "ctl/points.h"
#include "lib/input.h"

#define MAX_BYTES	(1024 * 1024)
/* The LH168R's absolute maximum. */
#define MAX_VOLTS	14

/* The cells that are not empty, as far as there is room. */
struct row {
	char cell[SEGCOM_MAX_CELLS][SEGCOM_CELL_BYTES];
	u32 cells;
	u32 indent;		/* empty cells before the first */
	u32 numbers;		/* up to the last that begins like one, and two at least */
	u32 cut;		/* those that did not fit, as a mask */
};

struct reader {
	const char *path;
	u32 line;
	char separator;		/* that of the first row of numbers; 0 before it */
	char decimal;		/* 0 until a fraction has been seen */
	struct row heading;	/* the last row above the numbers */
	struct row comment;	/* the last comment there; numpy writes its heading as one */
	u32 numbers;		/* of the first row of them */
	struct segcom_columns columns;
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
	*row = (struct row){ .numbers = 2 };
	while (*line) {
		char cell[SEGCOM_CELL_BYTES];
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
		row->indent += !len && !row->cells;
		if (!len || row->cells == ARRAY_SIZE(row->cell))
			continue;
		row->cut |= cut << row->cells;
		memcpy(row->cell[row->cells++], cell, len + 1);
		if (row->cells > 2 && isdigit((unsigned char)cell[strspn(cell, "+-.")]))
			row->numbers = row->cells;
	}
}

/* Returns what follows the number in @cell, or NULL if it does not begin with one. */
static const char *parse(const char *cell, double *value)
{
	char plain[SEGCOM_CELL_BYTES] = "", *comma, *end;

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

/* A title may hold numbers too, but one between separators means a point, if a mistyped one. */
static bool holds_numbers(const struct row *row, char separator)
{
	u32 numbers = 0;

	for (u32 i = 0; i < 2; i++) {
		double value;
		const char *rest = parse(row->cell[i], &value);

		numbers += rest && (!*rest || !strcmp(rest, "%") ||
				    segcom_volts_per(rest, strlen(rest)));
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
		unit = *rest ? segcom_volts_per(rest, strlen(rest)) :
			       reader->columns.volts_per_unit;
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

static u32 telling_cells(const struct row *row)
{
	u32 count = 0;

	for (u32 i = 0; i < row->cells; i++)
		count += segcom_heading_tells(row->cell[i]);

	return count;
}

/* A row of units belongs to the heading above it. */
static void take_heading(struct row *heading, const struct row *row)
{
	if (row->cells != heading->cells || telling_cells(row) || !telling_cells(heading)) {
		*heading = *row;
		return;
	}
	for (u32 i = 0; i < row->cells; i++) {
		size_t len = strlen(heading->cell[i]);

		snprintf(heading->cell[i] + len, SEGCOM_CELL_BYTES - len, " %s", row->cell[i]);
	}
}

/* Puts each heading over its column of @row, the first of numbers. */
static void align_heading(struct reader *reader, const struct row *row)
{
	struct row *heading = &reader->heading;

	if (!heading->cells && reader->comment.cells == row->numbers &&
	    telling_cells(&reader->comment) >= 2)
		*heading = reader->comment;

	/* pandas gives its index no heading. */
	if (heading->indent == row->indent + 1 && row->numbers > 2 &&
	    heading->cells < SEGCOM_MAX_CELLS) {
		memmove(heading->cell + 1, heading->cell, heading->cells++ * SEGCOM_CELL_BYTES);
		heading->cell[0][0] = '\0';
	}
}

static int read_line(struct reader *reader, const char *line, struct segcom_points *points,
		     struct segcom_error *err)
{
	struct segcom_point *point = &points->point[points->count];
	char separator = reader->separator ?: find_separator(line);
	struct row row;

	if (!strncmp(line, "# ", 2))
		split(&reader->comment, line + 2, find_separator(line + 2));
	/* Not every '#' begins a comment: spreadsheets write #N/A. */
	if (!strncmp(line, "# ", 2) || !line[strspn(line, " \t,;|\"#\x1a")])
		return 0;
	split(&row, line, separator);
	if (!reader->separator && !holds_numbers(&row, separator)) {
		if (row.cells >= 2)
			take_heading(&reader->heading, &row);
		return 0;
	}
	if (!reader->separator) {
		align_heading(reader, &row);
		reader->numbers = row.numbers <= reader->heading.cells ? row.numbers : 2;
	}

	if (row.cells < reader->numbers || row.numbers > reader->numbers ||
	    row.cut & (BIT(reader->numbers) - 1))
		return segcom_refuse(err, "%s:%u: '%.40s' is not a voltage and a brightness%s",
				     reader->path, reader->line, line,
				     separator == ',' && row.numbers > reader->numbers ?
				     "; head each column, and with decimal commas, put semicolons between the columns"
				     : "");
	if (!reader->separator &&
	    !segcom_columns_choose(&reader->columns, reader->heading.cell, reader->numbers))
		return segcom_refuse(err, "%s: the columns are ambiguous; head one 'drive (V)' and one 'brightness'",
				     reader->path);
	reader->separator = separator;
	if (points->count == SEGCOM_MAX_POINTS)
		return segcom_refuse(err, "%s: more than %u points", reader->path,
				     SEGCOM_MAX_POINTS);
	if (read_cell(reader, row.cell[reader->columns.volts], true, &point->volts, err) ||
	    read_cell(reader, row.cell[reader->columns.brightness], false, &point->brightness, err))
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
	struct reader reader = { .path = path };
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
	points->columns = reader.columns;
	qsort(points->point, points->count, sizeof(points->point[0]), by_volts);

	return ret;
}
