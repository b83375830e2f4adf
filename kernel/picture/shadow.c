// SPDX-License-Identifier: GPL-2.0-or-later
/* Copies a client's pixels, in any format and rotation, into the shadow buffer. */

#include "base/bits.h"
#include "picture/shadow.h"

/* Compared at once. */
#define BLOCK_PIXELS	16

struct block {
	u32 pixels[BLOCK_PIXELS];
};

size_t segcom_shadow_size(const struct segcom_glass *glass)
{
	return sizeof(struct segcom_shadow) +
	       glass->rows * (segcom_glass_width(glass) * sizeof(u32) + sizeof(struct segcom_span));
}

void segcom_shadow_init(struct segcom_shadow *shadow, const struct segcom_glass *glass)
{
	shadow->glass = glass;
	shadow->width = segcom_glass_width(glass);
	shadow->changed = (struct segcom_span *)(shadow->pixels + glass->rows * shadow->width);
}

static void note_change(struct segcom_shadow *shadow, u32 row, u32 from, u32 to)
{
	struct segcom_span *span = &shadow->changed[row];

	span->from = span->to ? min_t(u32, span->from, from) : from;
	span->to = max_t(u32, span->to, to);
	shadow->top = shadow->top < shadow->bottom ? min(shadow->top, row) : row;
	shadow->bottom = max(shadow->bottom, row + 1);
}

void segcom_shadow_touch(struct segcom_shadow *shadow)
{
	for (u32 row = 0; row < shadow->glass->rows; row++)
		note_change(shadow, row, 0, shadow->width);
}

void segcom_shadow_clear(struct segcom_shadow *shadow)
{
	memset(shadow->pixels, 0, shadow->glass->rows * shadow->width * sizeof(u32));
	segcom_shadow_touch(shadow);
}

bool segcom_shadow_take(struct segcom_shadow *shadow, u32 *row, struct segcom_span *span)
{
	while (shadow->top < shadow->bottom) {
		*row = shadow->top++;
		*span = shadow->changed[*row];
		shadow->changed[*row].to = 0;
		if (span->to)
			return true;
	}
	shadow->top = 0;
	shadow->bottom = 0;

	return false;
}

/* By bytes: a client may choose any pitch and offset. */
static __always_inline u32 fetch(const enum segcom_format format, const u8 *line, u32 x)
{
	u32 word;
	u16 half;

	switch (format) {
	case SEGCOM_XRGB8888:
		memcpy(&word, line + 4 * x, sizeof(word));
		return word;
	case SEGCOM_RGB565:
		memcpy(&half, line + 2 * x, sizeof(half));
		word = half;
		/* The top bits of each colour are repeated below it. */
		word = (word & 0xf800) << 8 | (word & 0x7e0) << 5 | (word & 0x1f) << 3;
		return word | (word >> 5 & 0x070007) | (word >> 6 & 0x0300);
	case SEGCOM_R8:
		return line[x] * 0x010101;
	default:
		return (s32)((u32)line[x / 8] << (24 + x % 8)) >> 31 & 0xffffff;
	}
}

/* Where a row of the glass lies in a client's buffer. */
struct walk {
	const u8 *line;
	u32 x;
	long line_step;
	s32 x_step;
};

/* At 90 degrees, the top of the screen is at the right of the glass. */
static struct walk walk_from(const struct segcom_shadow *shadow, const struct segcom_source *source,
			     u32 column, u32 row)
{
	const u32 turns = shadow->glass->rotation / 90;
	const bool backwards = turns == 1 || turns == 2;
	u32 across = backwards ? shadow->width - 1 - column : column;
	u32 down = turns >= 2 ? shadow->glass->rows - 1 - row : row;
	s32 step = backwards ? -1 : 1;

	if (turns % 2)
		swap(across, down);

	return (struct walk){
		source->bytes + (size_t)(source->y + down) * source->pitch, source->x + across,
		turns % 2 ? step * (long)source->pitch : 0, turns % 2 ? 0 : step
	};
}

static struct segcom_rect on_glass(const struct segcom_shadow *shadow, struct segcom_rect r)
{
	const u32 turns = shadow->glass->rotation / 90;
	const u32 width = shadow->width, rows = shadow->glass->rows;

