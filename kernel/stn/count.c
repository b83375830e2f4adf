// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Counts the bits of a frame down its columns, 32 columns at once.
 *
 * A raster's lines need not begin on a word, so 15 at a time are first copied
 * into a block where they do. Adders then make a 4-bit count for each column.
 */

#include "base/bits.h"
#include "stn/count.h"

#define BLOCK_LINES	SEGCOM_COUNT_BLOCK_LINES
#define SUM_WORDS	8
/* The widest clock of any raster: a flag and every data line. */
#define MAX_STRIDE	(SEGCOM_MAX_DATA_LINES + 1)

static u32 line_words(u32 clocks, u32 stride)
{
	return DIV_ROUND_UP(clocks * stride, 32);
}

size_t segcom_counter_size(u32 clocks)
{
	return line_words(clocks, MAX_STRIDE) * (SUM_WORDS + BLOCK_LINES) * sizeof(u32);
}

void segcom_counter_init(struct segcom_counter *counter, void *memory,
			 const struct segcom_raster *raster, u32 clocks)
{
	counter->raster = *raster;
	counter->words = line_words(clocks, raster->stride);
	counter->sums = memory;
	counter->block = counter->sums + counter->words * SUM_WORDS;
}

u32 segcom_count_index(const struct segcom_counter *counter, u32 position)
{
	u32 bit = counter->raster.swizzle ? ~position % 32 : position % 32;

	return position / 32 * 32 + bit % 8 * 4 + bit / 8;
}

static __always_inline u32 load(const u32 *from, const bool swap)
{
	return swap ? __builtin_bswap32(*from) : *from;
}

/* Only a raster that is sent from the top bit down has lines that begin within a word. */
static __always_inline void copy_line(u32 *to, const u32 *from, const u32 *frame_end, u32 words,
				      u32 shift, u32 invert, const bool swap)
{
	const u32 *last = from + words - 1;
	u32 word = load(from, swap);

	if (!shift) {
		for (; from <= last; from++, to += BLOCK_LINES)
			*to = load(from, swap) ^ invert;
		return;
	}

	if (last + 1 == frame_end)
		to[(words - 1) * BLOCK_LINES] = load(last--, swap) << shift ^ invert;
	for (; from <= last; to += BLOCK_LINES) {
		u32 high = invert ^ word << shift;

		word = load(++from, swap);
		*to = high ^ word >> (32 - shift);
	}
}

static __always_inline void copy_lines(const struct segcom_counter *counter, const u32 *frame,
				       const unsigned long *fr, u32 line, u32 stride, u32 lines,
				       const bool swap)
{
	const u32 words = counter->words, step = stride * counter->raster.pitch;
	const u32 *frame_end = frame + DIV_ROUND_UP(counter->raster.bits, 32);
	u32 start = counter->raster.first + line * counter->raster.pitch;

	for (u32 *to = counter->block, *end = to + lines; to < end; to++) {
		copy_line(to, frame + start / 32, frame_end, words, start % 32,
			  -(u32)segcom_bit_get(fr, line), swap);
		start += step;
		line += stride;
	}
}

/* A full adder for each bit. Returns the carry. */
static __always_inline u32 add(u32 *sum, u32 a, u32 b)
{
	u32 half = *sum ^ a, carry = (*sum & a) | (half & b);

	*sum = half ^ b;

	return carry;
}

static __always_inline void trade_bits(u32 *low, u32 *high, u32 shift, u32 mask)
{
	u32 differ = (*low >> shift ^ *high) & mask;

	*high ^= differ;
	*low ^= differ << shift;
}

static void add_block(u32 *sums, const u32 *in, u32 words)
{
	for (; words; words--, in += BLOCK_LINES, sums += SUM_WORDS) {
		u32 plane[4] = { in[0] }, two, four;

		plane[1] = add(&plane[0], in[1], in[2]);
		two = add(&plane[0], in[3], in[4]);
		plane[2] = add(&plane[1], two, add(&plane[0], in[5], in[6]));
		two = add(&plane[0], in[7], in[8]);
		four = add(&plane[1], two, add(&plane[0], in[9], in[10]));
		two = add(&plane[0], in[11], in[12]);
		plane[3] = add(&plane[2], four,
			       add(&plane[1], two, add(&plane[0], in[13], in[14])));

		/* Word i now gets the counts of bits i, i + 4, ... as its nibbles. */
		trade_bits(&plane[0], &plane[1], 1, 0x55555555);
		trade_bits(&plane[2], &plane[3], 1, 0x55555555);
		trade_bits(&plane[0], &plane[2], 2, 0x33333333);
		trade_bits(&plane[1], &plane[3], 2, 0x33333333);
#pragma GCC unroll 4
		for (u32 i = 0; i < 4; i++) {
			sums[i] += plane[i] & 0x0f0f0f0f;
			sums[i + 4] += plane[i] >> 4 & 0x0f0f0f0f;
		}
	}
}

void segcom_count_lines(struct segcom_counter *counter, const unsigned long *frame,
			const unsigned long *fr, u32 line, u32 stride, u32 count)
{
	memset(counter->sums, 0, counter->words * SUM_WORDS * sizeof(u32));
	while (count) {
		u32 lines = min_t(u32, count, BLOCK_LINES);

		if (lines < BLOCK_LINES)
			memset(counter->block, 0, counter->words * BLOCK_LINES * sizeof(u32));
		if (counter->raster.swizzle == 7)
			copy_lines(counter, (const u32 *)frame, fr, line, stride, lines, true);
		else
			copy_lines(counter, (const u32 *)frame, fr, line, stride, lines, false);
		add_block(counter->sums, counter->block, counter->words);
		count -= lines;
		line += lines * stride;
		segcom_yield();
	}
}
