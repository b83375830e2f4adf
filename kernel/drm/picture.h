/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The picture that is to be shown, on its way from a client's buffer into the renderer. */
#ifndef SEGCOM_PICTURE_H
#define SEGCOM_PICTURE_H

#include <linux/mutex.h>

#include "drm/buffers.h"
#include "panel/glass.h"
#include "picture/shadow.h"
#include "picture/tone.h"

struct drm_device;

/**
 * struct segcom_picture - what is to be shown
 * @panel: the panel
 * @glass: its operations
 * @lock: for the rest; held from a first change until segcom_scan_publish()
 * @shadow: the picture
 * @params: the user's settings
 * @tone: made from @params
 * @buffers: replaced only while the scan is stopped; NULL once the hardware has gone
 * @dirty: the picture has changed since it was last drawn
 */
struct segcom_picture {
	const struct segcom_panel *panel;
	const struct segcom_glass_ops *glass;

	struct mutex lock; /* see above */
	struct segcom_shadow *shadow;
	struct segcom_tone_params params;
	struct segcom_tone tone;
	struct segcom_buffers *buffers;
	bool dirty;
};

int segcom_picture_init(struct segcom_picture *picture, struct drm_device *drm,
			const struct segcom_panel *panel);

/* These need &segcom_picture.lock. */
void segcom_picture_copy(struct segcom_picture *picture, const struct segcom_source *source,
			 const struct segcom_rect *damage);
void segcom_picture_clear(struct segcom_picture *picture);
/* Takes up a change to &segcom_picture.params. */
void segcom_picture_apply_params(struct segcom_picture *picture);
/* Frees the old buffers. The new ones' first frame holds the transport's own bits. */
void segcom_picture_set_buffers(struct segcom_picture *picture, struct segcom_buffers *buffers);

#endif
