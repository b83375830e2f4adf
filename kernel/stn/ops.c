// SPDX-License-Identifier: GPL-2.0-or-later
/* The table of operations for STN glass, which has no transistors and shows gray by flickering. */

#include "stn/dc-limit.h"
#include "stn/render.h"
#include "stn/stn.h"

static u32 segcom_stn_ring_frames(u32 levels)
{
	return levels - 1;
}

const struct segcom_glass_ops segcom_stn_ops = {
	.name = "STN",
	.properties = segcom_stn_properties,
	.knobs = SEGCOM_KNOBS_GRAY,
	.read_data_lines = segcom_stn_read_data_lines,
	.describe = segcom_stn_describe,
	.balance = &segcom_stn_balance,
	.choose_modulation = segcom_stn_choose_modulation,
	.check_fr_lines = segcom_stn_check_fr_lines,
	.build_tone = segcom_stn_build_tone,
	.ring_frames = segcom_stn_ring_frames,
	.renderer_size = segcom_stn_renderer_size,
	.renderer_init = segcom_stn_renderer_init,
	.update = segcom_stn_update,
	.draw = segcom_stn_draw,
	.draw_ring = segcom_stn_draw_ring,
};
