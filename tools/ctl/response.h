/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A smooth curve through measured points, which only rises or only falls. */
#ifndef SEGCOM_CTL_RESPONSE_H
#define SEGCOM_CTL_RESPONSE_H

#include "ctl/points.h"

struct segcom_response {
	struct segcom_points knots;
	bool normally_black;	/* it rises */
};

/* @path stands for the points in messages. */
int segcom_response_init(struct segcom_response *response, const struct segcom_points *points,
			 const char *path, struct segcom_error *err);
/* Level beyond the first point and the last. */
double segcom_response_at(const struct segcom_response *response, double volts);

#endif
