// SPDX-License-Identifier: GPL-2.0-or-later

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/temporary.h"

#define MAX_NAMED	8

static const int endings[] = { SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGXFSZ };
static const char *named[MAX_NAMED];

static void remove_and_end(int ending)
{
	for (size_t i = 0; i < MAX_NAMED; i++)
		if (named[i])
			unlink(named[i]);
	signal(ending, SIG_DFL);
	raise(ending);
}

/* The handler must not see the list, or a file, half made. */
static void hold_endings(sigset_t *before)
{
	sigset_t set;

	sigemptyset(&set);
	for (size_t i = 0; i < ARRAY_SIZE(endings); i++)
		sigaddset(&set, endings[i]);
	sigprocmask(SIG_BLOCK, &set, before);
}

int segcom_temporary_named(char *name)
{
	struct sigaction action;
	size_t place = 0;
	sigset_t before;
	int fd = -1;

	hold_endings(&before);
	for (size_t i = 0; i < ARRAY_SIZE(endings); i++)
		if (!sigaction(endings[i], NULL, &action) && action.sa_handler == SIG_DFL)
			signal(endings[i], remove_and_end);
	while (place < MAX_NAMED && named[place])
		place++;
	errno = EMFILE;
	if (place < MAX_NAMED)
		fd = mkstemp(name);
	if (fd >= 0)
		named[place] = name;
	sigprocmask(SIG_SETMASK, &before, NULL);

	return fd;
}

void segcom_temporary_forget(const char *name)
{
	sigset_t before;

	hold_endings(&before);
	for (size_t i = 0; i < MAX_NAMED; i++)
		if (named[i] == name)
			named[i] = NULL;
	sigprocmask(SIG_SETMASK, &before, NULL);
}

FILE *segcom_temporary(void)
{
	const char *folder = getenv("TMPDIR");
	char name[PATH_MAX];
	int fd;

	snprintf(name, sizeof(name), "%s/segcom-XXXXXX", folder && *folder ? folder : P_tmpdir);
	fd = segcom_temporary_named(name);
	if (fd < 0)
		return NULL;
	unlink(name);
	segcom_temporary_forget(name);

	return fdopen(fd, "w+");
}
