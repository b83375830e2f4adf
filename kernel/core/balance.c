// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * FR and gray leave no DC in the end, but on the way the charge on a pixel
 * swings. Slow frames, few rows and many levels all make the swing larger.
 * This picks the best-looking rhythm whose swing the glass takes, and refuses a
 * scan that has none.
 *
 * Charge is counted in lines at one bias step, VLCD / B. With FR as the sign, a
 * pixel gets +1 from a line on which its column is driven and -1 from any other,
 * and B - 1 more from its own.
 */

#include "balance.h"
#include "phase.h"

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
	u32 lines = panel->scan_lines, off = panel->bias - 2;
	u64 square = (u64)SEGCOM_THRESHOLD_MV * SEGCOM_THRESHOLD_MV * lines;

	if (panel->vlcd_uv)
		return DIV_ROUND_UP(panel->vlcd_uv, 1000 * panel->bias);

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

/* A counter is followed for part of the window at most, and may go on as it began. */
static u32 counter_frames(const struct segcom_plan *plan)
{
	return min_t(u32, window_frames(plan), SEGCOM_COUNTER_FRAMES);
}

/* Of any picture in black and white, if FR does not drift. A scan's last line may add one. */
static u32 least_swing(const struct segcom_panel *panel, const struct segcom_plan *plan)
{
	u32 pulses = plan->raster.lines + plan->extra_pulses, swing;

	if (!panel->module_fr_lines)
		return plan->raster.lines + panel->bias;

	swing = segcom_counter_swing(panel, pulses, counter_frames(plan)) + 1;
	if (2 * panel->module_fr_lines <= counter_frames(plan))
		return swing;

	return swing * window_frames(plan) / counter_frames(plan);
}

/* Refuses a scan on which even black and white would be too much. */
int segcom_balance_check(const struct segcom_plan *plan, const struct segcom_panel *panel,
			 struct segcom_error *err)
{
	u32 swing, most;

	if (panel->tft || panel->risks_dc)
		return 0;
	swing = least_swing(panel, plan);
	most = most_charge(panel, plan);
	if (swing < most)
		return 0;

	return segcom_refuse(err, "%s: %s: a picture could put %u mV of DC on the glass, which takes less than %u; it needs a higher refresh rate, or less VLCD for its bias",
			     panel->name, plan->raster.lines + panel->bias < most ?
			     "segcom,module-fr-lines" : "segcom,refresh-hz",
			     MAX_DC_MV * swing / max(most, 1U), MAX_DC_MV);
}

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
 * struct trial - a rhythm, played against columns of one gray
 * @panel: the panel
 * @plan: its scan
 * @fr: the host's FR
 * @bits: of a level
 * @frames: how many are played
 * @scan: the one whose rows the columns cross
 * @rows: where they are gray
 * @sums: see &struct segcom_balance
 */
struct trial {
	const struct segcom_panel *panel;
	const struct segcom_plan *plan;
	struct segcom_fr fr;
	u32 bits, frames, scan;
	enum rows rows;
	s16 (*sums)[SEGCOM_BALANCE_PHASES + 1];
};

static s32 sign(const struct trial *t, u32 frame, u32 line)
{
	u32 counter = t->panel->module_fr_lines, run = t->fr.every ?: t->fr.lines, flips;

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

static void add_row(void *context, u32 y, u32 scan, u32 line)
{
	struct trial *t = context;
	u32 phase = segcom_phase(t->bits, 0, y);

	line %= t->fr.lines;
	if (scan != t->scan || !is_gray(t, y, line))
		return;
	for (u32 frame = 0; frame < t->frames; frame++)
		t->sums[frame][phase] += 2 * sign(t, frame, line);
	segcom_yield();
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
	segcom_layout_rows(t->panel, add_row, t);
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
static u32 gray_swing(struct segcom_balance *work, const struct segcom_panel *panel,
		      const struct segcom_plan *plan, const struct segcom_rhythm *rhythm)
{
	struct trial t = { panel, plan, .bits = __ffs(rhythm->levels), .sums = work->sums };
	u32 swing = 0;

	segcom_fr_init(&t.fr, plan->raster.lines, rhythm);
	t.frames = panel->module_fr_lines ? counter_frames(plan) : 2 * t.fr.cycle;
	for (u32 frame = 0; frame < t.frames; frame++) {
		work->undriven[frame] = 0;
		for (u32 line = 0; line < t.fr.lines; line++)
			work->undriven[frame] -= sign(&t, frame, line);
		segcom_yield();
	}

	for (t.scan = 0; t.scan < panel->scans; t.scan++)
		for (t.rows = ALL_ROWS; t.rows < ROW_PATTERNS; t.rows++)
			swing = max(swing, scan_swing(&t, work->undriven));
	if (!panel->module_fr_lines)
		return swing;

	/* With a counter, noise on few rows is worse than any one gray. */
	swing = swing * window_frames(plan) / t.frames;

	return swing + 5 * swing / int_sqrt(t.fr.lines);
}

/* Of the worst among many columns of random grays. The factors are fitted to tests/unit/dc.c. */
static u32 noise_swing(u32 lines, const struct segcom_rhythm *rhythm)
{
	return (int_sqrt(lines - 1) + 1) * (3 * rhythm->levels / 4 + (rhythm->drifts ? 14 : 6));
}

static bool fits(struct segcom_balance *work, const struct segcom_panel *panel,
		 const struct segcom_plan *plan, const struct segcom_rhythm *rhythm)
{
	u32 lines = plan->raster.lines, frames = rhythm->drifts ? DRIFT_FRAMES : 1;
	u32 own = frames * panel->bias, most = most_charge(panel, plan);

	if (rhythm->levels == 2)
		return own + frames * lines < most;
	if (rhythm->twice)
		return lines >= MANY_LINES || own + 2 * lines < most;

	return own + max(frames * lines, noise_swing(lines, rhythm)) < most &&
	       own + gray_swing(work, panel, plan, rhythm) < most;
}

/**
 * segcom_balance_choose() - find the rhythm for a scan
 * @work: room to calculate in
 * @panel: the panel
 * @plan: its scan
 * @levels: the gray levels that are asked for
 * @fr_lines: the lines between flips of FR
 *
 * First the drift goes, then every frame is shown twice, and only then are there
 * fewer levels. Showing a frame twice is no use against a module's own counter.
 * The levels never depend on @fr_lines, which can so change under a running scan.
 */
struct segcom_rhythm segcom_balance_choose(struct segcom_balance *work,
					   const struct segcom_panel *panel,
					   const struct segcom_plan *plan, u32 levels, u32 fr_lines)
{
	struct segcom_rhythm rhythm = { levels, .fr_lines = panel->module_fr ? 0 : fr_lines };
	const struct segcom_rhythm twice = { levels, .twice = true };

	if (panel->tft)
		return rhythm;
	if (panel->module_fr_lines) {
		while (rhythm.levels > 2 && !fits(work, panel, plan, &rhythm))
			rhythm.levels /= 2;
		return rhythm;
	}
	if (!fits(work, panel, plan, &twice))
		rhythm.levels = 2;

	rhythm.drifts = rhythm.fr_lines > 1;
	if (rhythm.drifts && fits(work, panel, plan, &rhythm))
		return rhythm;
	rhythm.drifts = false;
	rhythm.twice = rhythm.levels > 2 && !fits(work, panel, plan, &rhythm);

	return rhythm;
}
