/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * An offer is the next frame, decided while the one before is on the bus.
 *
 * Frames are numbered from 0 in each scan, and the odd ones have FR inverted.
 * Until it takes an offer, the scan repeats the last one in both polarities,
 * which adds no charge. So a host that is late, or dead, does no harm.
 */
#ifndef SEGCOM_OFFER_H
#define SEGCOM_OFFER_H

#include "scan/plan.h"

/**
 * struct segcom_offer - a frame
 * @serial: differs for each offer
 * @follows: the serial of the only offer that this one may replace
 * @buffer: which holds the pixels
 * @picture: changes when the picture does
 * @fr: its pattern; the phase also picks the frame of a ring
 * @odd: it may begin only at an odd frame number; else only at an even one. If that is
 *	as for the offer before, that one is shown an even number of times: it is paired.
 * @lit: /DISPOFF is high
 * @driven: the glass gets its voltages; as @lit, unless VLCD stands in for /DISPOFF
 * @steady: if not 0, it is safe to move on by a phase every so many frames for ever
 */
struct segcom_offer {
	u32 serial, follows;
	u32 buffer, picture;
	struct segcom_fr fr;
	bool odd, lit, driven;
	u32 steady;
};

/**
 * struct segcom_unknowns - what the glass has got that its frames do not tell
 * @switches: how often it went on or off, which cuts a row short or adds one
 * @switch_ns: by how much it did so later than the frames say, in all
 * @late_ns: the most that a line has lately had of one polarity, beyond its due
 * @vlcd_uv: how far VLCD has been moved, up and down
 * @skew_ns: how much longer than planned the last frame was shown, less its repeats
 * @slower_ns: the most by which a frame was longer than planned
 * @change_ns: the most by which one differed from the one before
 */
struct segcom_unknowns {
	u32 switches;
	u64 switch_ns;
	u32 late_ns, vlcd_uv;
	s64 skew_ns;
	u32 slower_ns, change_ns;
};

/**
 * struct segcom_draw - the making of an offer
 * @offer: as the sequencer proposes it; &segcom_glass_ops.balance may amend it
 * @withheld: it is not to be offered; the pixels are drawn all the same
 * @pixels: its buffer has to be drawn
 * @steps: frames by which the gray modulator has to move on first
 * @shown: the offer that was taken last
 * @frames: the number of the next frame
 * @parked: @shown has ended, and the pins were taken low
 * @parked_odd: after an odd number of frames
 * @unknowns: since the last draw
 * @now_ns: the time
 */
struct segcom_draw {
	struct segcom_offer offer;
	bool withheld, pixels;
	u32 steps;

	struct segcom_offer shown;
	u32 frames;
	bool parked, parked_odd;
	struct segcom_unknowns unknowns;
	u64 now_ns;
};

#endif
