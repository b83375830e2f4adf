/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The functions behind the table of operations for TFT glass. */
#ifndef SEGCOM_TFT_H
#define SEGCOM_TFT_H

#include "panel/glass.h"
#include "picture/pixels.h"
#include "picture/tone.h"
#include "scan/plan.h"

/* One of each polarity. */
#define SEGCOM_TFT_RING_FRAMES	2

/* describe.c */
extern const char *const segcom_tft_properties[];
int segcom_tft_read_data_lines(struct segcom_wiring *wiring, const struct segcom_node *node,
			       struct segcom_chain *chain);
void segcom_tft_describe(struct segcom_panel *panel, const struct segcom_node *node);

/* render.c */
void segcom_tft_build_tone(struct segcom_tone *tone, const struct segcom_panel *panel,
			   const struct segcom_tone_params *params);
size_t segcom_tft_renderer_size(const struct segcom_panel *panel,
				const struct segcom_raster *raster, u32 levels);
void segcom_tft_renderer_init(void *renderer, const struct segcom_panel *panel,
			      const struct segcom_raster *raster, u32 levels,
			      const unsigned long *template);
bool segcom_tft_update(void *renderer, struct segcom_shadow *shadow,
		       const struct segcom_tone *tone);
void segcom_tft_draw(void *renderer, u32 steps, struct segcom_frame *frame, u32 buffer);
void segcom_tft_draw_ring(void *renderer, unsigned long *ring, u32 buffer);

#endif
