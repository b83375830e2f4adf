/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the chips put on the glass: all that the glass knows of them. */
#ifndef SEGCOM_VIRTUAL_ELECTRODES_H
#define SEGCOM_VIRTUAL_ELECTRODES_H

#include "panel/panel.h"

/* In place of a bit: no output is bonded to this electrode. */
#define SEGCOM_FLOATING	2

/**
 * struct segcom_electrodes - the state of every column and row
 * @columns: in each scan
 * @rows: over all scans
 * @scans: how many sets of columns there are
 * @column: by [scan][column], the bit in the line latch, or SEGCOM_FLOATING
 * @row: 1 if selected, 0 if not, or SEGCOM_FLOATING
 * @row_scan: the scan whose columns cross a row
 * @column_chip: by [scan][column], the chip that drives it
 * @column_steps: a column's height on the ladder, by its bit
 * @row_steps: likewise
 * @driven: the supplies are on and the chips are not blanked; if not, the glass sees 0 V
 */
struct segcom_electrodes {
	u32 columns, rows, scans;
	u8 *column, *row;
	u8 *row_scan, *column_chip;
	int column_steps[2], row_steps[2];
	bool driven;
};

#endif
