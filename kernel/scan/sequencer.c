// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The state machine that decides every frame; sequencer.h says how to run it.
 *
 * A frame without its opposite leaves DC on the glass. So the scan is blanked,
 * lit and stopped only after an even number of frames, unless it has stalled or
 * the transport has failed.
 *
 * Of the two buffers, one is shown and the other is drawn into. It is offered
 * only when it is drawn whole, so a frame never mixes two pictures.
 */

#include "base/bits.h"
#include "panel/describe.h"
#include "scan/sequencer.h"

/* An offer that is made during a frame is taken within two more, or a pair later if painted. */
#define OFFER_FRAMES	3

void segcom_sequencer_init(struct segcom_sequencer *seq, const struct segcom_panel *panel,
			   bool has_ring)
{
	*seq = (struct segcom_sequencer){
		.has_ring = has_ring,
		.paints_pairs = panel->transport.type->paints_pairs,
		.dispoff_gpio = panel->supplies.dispoff_gpio,
		.no_dispoff = panel->supplies.dispoff == SEGCOM_DISPOFF_NONE,
		.clock_varies = panel->transport.type->clock_varies,
		.flush_frames = 1,
	};

	/* A chained scan is refilled from the end of the scan before it. */
	for (u32 c = 0; c < panel->wiring.common_chains; c++)
		seq->flush_frames += panel->wiring.commons[c].chained;
}

/* The buffers are new and undrawn. @rings is used only if the transport scans by itself. */
void segcom_sequencer_plan(struct segcom_sequencer *seq, const struct segcom_plan *plan,
			   const struct segcom_modulation *modulation,
			   const struct segcom_rings *rings)
{
	seq->lines = plan->raster.lines;
	seq->frame_ns = plan->frame_ns;
	seq->tail_ns = plan->tail_ns;
	seq->rings = *rings;
	seq->shown.fr.phase = 0;
	segcom_sequencer_modulate(seq, modulation);
}

/* New FR settings for a running scan; the gray levels must be those of the plan. */
void segcom_sequencer_modulate(struct segcom_sequencer *seq,
			       const struct segcom_modulation *modulation)
{
	seq->modulation = *modulation;
	seq->outdated = true;
}

void segcom_sequencer_blank(struct segcom_sequencer *seq, bool blank)
{
	seq->blank = blank;
	seq->outdated = true;
}

void segcom_sequencer_vlcd_moved(struct segcom_sequencer *seq, u32 by_uv)
{
	seq->unknowns.vlcd_uv += by_uv;
	seq->outdated = true;
}

/* One frame is being repeated, so however late a switch is, it is off by a frame at most. */
static void switched_late(struct segcom_sequencer *seq, u64 now_ns)
{
	seq->unknowns.switch_ns += min(now_ns - seq->began_ns, seq->frame_ns);
	seq->outdated = true;
}

void segcom_sequencer_switch(struct segcom_sequencer *seq, bool on)
{
	seq->vlcd_on = on;
	seq->switching = true;
	seq->outdated = true;
}

bool segcom_sequencer_switch_due(const struct segcom_sequencer *seq)
{
	return seq->switching && seq->frames && seq->shown.driven == seq->vlcd_on;
}

/* @on is what VLCD has really become. */
void segcom_sequencer_switched(struct segcom_sequencer *seq, bool on, u64 now_ns)
{
	switched_late(seq, now_ns);
	seq->vlcd_on = on;
	seq->switching = false;
}

static bool running(const struct segcom_sequencer *seq)
{
	return seq->scanning || seq->flush_left;
}

static const struct segcom_offer *newest_offer(const struct segcom_sequencer *seq)
{
	return &seq->offers[seq->serial % SEGCOM_KEPT_OFFERS];
}

static void take(struct segcom_sequencer *seq, const struct segcom_offer *offer)
{
	seq->unknowns.switches += offer->driven != (seq->shown.driven && !seq->parked);
	seq->shown = *offer;
	seq->offered = false;
	seq->parked = false;
	seq->stepped = false;
}

