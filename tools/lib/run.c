// SPDX-License-Identifier: GPL-2.0-or-later

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/run.h"
#include "lib/temporary.h"

FILE *segcom_run(const char *const *argv, FILE *in, struct segcom_error *err)
{
	posix_spawn_file_actions_t actions;
	FILE *out = segcom_temporary();
	int ret, status;
	pid_t pid;

	if (!out) {
		segcom_refuse(err, "no temporary file, for which TMPDIR names the folder: %s",
			      strerror(errno));
		return NULL;
	}

	posix_spawn_file_actions_init(&actions);
	if (in) {
		rewind(in);
		posix_spawn_file_actions_adddup2(&actions, fileno(in), STDIN_FILENO);
	} else {
		posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
	}
	posix_spawn_file_actions_adddup2(&actions, fileno(out), STDOUT_FILENO);
	ret = posix_spawnp(&pid, argv[0], &actions, NULL, (char *const *)argv, environ);
	posix_spawn_file_actions_destroy(&actions);

	if (ret) {
		segcom_refuse(err, "cannot run %s: %s", argv[0], strerror(ret));
	} else if (waitpid(pid, &status, 0) < 0 || !WIFEXITED(status) || WEXITSTATUS(status)) {
		segcom_refuse(err, "%s refuses it", argv[0]);
	} else {
		rewind(out);
		return out;
	}
	fclose(out);

	return NULL;
}
