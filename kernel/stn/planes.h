/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Turns a word's worth of bytes, which fill eight words, into bit planes. Each round
 * of that trades one bit of the place within a word for one bit of the word's number.
 */
#ifndef SEGCOM_PLANES_H
#define SEGCOM_PLANES_H

#include "base/port.h"

static __always_inline void segcom_trade_bits(unsigned long *low, unsigned long *high,
					      const u32 shift)
{
	unsigned long differ = (*low >> shift ^ *high) & ~0UL / (BIT(shift) + 1);

#ifdef __ARM_ARCH_7A__
	if (shift == 16) {
		unsigned long a = *low, b = *high;

		asm("pkhbt %0, %1, %2, lsl #16" : "=r" (*low) : "r" (a), "r" (b));
		asm("pkhtb %0, %1, %2, asr #16" : "=r" (*high) : "r" (b), "r" (a));
		return;
	}
#endif
	*high ^= differ;
	*low ^= differ << shift;
}

static __always_inline void segcom_trade_round(unsigned long *w, const u32 count, const u32 other,
					       const u32 shift)
{
#pragma GCC unroll 8
	for (u32 i = 0; i < count; i++)
		if (!(i & other))
			segcom_trade_bits(&w[i], &w[i | other], shift);
}

/*
 * Every one of @bytes has to be below 2^@bits. A @swizzle, which is 0, 7 or 31, only changes
 * the order in which they are taken.
 */
#if BITS_PER_LONG == 64
static __always_inline void segcom_to_planes(unsigned long *planes, const u8 *bytes,
					     const u32 swizzle, const u32 bits)
{
	/* Half a byte is enough for four planes, and that halves the work. */
	const u32 count = bits <= 4 ? 4 : 8;
	unsigned long w[8];

#pragma GCC unroll 8
	for (u32 i = 0; i < 8; i++) {
		w[i] = ((const unsigned long *)bytes)[i ^ swizzle / 8];
		w[i] = swizzle ? __builtin_bswap64(w[i]) : w[i];
	}
	if (count == 8) {
		segcom_trade_round(w, count, 4, 32);
	} else {
#pragma GCC unroll 4
		for (u32 i = 0; i < 4; i++)
			w[i] = (u32)(w[i] | w[i] >> 28) | (w[i + 4] | w[i + 4] >> 28) << 32;
	}
	segcom_trade_round(w, count, 2, 16);
	segcom_trade_round(w, count, 1, 8);
	if (count == 8)
		segcom_trade_round(w, count, 4, 4);
	segcom_trade_round(w, count, 2, 2);
	segcom_trade_round(w, count, 1, 1);
#pragma GCC unroll 6
	for (u32 i = 0; i < bits; i++)
		planes[i] = w[i];
}
#else
static __always_inline void segcom_to_planes(unsigned long *planes, const u8 *bytes,
					     const u32 swizzle, const u32 bits)
{
	unsigned long w[8];

#pragma GCC unroll 8
	for (u32 i = 0; i < 8; i++)
		w[i] = ((const unsigned long *)bytes)[i ^ swizzle / 4];
	segcom_trade_round(w, 8, 4, 16);
	segcom_trade_round(w, 8, 2, 8);
	/* The order of the bytes in a word has now become an order of words. */
	if (swizzle) {
#pragma GCC unroll 4
		for (u32 i = 0; i < 4; i++)
			swap(w[i], w[i ^ 6]);
	}
	segcom_trade_round(w, 8, 1, 4);
	segcom_trade_round(w, 8, 4, 2);
	segcom_trade_round(w, 8, 2, 1);
	/* Five rounds leave the three bits of a plane's number turned by one. */
#pragma GCC unroll 6
	for (u32 i = 0; i < bits; i++)
		planes[i] = w[i % 4 * 2 + i / 4];
}
#endif

#endif
