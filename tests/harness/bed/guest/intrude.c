// SPDX-License-Identifier: GPL-2.0-or-later
/* Does to a DPI port's own card what a careless program might, and waits for a line of input. */
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "card.h"

static const char usage[] = "Usage: intrude CARD look|off|mode|flip|plane|gamma";

static uint32_t black(void)
{
	struct buffer buffer = card_memory(card.width, card.height);

	CHECK(!card_add(&buffer, DRM_FORMAT_XRGB8888, buffer.pitch, 0));
	return buffer.id;
}

static void find_port(const char *path)
{
	const drmModeRes *resources;
	const drmModeCrtc *crtc;

	card.fd = open(path, O_RDWR);
	resources = drmModeGetResources(card.fd);
	CHECK(resources);
	crtc = drmModeGetCrtc(card.fd, resources->crtcs[0]);
	CHECK(crtc && crtc->mode_valid);
	CHECK(drmModeGetConnector(card.fd, resources->connectors[0])->connection ==
	      DRM_MODE_DISCONNECTED);
	card.crtc = crtc->crtc_id;
	card.connector = resources->connectors[0];
	card.mode = crtc->mode;
	card.width = card.mode.hdisplay;
	card.height = card.mode.vdisplay;
}

static int intrude(const char *how, uint32_t fb)
{
	static uint16_t dark[256];

	if (!strcmp(how, "off"))
		return drmModeSetCrtc(card.fd, card.crtc, 0, 0, 0, NULL, 0, NULL);
	if (!strcmp(how, "flip"))
		return drmModeSetCrtc(card.fd, card.crtc, fb, 0, 0, &card.connector, 1, &card.mode);
	if (!strcmp(how, "plane"))
		return drmModeSetPlane(card.fd, drmModeGetPlaneResources(card.fd)->planes[0],
				       card.crtc, fb, 0, 0, 0, card.width, card.height, 0, 0,
				       card.width << 16, card.height << 16);
	if (!strcmp(how, "gamma"))
		return drmModeCrtcSetGamma(card.fd, card.crtc, 256, dark, dark, dark);
	if (!strcmp(how, "mode")) {
		card.mode.htotal += 16;
		return drmModeSetCrtc(card.fd, card.crtc, fb, 0, 0, &card.connector, 1, &card.mode);
	}
	return strcmp(how, "look");
}

int main(int argc, char **argv)
{
	struct timespec now;
	uint32_t fb;

	if (argc != 3)
		errx(2, "%s", usage);
	find_port(argv[1]);
	fb = black();
	clock_gettime(CLOCK_MONOTONIC, &now);
	CHECK(!intrude(argv[2], fb));
	printf("done since %lld\n", now.tv_sec * 1000000000LL + now.tv_nsec);
	fflush(stdout);

	return getchar() == EOF;
}
