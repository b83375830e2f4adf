// SPDX-License-Identifier: GPL-2.0-or-later

#include <stdlib.h>
#include <sys/mman.h>

#include <xf86drm.h>

#include "ctl/screen.h"
#include "lib/cli.h"

static int make_buffer(struct segcom_screen *screen)
{
	struct drm_mode_create_dumb create = {
		.width = screen->canvas.width, .height = screen->canvas.height, .bpp = 32,
	};
	struct drm_mode_map_dumb where = {};
	int fd = screen->kms.fd;
	void *map;

	if (drmIoctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &create))
		return -1;
	where.handle = create.handle;
	screen->pitch = create.pitch;
	screen->size = create.size;
	if (drmIoctl(fd, DRM_IOCTL_MODE_MAP_DUMB, &where) ||
	    drmModeAddFB(fd, create.width, create.height, 24, 32, create.pitch, create.handle,
			 &screen->framebuffer))
		return -1;
	map = mmap64(NULL, create.size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, where.offset);
	if (map == MAP_FAILED)
		return -1;
	screen->map = map;

	return 0;
}

int segcom_screen_open(struct segcom_screen *screen, const struct segcom_card *card,
		       struct segcom_error *err)
{
	struct segcom_image *canvas = &screen->canvas;
	int ret;

	*screen = (struct segcom_screen){};
	if (segcom_kms_open(&screen->kms, card, err))
		return -EINVAL;

	ret = segcom_kms_mode(&screen->kms, &screen->mode, err);
	canvas->width = screen->mode.hdisplay;
	canvas->height = screen->mode.vdisplay;
	canvas->pixels = segcom_zalloc(canvas->width * canvas->height, sizeof(u32));
	screen->before = drmModeGetCrtc(screen->kms.fd, screen->kms.crtc);
	if (!ret && make_buffer(screen))
		ret = segcom_refuse(err, "%s: cannot make a framebuffer: %s", card->node,
				    strerror(errno));
	if (ret)
		segcom_screen_close(screen);

	return ret;
}

int segcom_screen_present(struct segcom_screen *screen, struct segcom_error *err)
{
	const struct segcom_image *canvas = &screen->canvas;
	struct segcom_kms *kms = &screen->kms;

	for (u32 y = 0; y < canvas->height; y++)
		memcpy((u8 *)screen->map + y * screen->pitch, canvas->pixels + y * canvas->width,
		       canvas->width * sizeof(u32));

	if (screen->shown ? drmModeDirtyFB(kms->fd, screen->framebuffer, NULL, 0) :
			    drmModeSetCrtc(kms->fd, kms->crtc, screen->framebuffer, 0, 0,
					   &kms->connector, 1, &screen->mode))
		return segcom_refuse(err, "cannot show the picture: %s", strerror(errno));
	screen->shown = true;

	return 0;
}

void segcom_screen_close(struct segcom_screen *screen)
{
	struct segcom_kms *kms = &screen->kms;
	drmModeCrtc *before = screen->before;

	/* Closing would do it too, but by way of switching the supplies off and on. */
	if (screen->shown && before && before->mode_valid)
		drmModeSetCrtc(kms->fd, kms->crtc, before->buffer_id, before->x, before->y,
			       &kms->connector, 1, &before->mode);
	drmModeFreeCrtc(before);
	if (screen->map)
		munmap(screen->map, screen->size);
	free(screen->canvas.pixels);
	segcom_kms_close(kms);
}
