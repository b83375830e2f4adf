// SPDX-License-Identifier: GPL-2.0-or-later
/* The table of operations for TFT glass with LH168R source drivers, which make their own gray. */

#include "tft/tft.h"

/* A pixel's charge is its own and not its column's, so every picture gets both polarities. */
static struct segcom_modulation segcom_tft_choose_modulation(const struct segcom_panel *panel,
							     const struct segcom_plan *plan,
							     u32 levels, u32 fr_lines)
{
	return (struct segcom_modulation){ .levels = levels, .fr_lines = 1, .paired = true };
}

static int segcom_tft_check_fr_lines(const struct segcom_panel *panel, u32 fr_lines,
				     struct segcom_error *err)
{
	return fr_lines == 1 ? 0 : segcom_refuse(err, "TFT glass is inverted with every line");
}

static u32 segcom_tft_ring_frames(u32 levels)
{
	return SEGCOM_TFT_RING_FRAMES;
}

const struct segcom_glass_ops segcom_tft_ops = {
	.name = "TFT",
	.properties = segcom_tft_properties,
	.knobs = SEGCOM_KNOBS_GAMMA,
	.holds_charge = true,
	.read_data_lines = segcom_tft_read_data_lines,
	.describe = segcom_tft_describe,
	.choose_modulation = segcom_tft_choose_modulation,
	.check_fr_lines = segcom_tft_check_fr_lines,
	.build_tone = segcom_tft_build_tone,
	.ring_frames = segcom_tft_ring_frames,
	.renderer_size = segcom_tft_renderer_size,
	.renderer_init = segcom_tft_renderer_init,
	.update = segcom_tft_update,
	.draw = segcom_tft_draw,
	.draw_ring = segcom_tft_draw_ring,
};
