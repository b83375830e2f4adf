// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Keeps the DC on STN glass within its limit, by judging each offer against the
 * charge that has been counted. Documentation/gray.md has the argument.
 *
 * A frame may be followed by the next only if it leaves room for that one.
 * Otherwise it is repeated with FR inverted, which takes the charge back to where
 * there was room. If even then the next frame would not fit, it has to wait.
 */

#include "scan/offer.h"
#include "stn/charge.h"
#include "stn/doubts.h"
#include "stn/stn.h"

/* How a picture that keeps running out of room is shown; each time takes it a step further. */
enum pairing {
	PAIR_NONE,
	PAIR_ONCE,	/* and FR stops drifting, which halves the swing of many a picture */
	PAIR_A_WHILE,	/* until the past is forgotten, which may have been the cause */
	PAIR_ALWAYS,
};

/**
 * struct balance - the state of the judge
 * @charge: the count
 * @levels: of gray
 * @ring_words: from one frame of a ring to the next; 0 without rings
 * @memory_frames: frames in %SEGCOM_CHARGE_MEMORY_NS
 * @booked: the offer that @charge has on the glass
 * @parked: it has ended
 * @counted: the serial of the offer that @charge has as the next, if @has_next
 * @has_next: see @counted
 * @frames: at the last draw
 * @frame_ns: as planned
 * @doubts: what the count cannot hold
 * @distance: as @booked ends, if it is shown once
 * @moving_frames: for so many more, the picture counts as moving
 * @reach: the furthest that a frame has gone from its start since then
 * @last_reach: the same for the last frame that was driven
 * @pairs: @booked is to be shown twice
 * @pairing: why
 * @pairs_left: for %PAIR_A_WHILE
 * @calm: for so many offers nothing has changed but the phase
 * @peak: the greatest distances in the last two cycles of those
 * @memory: for @charge
 */
struct balance {
	struct segcom_charge charge;
	u32 levels, ring_words, memory_frames;
	struct segcom_offer booked;
	bool parked;
	u32 counted;
	bool has_next;
	u32 frames;
	u64 frame_ns;
	struct segcom_doubts doubts;
	s32 distance;
	u32 moving_frames;
	s32 reach, last_reach;
	bool pairs;
	enum pairing pairing;
	u32 pairs_left;
	u32 calm;
	s32 peak[SEGCOM_SUM_KINDS];
	u64 memory[];
};

static size_t segcom_balance_size(const struct segcom_panel *panel)
{
	return sizeof(struct balance) + segcom_charge_size(panel);
}

static void segcom_balance_plan(void *balance, const struct segcom_panel *panel,
				const struct segcom_plan *plan, u32 levels, bool rings)
{
	struct balance *b = balance;

	segcom_charge_plan(&b->charge, b->memory, panel, plan);
	b->levels = levels;
	b->frame_ns = plan->frame_ns;
	b->ring_words = rings ? BITS_TO_LONGS(plan->raster.bits) : 0;
	b->memory_frames = div64_u64(SEGCOM_CHARGE_MEMORY_NS, plan->frame_ns) + 1;
}

/* Room for any frame at all would leave slow glass too little, so there a frame may wait. */
static s32 room_for_any(const struct segcom_dc_budget *budget)
{
	return min(budget->frame, budget->limit / 4);
}

/* A still picture leaves room only for frames like its own, and so is paired less often. */
static s32 room(const struct balance *b)
{
	return b->moving_frames ? room_for_any(&b->charge.budget) : b->reach;
}

/* What may be on the glass without being in the count. Pairs add nothing to it. */
static s32 uncounted(const struct balance *b)
{
	const struct segcom_doubt *doubt = &b->doubts.all;

	return doubt->late + doubt->vlcd + b->last_reach / 256 * 2 * doubt->slower +
	       b->charge.budget.uncounted;
}

/* Under a clock that keeps changing, even a pair adds charge, and is timed too late to help. */
static s32 room_for_changes(const struct balance *b)
{
	return b->last_reach / 256 * 2 * b->doubts.all.change;
}

static bool has_room(const struct balance *b, s32 distance)
{
	return distance + room(b) <= b->charge.budget.limit;
}

static void count(struct balance *b, const struct segcom_frame *frames,
		  const struct segcom_offer *offer)
{
	const unsigned long *words = frames[offer->buffer].words;

	if (b->ring_words)
		words += offer->fr.phase % (b->levels - 1) * b->ring_words;
	segcom_charge_count(&b->charge, offer->driven ? words : NULL, &offer->fr, offer->odd);
	b->counted = offer->serial;
	b->has_next = true;
}

static bool same_picture(const struct segcom_offer *a, const struct segcom_offer *b)
{
	return a->picture == b->picture && a->driven == b->driven && a->fr.run == b->fr.run;
}

static void start_afresh(struct balance *b)
{
	b->pairing = b->charge.budget.paired ? PAIR_ALWAYS : PAIR_NONE;
	b->calm = 0;
	b->reach = 0;
}