static bool shows_lit(const struct segcom_sequencer *seq)
{
	return seq->shown.lit && !seq->parked && !segcom_sequencer_stalled(seq);
}

static void light_gpio(struct segcom_sequencer *seq, bool lit)
{
	if (lit != seq->gpio_lit)
		seq->due |= BIT(SEGCOM_SET_DISPOFF);
	seq->gpio_lit = lit;
}

static bool needs_offer(const struct segcom_sequencer *seq)
{
	/* An offer is painted once and for all, so the first half of a pair is left to clients. */
	if (seq->paints_pairs && seq->scanning && !seq->stopping)
		return !seq->offered && !(seq->frames % 2);
	if (seq->outdated || seq->starting)
		return true;
	if (!running(seq))
		return seq->parked;
	if (seq->paints_pairs)
		return false;

	/* A steady ring moves on by itself. */
	return !seq->offered &&
	       !(seq->has_ring && seq->shown.steady && seq->shown.picture == seq->picture);
}

/* The ring may have taken the oldest offer that is kept, and not have said so yet. */
static bool offers_are_full(const struct segcom_sequencer *seq)
{
	return seq->has_ring && seq->scanning &&
	       seq->offers[(seq->serial + 1) % SEGCOM_KEPT_OFFERS].follows == seq->shown.serial;
}

static void propose(struct segcom_sequencer *seq, struct segcom_offer *offer)
{
	const struct segcom_offer *shown = &seq->shown;
	bool scans = seq->starting || seq->scanning;

	*offer = (struct segcom_offer){
		.serial = seq->serial + 1,
		.follows = shown->serial,
		.buffer = seq->newest,
		.picture = seq->picture,
		/* A stopped ring leaves DC on glass that only the GPIO blanks: blank first. */
		.lit = scans && !seq->blank && !segcom_sequencer_stalled(seq) && !seq->waits_left,
	};
	/* Only a report tells when a pair has begun, and so how late the glass is lit. */
	offer->lit &= !(seq->paints_pairs && seq->starting);
	offer->driven = seq->no_dispoff ? scans && seq->vlcd_on : offer->lit;
	offer->odd = seq->frames % 2 && !seq->modulation.paired && !seq->parked &&
		     offer->lit == shown->lit && offer->driven == shown->driven;
	offer->steady = seq->modulation.paired ? 2 : 1;

	segcom_fr_init(&offer->fr, seq->lines, &seq->modulation);
	offer->fr.phase = (shown->fr.phase + running(seq)) % offer->fr.cycle;
}

/**
 * segcom_sequencer_draw_begin() - ask whether anything has to be drawn or offered
 * @seq: the sequencer
 * @new_picture: the picture has changed since it was last drawn
 * @now_ns: the time
 * @draw: filled in if so
 *
 * Before a new picture, wait for segcom_sequencer_ring_awaited() to end. A transport
 * that paints pairs gets no other offer meanwhile either.
 *
 * Return: whether to call segcom_draw_frame(), and then segcom_sequencer_draw_end().
 */
bool segcom_sequencer_draw_begin(struct segcom_sequencer *seq, bool new_picture, u64 now_ns,
				 struct segcom_draw *draw)
{
	if (!new_picture && !needs_offer(seq))
		return false;
	if (seq->paints_pairs && segcom_sequencer_ring_awaited(seq))
		return false;

	*draw = (struct segcom_draw){
		.withheld = segcom_sequencer_switch_due(seq) || offers_are_full(seq) ||
			    (seq->has_ring && seq->due & BIT(SEGCOM_SET_DISPOFF)),
		.pixels = new_picture || !segcom_sequencer_draws_rings(seq),
		.steps = running(seq) && !seq->stepped,
		.shown = seq->shown,
		.frames = seq->frames,
		.parked = seq->parked,
		.parked_odd = seq->parked_odd,
		.unknowns = seq->unknowns,
		.now_ns = now_ns,
	};
	seq->unknowns = (struct segcom_unknowns){};
	seq->outdated = false;
	seq->stepped |= draw->steps;
	seq->picture += new_picture;
	if (draw->pixels)
		seq->newest = !seq->shown.buffer;
	/* A ring's offer cannot be taken back, but its buffer is not the one that is drawn. */
	seq->offered &= seq->has_ring;
	propose(seq, &draw->offer);

