// SPDX-License-Identifier: GPL-2.0-or-later
/* Plans the PRU's scan of TFT glass. The numbers of cycles are those of firmware-tft.S. */

#include "tft/frame.h"
#include "transport/pru/plan.h"

#define SLOT_CYCLES		32
/* A burst beyond its slots and DDR's answer, and the part of that outside the deadline. */
#define BURST_CYCLES		45
#define UNCOUNTED_CYCLES	21
/* TFT lines need not be equal: a slower DDR only lowers the rate. */
#define USUAL_DDR_NS		300

int segcom_pru_plan_tft(struct segcom_pru_plan *pru, const struct segcom_panel *panel,
			u32 refresh_hz, struct segcom_error *err)
{
	const u32 burst_bits = SEGCOM_PRU_TFT_SLOTS * SEGCOM_SLOT_BITS;
	const u32 work = SEGCOM_PRU_TFT_SLOTS * SLOT_CYCLES + BURST_CYCLES;
	struct segcom_plan *plan = &pru->plan;
	u32 *word = pru->mail.word;
	u32 bursts, period;

	plan->xck_ns = SLOT_CYCLES * SEGCOM_PRU_CYCLE_NS;
	segcom_tft_raster(&plan->raster, panel, plan->xck_ns, 0, burst_bits);
	bursts = plan->raster.bits / burst_bits;
	period = max_t(u32, NSEC_PER_SEC / SEGCOM_PRU_CYCLE_NS / refresh_hz / bursts,
		       work + USUAL_DDR_NS / SEGCOM_PRU_CYCLE_NS);

	word[MAIL_TFT_BURSTS / 4] = bursts;
	word[MAIL_DEADLINE / 4] = period - UNCOUNTED_CYCLES;
	word[MAIL_FRAME_BYTES / 4] = segcom_frame_size(&plan->raster);
	word[MAIL_FLM / 4] = BIT(SEGCOM_SLOT_STV);
	pru->dispoff = BIT(SEGCOM_SLOT_OPEN);

	pru->ddr_ns = (period - work) * SEGCOM_PRU_CYCLE_NS;
	plan->frame_ns = (u64)bursts * period * SEGCOM_PRU_CYCLE_NS;
	plan->line_ns = div_u64(plan->frame_ns, plan->raster.lines);

	return segcom_plan_check(plan, panel, "the latches' speed is the limit", err);
}
