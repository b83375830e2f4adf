// SPDX-License-Identifier: GPL-2.0-or-later
/* Works out how much charge the glass takes under a plan, and which FR and gray suit that. */

#include "panel/describe.h"
#include "stn/count.h"
#include "stn/dc-limit.h"
#include "stn/frame-length.h"

/* The host cannot know where a module's counter stands, and each phase costs time and memory. */
#define MAX_PHASES	32
/* Stripes that match a drifting FR swing by up to so many frames; a still FR, by one. */
#define DRIFT_FRAMES	3
/* With more levels, even a ramp swings too far under a drifting FR. */
#define DRIFT_LEVELS	32
/* With fewer lines, the charges of two frames of one gray can be opposite. */
#define MANY_LINES	32
/* The order of a part's lines may cost this share of what one frame leaves of the limit. */
#define PARTS		9
#define MAX_PARTS	16
/* Pairs are not counted if the worst of them leaves the rest of the limit for switching. */
#define BLIND_SHARE	3

/* VLCD / B, where VLCD is @uv or, if that is 0, the usual. */
static u32 bias_step_mv(const struct segcom_panel *panel, u32 uv)
{
	u32 lines = panel->wiring.scan_lines, off = panel->glass.bias - 2;
	u64 square = (u64)SEGCOM_THRESHOLD_MV * SEGCOM_THRESHOLD_MV * lines;

	if (uv)
		return DIV_ROUND_UP(uv, 1000 * panel->glass.bias);

	return int_sqrt(div_u64(square, off * off + lines - 1)) + 1;
}

u32 segcom_usual_vlcd_uv(const struct segcom_panel *panel)
{
	return bias_step_mv(panel, 0) * panel->glass.bias * 1000;
}

static bool has_many_phases(const struct segcom_panel *panel)
{
	return panel->scan.module_fr_lines > MAX_PHASES;
}

static bool is_paired(const struct segcom_panel *panel)
{
	return has_many_phases(panel) || panel->transport.type->paints_pairs;
}

u32 segcom_dc_phases(const struct segcom_panel *panel)
{
	return has_many_phases(panel) ? 1 : panel->scan.module_fr_lines ?: 1;
}

static s32 charge_of(u64 ns)
{
	return div_u64(ns + SEGCOM_CHARGE_NS - 1, SEGCOM_CHARGE_NS);
}

void segcom_dc_budget(struct segcom_dc_budget *b, const struct segcom_panel *panel,
		      const struct segcom_plan *plan)
{
	u32 step_mv = max(bias_step_mv(panel, panel->vlcd.uv),
			  panel->vlcd.max_uv ? bias_step_mv(panel, panel->vlcd.max_uv) : 0);
	s32 limit = div_u64(SEGCOM_MAX_DC_MV * SEGCOM_DC_WINDOW_NS, step_mv * SEGCOM_CHARGE_NS);
	s64 uneven_ns = plan->frame_ns - (u64)plan->raster.lines * plan->line_ns;
	s32 uneven = charge_of(max(uneven_ns, -uneven_ns)), worst;

	/*
	 * A blank line of another length is alike in all columns and follows some row's
	 * FR, so it counts with the rows. A bridge that blanks moves it to the start.
	 */
	b->line = charge_of(plan->line_ns);
	b->row = (panel->glass.bias - 1) * b->line + (plan->extra_pulses ? 2 * b->line : uneven);
	b->uncounted = 0;
	if (panel->wiring.chained)
		b->uncounted = min_t(u64, limit,
				     uneven * (div64_u64(SEGCOM_DC_WINDOW_NS, plan->frame_ns) + 1));
	b->paired = is_paired(panel);
	worst = 2 * plan->raster.lines * b->line + b->row;
	b->blind = has_many_phases(panel) || (b->paired && worst <= limit / BLIND_SHARE);
	b->frame = (1 + b->blind) * plan->raster.lines * b->line + b->row;
	b->limit = max(limit - charge_of(plan->tail_ns), b->frame);
	b->part_lines = clamp_t(u32, (b->limit - b->frame) / b->line / PARTS, 1,
				SEGCOM_COUNT_MAX_LINES);
	if (b->part_lines > SEGCOM_COUNT_BLOCK_LINES)
		b->part_lines = rounddown(b->part_lines, SEGCOM_COUNT_BLOCK_LINES);
	b->part_lines = max(b->part_lines, plan->raster.lines / MAX_PARTS);

	/* Where two opposite frames are too much, only time in the dark can part them. */
	b->strict = panel->supplies.dispoff != SEGCOM_DISPOFF_NONE || 2 * b->frame <= b->limit;
	worst = b->strict || b->blind ? b->limit + charge_of(plan->tail_ns) : 2 * b->frame;
	b->bound_mv = div_u64((u64)SEGCOM_MAX_DC_MV * worst + limit - 1, limit);
	if (panel->scan.risks_dc || segcom_charge_is_uncounted(panel)) {
		b->strict = false;
		b->bound_mv = 0;
	}
}

/* The charge that is the limit at the nominal VLCD, in lines. */
static u32 limit_lines(const struct segcom_panel *panel, const struct segcom_plan *plan)
{
	return div64_u64(SEGCOM_MAX_DC_MV * SEGCOM_DC_WINDOW_NS * plan->raster.lines,
			 bias_step_mv(panel, panel->vlcd.uv) * plan->frame_ns);
}

int segcom_stn_plan_check(struct segcom_plan *plan, const struct segcom_panel *panel,
			  const char *limit, struct segcom_error *err)
{
	u32 frame = plan->raster.lines + panel->glass.bias, most;

	if (segcom_plan_check(plan, panel, limit, err))
		return -EINVAL;
	if (panel->scan.risks_dc || panel->glass.electroluminescent)
		return 0;
	if (!segcom_frames_cancel(panel, plan->raster.lines + plan->extra_pulses))
		return segcom_refuse(err, "%s: segcom,module-fr-lines: to cancel its DC, a frame needs an odd multiple of %u lines, and it may have %u at most",
				     panel->name, panel->scan.module_fr_lines, SEGCOM_MAX_LINES);
	most = limit_lines(panel, plan);
	if (frame < most)
		return 0;

	return segcom_refuse(err, "%s: segcom,refresh-hz: a picture could put %u mV of DC on the glass, which takes less than %u; it needs a higher refresh rate, or less VLCD for its bias",
			     panel->name, SEGCOM_MAX_DC_MV * frame / max(most, 1U),
			     SEGCOM_MAX_DC_MV);
}
EXPORT_SYMBOL_GPL(segcom_stn_plan_check);

/*
 * These choices are for the looks alone: they keep balance.c from having to
 * interfere with a still picture. The levels never depend on @fr_lines, which can
 * so change under a running scan.
 */
struct segcom_modulation segcom_stn_choose_modulation(const struct segcom_panel *panel,
						      const struct segcom_plan *plan, u32 levels,
						      u32 fr_lines)
{
	u32 lines = plan->raster.lines, own = panel->glass.bias, most = limit_lines(panel, plan);

	return (struct segcom_modulation){
		.levels = lines < MANY_LINES && own + 2 * lines >= most ? 2 : levels,
		.fr_lines = panel->scan.module_fr ? panel->scan.module_fr_lines : fr_lines,
		.drifts = !panel->scan.module_fr && fr_lines > 1 && levels <= DRIFT_LEVELS &&
			  DRIFT_FRAMES * (own + lines) < most,
		.paired = is_paired(panel),
	};
}