static void choose_pairing(struct balance *b)
{
	bool was_paired = b->pairs;

	if (b->pairing == PAIR_A_WHILE && b->pairs_left) {
		b->pairs_left--;
	} else if (b->pairing == PAIR_ALWAYS) {
		b->pairs = true;
	} else if (has_room(b, b->distance)) {
		b->pairs = !has_room(b, b->distance + uncounted(b));
	} else {
		b->pairs = true;
		b->pairing++;
		/* Whole gray periods, or the shades would be wrong. */
		b->pairs_left = roundup(b->memory_frames / 2 + 1, b->levels - 1) - 1;
	}
	if (b->pairs != was_paired || (b->pairs && b->pairing != PAIR_ALWAYS))
		b->calm = 0;
}

/* A still picture that has gone round its two cycles will do the same for ever. */
static void watch_calm(struct balance *b)
{
	s32 now[SEGCOM_SUM_KINDS];

	if (b->calm++ < b->memory_frames) {
		memset(b->peak, 0, sizeof(b->peak));
		return;
	}
	segcom_charge_distance(&b->charge, !b->pairs, now);
	for (u32 kind = 0; kind < SEGCOM_SUM_KINDS; kind++)
		b->peak[kind] = max(b->peak[kind], now[kind]);
}

static bool is_steady(const struct balance *b)
{
	return b->calm > b->memory_frames + 2 * b->booked.fr.cycle;
}

static void show_next(struct balance *b, bool once)
{
	const struct segcom_dc_budget *budget = &b->charge.budget;
	const s32 frame[SEGCOM_SUM_KINDS] = { budget->frame - budget->row, budget->row };
	struct segcom_frame_end end;

	/* Of a picture that is steady in pairs, only their ends were watched. */
	if (once && b->booked.steady == 2 && b->booked.driven)
		segcom_charge_widen(&b->charge, frame);
	end = segcom_charge_show_next(&b->charge, once);
	b->distance = end.distance;
	b->last_reach = end.reach ?: b->last_reach;
	b->reach = b->moving_frames ? 0 : max(b->reach, end.reach);
}

static void book(struct balance *b, const struct segcom_frame *frames,
		 const struct segcom_offer *shown)
{
	bool once = shown->odd != b->booked.odd;

	if (shown->picture != b->booked.picture && b->booked.driven && !b->parked)
		b->moving_frames = b->memory_frames / 3;
	else if (b->moving_frames)
		b->moving_frames--;
	if (!same_picture(shown, &b->booked))
		start_afresh(b);
	else if (once == b->pairs)
		b->calm = 0;

	if (shown->driven || (b->booked.driven && !b->parked)) {
		if (!b->has_next || b->counted != shown->serial)
			count(b, frames, shown);
		show_next(b, once);
	}
	b->booked = *shown;
	b->parked = false;

	if (shown->driven) {
		choose_pairing(b);
		watch_calm(b);
	}
}

static void park(struct balance *b, bool odd)
{
	segcom_charge_count(&b->charge, NULL, NULL, false);
	show_next(b, odd != b->booked.odd);
	b->parked = true;
	start_afresh(b);
	/* The next scan finds a module's counter in any phase. */
	if (b->charge.panel->scan.module_fr)
		segcom_charge_mix(&b->charge);
}

static void note_skew(struct balance *b, s64 skew_ns)
{
	s32 by = segcom_in_256ths(skew_ns, b->frame_ns), by_kind[SEGCOM_SUM_KINDS] = {};

	if (!by || !b->booked.driven || b->parked)
		return;
	if (b->booked.steady) {
		by_kind[SEGCOM_COLUMN_SUMS] = b->last_reach / 256 * abs(by);
		segcom_charge_widen(&b->charge, by_kind);
	} else {
		segcom_charge_skew(&b->charge, by);
	}
	b->distance = segcom_charge_distance(&b->charge, true, by_kind);
}

static void note_switches(struct balance *b, const struct segcom_unknowns *unknowns)
{
	const struct segcom_dc_budget *budget = &b->charge.budget;
	s32 by_kind[SEGCOM_SUM_KINDS] = {
		[SEGCOM_COLUMN_SUMS] = unknowns->switches * budget->line +
				       div_u64(unknowns->switch_ns, SEGCOM_CHARGE_NS),
		[SEGCOM_ROW_SUMS] = unknowns->switches * budget->row,
	};

	if (!unknowns->switches && !unknowns->switch_ns)
		return;
	segcom_charge_widen(&b->charge, by_kind);
	b->distance += by_kind[SEGCOM_COLUMN_SUMS] + by_kind[SEGCOM_ROW_SUMS];
	b->pairs |= !has_room(b, b->distance);
	start_afresh(b);
}

