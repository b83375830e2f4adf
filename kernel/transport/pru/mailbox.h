/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the host and the firmware say to each other, at the bottom of the core's
 * data RAM. The assembler reads this too, so fields are offsets. Each is 32 bits
 * unless it says otherwise, and times are in cycles of 5 ns.
 *
 * The firmware does one run: it starts when the core is booted, and parks the
 * pins and halts when it is told to.
 */
#ifndef SEGCOM_MAILBOX_H
#define SEGCOM_MAILBOX_H

#define SEGCOM_PRU_MAGIC	0x73676370
/* Goes up with any change to this file. */
#define SEGCOM_PRU_VERSION	4

/* These five stay where they are in every version. */
#define MAIL_HOST_MAGIC		0x00
#define MAIL_HOST_VERSION	0x04
#define MAIL_MAGIC		0x08	/* written by the firmware, like the next two */
#define MAIL_VERSION		0x0c
#define MAIL_STATE		0x10

#define MAIL_FRAMES		0x14	/* begun; from the firmware */
#define MAIL_STOP		0x18	/* SEGCOM_PRU_STOP_*, or 0; from the host */
#define MAIL_LATE_LINES		0x1c	/* from the firmware */
#define MAIL_DROPPED_FRAMES	0x20	/* likewise: blanked, as a line was later than it is long */

/*
 * The offer of scan/offer.h, which the firmware reads upwards as each frame starts.
 * The host writes it downwards, so it is whole if the two serials agree.
 */
#define MAIL_SERIAL		0x24
#define MAIL_RING		0x28	/* the address of the gray period's frames */
#define MAIL_OFFSET		0x2c	/* of this frame among them */
#define MAIL_FR_RUNS		0x30	/* 16 bits: lines between flips; 16: up to the first */
#define MAIL_PHASE		0x34	/* 8 bits each: phase, odd, steady */
#define MAIL_LIT		0x38	/* the pins that rest high, and /DISPOFF unless blanked */
#define MAIL_FOLLOWS		0x3c
#define MAIL_SERIAL_AGAIN	0x40

/* Fixed for a run. Pins are masks of R30. */
#define MAIL_FRAME_LIMIT	0x44	/* park after so many; 0 is never */
#define MAIL_FR_CYCLE		0x48
#define MAIL_RING_BYTES		0x4c
#define MAIL_FRAME_BYTES	0x50
#define MAIL_LINES		0x54
#define MAIL_FLM		0x58	/* 0 to flush */
#define MAIL_EVENT		0x5c	/* what R31 takes to raise the frame interrupt */

#define MAIL_LINE_BYTES		0x60

#define MAIL_XCK		0x64	/* 16 bits; 16: the data pins that fall in mid-word */
#define MAIL_SHIFT_END		0x68	/* the address after a line's last byte */
#define MAIL_SHIFT_ODD_END	0x6c	/* the same if that byte's upper half is unused; else 0 */
#define MAIL_CLOCK_BYTES	0x70	/* 16 bits: 1 or 2, or 0 for half a byte */
#define MAIL_REST		0x72	/* 16 bits: the pins that rest high */
#define MAIL_HIGH_BACK		0x74	/* see the firmware's stretch */
#define MAIL_HIGH_COUNT		0x78
#define MAIL_LOW_BACK		0x7c
#define MAIL_LOW_COUNT		0x80

#define MAIL_CONTROL		0x84	/* the address of this core's control registers */
#define MAIL_DEADLINE		0x88
#define MAIL_LP			0x8c	/* 16 bits; 16: the clocks that share its first half */
#define MAIL_FR			0x90
#define MAIL_LP_BEFORE		0x94
#define MAIL_LP_HIGH		0x98
#define MAIL_LP_AFTER		0x9c
#define MAIL_SAFE		0xa0	/* pins to drop after a very late line */
#define MAIL_TFT_BURSTS		0xa4	/* in a frame; 0 on STN glass */

/* With a steady offer: 16 bits for each two phases of the cycle, the lines up to the first flip. */
#define MAIL_FR_FIRST		0xa8
#define MAIL_FR_PAIRS		32

/* The firmware's copy of the offer that it shows, up to MAIL_FOLLOWS, as it moves that on. */
#define MAIL_SHOWN(field)	(0xe8 + (field) - MAIL_SERIAL)

#define MAIL_SIZE		0x100
/* The line buffer is the rest of the RAM. */
#define MAIL_BUFFER		MAIL_SIZE
#define MAIL_BUFFER_SIZE	(0x2000 - MAIL_BUFFER)

#define SEGCOM_PRU_RUNNING	1
#define SEGCOM_PRU_PARKED	2
#define SEGCOM_PRU_REFUSED	3	/* the host speaks another version */

#define SEGCOM_PRU_STOP_PAIR	1
#define SEGCOM_PRU_STOP_FRAME	2	/* even in the middle of a pair */

/* What the host needs to know of the firmware's code. */
#define SEGCOM_PRU_BURST	80	/* bytes in one read of DDR */
#define SEGCOM_PRU_TFT_SLOTS	11	/* slots in one read of DDR */
#define SEGCOM_PRU_SLED		32

#endif
