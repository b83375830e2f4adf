/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Tells an STN panel's signals apart by how they move. */
#ifndef SEGCOM_CAPTURE_RATES_H
#define SEGCOM_CAPTURE_RATES_H

#include "sim/capture/capture.h"

/* The first four are channels, or SEGCOM_NO_CHANNEL; the others are sets of channels. */
struct segcom_roles {
	int xck, lp, flm, fr;
	u64 moving;	/* as data does */
	u64 high;	/* nearly always, as a supply or /DISPOFF is */
};

/* Looks among the channels in @spare for each signal that @roles lacks. Spools the capture. */
int segcom_rates_recognise(struct segcom_capture *capture, u64 spare, struct segcom_roles *roles,
			   struct segcom_error *err);

#endif
