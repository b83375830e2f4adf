// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The state machine that decides every frame; sequencer.h says how to run it.
 *
 * A frame without its opposite leaves DC on the glass. So the scan is blanked,
 * lit and stopped only after an even number of frames, unless it has stalled or
 * the transport has failed.
 *
 * Of the two buffers, the front one is scanned and the back one is drawn into.
 * A buffer changes sides only when it is drawn whole, so a frame never mixes
 * two pictures. If the back one is late, the front one is sent again.
 */

#include "scan/sequencer.h"

/* Frames are paired while settings keep changing more often than this. */
#define CHANGE_NS	(250ULL * NSEC_PER_MSEC)
/* A burst of two changes does not start pairing. */
#define BURST_NS	(2 * CHANGE_NS)

void segcom_sequencer_init(struct segcom_sequencer *seq, const struct segcom_panel *panel,
			   bool has_ring)
{
	*seq = (struct segcom_sequencer){
		.has_ring = has_ring,
		.dispoff_gpio = panel->supplies.dispoff_gpio,
		.module_fr = panel->scan.module_fr,
		.flush_frames = 1,
	};

	/* A chained scan is refilled from the end of the scan before it. */
	for (u32 c = 0; c < panel->wiring.common_chains; c++)
		seq->flush_frames += panel->wiring.commons[c].chained;
}

/* @rings is used only if the transport scans by itself. */
void segcom_sequencer_plan(struct segcom_sequencer *seq, u32 lines,
			   const struct segcom_modulation *modulation,
			   const struct segcom_rings *rings)
{
	seq->modulation = *modulation;
	seq->rings = *rings;
	segcom_fr_init(&seq->fr, lines, modulation);
	seq->ready = false;
	seq->drawn = seq->sent;
}

/* Sends a running ring the new settings, and sets the /DISPOFF GPIO after a pair of frames. */
static void settings_changed(struct segcom_sequencer *seq)
{
	if (seq->has_ring && seq->scanning)
		seq->due |= BIT(SEGCOM_COMMAND_RING) | BIT(SEGCOM_WAIT_PAIR) |
			    BIT(SEGCOM_SET_DISPOFF);
}

/* New FR settings for a running scan; the gray levels must be those of the plan. */
void segcom_sequencer_modulate(struct segcom_sequencer *seq,
			       const struct segcom_modulation *modulation)
{
	seq->modulation = *modulation;
	settings_changed(seq);
}

void segcom_sequencer_blank(struct segcom_sequencer *seq, bool blank)
{
	seq->blank = blank;
	settings_changed(seq);
}

static u64 time_until(u64 then_ns, u64 now_ns)
{
	return then_ns > now_ns ? then_ns - now_ns : 0;
}

/**
 * segcom_sequencer_changed() - count a change of a setting or of the power
 * @seq: the sequencer
 * @now_ns: the time
 *
 * Each change cuts the period of gray and FR short, which leaves a little DC.
 * While changes come fast enough for that to add up, frames are paired, and
 * then they leave none.
 */
void segcom_sequencer_changed(struct segcom_sequencer *seq, u64 now_ns)
{
	if (seq->scanning && seq->modulation.may_pair)
		seq->changes_until_ns = now_ns + CHANGE_NS +
					min(time_until(seq->changes_until_ns, now_ns), BURST_NS);
}

/**
 * segcom_sequencer_blank_delay() - get the delay needed before blanking or stopping
 * @seq: the sequencer
 * @now_ns: the time
 *
 * Paired frames need not cancel where the module makes FR. There the DC of
 * frequent blanking is kept low by spacing it out instead.
 *
 * Return: how long the caller has to wait first.
 */
u64 segcom_sequencer_blank_delay(struct segcom_sequencer *seq, u64 now_ns)
{
	u64 delay_ns = time_until(seq->next_blank_ns, now_ns);

	if (!seq->module_fr || !seq->scanning || seq->blank)
		return 0;
	seq->next_blank_ns = now_ns + delay_ns + CHANGE_NS;

	return delay_ns;
}

static void follow_settings(struct segcom_sequencer *seq, u64 now_ns)
{
	struct segcom_modulation modulation = seq->modulation;

	modulation.paired |= time_until(seq->changes_until_ns, now_ns) > BURST_NS;
	segcom_fr_follow(&seq->fr, &modulation);
}

static bool may_light(const struct segcom_sequencer *seq)
{
	return !seq->blank && !segcom_sequencer_stalled(seq);
}

