// SPDX-License-Identifier: GPL-2.0-or-later
/* Builds the default bit layout of a frame, and checks a plan's refresh rate and frame size. */

#include "scan/plan.h"

void segcom_raster_plain(struct segcom_raster *raster, const struct segcom_wiring *wiring,
			 u32 lines, u32 least_stride)
{
	*raster = (struct segcom_raster){ .lines = lines, .stride = least_stride };

	while (raster->stride < wiring->data_lines)
		raster->stride *= 2;
	for (u32 i = 0; i < wiring->data_lines; i++)
		raster->lane[i] = i;
	raster->pitch = roundup(wiring->clocks * raster->stride, 32);
	raster->bits = lines * raster->pitch;
}
EXPORT_SYMBOL_GPL(segcom_raster_plain);

u32 segcom_plan_millihertz(const struct segcom_plan *plan)
{
	return div64_u64(1000ULL * NSEC_PER_SEC + plan->frame_ns / 2, plan->frame_ns);
}
EXPORT_SYMBOL_GPL(segcom_plan_millihertz);

int segcom_plan_check(struct segcom_plan *plan, const struct segcom_panel *panel,
		      const char *limit, struct segcom_error *err)
{
	u32 mhz = segcom_plan_millihertz(plan);

	plan->limit = limit;
	if (mhz < panel->scan.min_refresh_hz * 1000)
		return segcom_refuse(err, "%s: segcom,min-refresh-hz: only %u.%u of %u Hz can be reached; %s",
				     panel->name, mhz / 1000, mhz % 1000 / 100,
				     panel->scan.min_refresh_hz, limit);
	if (plan->raster.bits > SEGCOM_MAX_FRAME_BITS)
		return segcom_refuse(err, "%s: segcom,data-lines: a frame may be %lu bytes at most",
				     panel->name, SEGCOM_MAX_FRAME_BITS / 8);

	return 0;
}
EXPORT_SYMBOL_GPL(segcom_plan_check);
