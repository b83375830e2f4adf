/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The sequencer decides every frame: from which buffer, in which polarity, lit
 * or blanked, and when the scan may stop.
 *
 * It is a state machine without threads, timers or locks. Its runner reports
 * events, asks segcom_sequencer_next() what to do, does it, and reports the
 * result with segcom_sequencer_done(). During each frame it also draws the next,
 * which makes an offer. The runner has to serialize all calls but those that say
 * otherwise.
 *
 * Most transports are sent one frame at a time. A transport that scans by
 * itself repeats a ring of frames, and is given the offers as commands. Either
 * the buffers are such rings, a gray period long, or the transport paints each
 * offer's frame into a ring of its own that holds one pair.
 */
#ifndef SEGCOM_SEQUENCER_H
#define SEGCOM_SEQUENCER_H

#include "scan/offer.h"

/**
 * enum segcom_action - what a runner is told to do; those that are due come in this order
 * @SEGCOM_PARK: end the last row of the frame that had @control, and take every pin low
 * @SEGCOM_START_RING: start the transport with @commands
 * @SEGCOM_COMMAND_RING: give it new @commands
 * @SEGCOM_WAIT_FRAME: wait until the ring has begun a frame
 * @SEGCOM_SET_DISPOFF: set the /DISPOFF GPIO, if there is one, to @lit
 * @SEGCOM_SEND: send @buffer with @control
 * @SEGCOM_STOP_RING: let the pair of frames, or all of a flush, end; take every pin low
 * @SEGCOM_BACK_OFF: sleep for the time of a frame, since the transport keeps failing
 * @SEGCOM_IDLE: nothing, until the next event
 */
enum segcom_action {
	SEGCOM_PARK,
	SEGCOM_START_RING,
	SEGCOM_COMMAND_RING,
	SEGCOM_WAIT_FRAME,
	SEGCOM_SET_DISPOFF,
	SEGCOM_SEND,
	SEGCOM_STOP_RING,
	SEGCOM_BACK_OFF,
	SEGCOM_IDLE,
};

/* Where a transport that scans by itself finds the two buffers. */
struct segcom_rings {
	u32 address[SEGCOM_RENDER_BUFFERS];
	u32 bytes;
};

/**
 * struct segcom_commands - what a transport that scans by itself is to show
 * @offer: the next frame
 * @ring: the bus address of its buffer: a gray period's frames, one after the other
 * @ring_bytes: their size
 * @flush_frames: if not 0, scan so many frames without a marker and stop
 */
struct segcom_commands {
	struct segcom_offer offer;
	u32 ring, ring_bytes;
	u32 flush_frames;
};

/* What such a transport says of the frame that it has begun. */
struct segcom_report {
	u32 frames;	/* begun in this run */
	u32 serial;	/* of the offer that it shows */
	u32 phase;	/* which a steady offer moves on */
	u32 late_ns;	/* since it began, if that is known */
};

/**
 * struct segcom_step - an action and its arguments
 * @action: what to do
 * @vblank: a frame has ended. Commits' events go out before any other call is made.
 * @lit: see &enum segcom_action
 * @buffer: likewise
 * @control: likewise; valid until segcom_sequencer_done()
 * @commands: likewise
 */
struct segcom_step {
	enum segcom_action action;
	bool vblank;
	bool lit;
	u32 buffer;
	const struct segcom_control *control;
	struct segcom_commands commands;
};

/* What segcom_sequencer_done() tells of a step. */
#define SEGCOM_FRAME_ENDED	BIT(0)	/* a frame of the picture */
#define SEGCOM_RECOVERED	BIT(1)	/* the first good frame after a failure */

/* A ring may take an offer just as it is replaced, so the last few are kept. */
#define SEGCOM_KEPT_OFFERS	4

/**
 * struct segcom_sequencer - the state; only its functions change it
 * @has_ring: the transport scans by itself
 * @paints_pairs: see &struct segcom_transport_type
 * @dispoff_gpio: /DISPOFF is on a GPIO, and not on the transport
 * @no_dispoff: there is no /DISPOFF, so VLCD is switched under a running scan
 * @clock_varies: the transport's clock may, so frames are timed
 * @flush_frames: frames without a marker that empty every common register
 * @lines: in a frame
 * @frame_ns: its time
 * @tail_ns: see &struct segcom_plan
 * @modulation: the FR and gray settings
 * @rings: with @has_ring
 * @blank: the user wants the glass blanked
 * @vlcd_on: with @no_dispoff: VLCD is on, or about to be
 * @switching: and is still to be switched
 * @due: the actions that have been decided but not yet given out, as a mask
 * @current_action: the action that was given out last
 * @starting: the next draw makes the first frame of a scan
 * @scanning: from then until the transport has stopped
 * @stopping: the scan is to end with this pair of frames
 * @stalled: see segcom_sequencer_stall()
 * @gpio_lit: the /DISPOFF GPIO is high
 * @frames: begun since the pins were last parked
 * @began_ns: when the last of them began
 * @off_plan_ns: how much longer than planned the last whole frame was
 * @shown: the offer that was taken last
 * @parked: see &struct segcom_draw, as for the next two
 * @parked_odd: likewise
 * @unknowns: likewise
 * @offers: the last few, by their serial
 * @serial: of the newest
 * @offered: that one may yet be taken
 * @outdated: a setting has changed since it was made
 * @picture: counts the pictures that were drawn
 * @newest: the buffer that holds the last
 * @late_frames: counts frames that were sent again for want of an offer
 * @repeats: counts all frames that were sent again
 * @control: frame by frame: the control lines of the frame on the bus
 * @stepped: frame by frame: the gray modulator has moved on from @shown
 * @flush_left: frames of a flush that are still to come
 * @needs_flush: a frame broke off, and may have left its marker in the commons
 * @failing: no frame of the picture has been sent since the last error
 * @waits_left: ring: for so many more frames a stop waits for the blanked one
 */
