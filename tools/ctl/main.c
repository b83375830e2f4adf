// SPDX-License-Identifier: GPL-2.0-or-later
/* segcomctl: the sysfs knobs of the first segcom panel. */

#include <fcntl.h>
#include <glob.h>
#include <libgen.h>
#include <unistd.h>

#include "lib/cli.h"

static const char usage[] =
	"usage: segcomctl get KNOB\n"
	"       segcomctl set KNOB VALUE\n"
	"KNOB is dispoff, fr_lines, refresh_hz, gray_levels, invert or dither.\n";

/* Returns a file descriptor, or -1 having said why. */
static int open_knob(const char *name, int flags)
{
	char path[PATH_MAX];
	glob_t found;
	int fd;

	if (glob("/sys/class/drm/card*/device/fr_lines", 0, NULL, &found)) {
		segcom_cli_fail("no segcom panel found; is the module loaded and the overlay applied?");
		return -1;
	}
	snprintf(path, sizeof(path), "%s/%s", dirname(found.gl_pathv[0]), name);
	globfree(&found);

	errno = ENOENT;
	fd = strchr(name, '/') ? -1 : open(path, flags);
	if (fd < 0)
		segcom_cli_fail("%s: %s", name, errno == ENOENT ? "no such knob" : strerror(errno));

	return fd;
}

static int get(int argc, char **argv)
{
	char value[256];
	ssize_t len;
	int fd;

	if (argc != 2)
		return segcom_cli_misuse(usage, "get takes a knob");
	fd = open_knob(argv[1], O_RDONLY);
	if (fd < 0)
		return SEGCOM_EXIT_REFUSED;
	len = read(fd, value, sizeof(value));
	close(fd);
	if (len < 0)
		return segcom_cli_fail("%s: %s", argv[1], strerror(errno));
	fwrite(value, 1, len, stdout);

	return SEGCOM_EXIT_OK;
}

static int set(int argc, char **argv)
{
	int fd, status = SEGCOM_EXIT_OK;

	if (argc != 3 || !*argv[2])
		return segcom_cli_misuse(usage, "set takes a knob and a value");
	fd = open_knob(argv[1], O_WRONLY);
	if (fd < 0)
		return SEGCOM_EXIT_REFUSED;
	if (write(fd, argv[2], strlen(argv[2])) < 0)
		status = segcom_cli_fail("%s: the driver refuses '%s': %s", argv[1], argv[2],
					 strerror(errno));
	close(fd);

	return status;
}

int main(int argc, char **argv)
{
	static const struct segcom_command commands[] = { { "get", get }, { "set", set } };

	return segcom_cli_dispatch(argc, argv, commands, ARRAY_SIZE(commands), usage);
}
