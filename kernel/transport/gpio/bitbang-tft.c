// SPDX-License-Identifier: GPL-2.0-or-later
/* Writes a frame for TFT glass to the GPIOs. Bit n of a slot is pin n. */

#include "tft/frame.h"
#include "transport/gpio/bitbang.h"

#define CONTROL(name)	BIT_ULL(8 * SEGCOM_SLOT_CONTROL + SEGCOM_SLOT_##name)
#define TSURV_NS	14
/* The edges of all control lines in a line. */
#define CONTROL_WRITES	16

static int segcom_bitbang_plan_tft(struct segcom_bitbang *bb, const struct segcom_panel *panel,
				   u32 refresh_hz, struct segcom_error *err)
{
	u32 toggles = panel->tft.has_pol ? SEGCOM_TFT_DATA_LINES / 2 + 2 : SEGCOM_TFT_DATA_LINES;
	struct segcom_raster *raster = &bb->plan.raster;
	struct segcom_timing t;

	segcom_chips_timing(&panel->wiring, panel->supplies.vdd_uv, &t);
	bb->high = segcom_bitbang_writes(bb, max(t.xck_period / 2 + 1, t.hold));
	bb->low = segcom_bitbang_writes(bb, max_t(u32, t.xck_period / 2, TSURV_NS));
	segcom_tft_raster(raster, panel, div_u64((1ULL + bb->low + bb->high) * bb->times.fastest_ps,
						 SEGCOM_BITBANG_PS_PER_NS), 0, 32);
	toggles = bb->host->banks.count ? 0 :
		  (panel->wiring.clocks + 2) * toggles + CONTROL_WRITES;
	segcom_bitbang_set_rate(bb, refresh_hz, 0,
				raster->tft.slots * segcom_bitbang_clock_ps(bb, 0) +
				(u64)(raster->tft.slots + toggles) * bb->times.typical_ps);

	return segcom_plan_check(&bb->plan, panel, SEGCOM_BITBANG_LIMIT, err);
}

static void send_slot(struct segcom_bitbang *bb, u64 slot)
{
	segcom_bitbang_repeat(bb->host, SEGCOM_BITBANG_CK, false, 1);
	segcom_bitbang_put(bb, slot ^ CONTROL(OPEN));
	segcom_bitbang_repeat(bb->host, SEGCOM_BITBANG_CK, false, bb->low);
	segcom_bitbang_repeat(bb->host, SEGCOM_BITBANG_CK, true, bb->high);
}

static void segcom_bitbang_frame_tft(struct segcom_bitbang *bb, struct segcom_frame *frame,
				     const struct segcom_control *control)
{
	const struct segcom_raster *raster = &bb->plan.raster;
	const u8 *bytes = (const u8 *)frame->words;

	segcom_tft_write_control(raster, frame, control);
	for (u32 line = 0; line < raster->lines; line++) {
		for (u32 at = 0; at < raster->tft.slots; at++, bytes += SEGCOM_SLOT_BYTES) {
			u64 slot = 0;

			/* The slack goes to the open row. */
			if (at == raster->tft.close)
				segcom_bitbang_next_line(bb, bb->host->wait(bb->host, bb->due_ns));
			memcpy(&slot, bytes, SEGCOM_SLOT_BYTES);
			send_slot(bb, slot);
		}
	}
}

/* OE has to go low before VDD does, so the marker is clocked out of the gates first. */
static void segcom_bitbang_park_tft(struct segcom_bitbang *bb)
{
	const struct segcom_tft_line *line = &bb->plan.raster.tft;

	for (u32 at = 0; at < line->slots; at++)
		send_slot(bb, at < line->cpv_end ? CONTROL(CPV) : 0);
	segcom_bitbang_repeat(bb->host, SEGCOM_BITBANG_CK, false, 1);
	segcom_bitbang_put(bb, 0);
}

const struct segcom_bitbang_format segcom_bitbang_tft = {
	.describe = segcom_gpio_describe_tft,
	.plan = segcom_bitbang_plan_tft,
	.frame = segcom_bitbang_frame_tft,
	.park = segcom_bitbang_park_tft,
};
