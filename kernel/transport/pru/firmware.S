/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * PRU firmware: scans a ring of frames in DDR for ever, with no help from the ARM.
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
#define levels		r2		/* FR and /DISPOFF as they are */
#define lines_left	r3.w0
#define run_left	r3.w2		/* lines until FR flips */
#define next_fr		r4		/* all ones or all zeros */
#define marker		r5		/* FLM if the next LP is a frame's first */
#define at		r6		/* in the line buffer */
#define bytes_left	r7
#define count		r8
#define fr_frame	r9.b0
#define held		r9.b1		/* frames that the picture has lasted */
#define paired		r9.b3		/* as commanded for this pair of frames */
#define flags		r9.b2
#define INVERTED	0
#define ODD_RUN		1
#define PARKING		2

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

	lbco	&r10, RAM, MAIL_CONTROL, 4
	restart_counter r10

frame:
#define ring		r10
#define picture		r11
#define lit		r12
#define stop		r13
#define fr_run		r14.w0
#define want_paired	r14.b2
#define frame_limit	r15
#define fr_cycle	r16
#define ring_bytes	r17
#define frame_bytes	r18
#define lines		r19
#define flm		r20
#define event		r21
#define frames		r22
#define showing		r23
#define offset		r24
#define last_picture	r25
#define pair_run	r26.w0
#define first_run	r26.w2
#define pair_lit	r27
#define frame_start	r28
	lbco	&ring, RAM, MAIL_RING, MAIL_LINE_BYTES - MAIL_RING
	lbco	&frames, RAM, MAIL_FRAMES, 8
	lbco	&offset, RAM, MAIL_OFFSET, MAIL_OWN_END - MAIL_OFFSET

	qbeq	1f, frame_limit, 0
	qbeq	park, frames, frame_limit
1:	qbbc	first_of_pair, frames, 0
	qbeq	park, stop, SEGCOM_PRU_STOP_FRAME
	qbne	polarity, paired, 0
	qba	new_frame
first_of_pair:
	qbne	park, stop, 0
	mov	pair_lit, lit
	mov	paired, want_paired

new_frame:
	mov	showing, ring
	add	frame_start, ring, offset
	add	offset, offset, frame_bytes
	qblt	1f, ring_bytes, offset
	ldi	offset, 0
1:
	/* As in scan/fr.c: a reversal after every second short, odd picture. */
	qbeq	2f, picture, last_picture
	mov	last_picture, picture
	qbbc	1f, held, 0
	qblt	1f, held, SEGCOM_PRU_MAX_SHORT_RUN
	xor	flags, flags, 1 << ODD_RUN
	qbbs	1f, flags, ODD_RUN
	xor	flags, flags, 1 << INVERTED
1:	ldi	held, 0
2:
	/* Two frames of the cycle flip on the same rows. */
	qbbs	1f, fr_frame, 0
	add	count, fr_frame, MAIL_FR_FIRST
	lbco	&r26.b2, RAM, count, 2		/* first_run */
	mov	pair_run, fr_run
1:	add	fr_frame, fr_frame, 1
	qblt	polarity, fr_cycle, fr_frame
	ldi	fr_frame, 0

polarity:
	qblt	1f, held, SEGCOM_PRU_MAX_SHORT_RUN
	add	held, held, 1
1:	and	next_fr, flags, 1 << INVERTED
	rsb	next_fr, next_fr, 0
	xor	flags, flags, 1 << INVERTED
	mov	run_left, first_run

	lbco	&count, RAM, MAIL_FR, 4
	and	levels, levels, count
	or	levels, levels, pair_lit
	mov	source, frame_start
	mov	lines_left, lines
	mov	marker, flm

	sbco	&offset, RAM, MAIL_OFFSET, MAIL_OWN_END - MAIL_OFFSET
	add	frames, frames, 1
	sbco	&frames, RAM, MAIL_FRAMES, 8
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
#define xck		r10
#define shift_end	r11
#define odd_end		r12
#define clock_bytes	r13
#define high_back	r14
#define high_turns	r15
#define low_back	r16
#define low_turns	r17
#define clocked		r18		/* levels, with XCK high */
#define data		r19
#define half		r20
	lbco	&xck, RAM, MAIL_XCK, MAIL_CONTROL - MAIL_XCK
	or	clocked, levels, xck
	ldi	at, MAIL_BUFFER
	ldi	data, 0
	qbeq	shift_halves, clock_bytes, 0

	/* Data changes as XCK rises. It is high for 3 cycles and low for 7, plus the stretches. */
	mov	r0, clock_bytes
	aim	r21, high_back, whole_high
	aim	r22, low_back, whole_low
whole:
	lbbo	&data, at, 0, r0.b0
	nop
	or	r30, clocked, data
	add	at, at, r0
	stretch	r21, high_turns, whole_high
	xor	r30, r30, xck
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
#define lp		r12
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
	lbco	&r3.b2, RAM, MAIL_PAIR_RUN, 2	/* run_left */
1:	sub	run_left, run_left, 1
	delay	lp_before

	lbbo	&now, control, CTRL_CYCLE, 4
	qbge	late, deadline, now
	/* One more, since a delay cannot be shorter than two. */
	sub	now, deadline, now
	add	now, now, 1
	delay	now
pulse:
	or	latching, levels, marker
	xor	count, levels, next_fr
	and	count, count, fr
	xor	levels, levels, count
	or	latched, levels, marker
	or	r30, latching, lp
	delay	lp_high
	mov	r30, latched
	restart_counter control
	delay	lp_after

	ldi	marker, 0
	sub	lines_left, lines_left, 1
	qbne	fetch, lines_left, 0
	qbbc	frame, flags, PARKING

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
	set	flags, flags, PARKING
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
