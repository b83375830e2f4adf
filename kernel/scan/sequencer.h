/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The sequencer decides every frame: from which buffer, in which polarity, lit
 * or blanked, and when the scan may stop.
 *
 * It is a state machine without threads, timers or locks. Its runner reports
 * events, asks segcom_sequencer_next() what to do, does it, and reports the
 * result with segcom_sequencer_done(). The runner has to serialize all calls
 * but those that say otherwise.
 *
 * Most transports are sent one frame at a time. A transport that scans by
 * itself is given a ring of frames and commands instead.
 */
#ifndef SEGCOM_SEQUENCER_H
#define SEGCOM_SEQUENCER_H

#include "scan/plan.h"

/**
 * enum segcom_action - what a runner is told to do; those that are due come in this order
 * @SEGCOM_PARK: end the last row of the frame that had @control, and take every pin low
 * @SEGCOM_START_RING: start the transport with @commands
 * @SEGCOM_COMMAND_RING: give it new @commands
 * @SEGCOM_WAIT_PAIR: wait until the ring has ended a pair of frames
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
	SEGCOM_WAIT_PAIR,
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
 * @ring: the bus address of a gray period's frames, one after the other
 * @ring_bytes: their size
 * @picture: changes when the picture does
 * @lit: /DISPOFF is high
 * @fr: the polarity sequence, which the transport takes on from frame to frame
 * @flush_frames: if not 0, scan so many frames without a marker and stop
 */
struct segcom_commands {
	u32 ring, ring_bytes;
	u32 picture;
	bool lit;
	struct segcom_fr fr;
	u32 flush_frames;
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

/**
 * struct segcom_draw - which buffer to draw into, and with what settings
 * @buffer: which; the transport does not read it until segcom_sequencer_draw_end()
 * @steps: frames by which the gray modulator has to move on
 * @scanning: frames are being sent, so segcom_draw_forecast() applies
 * @lit: for that forecast, like the next two
 * @new_picture: no frame has shown this picture yet
 * @fr: as it was when the drawing began
 */
struct segcom_draw {
	u32 buffer, steps;
	bool scanning, lit, new_picture;
	struct segcom_fr fr;
};

/* What segcom_sequencer_done() tells of a step. */
#define SEGCOM_FRAME_ENDED	BIT(0)	/* a frame of the picture */
#define SEGCOM_PAIR_ENDED	BIT(1)
#define SEGCOM_RECOVERED	BIT(2)	/* the first good frame after a failure */

/**
 * struct segcom_sequencer - the state; only its functions change it
 * @has_ring: the transport scans by itself
 * @dispoff_gpio: /DISPOFF is on a GPIO, and not on the transport
 * @module_fr: the module makes FR
 * @flush_frames: frames without a marker that empty every common register
 * @modulation: the FR and gray settings
 * @rings: with @has_ring
 * @blank: the user wants the glass blanked
 * @changes_until_ns: see segcom_sequencer_changed()
 * @next_blank_ns: see segcom_sequencer_blank_delay()
 * @due: the actions that have been decided but not yet given out, as a mask
 * @current_action: the action that was given out last
 * @scanning: from a start until the transport has stopped
 * @stopping: the scan is to end with this pair of frames
 * @stalled: see segcom_sequencer_stall()
 * @fr: the polarity sequence
 * @front: the buffer that is scanned; the other one is drawn into
 * @late_frames: counts frames that were sent again because the next was not drawn
 * @control: frame by frame: the control lines of the frame on the bus
 * @gpio_lit: frame by frame: the /DISPOFF GPIO is high
 * @sent: frame by frame: the number in the gray sequence of the front buffer's frame
 * @drawn: and of the frame that was drawn last
 * @flush_left: frames of a flush that are still to come
 * @ready: the back buffer holds the next frame
 * @new_picture: and a picture that no frame has shown
 * @front_unsent: the front buffer was taken at the start, and is the first frame
 * @needs_flush: a frame broke off, and may have left its marker in the commons
 * @failing: no frame of the picture has been sent since the last error
 * @commands: ring: what the transport was told last
 * @ring_awaited: ring: it does not yet show the front buffer, so may still read the other
 */
struct segcom_sequencer {
	bool has_ring, dispoff_gpio, module_fr;
	u32 flush_frames;
	struct segcom_modulation modulation;
	struct segcom_rings rings;
	bool blank;
	u64 changes_until_ns, next_blank_ns;

	u32 due;
	enum segcom_action current_action;
	bool scanning, stopping, stalled;
	struct segcom_fr fr;
	u32 front;
	u32 late_frames;

	struct segcom_control control;
	bool gpio_lit;
	u32 sent, drawn, flush_left;
	bool ready, new_picture, front_unsent;
	bool needs_flush, failing;

	struct segcom_commands commands;
	bool ring_awaited;
};

void segcom_sequencer_init(struct segcom_sequencer *seq, const struct segcom_panel *panel,
			   bool has_ring);

/* Settings. A new plan comes only while the scan is stopped, with new and undrawn buffers. */
void segcom_sequencer_plan(struct segcom_sequencer *seq, u32 lines,
			   const struct segcom_modulation *modulation,
			   const struct segcom_rings *rings);
void segcom_sequencer_modulate(struct segcom_sequencer *seq,
			       const struct segcom_modulation *modulation);
void segcom_sequencer_blank(struct segcom_sequencer *seq, bool blank);
void segcom_sequencer_changed(struct segcom_sequencer *seq, u64 now_ns);
u64 segcom_sequencer_blank_delay(struct segcom_sequencer *seq, u64 now_ns);

/* Drawing. One at a time may draw, and no flush or start may come meanwhile. */
bool segcom_sequencer_draw_begin(struct segcom_sequencer *seq, bool new_picture,
				 struct segcom_draw *draw);
void segcom_sequencer_draw_end(struct segcom_sequencer *seq, const struct segcom_draw *draw);
/* Guesses the control lines with which the drawn frame will be sent. Needs no serializing. */
void segcom_draw_forecast(const struct segcom_draw *draw, struct segcom_control *control);

/* A flush or a start comes only while the scan is stopped, and after the next frame is drawn. */
void segcom_sequencer_flush(struct segcom_sequencer *seq);
void segcom_sequencer_start(struct segcom_sequencer *seq);
void segcom_sequencer_stop(struct segcom_sequencer *seq);

void segcom_sequencer_next(struct segcom_sequencer *seq, u64 now_ns, struct segcom_step *step);
u32 segcom_sequencer_done(struct segcom_sequencer *seq, int error);

/* The newest commands, whatever else is due. */
const struct segcom_commands *segcom_sequencer_commands(struct segcom_sequencer *seq, u64 now_ns);
/* The transport has begun a frame of the ring at @showing. Returns whether it needs commands. */
bool segcom_sequencer_ring_frame(struct segcom_sequencer *seq, u32 showing, u64 now_ns);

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

/* Drawing now would change a ring that the transport may be reading. */
static inline bool segcom_sequencer_ring_awaited(const struct segcom_sequencer *seq)
{
	return READ_ONCE(seq->ring_awaited);
}

/* How many vblanks pass before the one at which the frame that was drawn last begins. */
static inline u32 segcom_sequencer_frames_ahead(const struct segcom_sequencer *seq)
{
	return seq->front_unsent ? seq->modulation.paired : segcom_fr_repeats(&seq->fr);
}

#endif
