// SPDX-License-Identifier: GPL-2.0-or-later
/* Hard use of the driver, for the checking kernel to watch. */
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
	"  fail-probe FROM TO fail each of these allocations in turn, or as many as there are\n"
	"  fail-modeset, fail-flip, fail-refresh\n"
	"                     likewise for all; each prints the points tried and the refusals\n"
	"  storm KNOB=A,B...  flip and switch DPMS while two processes turn each knob\n"
	"  nobody             try the knobs and debugfs without privileges";

#define STORM_ROUNDS	12
#define NOBODY		65534

static const char *driver, *device;
static struct buffer buffers[2];
static uint32_t lut;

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
	lut = card_blob(buffers[1].bytes, 256 * sizeof(struct drm_color_lut));
	CHECK(!card_show(&buffers[0]));
}

/* @after puts things back, with memory to spare. Returns at the first point that is not reached. */
static void sweep(int from, int to, int (*action)(void), void (*after)(bool refused))
{
	int fd = open("/proc/thread-self/fail-nth", O_RDWR), point, refusals = 0;

	CHECK(fd >= 0);
	for (point = from; point <= to; point++) {
		char text[16] = "";
		bool refused;

		CHECK(pwrite(fd, text, sprintf(text, "%d", point), 0) > 0);
		refused = action();
		CHECK(pread(fd, text, sizeof(text), 0) > 0 && pwrite(fd, "0", 1, 0) == 1);
		after(refused);
		if (text[0] != '0') {
			CHECK(!refused);
			break;
		}
		refusals += refused;
	}
	printf("%d %d\n", point - from, refusals);
}

/* A probe that has got over the failure must have left a device that takes a commit. */
static void after_probe(bool refused)
{
	int status;

	if (refused)
		return;
	if (!fork()) {
		/* The driver core and DRM do not undo a probe for want of a device file. */
		if (!access("/dev/dri/card0", F_OK))
			light();
		_exit(0);
	}
	CHECK(wait(&status) > 0 && !status);
	unbind_device();
}

static int commit_flip(void)
{
	return COMMIT(0, { card.plane, "FB_ID", buffers[1].id }, { card.crtc, "GAMMA_LUT", lut });
}

static void after_flip(bool refused)
{
	uint64_t shown;

	card_property(card.plane, "FB_ID", &shown);
	CHECK(shown == buffers[!refused].id);
	CHECK(!card_flip(&buffers[0], NULL));
	card_event();
}

static int commit_modeset(void)
{
	return card_show(&buffers[0]);
}

/* What the driver cannot start at once, it starts within a second or so. */
static void await_scan(void)
{
	drmVBlank vblank = { .request = { .type = DRM_VBLANK_RELATIVE, .sequence = 1 } };

	for (int tries = 0; drmWaitVBlank(card.fd, &vblank); tries++) {
		CHECK(tries < 15);
		usleep(100000);
	}
}

static void switch_off(void)
{
	CHECK(!drmModeSetCrtc(card.fd, card.crtc, 0, 0, 0, NULL, 0, NULL));
}

static void after_modeset(bool refused)
{
	if (!refused)
		await_scan();
	switch_off();
}

static int set_refresh(void)
{
	return turn("refresh_hz", "90");
}

static void after_refresh(bool refused)
{
	await_scan();
	CHECK(!turn("refresh_hz", "100"));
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
	} else if (!strcmp(command, "fail-probe") && argc == 6) {
		sweep(atoi(argv[4]), atoi(argv[5]), bind_device, after_probe);
	} else if (!strcmp(command, "fail-modeset")) {
		light();
		switch_off();
		sweep(1, INT32_MAX, commit_modeset, after_modeset);
	} else if (!strcmp(command, "fail-flip")) {
		light();
		CHECK(!commit_flip());
		after_flip(false);
		sweep(1, INT32_MAX, commit_flip, after_flip);
	} else if (!strcmp(command, "fail-refresh")) {
		light();
		sweep(1, INT32_MAX, set_refresh, after_refresh);
	} else if (!strcmp(command, "storm")) {
		storm(argc - 4, argv + 4);
	} else if (!strcmp(command, "nobody")) {
		nobody();
	} else {
		errx(2, "%s", usage);
	}
	return 0;
}