/**
 * segcom_sequencer_draw_begin() - ask whether anything has to be drawn, and where
 * @seq: the sequencer
 * @new_picture: the picture has changed since it was last drawn
 * @draw: filled in if so
 *
 * Before a new picture for a ring, wait for segcom_sequencer_ring_awaited() to end.
 *
 * Return: whether to draw, and then to call segcom_sequencer_draw_end().
 */
bool segcom_sequencer_draw_begin(struct segcom_sequencer *seq, bool new_picture,
				 struct segcom_draw *draw)
{
	u32 steps = seq->has_ring ? 0 : seq->sent + 1 - seq->drawn;

	if (!steps && !new_picture)
		return false;

	seq->ready = false;
	seq->drawn += steps;
	*draw = (struct segcom_draw){
		.buffer = !seq->front,
		.steps = steps,
		.scanning = seq->scanning,
		.lit = may_light(seq),
		.new_picture = seq->new_picture || new_picture,
		.fr = seq->fr,
	};

	return true;
}

void segcom_sequencer_draw_end(struct segcom_sequencer *seq, const struct segcom_draw *draw)
{
	if (!seq->has_ring) {
		seq->ready = true;
		seq->new_picture = draw->new_picture;
		return;
	}

	seq->front = draw->buffer;
	if (seq->scanning) {
		seq->commands.picture++;
		WRITE_ONCE(seq->ring_awaited, true);
		seq->due |= BIT(SEGCOM_COMMAND_RING);
	}
}

void segcom_draw_forecast(const struct segcom_draw *draw, struct segcom_control *control)
{
	struct segcom_fr fr = draw->fr;

	*control = (struct segcom_control){ .marker = true, .lit = draw->lit };
	if (segcom_fr_repeats(&fr))
		segcom_fr_next(&fr, false, control);
	segcom_fr_next(&fr, draw->new_picture, control);
}

/* Moves on to the next frame of the gray sequence. Returns whether it shows a new picture. */
static bool flip(struct segcom_sequencer *seq)
{
	bool new_picture = seq->ready && seq->new_picture;

	seq->sent++;
	if (seq->ready) {
		seq->front = !seq->front;
		seq->ready = false;
		seq->new_picture = false;
	} else {
		WRITE_ONCE(seq->late_frames, seq->late_frames + 1);
	}

	return new_picture;
}

/* Clocks whatever the commons hold out of them, with the glass blanked. */
void segcom_sequencer_flush(struct segcom_sequencer *seq)
{
	if (seq->has_ring) {
		seq->commands.flush_frames = seq->flush_frames;
		seq->due |= BIT(SEGCOM_START_RING) | BIT(SEGCOM_STOP_RING);
	} else {
		flip(seq);
		seq->flush_left = seq->flush_frames;
	}
}

void segcom_sequencer_start(struct segcom_sequencer *seq)
{
	seq->stopping = false;
	if (seq->has_ring) {
		seq->commands.flush_frames = 0;
		seq->due |= BIT(SEGCOM_START_RING) | BIT(SEGCOM_SET_DISPOFF);
	} else {
		/* Flip now: a commit could start redrawing the only drawn buffer. */
		flip(seq);
		seq->front_unsent = true;
		WRITE_ONCE(seq->scanning, true);
	}
}

void segcom_sequencer_stop(struct segcom_sequencer *seq)
{
	if (!seq->scanning || seq->stopping)
		return;

	seq->stopping = true;
	/* A stopped ring leaves DC on glass that only the GPIO can blank, so that goes first. */
	if (seq->has_ring)
		seq->due |= seq->dispoff_gpio << SEGCOM_WAIT_PAIR | BIT(SEGCOM_SET_DISPOFF) |
			    BIT(SEGCOM_STOP_RING);
}

static void light_gpio(struct segcom_sequencer *seq, bool lit)
{
	if (lit != seq->gpio_lit)
		seq->due |= BIT(SEGCOM_SET_DISPOFF);
	seq->gpio_lit = lit;
}

static void decide_picture_frame(struct segcom_sequencer *seq, u64 now_ns)
{
	struct segcom_control *control = &seq->control;
	bool new_picture = false;

	if (!seq->fr.odd_count || segcom_sequencer_stalled(seq))
		control->lit = may_light(seq);
	control->marker = true;

	follow_settings(seq, now_ns);
	if (!seq->front_unsent && !segcom_fr_repeats(&seq->fr))
		new_picture = flip(seq);
	seq->front_unsent = false;
	segcom_fr_next(&seq->fr, new_picture, control);

	light_gpio(seq, control->lit);
	seq->due |= BIT(SEGCOM_SEND);
}

