// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The gray modulator: decides in which frames each pixel is driven.
 *
 * Every frame a pixel adds its level to a sum modulo 2^k - 1, and is driven
 * when the sum wraps. The modulus is odd, so no level keeps step with FR.
 *
 * That addition is a k-bit one whose carry goes back in at the bottom. Here it
 * goes back in a frame later, which gives the same wraps in a single pass over
 * the planes. The sum, with that carry, stays within 1 to 2^k - 1, so level 0
 * never wraps and the top level always does.
 */

#include "stn/gray.h"

/* Adds planes @a, turned up by @turn, and @carry onto @sum; returns the carry out. */
static __always_inline unsigned long add(unsigned long *sum, const unsigned long *a, u32 turn,
					 unsigned long carry, const u32 bits)
{
#pragma GCC unroll 6
	for (u32 i = 0; i < bits; i++) {
		unsigned long x = a[i >= turn ? i - turn : i + bits - turn];
		unsigned long flips = x ^ carry;

		carry ^= flips & (sum[i] ^ carry);
		sum[i] ^= flips;
	}

	return carry;
}

/*
 * A cell keeps each plane of the sum as the bits in which it equals the level.
 * That makes an adder of four operations in place of five, none of which needs
 * a copy of its operand: the carry out is the level's bit, unless both the sum
 * and the carry in differ from it.
 */
static __always_inline unsigned long step_plane(unsigned long level, unsigned long *equal,
						unsigned long carry)
{
	unsigned long flips = carry ^ level;

	*equal ^= flips;

	return (*equal & flips) ^ level;
}

/* ARMv7 moves two words in one instruction, which the compiler does not make use of here. */
static __always_inline unsigned long step_two_planes(const unsigned long *level,
						     unsigned long *equal, unsigned long carry)
{
#ifdef __ARM_ARCH_7A__
	asm("ldrd	r4, r5, %[level]\n"
	    "ldrd	r8, r9, %[equal]\n"
	    "eor	%[carry], %[carry], r4\n"
	    "eor	r8, r8, %[carry]\n"
	    "and	%[carry], %[carry], r8\n"
	    "eor	%[carry], %[carry], r4\n"
	    "eor	%[carry], %[carry], r5\n"
	    "eor	r9, r9, %[carry]\n"
	    "and	%[carry], %[carry], r9\n"
	    "eor	%[carry], %[carry], r5\n"
	    "strd	r8, r9, %[equal]\n"
	    : [carry] "+&r" (carry), [equal] "+m" (*(u64 *)equal)
	    : [level] "m" (*(const u64 *)level)
	    : "r4", "r5", "r8", "r9");

	return carry;
#else
	return step_plane(level[1], &equal[1], step_plane(level[0], &equal[0], carry));
#endif
}

static __always_inline void step(unsigned long *cell, unsigned long *out, u32 count,
				 const u32 bits)
{
#pragma GCC unroll 2
	for (const unsigned long *end = out + count; out < end; cell += 2 * bits + 1) {
		unsigned long carry = cell[2 * bits];

#pragma GCC unroll 3
		for (u32 i = 0; i + 1 < bits; i += 2)
			carry = step_two_planes(cell + i, cell + bits + i, carry);
		if (bits % 2)
			carry = step_plane(cell[bits - 1], &cell[2 * bits - 1], carry);
		cell[2 * bits] = carry;
		*out++ = carry;
	}
}

/* Takes @count words from @word on to their next frame, and writes them to the same of @out. */
void segcom_gray_step(struct segcom_gray *gray, u32 word, u32 count, unsigned long *out)
{
	unsigned long *cell = gray->cells + word * segcom_gray_cell_words(gray->bits);

	out += word;
	/* One plane holds no gray and is never stepped. */
	switch (gray->bits) {
	case 2:
		step(cell, out, count, 2);
		break;
	case 3:
		step(cell, out, count, 3);
		break;
	case 4:
		step(cell, out, count, 4);
		break;
	case 5:
		step(cell, out, count, 5);
		break;
	case 6:
		step(cell, out, count, 6);
		break;
	}
}

/*
 * Transposes a word's worth of bytes, which fill eight words. Each round trades
 * one bit of the place within a word for one bit of the word's number.
 */