	return true;
}

void segcom_sequencer_draw_end(struct segcom_sequencer *seq, const struct segcom_draw *draw)
{
	const struct segcom_offer *offer = &draw->offer;

	/* The scan may have moved on, or stopped, since the offer was judged. */
	if (draw->withheld || offer->follows != seq->shown.serial || draw->parked != seq->parked ||
	    ((offer->lit || offer->driven) && !seq->starting && !seq->scanning)) {
		seq->outdated = true;
		return;
	}

	seq->serial = offer->serial;
	seq->offers[seq->serial % SEGCOM_KEPT_OFFERS] = *offer;
	if (running(seq)) {
		seq->offered = true;
		seq->due |= seq->has_ring << SEGCOM_COMMAND_RING;
		return;
	}

	take(seq, offer);
	if (seq->starting && seq->has_ring)
		seq->due |= BIT(SEGCOM_START_RING);
	else
		WRITE_ONCE(seq->scanning, seq->starting);
	seq->starting = false;
}

/* Clocks whatever the commons hold out of them, with the glass blanked. */
void segcom_sequencer_flush(struct segcom_sequencer *seq)
{
	seq->flush_left = seq->flush_frames;
	if (seq->has_ring)
		seq->due |= BIT(SEGCOM_START_RING) | BIT(SEGCOM_STOP_RING);
}

void segcom_sequencer_start(struct segcom_sequencer *seq)
{
	seq->stopping = false;
	seq->starting = true;
}

void segcom_sequencer_stop(struct segcom_sequencer *seq)
{
	if (!seq->scanning || seq->stopping)
		return;

	seq->stopping = true;
	if (seq->has_ring && seq->dispoff_gpio) {
		seq->waits_left = seq->paints_pairs ? OFFER_FRAMES + 2 : OFFER_FRAMES;
		seq->outdated = true;
	}
}

static void count_repeat(struct segcom_sequencer *seq, bool late)
{
	WRITE_ONCE(seq->repeats, seq->repeats + 1);
	if (late && !seq->outdated)
		WRITE_ONCE(seq->late_frames, seq->late_frames + 1);
}

static void send(struct segcom_sequencer *seq, bool inverted)
{
	seq->control.fr_before = segcom_bit_get(seq->control.fr, seq->lines - 1);
	segcom_fr_levels(&seq->shown.fr, inverted, seq->control.fr);
	seq->due |= BIT(SEGCOM_SEND);
}

static void decide_picture_frame(struct segcom_sequencer *seq, u64 now_ns)
{
	bool odd = seq->frames % 2;

	if (seq->offered && newest_offer(seq)->odd == odd)
		take(seq, newest_offer(seq));
	else if (seq->frames)
		count_repeat(seq, !seq->offered);
	seq->frames++;
	seq->began_ns = now_ns;

	seq->control.marker = true;
	seq->control.lit = shows_lit(seq);
	light_gpio(seq, seq->control.lit);
	send(seq, odd);
}

/* Picks the next action for a transport without a ring. Returns whether to signal vblank. */
static bool decide(struct segcom_sequencer *seq, u64 now_ns)
{
	bool vblank = seq->frames || seq->failing;

	if (!seq->flush_left) {
		if (!seq->scanning)
			return false;
		if (seq->stopping && !(seq->frames % 2)) {
			seq->due |= BIT(SEGCOM_PARK);
			return false;
		}
		if (!seq->needs_flush) {
			decide_picture_frame(seq, now_ns);
			return vblank;
		}
		seq->flush_left = seq->flush_frames;
	}
	send(seq, seq->flush_left % 2 != seq->flush_frames % 2);

	return false;
}

