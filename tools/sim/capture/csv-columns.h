/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the headings of a capture's columns say, and the cells that are no plain numbers. */
#ifndef SEGCOM_CAPTURE_CSV_COLUMNS_H
#define SEGCOM_CAPTURE_CSV_COLUMNS_H

#include "base/port.h"

/* A column that holds several channels as one number. */
struct segcom_pod {
	u32 bits;		/* 0 if it is none */
	u32 first;		/* the number in the name of its lowest */
	u32 base;
};

struct segcom_pod segcom_pod_of(const char *heading);
bool segcom_pod_parse(const struct segcom_pod *pod, const char *cell, u64 *levels);

/* The unit that a heading such as "microseconds" or "Zeit [ms]" names, or 0. */
double segcom_heading_unit_ps(const char *heading);
/* Reads a time such as 2024-05-01T12:00:00.000300125+00:00, as whole seconds and the rest. */
bool segcom_iso_time_parse(const char *cell, s64 *seconds, double *fraction);

#endif
