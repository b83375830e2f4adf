// SPDX-License-Identifier: GPL-2.0-or-later
/* Renders the shadow buffer into frames for STN glass, through the gray modulator. */

#include "base/bits.h"
#include "panel/layout.h"
#include "stn/phase.h"
#include "stn/render.h"

static void set_add(struct segcom_word_set *set, u32 index, unsigned long words)
{
	set->map[index] |= words;
	if (set->from == set->to)
		set->from = index;
	set->from = min(set->from, index);
	set->to = max(set->to, index + 1);
}

static void set_add_range(struct segcom_word_set *set, u32 first, u32 end)
{
	segcom_bits_set(set->map, first, end);
	set->from = set->to ? min_t(u32, set->from, first / BITS_PER_LONG) : first / BITS_PER_LONG;
	set->to = max_t(u32, set->to, BITS_TO_LONGS(end));
}

static void set_forget(struct segcom_word_set *set)
{
	set->from = 0;
	set->to = 0;
}

/* Hands out a block piece by piece; without a block it only measures. */
struct arena {
	u8 *memory;
	size_t used;
};

static void *take(struct arena *arena, size_t count, size_t size)
{
	void *piece = arena->memory ? arena->memory + arena->used : NULL;

	arena->used += roundup(count * size, sizeof(long));

	return piece;
}

/* Shares out @memory, which begins with the renderer itself. Returns how much that takes. */
static size_t lay_out(struct segcom_stn_renderer *r, void *memory, const struct segcom_panel *panel,
		      const struct segcom_raster *raster, u32 levels)
{
	struct arena arena = { memory, sizeof(*r) };
	u32 words = BITS_TO_LONGS(raster->bits), bits = __ffs(levels);

	*r = (struct segcom_stn_renderer){
		.glass = &panel->glass,
		.gray = { bits, levels - 1, .words = words, .swizzle = raster->swizzle },
	};
	r->row = take(&arena, panel->glass.rows, sizeof(*r->row));
	for (u32 scan = 0; scan < panel->wiring.scans; scan++) {
		void *tables = take(&arena, 1, segcom_placer_size(panel->glass.columns));

		if (tables)
			segcom_placer_init(&r->columns[scan], tables, panel->glass.columns);
	}
	r->row_levels = take(&arena, panel->glass.columns, 1);
	r->levels = take(&arena, words, BITS_PER_LONG);
	r->gray.cells = take(&arena, words * segcom_gray_cell_words(bits), sizeof(long));
	r->gray.phases = take(&arena, words * bits, sizeof(long));
	r->changed.map = take(&arena, BITS_TO_LONGS(words), sizeof(long));
	r->moving.map = take(&arena, BITS_TO_LONGS(words), sizeof(long));
	for (u32 i = 0; i < SEGCOM_RENDER_BUFFERS; i++)
		r->stale[i].map = take(&arena, BITS_TO_LONGS(words), sizeof(long));

	return arena.used;
}

size_t segcom_stn_renderer_size(const struct segcom_panel *panel,
				const struct segcom_raster *raster, u32 levels)
{
	struct segcom_stn_renderer r;

	return lay_out(&r, NULL, panel, raster, levels);
}

struct filling {
	struct segcom_stn_renderer *r;
	const struct segcom_raster *raster;
};

static int place_row(void *context, const struct segcom_output_place *place)
{
	const struct filling *filling = context;
	const struct segcom_raster *raster = filling->raster;

	/* A chained scan shows the marker of an earlier frame, displaced by any blank lines. */
	filling->r->row[place->pixel] = (struct segcom_row){
		raster->first + place->when % raster->lines * raster->pitch, place->scan
	};

	return 0;
}

static int place_column(void *context, const struct segcom_output_place *place)
{
	const struct filling *filling = context;
	u32 data_line = segcom_place_data_line(place);

	filling->r->columns[place->scan].place[place->pixel] =
		place->when * filling->raster->stride + filling->raster->lane[data_line];

	return 0;
}

/* Takes the changed words to the modulator, and returns whether there were any. */
static bool load(struct segcom_stn_renderer *r)
{
	bool changed = r->changed.to;

	for (u32 i = r->changed.from; i < r->changed.to; i++) {
		unsigned long words = r->changed.map[i], gray = 0;

		if (!words)
			continue;
		for (unsigned long left = words; left;) {
			/* Adding its lowest bit clears a run of them. */
			unsigned long run = left & ~(left + (left & -left));
			u32 first = __ffs(run);

			gray |= segcom_gray_set_levels(&r->gray, i * BITS_PER_LONG + first,
						       __fls(run) + 1 - first, r->levels) << first;
			left ^= run;
		}
		segcom_yield();

		r->changed.map[i] = 0;
		r->moving.map[i] &= ~words;
		if (gray)
			set_add(&r->moving, i, gray);
		for (u32 buffer = 0; buffer < SEGCOM_RENDER_BUFFERS; buffer++)
			set_add(&r->stale[buffer], i, words);
	}
	set_forget(&r->changed);

	return changed;
}

