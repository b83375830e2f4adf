// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds a board's boot file, has it changed, and saves it with a copy of the old one. */

#include <err.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "lib/cli.h"
#include "lib/output.h"
#include "overlay/edit.h"

#define MAX_FILE_SIZE	(256 << 10)

struct segcom_boot_place {
	bool pi;
	const char *file, *overlays;
	int (*edit)(struct segcom_edit *edit, struct segcom_error *err);
};

/*
 * The first that exists holds; where there are two, /boot/config.txt only says that it has
 * moved. Those outside boot/ are for a boot partition that is mounted alone.
 */
static const struct segcom_boot_place places[] = {
	{ true, "boot/firmware/config.txt", "boot/firmware/overlays", segcom_edit_config_txt },
	{ true, "boot/config.txt", "boot/overlays", segcom_edit_config_txt },
	{ true, "config.txt", "overlays", segcom_edit_config_txt },
	{ false, "boot/uEnv.txt", "lib/firmware", segcom_edit_uenv_txt },
	{ false, "boot/firmware/extlinux/extlinux.conf", "boot/firmware/overlays",
	  segcom_edit_extlinux_conf },
	{ false, "boot/extlinux/extlinux.conf", "boot/overlays", segcom_edit_extlinux_conf },
	{ false, "extlinux/extlinux.conf", "overlays", segcom_edit_extlinux_conf },
};

int segcom_boot_load(struct segcom_boot *boot, const struct segcom_board *board, const char *root,
		     struct segcom_error *err)
{
	struct stat status;

	for (const struct segcom_boot_place *at = places; at < places + ARRAY_SIZE(places); at++) {
		snprintf(boot->path, sizeof(boot->path), "%s/%s", root, at->file);
		if (at->pi != segcom_board_is_pi(board) || stat(boot->path, &status))
			continue;
		boot->place = at;
		snprintf(boot->folder, sizeof(boot->folder), "%s/%s", root, at->overlays);
		snprintf(boot->home, sizeof(boot->home), "%.*s",
			 (int)(strrchr(boot->path, '/') - boot->path), boot->path);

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
			     segcom_board_is_pi(board) ? "config.txt" : "uEnv.txt or extlinux.conf",
			     root);
}

static FILE *open_text(struct segcom_input *text)
{
	FILE *file = open_memstream(&text->bytes, &text->size);

	if (!file)
		errx(SEGCOM_EXIT_REFUSED, "out of memory");

	return file;
}

int segcom_boot_plan(struct segcom_boot *boot, const struct segcom_boot_wish *wish,
		     struct segcom_error *err)
{
	const struct segcom_boot_place *place = boot->place ?: places;
	const char *text = boot->old.bytes ?: "";
	struct segcom_edit edit = {
		.boot = boot,
		.wish = wish,
		.next = text,
		.newline = strstr(text, "\r\n") ? "\r\n" : "\n",
		.new = open_text(&boot->new),
		.lines = open_text(&boot->lines),
		.retired = open_text(&boot->retired),
		.spare = open_text(&boot->spare),
		.ended = true,
	};
	int ret;

	while (place->pi != segcom_board_is_pi(wish->board))
		place++;
	ret = place->edit(&edit, err);
	if (fclose(edit.new) | fclose(edit.lines) | fclose(edit.retired) | fclose(edit.spare))
		return segcom_refuse(err, "out of memory");

	return ret;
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
	free(boot->spare.bytes);
}
