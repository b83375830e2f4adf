// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Every frame a pixel adds its level to a sum modulo 2^k - 1, and is driven
 * when the sum wraps. The modulus is odd, so no level keeps step with FR.
 *
 * That addition is a k-bit one whose carry goes back in at the bottom. Here it
 * goes back in a frame later, which gives the same wraps in a single pass over
 * the planes. The sum, with that carry, stays within 1 to 2^k - 1, so level 0
 * never wraps and the top level always does.
 */

#include "gray.h"

/* Adds planes @a, turned up by @turn, and @carry onto @sum; returns the carry out. */
static __always_inline unsigned long add(unsigned long *sum, const unsigned long *a, u32 turn,
					 unsigned long carry, const u32 bits)
{
#pragma GCC unroll 6
	for (u32 i = 0; i < bits; i++) {
		unsigned long x = a[i >= turn ? i - turn : i + bits - turn];
		unsigned long y = sum[i], differ = x ^ y;

		sum[i] = differ ^ carry;
		carry = (x & y) | (differ & carry);
	}

	return carry;
}

static __always_inline void step(unsigned long *cell, unsigned long *out, u32 count,
				 const u32 bits)
{
	for (const unsigned long *end = out + count; out < end; cell += 2 * bits + 1) {
		unsigned long carry = add(cell + bits, cell, 0, cell[2 * bits], bits);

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

static __always_inline void to_planes(unsigned long *planes, const u8 *bytes, const u32 bits)
{
	unsigned long plane[SEGCOM_MAX_GRAY_BITS] = {};

	for (const u8 *at = bytes + BITS_PER_LONG; at > bytes;) {
		u32 four;

		at -= sizeof(four);
		memcpy(&four, at, sizeof(four));
		/* The product gathers the lowest bits of four bytes in its top nibble. */
#pragma GCC unroll 6
		for (u32 i = 0; i < bits; i++)
			plane[i] = plane[i] << 4 | (four >> i & 0x01010101) * 0x10204080 >> 28;
	}
#pragma GCC unroll 6
	for (u32 i = 0; i < bits; i++)
		planes[i] = plane[i];
}

void segcom_gray_set_phases(struct segcom_gray *gray, u32 word, const u8 *phases)
{
	to_planes(gray->phases + word * gray->bits, phases, gray->bits);
}

static __always_inline bool set_levels(struct segcom_gray *gray, u32 word, const u8 *levels,
				       const u32 bits)
{
	unsigned long *level = gray->cells + word * segcom_gray_cell_words(bits);
	unsigned long *sum = level + bits;
	unsigned long mixed = 0, carry = 0;

	to_planes(level, levels, bits);
	for (u32 i = 0; i < bits; i++) {
		sum[i] = gray->phases[word * bits + i];
		mixed |= level[i] ^ level[0];
	}

	/* Modulo 2^k - 1, doubling turns the planes round by one. */
	for (u32 turn = 0; mixed && turn < bits; turn++)
		if (gray->frame & BIT(turn))
			carry = add(sum, level, turn, carry, bits);
	sum[bits] = add(sum, level, 0, carry, bits);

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
