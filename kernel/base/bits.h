/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Bit strings without atomic operations, for frames and polarity patterns. */
#ifndef SEGCOM_BITS_H
#define SEGCOM_BITS_H

#include "base/port.h"

static inline bool segcom_bit_get(const unsigned long *words, u32 bit)
{
	return words[bit / BITS_PER_LONG] >> (bit % BITS_PER_LONG) & 1;
}

static inline void segcom_bit_put(unsigned long *words, u32 bit, bool value)
{
	unsigned long *word = &words[bit / BITS_PER_LONG];

	bit %= BITS_PER_LONG;
	*word = (*word & ~BIT(bit)) | (unsigned long)value << bit;
}

/* Sets bits @from up to, and not including, @to. */
static inline void segcom_bits_set(unsigned long *words, u32 from, u32 to)
{
	while (from < to) {
		u32 shift = from % BITS_PER_LONG;
		u32 count = min_t(u32, to - from, BITS_PER_LONG - shift);

		words[from / BITS_PER_LONG] |= ~0UL >> (BITS_PER_LONG - count) << shift;
		from += count;
	}
}

/* Two words that need not be aligned as one. ARMv7 loads them at once, but must be told so. */
static __always_inline u64 segcom_load_pair(const u32 *words)
{
	u64 pair;

#if defined(__ARM_ARCH_7A__) && !defined(__CHECKER__)
	asm("ldrd %Q0, %R0, %1" : "=r" (pair) : "m" (*(const u64 *)words));
#else
	memcpy(&pair, words, sizeof(pair));
#endif

	return pair;
}

#endif
