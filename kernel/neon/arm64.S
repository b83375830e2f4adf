/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The vector loops of neon.c for arm64. Each takes its count in x2, and keeps v8 to v15. */

#include "base/port.h"

	.text

/* A pixel lies in memory as blue, green, red and a spare byte. */
SYM_FUNC_START(segcom_neon_luma)
	movi	v16.16b, #29
	movi	v17.16b, #150
	movi	v18.16b, #77
1:	ld4	{v0.16b-v3.16b}, [x1], #64
	umull	v4.8h, v0.8b, v16.8b
	umull2	v5.8h, v0.16b, v16.16b
	umlal	v4.8h, v1.8b, v17.8b
	umlal2	v5.8h, v1.16b, v17.16b
	umlal	v4.8h, v2.8b, v18.8b
	umlal2	v5.8h, v2.16b, v18.16b
	rshrn	v6.8b, v4.8h, #8
	rshrn2	v6.16b, v5.8h, #8
	st1	{v6.16b}, [x0], #16
	subs	x2, x2, #16
	b.ne	1b
	ret
SYM_FUNC_END(segcom_neon_luma)

SYM_FUNC_START(segcom_neon_rgb)
1:	ld4	{v0.16b-v3.16b}, [x1], #64
	mov	v3.16b, v1.16b
	mov	v4.16b, v0.16b
	st3	{v2.16b-v4.16b}, [x0], #48
	subs	x2, x2, #16
	b.ne	1b
	ret
SYM_FUNC_END(segcom_neon_rgb)

SYM_FUNC_START(segcom_neon_bgr)
1:	ld4	{v0.16b-v3.16b}, [x1], #64
	st3	{v0.16b-v2.16b}, [x0], #48
	subs	x2, x2, #16
	b.ne	1b
	ret
SYM_FUNC_END(segcom_neon_bgr)

/* An instruction looks into a quarter of the table, and leaves other values alone. */
SYM_FUNC_START(segcom_neon_look_up)
	ld1	{v16.16b-v19.16b}, [x1], #64
	ld1	{v20.16b-v23.16b}, [x1], #64
	ld1	{v24.16b-v27.16b}, [x1], #64
	ld1	{v28.16b-v31.16b}, [x1]
	movi	v7.16b, #64
1:	ldr	q0, [x0]
	tbl	v1.16b, {v16.16b-v19.16b}, v0.16b
	sub	v0.16b, v0.16b, v7.16b
	tbx	v1.16b, {v20.16b-v23.16b}, v0.16b
	sub	v0.16b, v0.16b, v7.16b
	tbx	v1.16b, {v24.16b-v27.16b}, v0.16b
	sub	v0.16b, v0.16b, v7.16b
	tbx	v1.16b, {v28.16b-v31.16b}, v0.16b
	str	q1, [x0], #16
	subs	x2, x2, #16
	b.ne	1b
	ret
SYM_FUNC_END(segcom_neon_look_up)

SYM_FUNC_START(segcom_neon_interleave)
	dup	v1.8h, w3
	movi	v3.8h, #0
1:	.rept	2
	ldr	q0, [x1], #16
	mov	v2.16b, v0.16b
	st4	{v0.8h-v3.8h}, [x0], #64
	.endr
	subs	x2, x2, #16
	b.ne	1b
	ret
SYM_FUNC_END(segcom_neon_interleave)
