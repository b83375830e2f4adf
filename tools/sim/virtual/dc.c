// SPDX-License-Identifier: GPL-2.0-or-later

#include <math.h>
#include <stdlib.h>

#include "lib/cli.h"
#include "sim/virtual/dc.h"

#define LIMIT_VOLTS	0.050
#define WINDOW_PS	(2 * SEGCOM_PS_PER_SEC)
#define TICKS		256
#define TICK_PS		(WINDOW_PS / TICKS)

void segcom_vdc_init(struct segcom_vdc *dc, const struct segcom_electrodes *electrodes,
		     struct segcom_violations *log, double step_volts)
{
	*dc = (struct segcom_vdc){
		.electrodes = electrodes,
		.log = log,
		.step_volts = step_volts,
		.count = electrodes->rows + (size_t)electrodes->scans * electrodes->columns,
	};
	dc->charge = segcom_zalloc(dc->count, sizeof(double));
	dc->past = segcom_zalloc(dc->count * TICKS, sizeof(double));
}

void segcom_vdc_free(struct segcom_vdc *dc)
{
	free(dc->charge);
	free(dc->past);
}

/* Heights count from that of a row which is not selected, so that the sums stay small. */
static void add_charge(struct segcom_vdc *dc, s64 ps)
{
	const struct segcom_electrodes *e = dc->electrodes;
	double rest = e->row_steps[0];
	const double row[] = { 0, (e->row_steps[1] - rest) * ps, 0 };
	const double column[] = { (e->column_steps[0] - rest) * ps,
				  (e->column_steps[1] - rest) * ps, 0 };

	if (!e->driven)
		return;
	for (u32 i = 0; i < e->rows; i++)
		dc->charge[i] += row[e->row[i]];
	for (size_t i = e->rows; i < dc->count; i++)
		dc->charge[i] += column[e->column[i - e->rows]];
}

/* The least and the most charge gained among some electrodes, and which have them. */
struct extremes {
	double charge[2];
	u32 where[2];
	bool any;
};

static void include(struct extremes *x, double charge, u32 where)
{
	if (!x->any || charge < x->charge[0]) {
		x->charge[0] = charge;
		x->where[0] = where;
	}
	if (!x->any || charge > x->charge[1]) {
		x->charge[1] = charge;
		x->where[1] = where;
	}
	x->any = true;
}

static void judge(struct segcom_vdc *dc, s64 time_ps)
{
	struct extremes rows[SEGCOM_MAX_SCANS] = {}, columns[SEGCOM_MAX_SCANS] = {};
	const struct segcom_electrodes *e = dc->electrodes;
	const double *past = dc->past + dc->oldest * dc->count;
	u32 row = 0, column = 0;
	double volts = 0;

	for (u32 i = 0; i < e->rows; i++)
		if (e->row[i] != SEGCOM_FLOATING)
			include(&rows[e->row_scan[i]], dc->charge[i] - past[i], i);
	for (u32 i = 0; i < e->scans * e->columns; i++)
		if (e->column[i] != SEGCOM_FLOATING)
			include(&columns[i / e->columns],
				dc->charge[e->rows + i] - past[e->rows + i], i);

	for (u32 scan = 0; scan < e->scans; scan++) {
		for (int end = 0; end < 2 && rows[scan].any && columns[scan].any; end++) {
			double mean = fabs(rows[scan].charge[end] - columns[scan].charge[!end]) *
				      dc->step_volts / WINDOW_PS;

			if (mean > volts) {
				volts = mean;
				row = rows[scan].where[end];
				column = columns[scan].where[!end];
			}
		}
	}

	/* One spell over the limit is one violation. */
	if (volts > LIMIT_VOLTS && !dc->over)
		segcom_violations_add(dc->log, e->column_chip[column], SEGCOM_RULE_DC, time_ps, "DC",
				      "%.1f mV over 2 s on column %u, row %u; the limit is 50 mV",
				      volts * 1000, column % e->columns, row);
	dc->over = volts > LIMIT_VOLTS;
	dc->worst_volts = fmax(dc->worst_volts, volts);
}

void segcom_vdc_hold(struct segcom_vdc *dc, s64 from_ps, s64 to_ps)
{
	/* Once the window holds nothing but this state, more of it tells nothing new. */
	to_ps = min(to_ps, from_ps + 2 * WINDOW_PS);

	while (to_ps - from_ps >= TICK_PS - dc->tick_ps) {
		add_charge(dc, TICK_PS - dc->tick_ps);
		from_ps += TICK_PS - dc->tick_ps;
		dc->tick_ps = 0;
		judge(dc, from_ps);
		memcpy(dc->past + dc->oldest * dc->count, dc->charge, dc->count * sizeof(double));
		dc->oldest = (dc->oldest + 1) % TICKS;
	}
	add_charge(dc, to_ps - from_ps);
	dc->tick_ps += to_ps - from_ps;
}

void segcom_vdc_end(struct segcom_vdc *dc, s64 time_ps)
{
	judge(dc, time_ps);
}
