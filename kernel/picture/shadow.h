/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The shadow buffer: the picture in XRGB8888, the right way up for the glass. Clients
 * often report more damage than there is, so it finds out what has really changed.
 */
#ifndef SEGCOM_SHADOW_H
#define SEGCOM_SHADOW_H

#include "picture/pixels.h"

/* Pixels of a row, from @from up to @to. There are none if @to is 0. */
struct segcom_span {
	u16 from, to;
};

/**
 * struct segcom_shadow - a picture, and what the renderer has not yet taken of it
 * @glass: the glass
 * @width: pixels in a row
 * @top: no row above this has changed
 * @bottom: nor has this one, or any below
 * @changed: for each row
 * @pixels: row by row
 */
struct segcom_shadow {
	const struct segcom_glass *glass;
	u32 width;
	u32 top, bottom;
	struct segcom_span *changed;
	u32 pixels[] __aligned(8);
};

/* The picture begins black, in so much zeroed memory. */
size_t segcom_shadow_size(const struct segcom_glass *glass);
void segcom_shadow_init(struct segcom_shadow *shadow, const struct segcom_glass *glass);

/* @damage lies on the screen. */
void segcom_shadow_copy(struct segcom_shadow *shadow, const struct segcom_source *source,
			const struct segcom_rect *damage);
void segcom_shadow_clear(struct segcom_shadow *shadow);
/* Counts every pixel as changed, for a new renderer or a new tone table. */
void segcom_shadow_touch(struct segcom_shadow *shadow);

/* Gives the next change and its row, and forgets it. Returns false if there is none. */
bool segcom_shadow_take(struct segcom_shadow *shadow, u32 *row, struct segcom_span *span);

#endif
