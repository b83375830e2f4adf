// SPDX-License-Identifier: GPL-2.0-or-later
/* The file is edited as bytes, so that every line but ours stays exactly as it was. */

#include <ctype.h>
#include <err.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>

#include "lib/cli.h"
#include "lib/output.h"
#include "overlay/boot.h"

#define MAX_FILE_SIZE	(256 << 10)
#define LINE_BYTES	256
/* U-Boot's slots 0 to 3 replace the overlays of capes that it has detected. */
#define FIRST_SLOT	4
#define SLOTS		8

struct edit {
	const char *next;	/* in the old text */
	const char *start;	/* of the current line there */
	char line[LINE_BYTES];	/* that line without the space around it */
	const char *newline;
	FILE *new, *lines, *retired;
	bool ended;		/* the new text ends a line */
};

int segcom_boot_load(struct segcom_boot *boot, const struct segcom_board *board, const char *root,
		     struct segcom_error *err)
{
	/* Where there are two, /boot/config.txt only says that it has moved. */
	static const char *const places[][3] = {
		{ "rpi", "boot/firmware/config.txt", "boot/firmware/overlays" },
		{ "rpi", "boot/config.txt", "boot/overlays" },
		{ "bbb", "boot/uEnv.txt", "lib/firmware" },
	};
	struct stat status;

	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		snprintf(boot->path, sizeof(boot->path), "%s/%s", root, places[i][1]);
		snprintf(boot->folder, sizeof(boot->folder), "%s/%s", root, places[i][2]);
		if (strcmp(places[i][0], board->family->name) || stat(boot->path, &status))
			continue;
		/* No mistake here, unlike in the other inputs. */
		if (S_ISREG(status.st_mode) && !status.st_size)
			return 0;
		if (segcom_input_load(&boot->old, boot->path, MAX_FILE_SIZE, err))
			return -EINVAL;
		if (strlen(boot->old.bytes) != boot->old.size)
			return segcom_refuse(err, "%s: not plain text: it holds a NUL byte",
					     boot->path);
		return 0;
	}

	return segcom_refuse(err, "no %s under %s/boot; away from the board, use -o FILE or --root FOLDER",
			     segcom_board_is_pi(board) ? "config.txt" : "uEnv.txt", root);
}

static bool next_line(struct edit *edit)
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

static void keep_line(struct edit *edit)
{
	fwrite(edit->start, 1, edit->next - edit->start, edit->new);
	edit->ended = edit->next[-1] == '\n';
}

static void retire_line(struct edit *edit)
{
	fprintf(edit->retired, "%s\n", edit->line);
	fputc('#', edit->new);
}

static void append(struct edit *edit, const char *line)
{
	fprintf(edit->new, "%s%s%s", edit->ended ? "" : edit->newline, line, edit->newline);
	edit->ended = true;
}

static void require(struct edit *edit, const char *line, bool present)
{
	fprintf(edit->lines, "%s\n", line);
	if (!present)
		append(edit, line);
}

static const char *after(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) ? NULL : text + strlen(prefix);
}

/* An overlay that a user wrote under another name may be for a second panel, and stays. */
static bool is_ours(const char *name)
{
	return after(name, "segcom-rpi-") || after(name, "segcom-bbb-");
}

static void plan_config(struct edit *edit, const char *name)
{
	bool filtered = false, present = false;
	char line[LINE_BYTES];

	while (next_line(edit)) {
		const char *value = after(edit->line, "dtoverlay=");
		const char *rest = value ? after(value, name) : NULL;

		/* A filter holds until [all], and an included file may leave one behind. */
		if (*edit->line == '[')
			filtered = strncasecmp(edit->line, "[all]", 5);
		else if (after(edit->line, "include "))
			filtered = true;

		if (rest && strchr(",: \t", *rest) && !filtered && !present)
			present = true;
		else if (value && is_ours(value))
			retire_line(edit);
		keep_line(edit);
	}

	if (filtered && !present)
		append(edit, "[all]");
	snprintf(line, sizeof(line), "dtoverlay=%s", name);
	require(edit, line, present);
}

