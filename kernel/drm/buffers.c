// SPDX-License-Identifier: GPL-2.0-or-later
/* Allocates the two frame buffers, or two DMA rings of frames, and their renderer's memory. */

#include <linux/dma-mapping.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "drm/buffers.h"
#include "panel/glass.h"

static void *alloc_frames(struct segcom_buffers *buffers, u32 index)
{
	if (buffers->ring_bytes)
		return dma_alloc_coherent(buffers->dev, buffers->ring_bytes, &buffers->ring[index],
					  GFP_KERNEL | __GFP_NOWARN);

	/* Contiguous if possible, which makes a frame one DMA segment. */
	return kvzalloc(segcom_frame_size(&buffers->plan.raster), GFP_KERNEL);
}

struct segcom_buffers *segcom_buffers_new(struct device *dev, const struct segcom_panel *panel,
					  const struct segcom_plan *plan, u32 levels, bool rings)
{
	const struct segcom_glass_ops *glass = segcom_glass_ops(&panel->glass);
	struct segcom_buffers *buffers = kzalloc(sizeof(*buffers), GFP_KERNEL);

	if (!buffers)
		return NULL;
	buffers->dev = dev;
	buffers->plan = *plan;
	buffers->levels = levels;
	if (rings)
		buffers->ring_bytes = segcom_ring_size(&plan->raster, glass->ring_frames(levels));

	buffers->renderer = vzalloc(glass->renderer_size(panel, &plan->raster, levels));
	if (!buffers->renderer)
		goto free;
	for (u32 i = 0; i < SEGCOM_RENDER_BUFFERS; i++) {
		buffers->frames[i].index = i;
		buffers->frames[i].words = alloc_frames(buffers, i);
		if (!buffers->frames[i].words)
			goto free;
	}

	return buffers;

free:
	segcom_buffers_free(buffers);

	return NULL;
}

void segcom_buffers_free(struct segcom_buffers *buffers)
{
	if (!buffers)
		return;

	for (u32 i = 0; i < SEGCOM_RENDER_BUFFERS; i++) {
		void *words = buffers->frames[i].words;

		if (!buffers->ring_bytes)
			kvfree(words);
		else if (words)
			dma_free_coherent(buffers->dev, buffers->ring_bytes, words,
					  buffers->ring[i]);
	}
	vfree(buffers->renderer);
	kfree(buffers);
}
