// SPDX-License-Identifier: GPL-2.0-or-later

#include <math.h>

#include "sim/virtual/crystal.h"

#define THRESHOLD_VOLTS	2.1
/* (V90 - V10) / V10 as a share of Von / Voff - 1: the middle of what UltraChip advises. */
#define STEEPNESS	0.76

void segcom_crystal_init(struct segcom_crystal *crystal, const struct segcom_panel *panel,
			 double vlcd)
{
	double bias = panel->glass.bias, lines = panel->wiring.scan_lines;
	double off = sqrt(((bias - 2) * (bias - 2) + lines - 1) / lines);
	double on = sqrt((bias * bias + lines - 1) / lines);

	crystal->bias = bias;
	crystal->vlcd = vlcd;
	crystal->nominal_vlcd = panel->vlcd.uv ? panel->vlcd.uv / 1e6 :
						 THRESHOLD_VOLTS * bias / off;
	crystal->v10 = crystal->nominal_vlcd / bias * off;
	crystal->v90 = crystal->v10 * (1 + STEEPNESS * (on / off - 1));
	crystal->off_square = off * off;
	crystal->on_square = on * on;
}

double segcom_crystal_effect(const struct segcom_crystal *crystal, double rms_volts)
{
	double v50 = (crystal->v10 + crystal->v90) / 2;

	return 1 / (1 + exp(-log(81) * (rms_volts - v50) / (crystal->v90 - crystal->v10)));
}

double segcom_crystal_tune(const struct segcom_crystal *crystal, double off_square,
			   double on_square, struct segcom_view *view)
{
	double trimmed_step = crystal->v10 / sqrt(off_square);

	view->off = segcom_crystal_effect(crystal, crystal->v10);
	view->on = segcom_crystal_effect(crystal, trimmed_step * sqrt(on_square));
	view->vlcd = crystal->vlcd ?: trimmed_step * crystal->bias;

	return view->vlcd / crystal->bias;
}