/* As in U-Boot, the last assignment holds. */
static bool is_set(const char *text, const char *key)
{
	struct edit scan = { .next = text };
	bool set = false;

	while (next_line(&scan)) {
		const char *rest = after(scan.line, key);

		if (rest && *rest == '=')
			set = !strcmp(rest, "=1");
	}

	return set;
}

static void require_set(struct edit *edit, const char *text, const char *key)
{
	char line[LINE_BYTES];

	snprintf(line, sizeof(line), "%s=1", key);
	require(edit, line, is_set(text, key));
}

static bool plan_uenv(struct edit *edit, const char *name, const char *frees)
{
	char line[LINE_BYTES], file[LINE_BYTES / 2];
	const char *text = edit->next;
	int slot = -1, taken = 0;
	bool present;

	snprintf(file, sizeof(file), "%s.dtbo", name);
	while (next_line(edit)) {
		const char *rest = after(edit->line, "uboot_overlay_addr");

		if (rest && *rest >= '0' && *rest < '0' + SLOTS && rest[1] == '=') {
			const char *value = after(rest + 2, "/lib/firmware/") ?: rest + 2;
			int number = *rest - '0';

			if (number == slot)
				slot = -1;
			if (!strcmp(value, file) && slot < 0)
				slot = number;
			else if (is_ours(value))
				retire_line(edit);
			else if (*value)
				taken |= BIT(number);
		}
		keep_line(edit);
	}

	present = slot >= 0;
	for (int number = FIRST_SLOT; slot < 0 && number < SLOTS; number++)
		if (!(taken & BIT(number)))
			slot = number;
	if (slot < 0)
		return false;

	require_set(edit, text, "enable_uboot_overlays");
	snprintf(line, sizeof(line), "uboot_overlay_addr%d=%s", slot, file);
	require(edit, line, present);
	if (frees)
		require_set(edit, text, frees);

	return true;
}

static FILE *open_text(struct segcom_input *text)
{
	FILE *file = open_memstream(&text->bytes, &text->size);

	if (!file)
		errx(SEGCOM_EXIT_REFUSED, "out of memory");

	return file;
}

int segcom_boot_plan(struct segcom_boot *boot, const struct segcom_board *board,
		     const struct segcom_hookup *hookup, const char *name,
		     struct segcom_error *err)
{
	const char *text = boot->old.bytes ?: "";
	struct edit edit = {
		.next = text,
		.newline = strstr(text, "\r\n") ? "\r\n" : "\n",
		.new = open_text(&boot->new),
		.lines = open_text(&boot->lines),
		.retired = open_text(&boot->retired),
		.ended = true,
	};
	bool fits = true;

	if (segcom_board_is_pi(board))
		plan_config(&edit, name);
	else
		fits = plan_uenv(&edit, name, hookup->frees);
	boot->universal = is_set(text, "enable_uboot_cape_universal");

	if (fclose(edit.new) | fclose(edit.lines) | fclose(edit.retired))
		return segcom_refuse(err, "out of memory");
	if (!fits)
		return segcom_refuse(err, "%s: uboot_overlay_addr%d to %d are all taken; free one",
				     boot->path, FIRST_SLOT, SLOTS - 1);

	return 0;
}

bool segcom_boot_changes(const struct segcom_boot *boot)
{
	return strcmp(boot->old.bytes ?: "", boot->new.bytes);
}

int segcom_boot_write(const char *path, const struct segcom_input *content,
		      struct segcom_error *err)
{
	struct segcom_output out;

	if (segcom_output_open(&out, path, err))
		return -EINVAL;
	if (content->size)
		fwrite(content->bytes, 1, content->size, out.file);

	return segcom_output_commit_synced(&out, err);
}

int segcom_boot_save(const struct segcom_boot *boot, char *copy, size_t size,
		     struct segcom_error *err)
{
	struct stat status;
	u32 number = 0;

	do
		snprintf(copy, size, "%s.segcom-%u", boot->path, ++number);
	while (!lstat(copy, &status));

	return segcom_boot_write(copy, &boot->old, err) ?:
	       segcom_boot_write(boot->path, &boot->new, err);
}

void segcom_boot_free(struct segcom_boot *boot)
{
	free(boot->old.bytes);
	free(boot->new.bytes);
	free(boot->lines.bytes);
	free(boot->retired.bytes);
}
