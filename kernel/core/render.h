/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * From the shadow to frames. Work follows the damage and the gray: a part of
 * the picture that is still and has only black and white is never touched.
 */
#ifndef SEGCOM_RENDER_H
#define SEGCOM_RENDER_H

#include "gray.h"
#include "tft.h"

/* A set of a frame's words, with a range of its own words outside which it is empty. */
struct segcom_word_set {
	unsigned long *map;
	u32 from, to;
};

/**
 * struct segcom_renderer - a picture in the form of one raster
 * @panel: the panel
 * @swizzle: the raster's
 * @row: see &struct segcom_row
 * @column_bit: likewise
 * @levels: a byte for each bit of a frame; the transport's own bits are black or white
 * @gray: the modulator
 * @changed: words whose @levels have not reached the modulator
 * @moving: words with gray in them
 * @stale: for each buffer, words that differ from the modulator's outputs
 * @tft: on TFT glass, this instead of all but @panel
 * @words_written: counts the words of all frames that were ever written
 */
struct segcom_renderer {
	const struct segcom_panel *panel;
	u32 swizzle;
	struct segcom_row *row;
	u32 *column_bit;
	u8 *levels;
	struct segcom_gray gray;
	struct segcom_word_set changed, moving, stale[SEGCOM_RENDER_BUFFERS];
	struct segcom_tft_picture tft;
	u64 words_written;
};

size_t segcom_renderer_size(const struct segcom_panel *panel, const struct segcom_raster *raster,
			    u32 levels);
void segcom_renderer_init(struct segcom_renderer *r, void *memory,
			  const struct segcom_panel *panel, const struct segcom_raster *raster,
			  u32 levels, const unsigned long *template);

/* Takes in @rect of @shadow, and returns whether that changes the picture. */
bool segcom_renderer_update(struct segcom_renderer *r, const u8 *shadow,
			    const struct segcom_tone *tone, const struct segcom_rect *rect);

/* Moves on by @steps frames, and brings @frame, which is buffer number @buffer, up to date. */
void segcom_renderer_draw(struct segcom_renderer *r, u32 steps, struct segcom_frame *frame,
			  u32 buffer);
/* Instead of that: brings a whole gray period of frames up to date. */
void segcom_renderer_draw_ring(struct segcom_renderer *r, unsigned long *ring, u32 buffer);

#endif
