/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the driver may rely on in the SPI bridge. People solder this: the wire
 * format never changes. Documentation/bridge.md has it bit by bit.
 *
 * SPI mode 0. A transfer is a run of slots, each a flag and then the bridge's
 * width in payload bits, highest first. Zeros blank the panel.
 *
 * Chip select high ends XCK and drops an unfinished slot, whose bits may show
 * on the data lines. It also clears LP, FLM, FR and /DISPOFF, unless the bridge
 * is strapped to hold them.
 */
#ifndef SEGCOM_BRIDGE_H
#define SEGCOM_BRIDGE_H

#include "base/port.h"

/* The flag of a data slot: its payload goes to the data lines, with one XCK pulse. */
#define SEGCOM_BRIDGE_FLAG_DATA		1

/* Bit numbers in the payload of a control slot. */
#define SEGCOM_BRIDGE_LP		0
#define SEGCOM_BRIDGE_FLM		1
#define SEGCOM_BRIDGE_FR		2
#define SEGCOM_BRIDGE_DISPOFF_N		3

/* The highest SCLK that the circuit takes with margin. */
#define SEGCOM_BRIDGE_MAX_HZ		28000000
/*
 * A panel pin follows the edge that moves it by no more than this, so any time
 * between two pins may come out this much shorter than it was sent.
 */
#define SEGCOM_BRIDGE_SKEW_NS		32

/*
 * When a slot shows at the pins, in half periods of SCLK after the rising edge
 * that takes its last bit. All of it happens within the next slot, and only if
 * that much of the next slot is sent.
 */
#define SEGCOM_BRIDGE_DATA_AT(width)		((void)(width), 1)
#define SEGCOM_BRIDGE_XCK_RISE_AT(width)	SEGCOM_BRIDGE_DATA_AT(width)
#define SEGCOM_BRIDGE_XCK_FALL_AT(width)	((width) + 2)
#define SEGCOM_BRIDGE_CONTROL_AT(width)		((void)(width), 2)

#endif
