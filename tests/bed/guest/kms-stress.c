// SPDX-License-Identifier: GPL-2.0-or-later
/* Hard use of the driver. */
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "card.h"

static const char usage[] =
	"Usage: kms-stress DRIVER DEVICE COMMAND\n"
	"  cycle COUNT        bind and unbind\n"
	"  storm KNOB=A,B...  flip and switch DPMS while two processes turn each knob\n"
	"  nobody             try the knobs and debugfs without privileges";

#define STORM_ROUNDS	12
#define NOBODY		65534

static const char *driver, *device;
static struct buffer buffers[2];

static int bind_device(void)
{
	char path[256];

	snprintf(path, sizeof(path), "%s/bind", driver);
	return write_file(path, device);
}

static void unbind_device(void)
{
	char path[256];

	snprintf(path, sizeof(path), "%s/unbind", driver);
	CHECK(!write_file(path, device));
}

static int turn(const char *knob, const char *value)
{
	char path[256];

	snprintf(path, sizeof(path), "%s/%s/%s", driver, device, knob);
	return write_file(path, value);
}

static void light(void)
{
	card_open();
	buffers[0] = card_buffer(0x40);
	buffers[1] = card_buffer(0xc0);
	CHECK(!card_show(&buffers[0]));
}

/* Goes through the values until the pipe is closed. */
static void keep_turning(char *setting, int until, int seed)
{
	const char *knob = strsep(&setting, "="), *values[8];
	size_t count = 0;

	while (setting && count < ARRAY_SIZE(values))
		values[count++] = strsep(&setting, ",");
	CHECK(count);
	srand(seed);
	do {
		if (turn(knob, values[seed++ % count]))
			err(1, "%s", knob);
	} while (!readable(until, 1 + rand() % 150));
	_exit(0);
}

static void storm(int count, char **settings)
{
	int ends[2], status;

	light();
	CHECK(!pipe(ends));
	for (int i = 0; i < 2 * count; i++) {
		if (!fork()) {
			close(ends[1]);
			keep_turning(settings[i / 2], ends[0], i);
		}
	}
	for (int round = 0; round < STORM_ROUNDS; round++) {
		for (int i = 0; i < 8; i++) {
			CHECK(!card_flip(&buffers[i % 2], NULL));
			card_event();
		}
		CHECK(!card_flip(&buffers[0], NULL) && !card_dpms(false));
		card_event();
		usleep(3000 * round);
		CHECK(!card_dpms(true));
	}
	close(ends[1]);
	while (wait(&status) > 0)
		CHECK(!status);
}

/* Prints the files that it has tried. */
static void nobody(void)
{
	glob_t knobs, debug;
	char pattern[256];
	int fd;

	snprintf(pattern, sizeof(pattern), "%s/%s/*", driver, device);
	CHECK(!glob(pattern, GLOB_MARK, NULL, &knobs));
	CHECK(!glob("/sys/kernel/debug/dri/0/segcom*", 0, NULL, &debug));
	CHECK(!setgid(NOBODY) && !setuid(NOBODY));

	for (char **path = knobs.gl_pathv; *path; path++) {
		if (strrchr(*path, '/')[1]) {
			fd = open(*path, O_WRONLY);
			REFUSED(fd < 0, EACCES);
			puts(strrchr(*path, '/') + 1);
		}
	}
	CHECK(!access("/sys/kernel/debug/dri/0", X_OK));
	for (char **path = debug.gl_pathv; *path; path++) {
		fd = open(*path, O_RDONLY);
		REFUSED(fd < 0, EACCES);
		puts(strrchr(*path, '/') + 1);
	}
}

int main(int argc, char **argv)
{
	const char *command = argc > 3 ? argv[3] : "";

	if (argc > 3) {
		driver = argv[1];
		device = argv[2];
	}

	if (!strcmp(command, "cycle") && argc == 5) {
		for (int i = 0; i < atoi(argv[4]); i++) {
			CHECK(!bind_device());
			usleep(1000 * (i % 11));
			unbind_device();
		}
	} else if (!strcmp(command, "storm")) {
		storm(argc - 4, argv + 4);
	} else if (!strcmp(command, "nobody")) {
		nobody();
	} else {
		errx(2, "%s", usage);
	}
	return 0;
}
