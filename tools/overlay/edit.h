/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Changes a boot file line by line and as bytes, so that every line but ours stays as it was. */
#ifndef SEGCOM_OVERLAY_EDIT_H
#define SEGCOM_OVERLAY_EDIT_H

#include "overlay/boot.h"

#define SEGCOM_LINE_BYTES	1024

/**
 * struct segcom_edit - a pass over the old text
 * @boot: the file
 * @wish: what it is to say
 * @next: the next line of the old text
 * @start: the current one
 * @line: that line without the space around it
 * @newline: the file's own
 * @new: gets the new text
 * @lines: gets the lines that enable the overlay
 * @retired: gets those that become comments
 * @spare: gets those that only another kind of overlay needs
 * @ended: the new text ends a line
 */
struct segcom_edit {
	struct segcom_boot *boot;
	const struct segcom_boot_wish *wish;
	const char *next, *start;
	char line[SEGCOM_LINE_BYTES];
	const char *newline;
	FILE *new, *lines, *retired, *spare;
	bool ended;
};

bool segcom_edit_next(struct segcom_edit *edit);
void segcom_edit_keep(struct segcom_edit *edit);
/* Keeps the current line as a comment. */
void segcom_edit_retire(struct segcom_edit *edit);
/* Lists the current line as one that the user may remove. It may be their own, so it stays. */
void segcom_edit_spare(struct segcom_edit *edit);
__printf(2, 3) void segcom_edit_append(struct segcom_edit *edit, const char *format, ...);
/* Lists @line among those that are needed, and appends it unless it is @present. */
void segcom_edit_require(struct segcom_edit *edit, const char *line, bool present);

/* The rest of @text if it begins with @prefix; else NULL. */
const char *segcom_after(const char *text, const char *prefix);
/* An overlay that a user wrote under another name may be for a second panel, and stays. */
bool segcom_overlay_is_ours(const char *name);

/* One for each kind of boot file. */
int segcom_edit_config_txt(struct segcom_edit *edit, struct segcom_error *err);
int segcom_edit_uenv_txt(struct segcom_edit *edit, struct segcom_error *err);
int segcom_edit_extlinux_conf(struct segcom_edit *edit, struct segcom_error *err);

#endif