struct segcom_sequencer {
	bool has_ring, paints_pairs, dispoff_gpio, no_dispoff, clock_varies;
	u32 flush_frames, lines;
	u64 frame_ns;
	u32 tail_ns;
	struct segcom_modulation modulation;
	struct segcom_rings rings;
	bool blank, vlcd_on, switching;

	u32 due;
	enum segcom_action current_action;
	bool starting, scanning, stopping, stalled, gpio_lit;
	u32 frames;
	u64 began_ns;
	s32 off_plan_ns;
	struct segcom_offer shown;
	bool parked, parked_odd;
	struct segcom_unknowns unknowns;

	struct segcom_offer offers[SEGCOM_KEPT_OFFERS];
	u32 serial;
	bool offered, outdated;
	u32 picture, newest;
	u32 late_frames, repeats;

	struct segcom_control control;
	bool stepped;
	u32 flush_left;
	bool needs_flush, failing;
	u32 waits_left;
};

void segcom_sequencer_init(struct segcom_sequencer *seq, const struct segcom_panel *panel,
			   bool has_ring);

/* Settings; draw after each. A new plan comes only while the scan is stopped. */
void segcom_sequencer_plan(struct segcom_sequencer *seq, const struct segcom_plan *plan,
			   const struct segcom_modulation *modulation,
			   const struct segcom_rings *rings);
void segcom_sequencer_modulate(struct segcom_sequencer *seq,
			       const struct segcom_modulation *modulation);
void segcom_sequencer_blank(struct segcom_sequencer *seq, bool blank);
void segcom_sequencer_vlcd_moved(struct segcom_sequencer *seq, u32 by_uv);

/*
 * To switch VLCD under a running scan: announce it, let frames pass until it is due,
 * switch it, and report that. The scan repeats one frame meanwhile.
 */
void segcom_sequencer_switch(struct segcom_sequencer *seq, bool on);
bool segcom_sequencer_switch_due(const struct segcom_sequencer *seq);
void segcom_sequencer_switched(struct segcom_sequencer *seq, bool on, u64 now_ns);

/* Drawing. One at a time may draw, and no flush or start may come meanwhile. */
bool segcom_sequencer_draw_begin(struct segcom_sequencer *seq, bool new_picture, u64 now_ns,
				 struct segcom_draw *draw);
void segcom_sequencer_draw_end(struct segcom_sequencer *seq, const struct segcom_draw *draw);

/*
 * The first two come only while the scan is stopped. Draw before a flush, and after the
 * others. Before a stop, let a transport that paints pairs take the offer that it has.
 */
void segcom_sequencer_flush(struct segcom_sequencer *seq);
void segcom_sequencer_start(struct segcom_sequencer *seq);
void segcom_sequencer_stop(struct segcom_sequencer *seq);

void segcom_sequencer_next(struct segcom_sequencer *seq, u64 now_ns, struct segcom_step *step);
u32 segcom_sequencer_done(struct segcom_sequencer *seq, int error, u64 now_ns);

/* A ring has begun a frame. Returns whether there are steps to run and a draw to make. */
bool segcom_sequencer_ring_frame(struct segcom_sequencer *seq, const struct segcom_report *report,
				 u64 now_ns);
/* For a panic: the commands that show @buffer in pairs of frames for ever. */
void segcom_sequencer_last_commands(struct segcom_sequencer *seq, u32 buffer,
				    struct segcom_commands *commands);

/*
 * After a stall the supplies may have been cut, so nothing is lit again until the
 * stall is declared over. That is done with the scan stopped. Needs no serializing.
 */
static inline void segcom_sequencer_stall(struct segcom_sequencer *seq, bool stalled)
{
	WRITE_ONCE(seq->stalled, stalled);
}

/* These three need no serializing either. */
static inline bool segcom_sequencer_stalled(const struct segcom_sequencer *seq)
{
	return READ_ONCE(seq->stalled);
}

static inline bool segcom_sequencer_scanning(const struct segcom_sequencer *seq)
{
	return READ_ONCE(seq->scanning);
}

/* A transport that paints pairs takes some to stop, and reports none. The glass is off by then. */
static inline bool segcom_sequencer_reports_frames(const struct segcom_sequencer *seq)
{
	return segcom_sequencer_scanning(seq) &&
	       !(seq->paints_pairs && READ_ONCE(seq->current_action) == SEGCOM_STOP_RING);
}

/* Each buffer holds a gray period's frames, and not just one. */
static inline bool segcom_sequencer_draws_rings(const struct segcom_sequencer *seq)
{
	return seq->has_ring && !seq->paints_pairs;
}

/* Drawing a new picture now would change a ring that the transport may be about to read. */
static inline bool segcom_sequencer_ring_awaited(const struct segcom_sequencer *seq)
{
	return seq->has_ring && seq->offered &&
	       seq->offers[seq->serial % SEGCOM_KEPT_OFFERS].buffer != seq->shown.buffer;
}

/* A frame with the newest picture is yet to begin, and can be expected to. */
static inline bool segcom_sequencer_picture_awaited(const struct segcom_sequencer *seq)
{
	return seq->scanning && !seq->failing && seq->shown.picture != seq->picture;
}

/* All before this frame are whole pairs, or were counted singly: a voltage may change now. */
static inline bool segcom_sequencer_between_pairs(const struct segcom_sequencer *seq)
{
	return seq->frames % 2 != seq->shown.odd || seq->shown.steady == 1;
}

#endif
