// SPDX-License-Identifier: GPL-2.0-or-later

#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/cli.h"
#include "lib/output.h"
#include "lib/temporary.h"

#define MAX_LINKS	40

static FILE *open_temporary(struct segcom_output *out, const struct stat *old)
{
	size_t size = strlen(out->path) + sizeof(".XXXXXX");
	mode_t mask = umask(0);
	int fd;

	umask(mask);
	/* Renaming asks only the folder. Even root means it when it takes a file's write bits. */
	errno = EACCES;
	if (old && (!(old->st_mode & 0222) || access(out->path, W_OK)))
		return NULL;
	out->temporary = segcom_zalloc(size, 1);
	snprintf(out->temporary, size, "%s.XXXXXX", out->path);
	fd = segcom_temporary_named(out->temporary);
	if (fd < 0) {
		free(out->temporary);
		out->temporary = NULL;
		return NULL;
	}
	fchmod(fd, old ? old->st_mode & 0777 : 0666 & ~mask);

	return fdopen(fd, "w");
}

/* Where a link points to a file that is yet to be made, that file is meant and not the link. */
static char *new_file_at(const char *path, u32 links)
{
	char target[PATH_MAX] = "", next[2 * PATH_MAX];

	if (links == MAX_LINKS || readlink(path, target, sizeof(target) - 1) < 0)
		return strdup(path);
	snprintf(next, sizeof(next), "%s/%s", dirname(strdupa(path)), target);

	return new_file_at(*target == '/' ? target : next, links + 1);
}

int segcom_output_open(struct segcom_output *out, const char *path, struct segcom_error *err)
{
	struct stat old;
	bool exists = !stat(path, &old);

	/* Replace what a link points to, not the link. */
	*out = (struct segcom_output){ .path = realpath(path, NULL) ?: new_file_at(path, 0) };
	if (!out->path)
		return segcom_refuse(err, "out of memory");

	if (!strcmp(path, "-"))
		out->file = fdopen(dup(STDOUT_FILENO), "w");
	/* A file that has lost its name is reached only through /proc, and cannot be replaced. */
	else if (exists && (!S_ISREG(old.st_mode) || !old.st_nlink))
		out->file = fopen(path, "w");
	else
		out->file = open_temporary(out, exists ? &old : NULL);
	if (out->file)
		return 0;

	segcom_refuse(err, "%s: cannot write: %s", path, strerror(errno));
	segcom_output_discard(out);

	return -EINVAL;
}

/* Makes the new name outlast a power cut, on file systems that can. */
static void sync_folder(const char *file)
{
	char path[PATH_MAX];
	int fd = realpath(file, path) ? open(dirname(path), O_RDONLY | O_DIRECTORY) : -1;

	if (fd < 0)
		return;
	fsync(fd);
	close(fd);
}

static int commit(struct segcom_output *out, bool sync, struct segcom_error *err)
{
	int ret = 0;

	if (fflush(out->file) || ferror(out->file) || (sync && fsync(fileno(out->file))) ||
	    (out->temporary && rename(out->temporary, out->path))) {
		ret = segcom_refuse(err, "%s: cannot write: %s", out->path, strerror(errno));
	} else {
		segcom_temporary_forget(out->temporary);
		free(out->temporary);
		out->temporary = NULL;
		if (sync)
			sync_folder(out->path);
	}
	segcom_output_discard(out);

	return ret;
}

int segcom_output_commit(struct segcom_output *out, struct segcom_error *err)
{
	return commit(out, false, err);
}

int segcom_output_commit_synced(struct segcom_output *out, struct segcom_error *err)
{
	/* A pipe cannot be synced. */
	return commit(out, out->temporary, err);
}

void segcom_output_discard(struct segcom_output *out)
{
	if (out->file)
		fclose(out->file);
	if (out->temporary)
		unlink(out->temporary);
	segcom_temporary_forget(out->temporary);
	free(out->temporary);
	free(out->path);
	*out = (struct segcom_output){};
}
