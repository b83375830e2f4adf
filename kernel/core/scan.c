// SPDX-License-Identifier: GPL-2.0-or-later

#include "scan.h"

/* The most DC that glass takes, as a mean over this time. */
#define MAX_DC_MV	50
#define DC_WINDOW_US	2000000
/* Without a VLCD, the glass is taken to be usual: an off pixel sees this, RMS. */
#define THRESHOLD_MV	2100

u32 segcom_plan_millihertz(const struct segcom_plan *plan)
{
	return div64_u64(1000ULL * NSEC_PER_SEC + plan->frame_ns / 2, plan->frame_ns);
}
EXPORT_SYMBOL_GPL(segcom_plan_millihertz);

/* VLCD / B */
static u32 bias_step_mv(const struct segcom_panel *panel)
{
	u32 lines = panel->scan_lines, off = panel->bias - 2;
	u64 square = (u64)THRESHOLD_MV * THRESHOLD_MV * lines;

	if (panel->vlcd_uv)
		return DIV_ROUND_UP(panel->vlcd_uv, 1000 * panel->bias);

	return int_sqrt(div_u64(square, off * off + lines - 1)) + 1;
}

/*
 * A pixel sees up to one step in every line, and B in its own, until the polarity turns. The
 * line that ends a scan may add to that. Whoever allows slower frames than usual accepts their DC.
 */
static int check_dc(const struct segcom_plan *plan, const struct segcom_panel *panel,
		    struct segcom_error *err)
{
	u32 lines = plan->raster.lines, pulses = lines + plan->extra_pulses, unbalanced, us, mv;

	if (panel->tft || panel->min_refresh_hz < SEGCOM_DEFAULT_MIN_HZ)
		return 0;

	unbalanced = segcom_fr_unbalanced_lines(panel, pulses);
	us = min_t(u64, div_u64(plan->frame_ns * (unbalanced + 1), pulses * NSEC_PER_USEC),
		   DC_WINDOW_US);
	mv = div64_u64((u64)bias_step_mv(panel) * (panel->bias + lines - 1) * us,
		       (u64)lines * DC_WINDOW_US);
	if (mv < MAX_DC_MV)
		return 0;

	return segcom_refuse(err, "%s: %s: a picture could put %u mV of DC on the glass, which takes less than %u; it needs a higher refresh rate, or less VLCD for its bias",
			     panel->name,
			     unbalanced > pulses ? "segcom,module-fr-lines" : "segcom,refresh-hz",
			     mv, MAX_DC_MV);
}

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

	return check_dc(plan, panel, err);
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