static void decide_ring_stop(struct segcom_sequencer *seq)
{
	if (!seq->scanning || !seq->stopping)
		return;

	if (seq->waits_left && seq->gpio_lit) {
		seq->waits_left--;
		seq->due |= BIT(SEGCOM_WAIT_FRAME);
		return;
	}
	light_gpio(seq, false);
	seq->due |= BIT(SEGCOM_STOP_RING);
}

static void command(const struct segcom_sequencer *seq, const struct segcom_offer *offer,
		    struct segcom_commands *commands)
{
	*commands = (struct segcom_commands){
		*offer, seq->rings.address[offer->buffer], seq->rings.bytes, seq->flush_left
	};
	commands->offer.lit &= !segcom_sequencer_stalled(seq);
}

void segcom_sequencer_next(struct segcom_sequencer *seq, u64 now_ns, struct segcom_step *step)
{
	step->vblank = !seq->due && !seq->has_ring && decide(seq, now_ns);
	if (!seq->due && seq->has_ring)
		decide_ring_stop(seq);
	step->action = __ffs(seq->due | BIT(SEGCOM_IDLE));
	seq->due &= ~BIT(step->action);
	seq->current_action = step->action;

	switch (step->action) {
	case SEGCOM_PARK:
	case SEGCOM_SEND:
		step->buffer = seq->shown.buffer;
		step->control = &seq->control;
		break;
	case SEGCOM_START_RING:
		seq->began_ns = now_ns;
		fallthrough;
	case SEGCOM_COMMAND_RING:
		command(seq, newest_offer(seq), &step->commands);
		break;
	case SEGCOM_SET_DISPOFF:
		step->lit = seq->gpio_lit && !segcom_sequencer_stalled(seq);
		break;
	case SEGCOM_BACK_OFF:
		/* Clients are not to wait for a frame that may never be sent. */
		step->vblank = true;
		break;
	default:
		break;
	}
}

/* The first retry must not wait: on glass without /DISPOFF, a row may still be driven. */
static void frame_failed(struct segcom_sequencer *seq)
{
	seq->flush_left = 0;
	seq->needs_flush = true;
	seq->due |= BIT(SEGCOM_PARK);
	if (seq->scanning && seq->failing)
		seq->due |= BIT(SEGCOM_BACK_OFF);
	seq->failing = seq->scanning;
}

/* Less than an eighth is the host's jitter, and more than three times a stall, not the clock. */
static void time_frame(struct segcom_sequencer *seq, u64 now_ns)
{
	struct segcom_unknowns *unknowns = &seq->unknowns;
	s32 off_ns = now_ns - seq->began_ns - seq->frame_ns, jitter_ns = seq->frame_ns / 8;

	if (now_ns - seq->began_ns > min_t(u64, 3 * seq->frame_ns, NSEC_PER_SEC))
		return;
	if (abs(off_ns) < jitter_ns)
		off_ns = 0;

	unknowns->skew_ns += seq->frames % 2 != seq->shown.odd ? off_ns : -off_ns;
	unknowns->slower_ns = max_t(s64, unknowns->slower_ns, off_ns);
	if (abs(off_ns - seq->off_plan_ns) >= jitter_ns)
		unknowns->change_ns = max_t(s64, unknowns->change_ns,
					    abs(off_ns - seq->off_plan_ns));
	seq->off_plan_ns = off_ns;
}

static u32 frame_sent(struct segcom_sequencer *seq, u64 now_ns)
{
	u32 events = SEGCOM_FRAME_ENDED;

	if (seq->flush_left) {
		if (!--seq->flush_left) {
			seq->needs_flush = false;
			seq->due |= BIT(SEGCOM_PARK);
		}
		return 0;
	}

	if (seq->clock_varies)
		time_frame(seq, now_ns);
	if (seq->failing && !segcom_sequencer_stalled(seq))
		events |= SEGCOM_RECOVERED;
	seq->failing = false;

	return events;
}