static void load_phases(struct segcom_stn_renderer *r)
{
	const struct segcom_glass *glass = r->glass;
	u32 per_pixel = segcom_pixel_columns(glass);

	memset(r->levels, 1, r->gray.words * BITS_PER_LONG);
	for (u32 y = 0; y < glass->rows; y++) {
		const u32 *column_bit = r->columns[r->row[y].scan].place;

		/* Each colour is a picture of its own, and they start apart. */
		for (u32 x = 0; x < glass->columns; x++)
			r->levels[r->row[y].bit + column_bit[x]] =
				segcom_phase(r->gray.bits, x / per_pixel + x % per_pixel * 11, y);
	}
	for (u32 word = 0; word < r->gray.words; word++)
		segcom_gray_set_phases(&r->gray, word, r->levels + word * BITS_PER_LONG);
}

void segcom_stn_renderer_init(void *renderer, const struct segcom_panel *panel,
			      const struct segcom_raster *raster, u32 levels,
			      const unsigned long *template)
{
	struct segcom_stn_renderer *r = renderer;
	struct filling filling = { r, raster };

	lay_out(r, renderer, panel, raster, levels);
	segcom_layout_rows(&panel->wiring, place_row, &filling);
	for (u32 scan = 0; scan < panel->wiring.scans; scan++) {
		segcom_layout_columns(&panel->wiring, scan, place_column, &filling);
		segcom_placer_find_runs(&r->columns[scan], panel->glass.columns);
	}
	load_phases(r);

	for (u32 bit = 0; bit < r->gray.words * BITS_PER_LONG; bit++)
		r->levels[bit ^ raster->swizzle] = segcom_bit_get(template, bit) * r->gray.period;
	set_add_range(&r->changed, 0, r->gray.words);
	load(r);
}

bool segcom_stn_update(void *renderer, struct segcom_shadow *shadow, const struct segcom_tone *tone)
{
	struct segcom_stn_renderer *r = renderer;
	const u32 per_pixel = segcom_pixel_columns(r->glass);
	struct segcom_span span;
	u32 y;

	while (segcom_shadow_take(shadow, &y, &span)) {
		const struct segcom_row *row = &r->row[y];
		struct segcom_placed placed;

		segcom_tone_row(tone, r->row_levels, shadow, y, span);
		placed = segcom_placer_put(&r->columns[row->scan], r->levels + row->bit,
					   r->row_levels, span.from * per_pixel,
					   span.to * per_pixel);
		set_add_range(&r->changed, (row->bit + placed.least) / BITS_PER_LONG,
			      (row->bit + placed.most) / BITS_PER_LONG + 1);
		segcom_yield();
	}

	return load(r);
}

/* Words go in runs: stepping black and white ones between the gray is cheaper than skipping. */
static void step(struct segcom_stn_renderer *r, unsigned long *out, u32 buffer)
{
	struct segcom_word_set moving = r->moving;

	set_forget(&r->moving);
	for (u32 i = moving.from; i < moving.to; i++) {
		unsigned long words = moving.map[i];
		u32 first, count;

		if (!words)
			continue;
		first = __ffs(words);
		count = __fls(words) + 1 - first;
		segcom_gray_step(&r->gray, i * BITS_PER_LONG + first, count, out);
		r->words_written += count;

		set_add(&r->moving, i, words);
		set_add(&r->stale[!buffer], i, words);
		r->stale[buffer].map[i] &= ~words;
	}

	if (++r->gray.frame == r->gray.period)
		r->gray.frame = 0;
}

void segcom_stn_draw(void *renderer, u32 steps, struct segcom_frame *frame, u32 buffer)
{
	struct segcom_stn_renderer *r = renderer;
	struct segcom_word_set *stale = &r->stale[buffer];
	u64 written = r->words_written;

	while (steps >= r->gray.period)
		steps -= r->gray.period;
	while (steps--)
		step(r, frame->words, buffer);

	for (u32 i = stale->from; i < stale->to; i++) {
		for (; stale->map[i]; stale->map[i] &= stale->map[i] - 1) {
			u32 word = i * BITS_PER_LONG + __ffs(stale->map[i]);

			frame->words[word] = segcom_gray_output(&r->gray, word);
			r->words_written++;
		}
	}
	set_forget(stale);

	if (written != r->words_written)
		frame->has_control = false;
}

/* A whole period of steps leaves the modulator where it was, so it stays at frame 0. */
void segcom_stn_draw_ring(void *renderer, unsigned long *ring, u32 buffer)
{
	struct segcom_stn_renderer *r = renderer;
	struct segcom_word_set *stale = &r->stale[buffer];
	struct segcom_gray *gray = &r->gray;

	for (u32 i = stale->from; i < stale->to; i++) {
		u32 first, count;

		if (!stale->map[i])
			continue;
		first = i * BITS_PER_LONG + __ffs(stale->map[i]);
		count = i * BITS_PER_LONG + __fls(stale->map[i]) + 1 - first;
		stale->map[i] = 0;
		r->words_written += count * gray->period;

		if (gray->period == 1)
			for (u32 word = first; word < first + count; word++)
				ring[word] = segcom_gray_output(gray, word);
		else
			for (u32 frame = 0; frame < gray->period; frame++)
				segcom_gray_step(gray, first, count, ring + frame * gray->words);
	}
	set_forget(stale);
}
