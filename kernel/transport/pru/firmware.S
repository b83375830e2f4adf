/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * PRU firmware: scans frames from a ring in DDR for ever, whatever the ARM does.
 *
 * A line is fetched, then shifted, then latched on a deadline of the cycle
 * counter. DDR takes an unknown time, so it is read only in the first step, and
 * the wait in the third takes up the difference. plan-stn.c counts
 * these instructions: change both together.
 */

#include "../../tft/slot.h"
#include "mailbox.h"

#define RAM		24		/* this core's data RAM */
#define CFG		4
#define CFG_SYSCFG	4
#define STANDBY_INIT	4
#define CTRL_CYCLE	0x0c
#define COUNTER_ENABLE	3
#define TWDL_CYCLES	240

/* These last. r10 to r29 are a DDR burst's, and between bursts anyone's. */
#define source		r1		/* the next line in DDR */
#define levels		r2		/* FR and /DISPOFF as they are, and the rest at rest */
#define lines_left	r3.w0
#define run_left	r3.w2		/* lines until FR flips */
#define next_fr		r4		/* all ones or all zeros */
#define marker		r5		/* FLM if the next LP is a frame's first */
#define at		r6		/* in the line buffer */
#define bytes_left	r7
#define count		r8
#define parking		r9

/* Takes \cycles + 2, which must be 2 or more, and uses it up. */
.macro delay cycles
	qbbc	1f, \cycles, 0
	nop
1:	lsr	\cycles, \cycles, 1
2:	sub	\cycles, \cycles, 1
	qbne	2b, \cycles, 0
.endm

/*
 * Jumps to \target, which aim has set some instructions before \end. That takes
 * 1 + as many cycles, or from the very top 2 + 2 * \turns + the sled's length.
 */
.macro stretch target, turns, end
	jmp	\target
	mov	count, \turns
1:	sub	count, count, 1
	qbne	1b, count, 0
	.rept	SEGCOM_PRU_SLED
	nop
	.endr
\end:
.endm

.macro aim target, back, end
	ldi	\target, %pmem(\end)
	sub	\target, \target, \back
.endm

.macro count_up field
	lbco	&count, RAM, \field, 4
	add	count, count, 1
	sbco	&count, RAM, \field, 4
.endm

.macro restart_counter control
	lbbo	&count, \control, 0, 4
	clr	count, count, COUNTER_ENABLE
	sbbo	&count, \control, 0, 4
	ldi	at, 0
	sbbo	&at, \control, CTRL_CYCLE, 4
	set	count, count, COUNTER_ENABLE
	sbbo	&count, \control, 0, 4
.endm

	.text
	.global	_start
_start:
	/* An earlier run may have been stopped with a row selected. */
	ldi	r30, 0
	zero	&r0, 120

	ldi32	r10, SEGCOM_PRU_MAGIC
	ldi	r11, SEGCOM_PRU_VERSION
	ldi	r12, SEGCOM_PRU_REFUSED
	lbco	&r13, RAM, MAIL_HOST_MAGIC, 8
	qbne	halt, r13, r10
	qbne	halt, r14, r11
	ldi	r12, SEGCOM_PRU_RUNNING
	sbco	&r10, RAM, MAIL_MAGIC, 12

	/* Opens the way to DDR, which kernels before 6.16 leave closed. */
	lbco	&count, CFG, CFG_SYSCFG, 4
	clr	count, count, STANDBY_INIT
	sbco	&count, CFG, CFG_SYSCFG, 4

	/* Pins that rest high go there a line apart, LP last. */
	ldi	r10, 0
	lbco	&r10, RAM, MAIL_REST, 2
	qbeq	at_rest, r10, 0
	lbco	&r11, RAM, MAIL_LP, 2
	not	r11, r11
	and	r30, r10, r11
	lbco	&count, RAM, MAIL_DEADLINE, 4
	delay	count
	mov	r30, r10
	lbco	&count, RAM, MAIL_DEADLINE, 4
	delay	count
