/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The liquid crystal: how far an RMS voltage turns it. */
#ifndef SEGCOM_VIRTUAL_CRYSTAL_H
#define SEGCOM_VIRTUAL_CRYSTAL_H

#include "panel/panel.h"

struct segcom_crystal {
	double bias;
	double nominal_vlcd;	/* these in volts */
	double vlcd;		/* 0: trimmed to suit the trace */
	double v10, v90;
	double off_square, on_square;	/* mean squared ladder steps of a scan with no gaps */
};

/**
 * struct segcom_view - the glass as it looks
 * @effect: by [row][column], from 0 for undriven to 1 for saturated
 * @off: the effect on a pixel that is fully off when VLCD is trimmed
 * @on: and on one that is fully on
 * @vlcd: the voltage that it was drawn at
 */
struct segcom_view {
	float *effect;
	double off, on;
	double vlcd;
};

void segcom_crystal_init(struct segcom_crystal *crystal, const struct segcom_panel *panel,
			 double vlcd);
double segcom_crystal_effect(const struct segcom_crystal *crystal, double rms_volts);
/*
 * Fills in all of @view but the effect, for a scan that gives off and on pixels these mean
 * squared ladder steps. Returns the volts of a step.
 */
double segcom_crystal_tune(const struct segcom_crystal *crystal, double off_square,
			   double on_square, struct segcom_view *view);

#endif
