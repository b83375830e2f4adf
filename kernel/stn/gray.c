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
#include "stn/planes.h"

/*
 * Adds @carry and planes @a ^ @invert, turned up by @turn, onto a @sum that is kept
 * inverted. Returns the carry out.
 */
static __always_inline unsigned long add(unsigned long *sum, const unsigned long *a, u32 turn,
					 const unsigned long invert, unsigned long carry,
					 const u32 bits)
{
#pragma GCC unroll 6
	for (u32 i = 0; i < bits; i++) {
		unsigned long x = a[i >= turn ? i - turn : i + bits - turn] ^ invert;
		unsigned long flips = x ^ carry;
		unsigned long equal = sum[i] ^ carry;

		carry ^= flips & ~equal;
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

void segcom_gray_set_phases(struct segcom_gray *gray, u32 word, const u8 *phases)
{
	u8 in_order[BITS_PER_LONG] __aligned(sizeof(long));

	for (u32 i = 0; i < BITS_PER_LONG; i++)
		in_order[i] = phases[i ^ gray->swizzle] ^ gray->period;
	segcom_to_planes(gray->phases + word * gray->bits, in_order, 0, gray->bits);
}

/* Fills in the level planes of some cells. Returns a bit for each that has gray. */
static __always_inline unsigned long load_levels(unsigned long *cell, const u8 *levels, u32 count,
						 const u32 swizzle, const u32 bits)
{
	const u8 *bytes = levels + count * BITS_PER_LONG;
	unsigned long gray = 0;

	for (cell += count * (2 * bits + 1); bytes != levels;) {
		unsigned long level[SEGCOM_MAX_GRAY_BITS], mixed = 0;

		bytes -= BITS_PER_LONG;
		cell -= 2 * bits + 1;
		segcom_to_planes(level, bytes, swizzle, bits);
#pragma GCC unroll 6
		for (u32 i = 0; i < bits; i++) {
			cell[i] = level[i];
			mixed |= level[i] ^ level[0];
		}
		gray = 2 * gray + !!mixed;
	}

	return gray;
}

/*
 * Modulo 2^k - 1, doubling turns the planes round by one, and inverting both factors
 * keeps their product. With the level @inverted, many a frame takes fewer additions.
 */
static __always_inline void seek(unsigned long *cell, const unsigned long *phase, u32 count,
				 u32 frames, const bool inverted, const u32 bits)
{
	const unsigned long invert = inverted ? ~0UL : 0;

	for (const unsigned long *end = phase + count * bits; phase < end;
	     phase += bits, cell += 2 * bits + 1) {
		unsigned long sum[SEGCOM_MAX_GRAY_BITS], carry = 0;

#pragma GCC unroll 6
		for (u32 i = 0; i < bits; i++)
			sum[i] = phase[i];
		/* Or the compiler keeps each of its bits apart, and runs out of registers. */
		OPTIMIZER_HIDE_VAR(frames);
#pragma GCC unroll 6
		for (u32 turn = 0; turn < bits; turn++)
			if (frames & BIT(turn))
				carry = add(sum, cell, turn, invert, carry, bits);

		/* One more step, which gives the output. */
#pragma GCC unroll 6
		for (u32 i = 0; i < bits; i++) {
			unsigned long equal = sum[i] ^ carry;

			carry ^= (cell[i] ^ carry) & ~equal;
			cell[bits + i] = equal;
		}
		cell[2 * bits] = carry;
	}
}

static __always_inline unsigned long set_levels(struct segcom_gray *gray, u32 word, u32 count,
						const u8 *levels, const u32 bits)
{
	unsigned long *cell = gray->cells + word * segcom_gray_cell_words(bits);
	const unsigned long *phase = gray->phases + word * bits;
	unsigned long mixed;

	levels += word * BITS_PER_LONG;
	mixed = !gray->swizzle ? load_levels(cell, levels, count, 0, bits) :
		gray->swizzle == 7 ? load_levels(cell, levels, count, 7, bits) :
				     load_levels(cell, levels, count, 31, bits);
	if (mixed && hweight32(gray->frame) > bits / 2)
		seek(cell, phase, count, ~gray->frame, true, bits);
	else
		seek(cell, phase, count, mixed ? gray->frame : 0, false, bits);

	return mixed;
}

/**
 * segcom_gray_set_levels() - give words of pixels new levels
 * @gray: the modulator
 * @word: the first
 * @count: how many; no more than a word has bits
 * @levels: a byte for each position of a frame
 *
 * The sums become phase + level * frame, as if the levels had always been
 * there. Carrying the old sums on would let each change of picture stir the
 * phases until neighbours were no longer kept apart.
 *
 * Return: a bit for each word in which any pixel is gray. The others need not be stepped.
 */
unsigned long segcom_gray_set_levels(struct segcom_gray *gray, u32 word, u32 count,
				     const u8 *levels)
{
	switch (gray->bits) {
	case 1:
		return set_levels(gray, word, count, levels, 1);
	case 2:
		return set_levels(gray, word, count, levels, 2);
	case 3:
		return set_levels(gray, word, count, levels, 3);
	case 4:
		return set_levels(gray, word, count, levels, 4);
	case 5:
		return set_levels(gray, word, count, levels, 5);
	default:
		return set_levels(gray, word, count, levels, 6);
	}
}
