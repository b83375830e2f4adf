// SPDX-License-Identifier: GPL-2.0-or-later
/* A KMS client that does what its arguments say, from left to right. */
#include <err.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>

#include <xf86drm.h>
#include <xf86drmMode.h>

static const char usage[] =
	"Usage: kms-client STEP...\n"
	"  buffer FOURCC BPP FILE  make a buffer, filled with the file's unpadded rows\n"
	"  show                    set the mode with the newest buffer\n"
	"  load FILE               refill the newest buffer, and tell nobody\n"
	"  dirty X1 Y1 X2 Y2       report damage to the newest buffer\n"
	"  flip COUNT              flip through the buffers; print each event's number and time\n"
	"  film RATE               flip so many times a second, for ever\n"
	"  gamma FILE              set the legacy ramp: 16-bit red, green, then blue entries\n"
	"  dpms on|off\n"
	"  pause                   print \"paused\" and wait for a line of input";

#define MAX_BUFFERS	8

struct buffer {
	uint32_t id, pitch, row_bytes;
	uint8_t *bytes;
};

static struct buffer buffers[MAX_BUFFERS], *newest;
static drmModeConnector *connector;
static drmModeModeInfo *mode;
static uint32_t crtc;
static int card;

static void load(char **args)
{
	FILE *file = fopen(args[0], "rb");

	if (!file)
		err(1, "%s", args[0]);
	for (size_t y = 0; y < mode->vdisplay; y++)
		if (fread(newest->bytes + y * newest->pitch, newest->row_bytes, 1, file) != 1)
			errx(1, "%s is too short for %s", args[0], mode->name);
	fclose(file);
}

static void buffer(char **args)
{
	uint32_t handles[4] = { 0 }, pitches[4] = { 0 }, offsets[4] = { 0 };
	uint32_t bpp = atoi(args[1]), format;
	uint64_t size, offset;
	char fourcc[5];

	newest = newest ? newest + 1 : buffers;
	if (newest == buffers + MAX_BUFFERS)
		errx(2, "too many buffers");
	snprintf(fourcc, sizeof(fourcc), "%-4s", args[0]);
	memcpy(&format, fourcc, sizeof(format));

	/* Wider than the screen, so that a driver which ignores the pitch is found out. */
	if (drmModeCreateDumbBuffer(card, mode->hdisplay + 24, mode->vdisplay, bpp, 0, handles,
				    pitches, &size) ||
	    drmModeMapDumbBuffer(card, handles[0], &offset) ||
	    drmModeAddFB2(card, mode->hdisplay, mode->vdisplay, format, handles, pitches, offsets,
			  &newest->id, 0))
		err(1, "a buffer of %s", args[0]);
	newest->bytes = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, card, offset);
	if (newest->bytes == MAP_FAILED)
		err(1, "mmap");
	newest->pitch = pitches[0];
	newest->row_bytes = (mode->hdisplay * bpp + 7) / 8;
	load(args + 2);
}

static void show(char **args)
{
	if (drmModeSetCrtc(card, crtc, newest->id, 0, 0, &connector->connector_id, 1, mode))
		err(1, "setting the mode");
}

static void dirty(char **args)
{
	drmModeClip clip = { atoi(args[0]), atoi(args[1]), atoi(args[2]), atoi(args[3]) };

	if (drmModeDirtyFB(card, newest->id, &clip, 1))
		err(1, "reporting damage");
}

static void flipped(int fd, unsigned int sequence, unsigned int s, unsigned int us, void *data)
{
	printf("flip %u %u%06u\n", sequence, s, us);
}

static void flip_to(int number)
{
	drmEventContext events = { .version = 2, .page_flip_handler = flipped };

	if (drmModePageFlip(card, crtc, buffers[number % (newest - buffers + 1)].id,
			    DRM_MODE_PAGE_FLIP_EVENT, NULL) || drmHandleEvent(card, &events))
		err(1, "flip %d", number);
}

static void flip(char **args)
{
	for (int i = 0; i < atoi(args[0]); i++)
		flip_to(i);
}

static void film(char **args)
{
	struct timespec due;

	clock_gettime(CLOCK_MONOTONIC, &due);
	for (int i = 0;; i++) {
		flip_to(i);
		due.tv_nsec += 1000000000 / atoi(args[0]);
		due.tv_sec += due.tv_nsec / 1000000000;
		due.tv_nsec %= 1000000000;
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL);
	}
}

static void set_gamma(char **args)
{
	FILE *file = fopen(args[0], "rb");
	uint16_t ramp[3][256];

	if (!file || fread(ramp, sizeof(ramp), 1, file) != 1 ||
	    drmModeCrtcSetGamma(card, crtc, 256, ramp[0], ramp[1], ramp[2]))
		err(1, "a ramp from %s", args[0]);
	fclose(file);
}

static void dpms(char **args)
{
	uint64_t value = strcmp(args[0], "off") ? DRM_MODE_DPMS_ON : DRM_MODE_DPMS_OFF;

	for (int i = 0; i < connector->count_props; i++) {
		const drmModePropertyRes *property = drmModeGetProperty(card, connector->props[i]);

		if (property && !strcmp(property->name, "DPMS") &&
		    !drmModeConnectorSetProperty(card, connector->connector_id, property->prop_id,
						 value))
			return;
	}
	err(1, "DPMS");
}

static void wait_for_line(char **args)
{
	puts("paused");
	fflush(stdout);
	getchar();
}

static const struct step {
	const char *name;
	int args;
	void (*run)(char **args);
} steps[] = {
	{ "buffer", 3, buffer },
	{ "show", 0, show },
	{ "load", 1, load },
	{ "dirty", 4, dirty },
	{ "flip", 1, flip },
	{ "film", 1, film },
	{ "gamma", 1, set_gamma },
	{ "dpms", 1, dpms },
	{ "pause", 0, wait_for_line },
	{ }
};

int main(int argc, char **argv)
{
	const drmModeRes *resources;

	if (argc < 2 || strcmp(argv[1], "buffer"))
		errx(2, "the first step must make a buffer\n%s", usage);

	card = drmOpen("segcom", NULL);
	resources = drmModeGetResources(card);
	if (!resources)
		err(1, "no segcom device");
	crtc = resources->crtcs[0];
	connector = drmModeGetConnector(card, resources->connectors[0]);
	if (!connector || connector->count_modes != 1)
		errx(1, "the connector should have one mode");
	mode = connector->modes;

	for (int i = 1; i < argc;) {
		const struct step *step = steps;

		while (step->name && strcmp(step->name, argv[i]))
			step++;
		if (!step->name || i + step->args >= argc)
			errx(2, "bad step '%s'\n%s", argv[i], usage);
		step->run(argv + i + 1);
		i += 1 + step->args;
	}
	return 0;
}
