// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Predicts the DC of a scan, and chooses FR and gray settings that keep it low.
 *
 * FR and gray leave no DC in the end, but on the way the charge on a pixel
 * swings. Slow frames, few rows and many levels all make the swing larger.
 * This picks the best-looking settings whose swing the glass takes, and refuses a
 * scan that has none.
 *
 * Charge is counted in lines at one bias step, VLCD / B. With FR as the sign, a
 * pixel gets +1 from a line on which its column is driven and -1 from any other,
 * and B - 1 more from its own.
 */

#include "panel/layout.h"
#include "stn/dc-limit.h"
#include "stn/phase.h"

/* The most DC that glass takes, as a mean over this time. */
#define MAX_DC_MV	50
#define DC_WINDOW_NS	(2ULL * NSEC_PER_SEC)
/* Stripes that match a drifting FR swing by up to so many frames; a still FR, by one. */
#define DRIFT_FRAMES	3
/* With so many lines, two frames of gray differ by less than one frame's charge. */
#define MANY_LINES	32

/* VLCD / B */
static u32 bias_step_mv(const struct segcom_panel *panel)
{
	u32 lines = panel->wiring.scan_lines, off = panel->glass.bias - 2;
	u64 square = (u64)SEGCOM_THRESHOLD_MV * SEGCOM_THRESHOLD_MV * lines;

	if (panel->vlcd.uv)
		return DIV_ROUND_UP(panel->vlcd.uv, 1000 * panel->glass.bias);

	return int_sqrt(div_u64(square, off * off + lines - 1)) + 1;
}

/* The charge that is the limit. */
static u32 most_charge(const struct segcom_panel *panel, const struct segcom_plan *plan)
{
	return div64_u64((u64)MAX_DC_MV * DC_WINDOW_NS * plan->raster.lines,
			 bias_step_mv(panel) * plan->frame_ns);
}

static u32 window_frames(const struct segcom_plan *plan)
{
	return div64_u64(DC_WINDOW_NS, plan->frame_ns) + 1;
}

/* Frames for which a module's FR counter is simulated; callers extrapolate to the window. */
static u32 counter_frames(const struct segcom_plan *plan)
{
	return min_t(u32, window_frames(plan), SEGCOM_MODULE_FR_FRAMES);
}

/* The worst charge swing in black and white without FR drift; a scan's last line may add 1. */
static u32 least_swing(const struct segcom_panel *panel, const struct segcom_plan *plan)
{
	u32 pulses = plan->raster.lines + plan->extra_pulses, swing;

	if (!panel->scan.module_fr_lines)
		return plan->raster.lines + panel->glass.bias;

	swing = segcom_module_fr_swing(panel, pulses, counter_frames(plan)) + 1;
	if (2 * panel->scan.module_fr_lines <= counter_frames(plan))
		return swing;

	return swing * window_frames(plan) / counter_frames(plan);
}

int segcom_stn_plan_check(const struct segcom_plan *plan, const struct segcom_panel *panel,
			  const char *limit, struct segcom_error *err)
{
	u32 swing, most;

	if (segcom_plan_check(plan, panel, limit, err))
		return -EINVAL;
	if (panel->scan.risks_dc)
		return 0;
	swing = least_swing(panel, plan);
	most = most_charge(panel, plan);
	if (swing < most)
		return 0;

	return segcom_refuse(err, "%s: %s: a picture could put %u mV of DC on the glass, which takes less than %u; it needs a higher refresh rate, or less VLCD for its bias",
			     panel->name, plan->raster.lines + panel->glass.bias < most ?
			     "segcom,module-fr-lines" : "segcom,refresh-hz",
			     MAX_DC_MV * swing / max(most, 1U), MAX_DC_MV);
}
EXPORT_SYMBOL_GPL(segcom_stn_plan_check);

/* Which rows of a column are gray; the others are not driven. */
enum rows {
	ALL_ROWS,
	EVEN_ROWS,
	ODD_ROWS,
	ROWS_WITH_FR,
	ROWS_AGAINST_FR,
	ROW_PATTERNS
};

/**
 * struct trial - FR and gray settings, played against columns of one gray
 * @panel: the panel
 * @plan: its scan
 * @fr: the host's FR
 * @bits: of a level
 * @frames: how many are played
 * @scan: the one whose rows the columns cross
 * @rows: where they are gray
 * @sums: see &struct segcom_dc_scratch
 */
struct trial {
	const struct segcom_panel *panel;
	const struct segcom_plan *plan;
	struct segcom_fr fr;
	u32 bits, frames, scan;
	enum rows rows;
	s16 (*sums)[SEGCOM_DC_PHASES + 1];
};

static s32 sign(const struct trial *t, u32 frame, u32 line)
{
	u32 counter = t->panel->scan.module_fr_lines, run = t->fr.flip_lines ?: t->fr.lines, flips;

	if (counter)
		flips = (frame * (t->fr.lines + t->plan->extra_pulses) + line) / counter;
	else
		flips = frame + (line + run - segcom_fr_first_run(&t->fr,
								  frame % t->fr.cycle / 2)) / run;

	return flips % 2 ? -1 : 1;
}

static bool is_gray(const struct trial *t, u32 y, u32 line)
{
	switch (t->rows) {
	case EVEN_ROWS:
	case ODD_ROWS:
		return y % 2 == (t->rows == ODD_ROWS);
	case ROWS_WITH_FR:
	case ROWS_AGAINST_FR:
		return (sign(t, 0, line) > 0) == (t->rows == ROWS_WITH_FR);
	default:
		return true;
	}
}