static bool fits(struct balance *b, const struct segcom_frame *frames,
		 const struct segcom_offer *offer, s32 limit)
{
	bool once = offer->odd != b->booked.odd, dark = !b->booked.driven || b->parked;
	/* Glass that is dark can always be left so. */
	bool may_refuse = dark ? b->charge.budget.bound_mv : b->charge.budget.strict;
	s32 by_kind[SEGCOM_SUM_KINDS];
	s32 distance = once && !dark ? b->distance :
		       segcom_charge_distance(&b->charge, once, by_kind);

	b->has_next = false;
	if (!may_refuse || distance + b->charge.budget.frame <= limit)
		return true;
	count(b, frames, offer);

	return segcom_charge_distance_in_next(&b->charge, once) <= limit;
}

static bool fits_changes(const struct balance *b)
{
	s32 by_kind[SEGCOM_SUM_KINDS];

	return segcom_charge_distance(&b->charge, false, by_kind) + room_for_changes(b) <=
	       b->charge.budget.limit;
}

/* Glass without /DISPOFF stays lit, since VLCD follows only its driver's own switches. */
static void darken(const struct balance *b, struct segcom_offer *offer)
{
	offer->lit &= b->charge.panel->supplies.dispoff == SEGCOM_DISPOFF_NONE;
	offer->driven = false;
	offer->odd = false;
}

static void judge_driven(struct balance *b, const struct segcom_frame *frames,
			 struct segcom_draw *draw)
{
	const struct segcom_dc_budget *budget = &b->charge.budget;
	struct segcom_offer *offer = &draw->offer;

	offer->steady = 0;
	if (b->doubts.all.change && budget->strict && !fits_changes(b)) {
		darken(b, offer);
		return;
	}

	/* Lighting is not quite on time, so it needs more room. */
	if (!b->booked.driven || b->parked) {
		s32 limit = max(budget->limit - room_for_any(budget), budget->frame);

		if (!fits(b, frames, offer, limit))
			darken(b, offer);
		return;
	}

	if (b->pairs)
		offer->odd = b->booked.odd;
	if (fits(b, frames, offer, budget->limit))
		return;
	if (!b->pairs) {
		offer->odd = !offer->odd;
		if (fits(b, frames, offer, budget->limit))
			return;
	}

	/* Any frame fits once the past is forgotten, unless two frames are too much. */
	if (2 * budget->frame > budget->limit && offer->picture != b->booked.picture)
		darken(b, offer);
	else
		draw->withheld = true;
}

/* Whether a picture that was steady goes on as it is, with nothing to count. */
static bool stays_steady(const struct balance *b, const struct segcom_draw *draw)
{
	s32 peak = b->peak[SEGCOM_COLUMN_SUMS] + b->peak[SEGCOM_ROW_SUMS];

	return is_steady(b) && !draw->parked && same_picture(&draw->offer, &b->booked) &&
	       (b->pairs || has_room(b, peak + uncounted(b)));
}

static void segcom_balance_judge(void *balance, const struct segcom_frame *frames,
				 struct segcom_draw *draw)
{
	struct balance *b = balance;
	struct segcom_offer *offer = &draw->offer;
	bool uncounted_frames = draw->shown.steady && draw->shown.driven && !b->parked;

	/* Against an unknown counter, a repeat would only upset a still picture's own balance. */
	if (segcom_charge_is_uncounted(b->charge.panel))
		return;

	segcom_doubts_age(&b->doubts, segcom_charge_age(&b->charge, draw->now_ns));
	segcom_doubts_note(&b->doubts, &draw->unknowns, &b->charge, b->frame_ns);
	if (b->doubts.all.slower || b->doubts.all.change)
		b->calm = 0;
	if (draw->frames - b->frames > 1U + b->pairs && !is_steady(b))
		b->calm = 0;
	b->frames = draw->frames;

	if (uncounted_frames) {
		b->booked = draw->shown;
		if (!stays_steady(b, draw))
			b->calm = 0;
	}
	if (!is_steady(b) || !uncounted_frames) {
		/* A steady ring may have gone on up to now, and even up to the offer just taken. */
		if (b->booked.steady && b->booked.driven && !b->parked) {
			segcom_charge_assume(&b->charge, b->peak);
			b->distance = b->peak[SEGCOM_COLUMN_SUMS] + b->peak[SEGCOM_ROW_SUMS];
		}
		note_skew(b, draw->unknowns.skew_ns);
		if (draw->shown.serial != b->booked.serial)
			book(b, frames, &draw->shown);
		if (draw->parked && !b->parked)
			park(b, draw->parked_odd);
		note_switches(b, &draw->unknowns);
	}

	if (b->pairing != PAIR_NONE && !b->charge.budget.paired && !b->moving_frames &&
	    same_picture(offer, &b->booked))
		offer->fr.drift = 0;
	b->has_next = false;
	if (!offer->driven) {
		offer->steady *= !draw->shown.driven;
	} else if (stays_steady(b, draw)) {
		offer->steady = 1 + b->pairs;
		offer->odd = b->booked.odd != (offer->steady == 1);
	} else {
		judge_driven(b, frames, draw);
	}
	b->has_next &= offer->driven;
}

const struct segcom_balance_ops segcom_stn_balance = {
	.size = segcom_balance_size,
	.plan = segcom_balance_plan,
	.judge = segcom_balance_judge,
};
