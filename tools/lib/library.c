// SPDX-License-Identifier: GPL-2.0-or-later

#include <ctype.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/dtc.h"
#include "lib/library.h"

#define MAX_NAME	64
#define SUGGESTIONS	4

static int is_panel(const struct dirent *entry)
{
	const char *dot = strrchr(entry->d_name, '.');

	return dot && !strcmp(dot, ".dtsi");
}

int segcom_library_names(struct dirent ***entries)
{
	char folder[PATH_MAX + 8];
	int count;

	snprintf(folder, sizeof(folder), "%s/panels", segcom_dtc_library());
	*entries = NULL;
	count = scandir(folder, entries, is_panel, alphasort);
	for (int i = 0; i < count; i++)
		*strrchr((*entries)[i]->d_name, '.') = '\0';

	return count;
}

/* The fewest edits that make @typed some part of @name. A label often has more or less. */
static u32 distance(const char *typed, const char *name)
{
	u32 row[MAX_NAME + 1] = {}, length = strnlen(name, MAX_NAME), least = U32_MAX;

	for (u32 i = 0; i < MAX_NAME && typed[i]; i++) {
		u32 diagonal = row[0]++;

		for (u32 j = 1; j <= length; j++) {
			u32 change = diagonal + (tolower((u8)typed[i]) != tolower((u8)name[j - 1]));

			diagonal = row[j];
			row[j] = min(change, min(row[j], row[j - 1]) + 1);
		}
	}
	for (u32 j = 0; j <= length; j++)
		least = min(least, row[j]);

	return least;
}

static void suggest(const char *typed, struct dirent **entries, int count, struct segcom_error *err)
{
	u32 found = 0;

	for (u32 edits = 0; !found && edits <= min_t(size_t, strlen(typed) / 3, 3); edits++) {
		for (int i = 0; i < count && found < SUGGESTIONS; i++) {
			const char *name = entries[i]->d_name;
			size_t len = strlen(err->text);

			if (min(distance(typed, name), 2 * distance(name, typed)) == edits)
				snprintf(err->text + len, sizeof(err->text) - len, "%s %.64s",
					 found++ ? "," : "\nNear names:", name);
		}
	}
}

int segcom_library_find(char *path, const char *name, struct segcom_error *err)
{
	struct dirent **entries = NULL;
	int count = strchr(name, '/') ? 0 : segcom_library_names(&entries), ret = 0, i = 0;

	while (i < count && strcasecmp(entries[i]->d_name, name))
		i++;
	if ((i < count ? snprintf(path, PATH_MAX, "%s/panels/%s.dtsi", segcom_dtc_library(),
				  entries[i]->d_name) :
			 snprintf(path, PATH_MAX, "%s", name)) >= PATH_MAX) {
		ret = segcom_refuse(err, "the panel's path is too long");
	} else if (i == count && count && access(name, F_OK)) {
		ret = segcom_refuse(err, "%s: no such file, and no such panel in the library; segcom-overlay --list names those",
				    name);
		suggest(name, entries, count, err);
	}
	for (i = 0; i < count; i++)
		free(entries[i]);
	free(entries);

	return ret;
}
