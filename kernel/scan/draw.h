/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The long part of making an offer, which needs no lock on the sequencer. */
#ifndef SEGCOM_DRAW_H
#define SEGCOM_DRAW_H

#include "panel/glass.h"
#include "scan/offer.h"

/* Draws the offer's pixels into one of the two @frames, and has the glass judge it. */
static inline void segcom_draw_frame(const struct segcom_glass_ops *glass, void *renderer,
				     void *balance, struct segcom_frame *frames, bool rings,
				     struct segcom_draw *draw)
{
	u32 buffer = draw->offer.buffer;

	if (draw->pixels && rings)
		glass->draw_ring(renderer, frames[buffer].words, buffer);
	else if (draw->pixels)
		glass->draw(renderer, draw->steps, &frames[buffer], buffer);
	if (glass->balance)
		glass->balance->judge(balance, frames, draw);
}

/* The control lines with which an offer will be sent, but for the frame before's FR. */
static inline void segcom_draw_forecast(const struct segcom_offer *offer,
					struct segcom_control *control)
{
	control->marker = true;
	control->lit = offer->lit;
	control->fr_before = false;
	segcom_fr_levels(&offer->fr, offer->odd, control->fr);
}

#endif
