// SPDX-License-Identifier: GPL-2.0-or-later

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "ctl/system.h"

/* The kernel refuses to give out part of a record. */
#define LOG_RECORD_BYTES	8192

static const char *root(void)
{
	return getenv("SEGCOM_ROOT") ?: "";
}

char *segcom_system_path(char *path, const char *fmt, ...)
{
	char below[PATH_MAX];
	va_list args;

	va_start(args, fmt);
	vsnprintf(below, sizeof(below), fmt, args);
	va_end(args);

	return segcom_system_join(path, root(), below + 1);
}

char *segcom_system_join(char *path, const char *folder, const char *name)
{
	if (snprintf(path, PATH_MAX, "%s/%s", folder, name) >= PATH_MAX)
		*path = '\0';

	return path;
}

void segcom_system_glob(glob_t *found, const char *pattern)
{
	char quoted[PATH_MAX], path[PATH_MAX];
	size_t len = 0;

	for (const char *c = root(); *c && len + 2 < sizeof(quoted); c++) {
		if (strchr("*?[\\", *c))
			quoted[len++] = '\\';
		quoted[len++] = *c;
	}
	quoted[len] = '\0';
	*found = (glob_t){};
	glob(segcom_system_join(path, quoted, pattern + 1), 0, NULL, found);
}

int segcom_system_read(const char *folder, const char *name, char *text, size_t size)
{
	char path[PATH_MAX];
	FILE *file = fopen(segcom_system_join(path, folder, name), "rbe");
	int len;

	*text = '\0';
	if (!file)
		return -errno;
	len = fread(text, 1, size - 1, file);
	text[len] = '\0';
	if (ferror(file))
		len = -errno;
	fclose(file);

	return len;
}

void segcom_system_link(const char *folder, const char *name, char *text, size_t size)
{
	char path[PATH_MAX];
	char *target = realpath(segcom_system_join(path, folder, name), NULL);

	snprintf(text, size, "%s", target ? basename(target) : "");
	free(target);
}

FILE *segcom_log_open(bool from_now)
{
	static char buffer[LOG_RECORD_BYTES];
	char path[PATH_MAX];
	int fd = open(segcom_system_path(path, "/dev/kmsg"), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	FILE *log;

	if (fd < 0)
		return NULL;
	if (from_now)
		lseek(fd, 0, SEEK_END);
	log = fdopen(fd, "r");
	if (log)
		setvbuf(log, buffer, _IOFBF, sizeof(buffer));
	else
		close(fd);

	return log;
}

bool segcom_log_next(FILE *log, const char *device, char *text, size_t size)
{
	char record[LOG_RECORD_BYTES], mark[NAME_MAX + 4];

	snprintf(mark, sizeof(mark), " %s: ", device);
	while (log) {
		const char *at;

		errno = 0;
		if (!fgets(record, sizeof(record), log)) {
			/* Records were overwritten meanwhile; the next read goes on after them. */
			if (errno == EPIPE)
				continue;
			break;
		}
		at = strstr(record, mark);
		if (!at)
			continue;
		at += strlen(mark);
		snprintf(text, size, "%.*s", (int)strcspn(at, "\n"), at);

		return true;
	}

	return false;
}
