// SPDX-License-Identifier: GPL-2.0-or-later
/* Enables an overlay in an extlinux.conf, for the entry that U-Boot starts by default. */

#include <ctype.h>
#include <strings.h>

#include "overlay/edit.h"

/* What follows the keyword, which may be in either case; NULL if the line has another. */
static const char *value_of(const char *line, const char *keyword)
{
	size_t len = strlen(keyword);

	if (strncasecmp(line, keyword, len) || (line[len] && !isblank((u8)line[len])))
		return NULL;

	return line + len + strspn(line + len, " \t");
}

static const char *overlays_of(const char *line)
{
	return value_of(line, "fdtoverlays") ?: value_of(line, "devicetree-overlay");
}

/**
 * struct entry - the default one
 * @label: its first line in the old text
 * @overlays: its last line of overlays, or NULL
 * @in_boot: its paths begin with /boot, which is thus no partition of its own
 */
struct entry {
	const char *label, *overlays;
	bool in_boot;
};

static const char *find_label(const char *text)
{
	struct segcom_edit scan = { .next = text };
	const char *first = NULL, *current = NULL, *chosen = NULL, *value;
	char name[SEGCOM_LINE_BYTES] = "";

	while (segcom_edit_next(&scan)) {
		value = value_of(scan.line, "default");
		if (value)
			snprintf(name, sizeof(name), "%s", value);
	}
	for (scan.next = text; segcom_edit_next(&scan);) {
		value = value_of(scan.line, "label");
		current = value ? scan.start : current;
		first = first ?: current;
		if (value && !strcmp(value, name))
			chosen = current;
		value = value_of(scan.line, "menu");
		if (value && value_of(value, "default") && !chosen)
			chosen = current;
	}

	return chosen ?: first;
}

static struct entry read_entry(const char *label)
{
	struct segcom_edit scan = { .next = label };
	struct entry entry = { .label = label };

	segcom_edit_next(&scan);
	while (segcom_edit_next(&scan) && !value_of(scan.line, "label")) {
		const char *kernel = value_of(scan.line, "linux") ?: value_of(scan.line, "kernel");

		if (kernel)
			entry.in_boot = segcom_after(kernel, "/boot/");
		if (overlays_of(scan.line))
			entry.overlays = scan.start;
	}

	return entry;
}

/* Writes the line anew with @path in place of any overlay of ours. */
static void replace_overlays(struct segcom_edit *edit, const char *path)
{
	char old[SEGCOM_LINE_BYTES], new[2 * SEGCOM_LINE_BYTES] = "fdtoverlays", *rest;
	bool present = false, changed = false;

	snprintf(old, sizeof(old), "%s", overlays_of(edit->line));
	for (char *file = strtok_r(old, " \t", &rest); file; file = strtok_r(NULL, " \t", &rest)) {
		bool wanted = !present && !strcmp(file, path);

		present |= wanted;
		if (wanted || !segcom_overlay_is_ours(strrchr(file, '/') ? strrchr(file, '/') + 1 :
									   file))
			sprintf(new + strlen(new), " %s", file);
		else
			changed = true;
	}
	if (!present)
		sprintf(new + strlen(new), " %s", path);

	fprintf(edit->lines, "%s\n", new);
	if (present && !changed) {
		segcom_edit_keep(edit);
	} else {
		segcom_edit_retire(edit);
		segcom_edit_append(edit, "\t%s", new);
	}
}

int segcom_edit_extlinux_conf(struct segcom_edit *edit, struct segcom_error *err)
{
	const char *label = find_label(edit->next);
	struct entry entry;
	char path[128];

	if (!label)
		return segcom_refuse(err, "%s: it has no label to add the overlay to",
				     edit->boot->path);
	if (strstr(edit->next, "u-boot-update"))
		edit->boot->advice = "u-boot-update rewrites that file with each kernel:\n"
				     "add the overlay to U_BOOT_FDT_OVERLAYS in its settings too.";
	entry = read_entry(label);
	snprintf(path, sizeof(path), "%s/overlays/%s.dtbo", entry.in_boot ? "/boot" : "",
		 edit->wish->name);

	while (segcom_edit_next(edit)) {
		if (edit->start == entry.overlays && edit->next - edit->start >= SEGCOM_LINE_BYTES)
			return segcom_refuse(err, "%s: its line of overlays is too long",
					     edit->boot->path);
		if (edit->start == entry.overlays)
			replace_overlays(edit, path);
		else
			segcom_edit_keep(edit);

		if (edit->start == entry.label && !entry.overlays) {
			fprintf(edit->lines, "fdtoverlays %s\n", path);
			segcom_edit_append(edit, "\tfdtoverlays %s", path);
		}
	}

	return 0;
}
