// SPDX-License-Identifier: GPL-2.0-or-later

#include "balance.h"
#include "scan.h"

u32 segcom_plan_millihertz(const struct segcom_plan *plan)
{
	return div64_u64(1000ULL * NSEC_PER_SEC + plan->frame_ns / 2, plan->frame_ns);
}
EXPORT_SYMBOL_GPL(segcom_plan_millihertz);

/* Refuses a plan that is too slow or too large. @limit says what holds the transport back. */
int segcom_plan_check(const struct segcom_plan *plan, const struct segcom_panel *panel,
		      const char *limit, struct segcom_error *err)
{
	u32 mhz = segcom_plan_millihertz(plan);

	if (mhz < panel->min_refresh_hz * 1000)
		return segcom_refuse(err, "%s: segcom,min-refresh-hz: only %u.%u of %u Hz can be reached; %s",
				     panel->name, mhz / 1000, mhz % 1000 / 100,
				     panel->min_refresh_hz, limit);
	if (plan->raster.bits > SEGCOM_MAX_FRAME_BITS)
		return segcom_refuse(err, "%s: segcom,data-lines: a frame may be %lu bytes at most",
				     panel->name, SEGCOM_MAX_FRAME_BITS / 8);

	return segcom_balance_check(plan, panel, err);
}
EXPORT_SYMBOL_GPL(segcom_plan_check);

/* Frames without a marker that empty every common register; a chained scan fills from the last. */
u32 segcom_flush_frames(const struct segcom_panel *panel)
{
	u32 frames = 1;

	for (u32 c = 0; c < panel->common_chains; c++)
		frames += panel->commons[c].chained;

	return frames;
}
