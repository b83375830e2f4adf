/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which columns of a table of measurements are the voltage and the brightness. */
#ifndef SEGCOM_CTL_POINTS_COLUMNS_H
#define SEGCOM_CTL_POINTS_COLUMNS_H

#include "base/port.h"

#define SEGCOM_CELL_BYTES	64
#define SEGCOM_MAX_CELLS	16

struct segcom_columns {
	u32 volts, brightness;
	double volts_per_unit;
};

/* 0 if the @len bytes at @word are no unit of voltage. */
double segcom_volts_per(const char *word, size_t len);
/* Whether @heading says what its column measures, as a row of units alone does not. */
bool segcom_heading_tells(const char *heading);
/* For the first @count columns, which hold numbers. False if the headings leave it open. */
bool segcom_columns_choose(struct segcom_columns *columns, char headings[][SEGCOM_CELL_BYTES],
			   u32 count);

#endif