	if (turns % 2)
		r = (struct segcom_rect){ r.y1, r.x1, r.y2, r.x2 };
	if (turns == 1 || turns == 2)
		r = (struct segcom_rect){ width - r.x2, r.y1, width - r.x1, r.y2 };
	if (turns >= 2)
		r = (struct segcom_rect){ r.x1, rows - r.y2, r.x2, rows - r.y1 };

	return r;
}

static __always_inline u32 fetch_nth(const enum segcom_format format, const struct walk *walk,
				     u32 n)
{
	return fetch(format, walk->line + (long)n * walk->line_step, walk->x + n * walk->x_step);
}

/* Narrows @span of @pixels to what differs from the walk, and copies that. */
static __always_inline void copy_pixels(const enum segcom_format format, u32 *pixels,
					struct walk walk, struct segcom_span *span)
{
	u32 from = span->from, to = span->to;

	while (from < to && pixels[from] == fetch_nth(format, &walk, from))
		from++;
	while (from < to && pixels[to - 1] == fetch_nth(format, &walk, to - 1))
		to--;
	*span = (struct segcom_span){ from, to };
	walk.line += (long)from * walk.line_step;
	walk.x += from * walk.x_step;
#pragma GCC unroll 4
	for (; from < to; from++, walk.line += walk.line_step, walk.x += walk.x_step)
		pixels[from] = fetch(format, walk.line, walk.x);
}

static __always_inline bool block_differs(const u32 *ours, const u32 *theirs)
{
#pragma GCC unroll 8
	for (u32 i = 0; i < BLOCK_PIXELS; i += 2)
		if (segcom_load_pair(ours + i) != segcom_load_pair(theirs + i))
			return true;

	return false;
}

/* Unlike memcpy(), this may count on aligned words. */
static noinline void copy_words(u32 *to, const u32 *from, u32 count)
{
#pragma GCC unroll 4
	for (u32 left = count / BLOCK_PIXELS; left; left--) {
		*(struct block *)to = *(const struct block *)from;
		to += BLOCK_PIXELS;
		from += BLOCK_PIXELS;
		/* Or the compiler works both out anew from the count. */
		OPTIMIZER_HIDE_VAR(to);
		OPTIMIZER_HIDE_VAR(from);
	}
	for (count %= BLOCK_PIXELS; count; count--)
		*to++ = *from++;
}

/* What nearly all clients give: the shadow's own form, at an aligned address. */
static void copy_blocks(u32 *ours, const u32 *theirs, struct segcom_span *span)
{
	u32 from = 0, to = span->to;

	while (to - from >= BLOCK_PIXELS && !block_differs(ours + from, theirs + from))
		from += BLOCK_PIXELS;
	while (to - from >= BLOCK_PIXELS &&
	       !block_differs(ours + to - BLOCK_PIXELS, theirs + to - BLOCK_PIXELS))
		to -= BLOCK_PIXELS;
	while (from < to && ours[from] == theirs[from])
		from++;
	while (from < to && ours[to - 1] == theirs[to - 1])
		to--;
	*span = (struct segcom_span){ from, to };
	copy_words(ours + from, theirs + from, to - from);
}

static void copy_row(enum segcom_format format, u32 *pixels, struct walk walk,
		     struct segcom_span *span)
{
	switch (format) {
	case SEGCOM_XRGB8888:
		if (walk.x_step == 1 && !((unsigned long)walk.line % sizeof(u32)))
			copy_blocks(pixels, (const u32 *)walk.line + walk.x, span);
		else
			copy_pixels(SEGCOM_XRGB8888, pixels, walk, span);
		break;
	case SEGCOM_RGB565:
		copy_pixels(SEGCOM_RGB565, pixels, walk, span);
		break;
	case SEGCOM_R8:
		copy_pixels(SEGCOM_R8, pixels, walk, span);
		break;
	default:
		copy_pixels(SEGCOM_R1, pixels, walk, span);
	}
}

void segcom_shadow_copy(struct segcom_shadow *shadow, const struct segcom_source *source,
			const struct segcom_rect *damage)
{
	const struct segcom_rect rect = on_glass(shadow, *damage);

	for (u32 row = rect.y1; row < rect.y2; row++) {
		struct segcom_span span = { 0, rect.x2 - rect.x1 };

		copy_row(source->format, shadow->pixels + row * shadow->width + rect.x1,
			 walk_from(shadow, source, rect.x1, row), &span);
		if (span.from < span.to)
			note_change(shadow, row, rect.x1 + span.from, rect.x1 + span.to);
		segcom_yield();
	}
}