static int add_row(void *context, const struct segcom_output_place *place)
{
	struct trial *t = context;
	u32 phase = segcom_phase(t->bits, 0, place->pixel), line = place->when % t->fr.lines;

	if (place->scan != t->scan || !is_gray(t, place->pixel, line))
		return 0;
	for (u32 frame = 0; frame < t->frames; frame++)
		t->sums[frame][phase] += 2 * sign(t, frame, line);
	segcom_yield();

	return 0;
}

/* From the least charge to the most, for a column whose rows' phases are all @shift further on. */
static u32 column_swing(const struct trial *t, u32 level, u32 shift, const s16 *undriven)
{
	u32 period = BIT(t->bits) - 1;
	s32 charge = 0, least = 0, most = 0;

	for (u32 frame = 0; frame < t->frames; frame++) {
		/* The rows that are driven have @level successive phases, which may wrap round. */
		const s16 *sums = t->sums[frame];
		u32 end = shift;

		shift = end >= level ? end - level : end + period - level;
		charge += undriven[frame] + sums[end] - sums[shift] +
			  (end < level ? sums[period] : 0);
		least = min(least, charge);
		most = max(most, charge);
	}

	return most - least;
}

static u32 scan_swing(struct trial *t, const s16 *undriven)
{
	u32 period = BIT(t->bits) - 1, swing = 0;

	memset(t->sums, 0, t->frames * sizeof(*t->sums));
	segcom_layout_rows(&t->panel->wiring, add_row, t);
	for (u32 frame = 0; frame < t->frames; frame++)
		for (u32 phase = 1; phase <= period; phase++)
			t->sums[frame][phase] += t->sums[frame][phase - 1];

	for (u32 level = 1; level < period; level++) {
		for (u32 shift = 0; shift < period; shift++)
			swing = max(swing, column_swing(t, level, shift, undriven));
		segcom_yield();
	}

	return swing;
}

/* The largest swing of any column of one gray, plain or in stripes. */
static u32 gray_swing(struct segcom_dc_scratch *work, const struct segcom_panel *panel,
		      const struct segcom_plan *plan, const struct segcom_modulation *modulation)
{
	struct trial t = { panel, plan, .bits = __ffs(modulation->levels), .sums = work->sums };
	u32 swing = 0;

	segcom_fr_init(&t.fr, plan->raster.lines, modulation);
	t.frames = panel->scan.module_fr_lines ? counter_frames(plan) : 2 * t.fr.cycle;
	for (u32 frame = 0; frame < t.frames; frame++) {
		work->undriven[frame] = 0;
		for (u32 line = 0; line < t.fr.lines; line++)
			work->undriven[frame] -= sign(&t, frame, line);
		segcom_yield();
	}

	for (t.scan = 0; t.scan < panel->wiring.scans; t.scan++)
		for (t.rows = ALL_ROWS; t.rows < ROW_PATTERNS; t.rows++)
			swing = max(swing, scan_swing(&t, work->undriven));
	if (!panel->scan.module_fr_lines)
		return swing;

	/* With a counter, noise on few rows is worse than any one gray. */
	swing = swing * window_frames(plan) / t.frames;

	return swing + 5 * swing / int_sqrt(t.fr.lines);
}

/* Of the worst among many columns of random grays. The factors are fitted to tests/unit/dc.c. */
static u32 noise_swing(u32 lines, const struct segcom_modulation *modulation)
{
	return (int_sqrt(lines - 1) + 1) * (3 * modulation->levels / 4 +
					    (modulation->drifts ? 14 : 6));
}

static bool fits(struct segcom_dc_scratch *work, const struct segcom_panel *panel,
		 const struct segcom_plan *plan, const struct segcom_modulation *modulation)
{
	u32 lines = plan->raster.lines, frames = modulation->drifts ? DRIFT_FRAMES : 1;
	u32 own = frames * panel->glass.bias, most = most_charge(panel, plan);

	if (modulation->levels == 2)
		return own + frames * lines < most;
	if (modulation->paired)
		return lines >= MANY_LINES || own + 2 * lines < most;

	return own + max(frames * lines, noise_swing(lines, modulation)) < most &&
	       own + gray_swing(work, panel, plan, modulation) < most;
}

/**
 * segcom_stn_choose_modulation() - find the FR and gray settings for a scan
 * @scratch: room to calculate in
 * @panel: the panel
 * @plan: its scan
 * @levels: the gray levels that are asked for
 * @fr_lines: the lines between flips of FR
 *
 * First the drift goes, then frames are paired, and only then are there
 * fewer levels. Paired frames do not cancel under a module's own counter.
 * The levels never depend on @fr_lines, which can so change under a running scan.
 */
struct segcom_modulation segcom_stn_choose_modulation(void *scratch,
						      const struct segcom_panel *panel,
						      const struct segcom_plan *plan, u32 levels,
						      u32 fr_lines)
{
	const struct segcom_modulation paired = { levels, .paired = true };
	struct segcom_modulation chosen = {
		.levels = levels,
		.fr_lines = panel->scan.module_fr ? 0 : fr_lines,
		.may_pair = !panel->scan.module_fr_lines,
	};
	struct segcom_dc_scratch *work = scratch;

	if (panel->scan.module_fr_lines) {
		while (chosen.levels > 2 && !fits(work, panel, plan, &chosen))
			chosen.levels /= 2;
		return chosen;
	}
	if (!fits(work, panel, plan, &paired))
		chosen.levels = 2;

	chosen.drifts = chosen.fr_lines > 1;
	if (chosen.drifts && fits(work, panel, plan, &chosen))
		return chosen;
	chosen.drifts = false;
	chosen.paired = chosen.levels > 2 && !fits(work, panel, plan, &chosen);

	return chosen;
}
