/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The renderer for STN glass, which turns the shadow buffer into frames. A part
 * of the picture that is still and has only black and white is never touched.
 */
#ifndef SEGCOM_STN_RENDER_H
#define SEGCOM_STN_RENDER_H

#include "picture/placer.h"
#include "picture/tone.h"
#include "scan/plan.h"
#include "stn/gray.h"

/* A pixel's position in a frame is row[y].bit + columns[row[y].scan].place[x]. */
struct segcom_row {
	u32 bit;
	u32 scan;
};

/* A bitmap with a bit for each word of a frame. Only map[from] to map[to - 1] can be set. */
struct segcom_word_set {
	unsigned long *map;
	u32 from, to;
};

/**
 * struct segcom_stn_renderer - a picture in the form of one raster
 * @glass: the glass
 * @row: see &struct segcom_row
 * @columns: likewise
 * @row_levels: room for a row
 * @levels: a byte for each position; the transport's own bits are black or white
 * @gray: the modulator
 * @changed: words whose @levels have not reached the modulator
 * @moving: words with gray in them
 * @stale: for each buffer, words that differ from the modulator's outputs
 * @words_written: counts the words of all frames that were ever written
 */
struct segcom_stn_renderer {
	const struct segcom_glass *glass;
	struct segcom_row *row;
	struct segcom_placer columns[SEGCOM_MAX_SCANS];
	u8 *row_levels, *levels;
	struct segcom_gray gray;
	struct segcom_word_set changed, moving, stale[SEGCOM_RENDER_BUFFERS];
	u64 words_written;
};

/* See &struct segcom_glass_ops. A renderer's memory begins with the structure above. */
size_t segcom_stn_renderer_size(const struct segcom_panel *panel,
				const struct segcom_raster *raster, u32 levels);
void segcom_stn_renderer_init(void *renderer, const struct segcom_panel *panel,
			      const struct segcom_raster *raster, u32 levels,
			      const unsigned long *template);
bool segcom_stn_update(void *renderer, struct segcom_shadow *shadow,
		       const struct segcom_tone *tone);
void segcom_stn_draw(void *renderer, u32 steps, struct segcom_frame *frame, u32 buffer);
void segcom_stn_draw_ring(void *renderer, unsigned long *ring, u32 buffer);

#endif