/* Picks the next action for a transport without a ring. Returns whether to signal vblank. */
static bool decide(struct segcom_sequencer *seq, u64 now_ns)
{
	bool vblank = !seq->front_unsent;

	if (!seq->flush_left) {
		if (!seq->scanning)
			return false;
		if (seq->stopping && !seq->fr.odd_count) {
			seq->due |= BIT(SEGCOM_PARK);
			return false;
		}
		if (!seq->needs_flush) {
			decide_picture_frame(seq, now_ns);
			return vblank;
		}
		seq->flush_left = seq->flush_frames;
	}

	segcom_fr_next(&seq->fr, false, &seq->control);
	seq->due |= BIT(SEGCOM_SEND);

	return false;
}

const struct segcom_commands *segcom_sequencer_commands(struct segcom_sequencer *seq, u64 now_ns)
{
	struct segcom_commands *commands = &seq->commands;

	follow_settings(seq, now_ns);
	commands->ring = seq->rings.address[seq->front];
	commands->ring_bytes = seq->rings.bytes;
	commands->lit = may_light(seq) && !commands->flush_frames;
	commands->fr = seq->fr;

	return commands;
}

void segcom_sequencer_next(struct segcom_sequencer *seq, u64 now_ns, struct segcom_step *step)
{
	step->vblank = !seq->due && !seq->has_ring && decide(seq, now_ns);
	step->action = __ffs(seq->due | BIT(SEGCOM_IDLE));
	seq->due &= ~BIT(step->action);
	seq->current_action = step->action;

	switch (step->action) {
	case SEGCOM_PARK:
	case SEGCOM_SEND:
		step->buffer = seq->front;
		step->control = &seq->control;
		break;
	case SEGCOM_START_RING:
	case SEGCOM_COMMAND_RING:
		step->commands = *segcom_sequencer_commands(seq, now_ns);
		break;
	case SEGCOM_SET_DISPOFF:
		step->lit = seq->has_ring ? may_light(seq) && !seq->stopping : seq->gpio_lit;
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

static u32 frame_sent(struct segcom_sequencer *seq)
{
	u32 events = SEGCOM_FRAME_ENDED;

	if (seq->flush_left) {
		if (!--seq->flush_left) {
			seq->needs_flush = false;
			seq->due |= BIT(SEGCOM_PARK);
		}
		return 0;
	}

	if (!seq->fr.odd_count)
		events |= SEGCOM_PAIR_ENDED;
	if (seq->failing && !segcom_sequencer_stalled(seq))
		events |= SEGCOM_RECOVERED;
	seq->failing = false;

	return events;
}

/* After a failed park the transport may still hold a row, so the scan goes on with a flush. */
static void parked(struct segcom_sequencer *seq, int error)
{
	seq->control = (struct segcom_control){};
	segcom_fr_restart(&seq->fr);
	light_gpio(seq, false);
	if (seq->stopping)
		WRITE_ONCE(seq->scanning, false);

	if (error && seq->scanning && !seq->needs_flush) {
		seq->needs_flush = true;
		seq->due |= BIT(SEGCOM_BACK_OFF);
	}
}

/**
 * segcom_sequencer_done() - report how the last step has ended
 * @seq: the sequencer
 * @error: 0, or the transport's error
 *
 * Return: a mask of SEGCOM_FRAME_ENDED, SEGCOM_PAIR_ENDED and SEGCOM_RECOVERED.
 */
u32 segcom_sequencer_done(struct segcom_sequencer *seq, int error)
{
	switch (seq->current_action) {
	case SEGCOM_SEND:
		if (!error)
			return frame_sent(seq);
		frame_failed(seq);
		break;
	case SEGCOM_PARK:
		parked(seq, error);
		break;
	case SEGCOM_START_RING:
		if (error)
			seq->due = 0;
		WRITE_ONCE(seq->scanning, !error && !seq->commands.flush_frames);
		break;
	case SEGCOM_STOP_RING:
		WRITE_ONCE(seq->scanning, false);
		WRITE_ONCE(seq->ring_awaited, false);
		break;
	default:
		break;
	}

	return 0;
}

bool segcom_sequencer_ring_frame(struct segcom_sequencer *seq, u32 showing, u64 now_ns)
{
	if (showing == seq->rings.address[seq->front])
		WRITE_ONCE(seq->ring_awaited, false);

	/* Pairing caused by fast changes times out, and the transport must then be told. */
	if (!seq->commands.fr.paired)
		return false;
	follow_settings(seq, now_ns);

	return !seq->fr.paired;
}
