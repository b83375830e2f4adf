/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The TFT wire format. People solder this: it never changes.
 *
 * A frame is a run of slots of seven bytes, one for each pulse of CK: ports XA,
 * YA, ZA, XB, YB and ZB, then the control byte. Zeros close every gate.
 */
#ifndef SEGCOM_SLOT_H
#define SEGCOM_SLOT_H

#define SEGCOM_SLOT_BYTES	7
#define SEGCOM_SLOT_CONTROL	6

/* Bit numbers in the control byte. */
#define SEGCOM_SLOT_POLA	0
#define SEGCOM_SLOT_POLB	1
#define SEGCOM_SLOT_SP		2	/* to SPOI or SPIO, whichever is chip 0's input */
#define SEGCOM_SLOT_STV		3
#define SEGCOM_SLOT_LS		4
#define SEGCOM_SLOT_CPV		5
#define SEGCOM_SLOT_REV		6
#define SEGCOM_SLOT_OPEN	7	/* OE, inverted */

/* The highest SCLK that the TFT bridge takes with margin. */
#define SEGCOM_SLOT_MAX_SPI_HZ	32000000

#endif
