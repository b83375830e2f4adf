// SPDX-License-Identifier: GPL-2.0-or-later

#include <libgen.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/paths.h"

bool segcom_path_overwrites(const char *output, const char *input)
{
	struct stat out, in;

	if (strcmp(input, "-") ? stat(input, &in) : fstat(STDIN_FILENO, &in))
		return false;

	return !stat(output, &out) && S_ISREG(out.st_mode) &&
	       out.st_dev == in.st_dev && out.st_ino == in.st_ino;
}

/* Neither need exist yet, so it is their folders and last names that are compared. */
bool segcom_path_same_output(const char *a, const char *b)
{
	char *copy_a = strdupa(a), *copy_b = strdupa(b);
	const char *last_a = strrchr(a, '/'), *last_b = strrchr(b, '/');
	struct stat folder_a, folder_b;

	if (segcom_path_overwrites(a, b))
		return true;
	if (!stat(a, &folder_a) && S_ISCHR(folder_a.st_mode))
		return false;

	return !strcmp(last_a ? last_a + 1 : a, last_b ? last_b + 1 : b) &&
	       !stat(dirname(copy_a), &folder_a) && !stat(dirname(copy_b), &folder_b) &&
	       folder_a.st_dev == folder_b.st_dev && folder_a.st_ino == folder_b.st_ino;
}
