/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The table of operations behind which each kind of glass, STN or TFT, is implemented. */
#ifndef SEGCOM_GLASS_H
#define SEGCOM_GLASS_H

#include "panel/node.h"
#include "panel/panel.h"

struct segcom_draw;
struct segcom_frame;
struct segcom_modulation;
struct segcom_plan;
struct segcom_raster;
struct segcom_shadow;
struct segcom_tone;
struct segcom_tone_params;

/* Groups of sysfs knobs that only some glass has. */
#define SEGCOM_KNOBS_GRAY	BIT(0)
#define SEGCOM_KNOBS_GAMMA	BIT(1)

/**
 * struct segcom_balance_ops - keeps the DC within its limit by counting the glass's charge
 * @size: bytes of zeroed state, which lasts through all plans
 * @plan: take up a new plan, while the scan is stopped and after a draw has said so
 * @judge: count what @draw says was shown, and amend its offer. @frames are the two
 *	buffers, with the offer's pixels drawn.
 */
struct segcom_balance_ops {
	size_t (*size)(const struct segcom_panel *panel);
	void (*plan)(void *balance, const struct segcom_panel *panel,
		     const struct segcom_plan *plan, u32 levels, bool rings);
	void (*judge)(void *balance, const struct segcom_frame *frames, struct segcom_draw *draw);
};

/**
 * struct segcom_glass_ops - one kind of glass
 * @name: for messages
 * @properties: those of the display node that other glass must refuse; ends with NULL
 * @knobs: SEGCOM_KNOBS_*
 * @holds_charge: no pin blanks the glass, and only a blank picture empties its pixels
 * @read_data_lines: read segcom,data-lines of a segment chain
 * @describe: read @properties, once those that all glass has are in @panel
 * @balance: optional; without it, @choose_modulation has to pair all frames
 * @choose_modulation: what the knobs @levels and @fr_lines come to under @plan
 * @check_fr_lines: refuse a value of that knob
 * @build_tone: fill the table from sRGB values to drive
 * @ring_frames: how many frames show a still picture before they repeat
 * @renderer_size: bytes that a renderer takes
 * @renderer_init: set up a renderer in zeroed memory, with no pixel driven. It keeps
 *	@panel. @template is a frame with the transport's own bits and no pixel.
 * @update: take in what has changed in @shadow, and return whether anything has
 * @draw: move on by @steps frames, and bring buffer number @buffer up to date
 * @draw_ring: instead of @draw: bring all @ring_frames of a buffer up to date
 */
struct segcom_glass_ops {
	const char *name;
	const char *const *properties;
	u32 knobs;
	bool holds_charge;

	int (*read_data_lines)(struct segcom_wiring *wiring, const struct segcom_node *node,
			       struct segcom_chain *chain);
	void (*describe)(struct segcom_panel *panel, const struct segcom_node *node);

	const struct segcom_balance_ops *balance;
	struct segcom_modulation (*choose_modulation)(const struct segcom_panel *panel,
						      const struct segcom_plan *plan, u32 levels,
						      u32 fr_lines);
	int (*check_fr_lines)(const struct segcom_panel *panel, u32 fr_lines,
			      struct segcom_error *err);

	void (*build_tone)(struct segcom_tone *tone, const struct segcom_panel *panel,
			   const struct segcom_tone_params *params);
	u32 (*ring_frames)(u32 levels);
	size_t (*renderer_size)(const struct segcom_panel *panel,
				const struct segcom_raster *raster, u32 levels);
	void (*renderer_init)(void *renderer, const struct segcom_panel *panel,
			      const struct segcom_raster *raster, u32 levels,
			      const unsigned long *template);
	bool (*update)(void *renderer, struct segcom_shadow *shadow,
		       const struct segcom_tone *tone);
	void (*draw)(void *renderer, u32 steps, struct segcom_frame *frame, u32 buffer);
	void (*draw_ring)(void *renderer, unsigned long *ring, u32 buffer);
};

extern const struct segcom_glass_ops segcom_stn_ops, segcom_tft_ops;
extern const struct segcom_glass_ops *const segcom_glass_kinds[SEGCOM_GLASS_KINDS];

static inline const struct segcom_glass_ops *segcom_glass_ops(const struct segcom_glass *glass)
{
	return segcom_glass_kinds[glass->kind];
}

#endif
