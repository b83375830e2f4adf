// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads the lines of a boot file, and writes them to its new text. */

#include <ctype.h>
#include <stdarg.h>

#include "overlay/edit.h"

bool segcom_edit_next(struct segcom_edit *edit)
{
	const char *from = edit->next, *to = strchrnul(from, '\n');

	edit->start = from;
	edit->next = to + !!*to;
	while (from < to && isspace((u8)*from))
		from++;
	while (from < to && isspace((u8)to[-1]))
		to--;
	snprintf(edit->line, sizeof(edit->line), "%.*s", (int)(to - from), from);

	return *edit->start;
}

void segcom_edit_keep(struct segcom_edit *edit)
{
	fwrite(edit->start, 1, edit->next - edit->start, edit->new);
	edit->ended = edit->next[-1] == '\n';
}

void segcom_edit_retire(struct segcom_edit *edit)
{
	fprintf(edit->retired, "%s\n", edit->line);
	fputc('#', edit->new);
	segcom_edit_keep(edit);
}

void segcom_edit_spare(struct segcom_edit *edit)
{
	fprintf(edit->spare, "%s\n", edit->line);
}

void segcom_edit_append(struct segcom_edit *edit, const char *format, ...)
{
	va_list args;

	fputs(edit->ended ? "" : edit->newline, edit->new);
	va_start(args, format);
	vfprintf(edit->new, format, args);
	va_end(args);
	fputs(edit->newline, edit->new);
	edit->ended = true;
}

void segcom_edit_require(struct segcom_edit *edit, const char *line, bool present)
{
	fprintf(edit->lines, "%s\n", line);
	if (!present)
		segcom_edit_append(edit, "%s", line);
}

const char *segcom_after(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) ? NULL : text + strlen(prefix);
}

bool segcom_overlay_is_ours(const char *name)
{
	return segcom_after(name, "segcom-rpi-") || segcom_after(name, "segcom-bbb-") ||
	       segcom_after(name, "segcom-pocketbeagle-");
}
