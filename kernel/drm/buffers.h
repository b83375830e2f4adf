/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The two frame buffers and the renderer that draws into them. */
#ifndef SEGCOM_BUFFERS_H
#define SEGCOM_BUFFERS_H

#include <linux/device.h>

#include "scan/plan.h"

/**
 * struct segcom_buffers - all that is made anew when the plan or the number of levels changes
 * @dev: the device that reads rings
 * @plan: the transport's
 * @levels: gray levels
 * @renderer: the glass's
 * @frames: two frames, or two rings of frames
 * @ring: rings only: their bus addresses
 * @ring_bytes: the size of each ring, or 0
 */
struct segcom_buffers {
	struct device *dev;
	struct segcom_plan plan;
	u32 levels;
	void *renderer;
	struct segcom_frame frames[SEGCOM_RENDER_BUFFERS];
	dma_addr_t ring[SEGCOM_RENDER_BUFFERS];
	size_t ring_bytes;
};

/* All memory is zeroed, and the renderer is not yet set up. Returns NULL if there is too little. */
struct segcom_buffers *segcom_buffers_new(struct device *dev, const struct segcom_panel *panel,
					  const struct segcom_plan *plan, u32 levels, bool rings);
void segcom_buffers_free(struct segcom_buffers *buffers);

#endif
