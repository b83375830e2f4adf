// SPDX-License-Identifier: GPL-2.0-or-later
/* The panic screen, on a transport that scans without the kernel. Nothing here takes a lock. */

#include "drm/device.h"

#ifdef CONFIG_DRM_PANIC
#include <drm/drm_fourcc.h>
#include <drm/drm_panic.h>

/* set_pixel() gets no device pointer. A global is safe: planes are drawn one at a time. */
static struct segcom_device *panicking;

static void segcom_panic_set_pixel(struct drm_scanout_buffer *sb, unsigned int x, unsigned int y,
				   u32 colour)
{
	/* The origin wraps round so that this one pixel is the one at (x, y). */
	const struct segcom_source source = { (const u8 *)&colour, 0, -x, 0, SEGCOM_XRGB8888 };
	const struct segcom_rect pixel = { x, y, x + 1, y + 1 };

	if (x < sb->width && y < sb->height)
		segcom_shadow_copy(panicking->picture.shadow, &source, &pixel);
}

int segcom_panic_buffer(struct drm_plane *plane, struct drm_scanout_buffer *sb)
{
	struct segcom_device *sdev = to_segcom(plane->dev);
	const struct segcom_sequencer *seq = &sdev->scan.sequencer;

	if (!seq->has_ring || !segcom_sequencer_scanning(seq))
		return -ENODEV;

	panicking = sdev;
	sb->format = drm_format_info(DRM_FORMAT_XRGB8888);
	sb->set_pixel = segcom_panic_set_pixel;
	segcom_screen_size(&sdev->panel.glass, &sb->width, &sb->height);

	return 0;
}

void segcom_panic_flush(struct drm_plane *plane)
{
	struct segcom_device *sdev = to_segcom(plane->dev);
	struct segcom_picture *picture = &sdev->picture;

	/* The panic may have come in the middle of a commit. */
	segcom_shadow_touch(picture->shadow);
	picture->glass->update(picture->buffers->renderer, picture->shadow, &picture->tone);
	segcom_ring_show_now(&sdev->scan);
}
#endif