/* The pins are low. Frames are dark from here until an offer is taken that knows of it. */
static void parked(struct segcom_sequencer *seq, bool broke_off)
{
	if (!seq->parked) {
		if (seq->shown.driven && (broke_off || segcom_sequencer_stalled(seq)))
			seq->unknowns.switch_ns += seq->frame_ns;
		seq->unknowns.switch_ns += seq->shown.driven * seq->tail_ns;
		seq->unknowns.switches += seq->shown.driven;
		seq->parked = true;
		seq->parked_odd = seq->frames % 2;
		seq->offered = false;
	}
	seq->frames = 0;
	seq->control = (struct segcom_control){};
	light_gpio(seq, false);
	if (seq->stopping) {
		WRITE_ONCE(seq->scanning, false);
		seq->offered = false;
		seq->waits_left = 0;
	}
}

/**
 * segcom_sequencer_done() - report how the last step has ended
 * @seq: the sequencer
 * @error: 0, or the transport's error
 * @now_ns: the time
 *
 * Return: a mask of SEGCOM_FRAME_ENDED and SEGCOM_RECOVERED.
 */
u32 segcom_sequencer_done(struct segcom_sequencer *seq, int error, u64 now_ns)
{
	enum segcom_action action = seq->current_action;

	seq->current_action = SEGCOM_IDLE;
	switch (action) {
	case SEGCOM_SEND:
		if (!error)
			return frame_sent(seq, now_ns);
		frame_failed(seq);
		break;
	case SEGCOM_PARK:
		parked(seq, seq->needs_flush);
		/* After a failed park the transport may still hold a row, so a flush comes next. */
		if (error && seq->scanning && !seq->needs_flush) {
			seq->needs_flush = true;
			seq->due |= BIT(SEGCOM_BACK_OFF);
		}
		break;
	case SEGCOM_START_RING:
		if (error) {
			seq->due = 0;
			seq->flush_left = 0;
			parked(seq, false);
		} else if (!seq->flush_left) {
			WRITE_ONCE(seq->scanning, true);
			seq->frames = 1;
			light_gpio(seq, shows_lit(seq));
		}
		break;
	case SEGCOM_SET_DISPOFF:
		if (seq->has_ring && seq->dispoff_gpio)
			switched_late(seq, now_ns);
		break;
	case SEGCOM_STOP_RING:
		seq->flush_left = 0;
		seq->frames = 0;
		seq->due = 0;
		parked(seq, error);
		break;
	default:
		break;
	}

	return 0;
}

bool segcom_sequencer_ring_frame(struct segcom_sequencer *seq, const struct segcom_report *report,
				 u64 now_ns)
{
	const struct segcom_offer *offer = &seq->offers[report->serial % SEGCOM_KEPT_OFFERS];

	if (!seq->scanning)
		return false;

	if (report->serial != seq->shown.serial && report->serial == offer->serial) {
		/* The newest offer, if this is not it, can no longer be taken. */
		seq->outdated |= report->serial != seq->serial;
		take(seq, offer);
	} else if (report->phase == seq->shown.fr.phase && report->frames != seq->frames) {
		count_repeat(seq, seq->paints_pairs ? report->frames % 2 :
						      !seq->shown.steady && !seq->offered);
	}
	seq->shown.fr.phase = report->phase;
	seq->frames = report->frames;
	seq->began_ns = now_ns - report->late_ns;
	light_gpio(seq, shows_lit(seq));

	return seq->due || needs_offer(seq);
}

void segcom_sequencer_last_commands(struct segcom_sequencer *seq, u32 buffer,
				    struct segcom_commands *commands)
{
	struct segcom_offer offer;

	propose(seq, &offer);
	offer.buffer = buffer;
	offer.odd = seq->shown.odd;
	offer.steady = 2;
	command(seq, &offer, commands);
}