at_rest:
	lbco	&r10, RAM, MAIL_CONTROL, 4
	restart_counter r10

frame:
#define serial		r10
#define ring		r11
#define offset		r12
#define first_run	r13.w2
#define phase		r14.b0
#define odd		r14.b1
#define steady		r14.b2
#define lit		r15
#define follows		r16
#define serial_again	r17
#define frame_limit	r18
#define fr_cycle	r19
#define ring_bytes	r20
#define frame_bytes	r21
#define lines		r22
#define flm		r23
#define event		r24
#define frames		r25
#define stop		r26
#define parity		r27
	lbco	&serial, RAM, MAIL_SERIAL, MAIL_LINE_BYTES - MAIL_SERIAL
	lbco	&frames, RAM, MAIL_FRAMES, 8
	and	parity, frames, 1

	qbeq	1f, frame_limit, 0
	qbeq	park, frames, frame_limit
1:	qblt	park, stop, parity

	lbco	&count, RAM, MAIL_SHOWN(MAIL_SERIAL), 4
	qbne	no_offer, follows, count
	qbne	no_offer, serial, serial_again
	qbeq	begin, odd, parity

	/* Repeat the last frame, unless it is steady and its turn has ended. */
no_offer:
	lbco	&serial, RAM, MAIL_SHOWN(MAIL_SERIAL), MAIL_FOLLOWS - MAIL_SERIAL
	qbeq	begin, steady, 0
	qbeq	1f, steady, 1
	qbne	begin, odd, parity
1:	add	offset, offset, frame_bytes
	qblt	1f, ring_bytes, offset
	ldi	offset, 0
1:	add	phase, phase, 1
	qblt	1f, fr_cycle, phase
	ldi	phase, 0
1:	and	count, phase, 0xfe
	add	count, count, MAIL_FR_FIRST
	lbco	&r13.b2, RAM, count, 2		/* first_run */

begin:
	rsb	next_fr, parity, 0
	mov	run_left, first_run
	lbco	&count, RAM, MAIL_FR, 4
	and	levels, levels, count
	or	levels, levels, lit
	add	source, ring, offset
	mov	lines_left, lines
	mov	marker, flm

	sbco	&serial, RAM, MAIL_SHOWN(MAIL_SERIAL), MAIL_FOLLOWS - MAIL_SERIAL
	add	frames, frames, 1
	sbco	&frames, RAM, MAIL_FRAMES, 4
	mov	r31.b0, event

	lbco	&bytes_left, RAM, MAIL_TFT_BURSTS, 4
	qbne	tft_frame, bytes_left, 0

fetch:
	lbco	&bytes_left, RAM, MAIL_LINE_BYTES, 4
	ldi	at, MAIL_BUFFER
1:	min	r0, bytes_left, SEGCOM_PRU_BURST
	lbbo	&r10, source, 0, r0.b0
	sbbo	&r10, at, 0, r0.b0
	add	source, source, r0
	add	at, at, r0
	sub	bytes_left, bytes_left, r0
	qbne	1b, bytes_left, 0

shift:
#define xck		r10.w0
#define falling		r10.w2
#define shift_end	r11
#define odd_end		r12
#define clock_bytes	r13.w0
#define high_back	r14
#define high_turns	r15
#define low_back	r16
#define low_turns	r17
#define clocked		r18		/* levels, with XCK high */
#define data		r19
#define half		r20
	lbco	&r10, RAM, MAIL_XCK, MAIL_CONTROL - MAIL_XCK
	or	clocked, levels, xck
	ldi	at, MAIL_BUFFER
	ldi	data, 0
	qbeq	shift_halves, clock_bytes, 0

	/*
	 * Data changes as XCK rises. It is high for 3 cycles and low for 7, plus the stretches.
	 * For other clocks the frame has bits that invert XCK, or that fall with it.
	 */
	not	r25, falling
	mov	r0, clock_bytes
	aim	r21, high_back, whole_high
	aim	r22, low_back, whole_low