static __always_inline void to_planes(unsigned long *planes, const u8 *bytes, const u32 bits)
{
	const u32 rounds = BITS_PER_LONG == 64 ? 6 : 5;
	unsigned long w[8];

#pragma GCC unroll 8
	for (u32 i = 0; i < 8; i++)
		memcpy(&w[i], bytes + i * sizeof(long), sizeof(long));

#pragma GCC unroll 6
	for (u32 round = 0; round < rounds; round++) {
		const u32 shift = BITS_PER_LONG / 2 >> round, other = 4 >> round % 3;
		const unsigned long mask = ~0UL / (BIT(shift) + 1);

#pragma GCC unroll 8
		for (u32 i = 0; i < 8; i++) {
			unsigned long differ;

			if (i & other)
				continue;
			differ = (w[i] >> shift ^ w[i | other]) & mask;
			w[i | other] ^= differ;
			w[i] ^= differ << shift;
		}
	}

	/* Five rounds leave the three bits of a plane's number turned by one. */
#pragma GCC unroll 6
	for (u32 i = 0; i < bits; i++)
		planes[i] = w[rounds == 6 ? i : i % 4 * 2 + i / 4];
}

void segcom_gray_set_phases(struct segcom_gray *gray, u32 word, const u8 *phases)
{
	to_planes(gray->phases + word * gray->bits, phases, gray->bits);
}

static bool more_than_three_bits(u32 n)
{
	for (u32 i = 0; i < 3; i++)
		n &= n - 1;

	return n;
}

static __always_inline void invert(unsigned long *planes, unsigned long mask, const u32 bits)
{
#pragma GCC unroll 6
	for (u32 i = 0; i < bits; i++)
		planes[i] ^= mask;
}

static __always_inline bool set_levels(struct segcom_gray *gray, u32 word, const u8 *levels,
				       const u32 bits)
{
	unsigned long *cell = gray->cells + word * segcom_gray_cell_words(bits);
	unsigned long level[SEGCOM_MAX_GRAY_BITS], sum[SEGCOM_MAX_GRAY_BITS];
	const unsigned long *phase = gray->phases + word * bits;
	unsigned long mixed = 0, carry = 0, negate = 0;
	u32 frame;

	to_planes(level, levels, bits);
#pragma GCC unroll 6
	for (u32 i = 0; i < bits; i++) {
		sum[i] = phase[i];
		mixed |= level[i] ^ level[0];
	}

	/*
	 * Modulo 2^k - 1, doubling turns the planes round by one, and inverting both
	 * factors keeps their product. So it never takes more than three additions.
	 */
	frame = mixed ? gray->frame : 0;
	if (more_than_three_bits(frame)) {
		frame = ~frame;
		negate = ~0UL;
	}
	invert(level, negate, bits);
#pragma GCC unroll 6
	for (u32 turn = 0; turn < bits; turn++)
		if (frame & BIT(turn))
			carry = add(sum, level, turn, carry, bits);
	invert(level, negate, bits);
	cell[2 * bits] = add(sum, level, 0, carry, bits);

#pragma GCC unroll 6
	for (u32 i = 0; i < bits; i++) {
		cell[i] = level[i];
		cell[bits + i] = ~(sum[i] ^ level[i]);
	}

	return mixed;
}

/**
 * segcom_gray_set_levels() - give a word of pixels new levels
 * @gray: the modulator
 * @word: which word
 * @levels: a byte for each of its bits
 *
 * The sums become phase + level * frame, as if the levels had always been
 * there. Carrying the old sums on would let each change of picture stir the
 * phases until neighbours were no longer kept apart.
 *
 * Return: whether any pixel is gray. If not, the word need not be stepped.
 */
bool segcom_gray_set_levels(struct segcom_gray *gray, u32 word, const u8 *levels)
{
	switch (gray->bits) {
	case 1:
		return set_levels(gray, word, levels, 1);
	case 2:
		return set_levels(gray, word, levels, 2);
	case 3:
		return set_levels(gray, word, levels, 3);
	case 4:
		return set_levels(gray, word, levels, 4);
	case 5:
		return set_levels(gray, word, levels, 5);
	default:
		return set_levels(gray, word, levels, 6);
	}
}
