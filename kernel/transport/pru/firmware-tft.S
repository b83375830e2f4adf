/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Part of firmware.S: a frame of TFT slots, into the latches.
 *
 * R30's low byte is data, and the byte above it an address in Gray code. A latch
 * takes the data as the address leaves it; the eighth address is CK. Slots go
 * straight from the registers that DDR has filled, and CK rests during a read.
 * plan-tft.c counts these instructions.
 */

#define bursts_left	r7
#define pace_control	r3
#define pace		r4
#define allowed		r5		/* of the control byte */
#define elapsed		r2
#define SWITCHED	((1 << SEGCOM_SLOT_STV) | (1 << SEGCOM_SLOT_OPEN))

.macro address next
	nop
	ldi	r30.b1, \next
	nop
.endm

.macro slot_byte byte, index
	.if \index == SEGCOM_SLOT_CONTROL
	and	r30.b0, \byte, allowed
	address	4
	nop
	address	0
	.else
	mov	r30.b0, \byte
	address	((\index + 1) ^ ((\index + 1) >> 1))
	.endif
.endm

tft_frame:
	/* The ring is a frame of each polarity. */
	and	source, next_fr, frame_bytes
	add	source, source, ring
	or	allowed, flm, lit
	or	allowed, allowed, 0xff ^ SWITCHED
	lbco	&pace_control, RAM, MAIL_CONTROL, 8

tft_burst:
	lbbo	&r10, source, 0, SEGCOM_PRU_TFT_SLOTS * SEGCOM_SLOT_BYTES
	add	source, source, SEGCOM_PRU_TFT_SLOTS * SEGCOM_SLOT_BYTES
	.set	index, 0
	.irp	word, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29
	.irp	part, b0, b1, b2, b3
	.if	index < SEGCOM_PRU_TFT_SLOTS * SEGCOM_SLOT_BYTES
	slot_byte r\word\().\part, (index % SEGCOM_SLOT_BYTES)
	.endif
	.set	index, index + 1
	.endr
	.endr

	lbbo	&elapsed, pace_control, CTRL_CYCLE, 4
	qbge	3f, pace, elapsed
	sub	elapsed, pace, elapsed
	add	elapsed, elapsed, 1
	delay	elapsed
3:	restart_counter pace_control
	sub	bursts_left, bursts_left, 1
	qbne	tft_burst, bursts_left, 0
	jmp	frame