whole:
	lbbo	&data, at, 0, r0.b0
	and	half, data, r25
	xor	r30, clocked, data
	add	at, at, r0
	stretch	r21, high_turns, whole_high
	xor	r30, levels, half
	stretch	r22, low_turns, whole_low
	qbne	whole, at, shift_end
	qba	latch

shift_halves:
	aim	r21, high_back, first_high
	aim	r22, low_back, first_low
	aim	r23, high_back, second_high
	aim	r24, low_back, second_low
halves:
	lbbo	&data, at, 0, 1
	and	half, data, 15
	or	r30, clocked, half
	add	at, at, 1
	stretch	r21, high_turns, first_high
	xor	r30, r30, xck
	stretch	r22, low_turns, first_low
	qbeq	latch, at, odd_end
	lsr	half, data, 4
	nop
	nop
	nop
	or	r30, clocked, half
	nop
	stretch	r23, high_turns, second_high
	xor	r30, r30, xck
	stretch	r24, low_turns, second_low
	qbne	halves, at, shift_end

latch:
#define control		r10
#define deadline	r11
#define lp		r12.w0
#define early		r12.w2
#define fr		r13
#define lp_before	r14
#define lp_high		r15
#define lp_after	r16
#define safe		r17
#define now		r18
#define latching	r19
#define latched		r20
	lbco	&control, RAM, MAIL_CONTROL, MAIL_SAFE + 4 - MAIL_CONTROL
	qbne	1f, run_left, 0
	not	next_fr, next_fr
	lbco	&r3.b2, RAM, MAIL_SHOWN(MAIL_FR_RUNS), 2	/* run_left */
1:	sub	run_left, run_left, 1
	xor	r30, r30, marker
	delay	lp_before

	lbbo	&now, control, CTRL_CYCLE, 4
	qbge	late, deadline, now
	/* One more, since a delay cannot be shorter than two. */
	sub	now, deadline, now
	add	now, now, 1
	delay	now
pulse:
	xor	latching, levels, marker
	xor	count, levels, next_fr
	and	count, count, fr
	xor	levels, levels, count
	xor	latched, levels, marker
	xor	latching, latching, lp
	qbeq	late_half, early, 0
	mov	count, lp_high
	or	r30, latching, early
	delay	count
late_half:
	mov	r30, latching
	delay	lp_high
	mov	r30, latched
	restart_counter control
	delay	lp_after

	ldi	marker, 0
	sub	lines_left, lines_left, 1
	qbne	fetch, lines_left, 0
	qbeq	frame, parking, 0

parked:
	ldi	r30, 0
	ldi32	r10, SEGCOM_PRU_MAGIC
	ldi	r11, SEGCOM_PRU_VERSION
	ldi	r12, SEGCOM_PRU_PARKED
halt:
	sbco	&r10, RAM, MAIL_MAGIC, 12
	halt

/* One more line, from what the buffer still holds: the last row gets its time and is let go. */
park:
	lbco	&count, RAM, MAIL_TFT_BURSTS, 4
	qbne	parked, count, 0
	ldi	parking, 1
	ldi	lines_left, 1
	ldi	run_left, 1
	ldi	next_fr, 0
	qba	shift

/*
 * The next line counts from this one, so a late line costs one faint stripe. If
 * it is late by a whole line, DDR is in trouble, and the panel sits out the frame.
 */
late:
	count_up MAIL_LATE_LINES
	lsr	now, now, 1
	qble	pulse, deadline, now
	and	safe, safe, levels
	qbeq	pulse, safe, 0
	xor	levels, levels, safe
	mov	r30, levels
	count_up MAIL_DROPPED_FRAMES
	ldi	now, TWDL_CYCLES
	delay	now
	qba	pulse

#include "firmware-tft.S"
