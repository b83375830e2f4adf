/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The mean voltage on every pixel over a sliding window. */
#ifndef SEGCOM_VIRTUAL_DC_H
#define SEGCOM_VIRTUAL_DC_H

#include "sim/virtual/electrodes.h"
#include "sim/virtual/violations.h"

/**
 * struct segcom_vdc - the charge on the glass
 * @electrodes: what drives it
 * @log: where too much is reported
 * @step_volts: of the ladder
 * @count: electrodes: the rows, then the columns of each scan
 * @charge: for each, its height on the ladder summed over time. A pixel's charge is its row's
 *	less its column's, so no pixel needs a sum of its own.
 * @past: a ring of copies of @charge, one for each tick of the window
 * @oldest: the one that is a whole window old at the next tick
 * @tick_ps: time since the last tick
 * @over: the last tick was over the limit
 * @worst_volts: so far
 */
struct segcom_vdc {
	const struct segcom_electrodes *electrodes;
	struct segcom_violations *log;
	double step_volts;
	size_t count;
	double *charge, *past;
	u32 oldest;
	s64 tick_ps;
	bool over;
	double worst_volts;
};

void segcom_vdc_init(struct segcom_vdc *dc, const struct segcom_electrodes *electrodes,
		     struct segcom_violations *log, double step_volts);
void segcom_vdc_free(struct segcom_vdc *dc);
/* The electrodes have been as they are from @from_ps to @to_ps. */
void segcom_vdc_hold(struct segcom_vdc *dc, s64 from_ps, s64 to_ps);
void segcom_vdc_end(struct segcom_vdc *dc, s64 time_ps);

#endif
