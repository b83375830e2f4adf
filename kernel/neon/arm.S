/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The vector loops of neon.c for ARMv7. Each takes its count in r2, and keeps d8 to d15. */

#include "base/port.h"

	.text
	.syntax	unified
	.arch	armv7-a
	.fpu	neon

/* A pixel lies in memory as blue, green, red and a spare byte. */
SYM_FUNC_START(segcom_neon_luma)
	vmov.i8	d16, #29
	vmov.i8	d17, #150
	vmov.i8	d18, #77
1:	.rept	2
	vld4.8	{d0-d3}, [r1]!
	vmull.u8 q2, d0, d16
	vmlal.u8 q2, d1, d17
	vmlal.u8 q2, d2, d18
	vrshrn.u16 d6, q2, #8
	vst1.8	{d6}, [r0]!
	.endr
	subs	r2, r2, #16
	bne	1b
	bx	lr
SYM_FUNC_END(segcom_neon_luma)

SYM_FUNC_START(segcom_neon_interleave)
	vdup.16	d1, r3
	vmov.i16 d3, #0
1:	.rept	4
	vld1.16	{d0}, [r1]!
	vmov	d2, d0
	vst4.16	{d0-d3}, [r0]!
	.endr
	subs	r2, r2, #16
	bne	1b
	bx	lr
SYM_FUNC_END(segcom_neon_interleave)
