/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Measured points of a glass, from a CSV file as people save it. */
#ifndef SEGCOM_CTL_POINTS_H
#define SEGCOM_CTL_POINTS_H

#include "base/error.h"
#include "ctl/points-columns.h"

#define SEGCOM_MAX_POINTS	4096

struct segcom_point {
	double volts;		/* across the glass */
	double brightness;	/* in any unit that is linear in light */
};

struct segcom_points {
	struct segcom_point point[SEGCOM_MAX_POINTS];	/* by rising voltage */
	u32 count;
	struct segcom_columns columns;
};

/* @path may be "-" for standard input. */
int segcom_points_load(struct segcom_points *points, const char *path, struct segcom_error *err);

#endif
