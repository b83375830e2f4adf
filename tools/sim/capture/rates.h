/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Tells an STN panel's signals apart by how they move. */
#ifndef SEGCOM_CAPTURE_RATES_H
#define SEGCOM_CAPTURE_RATES_H

#include "sim/capture/map.h"

/* The first seven are channels, or SEGCOM_NO_CHANNEL; each u64 is a set of channels. */
struct segcom_roles {
	int xck2, row, enable, xck, lp, flm, fr;
	bool seeks_clocks;	/* the module may have a row or enable clock */
	bool stated;	/* @clocking is known */
	enum segcom_clocking clocking;
	bool either_edge;	/* the data is the same at both of XCK's */
	u32 enable_words;
	u64 active_low;
	u64 moving;	/* as data does */
	u64 busy;	/* in any way, more than a supply that comes and goes */
	u64 high;	/* nearly always, as a supply or /DISPOFF is */
};

/* Looks among the channels in @spare for each signal that @roles lacks. Spools the capture. */
int segcom_rates_recognise(struct segcom_capture *capture, u64 spare, struct segcom_roles *roles,
			   struct segcom_error *err);

#endif
