// SPDX-License-Identifier: GPL-2.0-or-later
/* Formats, rotation, damage, and the placing of columns. */

#include "harness/unit/unit.h"

#include "picture/placer.h"
#include "picture/tone.h"

#define WIDTH	43
#define ROWS	21

static struct segcom_glass glass;
static unsigned int seed;

static u32 lot(u32 below)
{
	return rand_r(&seed) % below;
}

static struct segcom_shadow *new_shadow(void)
{
	struct segcom_shadow *shadow = calloc(1, segcom_shadow_size(&glass));

	segcom_shadow_init(shadow, &glass);

	return shadow;
}

static void converts(enum segcom_format format, const u8 *bytes, const u8 *expected)
{
	const struct segcom_source source = { .bytes = bytes, .format = format };
	struct segcom_shadow *shadow = new_shadow();
	struct segcom_tone tone = {};
	u8 levels[16];

	for (u32 i = 0; i < 3 * SEGCOM_TONE_SIZE; i++)
		tone.level[i % 3][i / 3] = i / 3;
	segcom_shadow_copy(shadow, &source, &(struct segcom_rect){ 0, 0, shadow->width, 1 });
	segcom_tone_row(&tone, levels, shadow, 0, (struct segcom_span){ 0, shadow->width });
	assert_memory_equal(levels, expected, glass.columns);
	free(shadow);
}

/* Red, green, blue and a gray; BT.601 makes 0.299, 0.587 and 0.114 of 255. */
static void formats_on_monochrome(void **state)
{
	static const u8 xrgb[] = { 0, 0, 255, 9, 0, 255, 0, 9, 255, 0, 0, 9, 170, 170, 170, 9 };
	static const u8 rgb565[] = { 0x00, 0xf8, 0xe0, 0x07, 0x1f, 0x00, 0xff, 0xff };

	glass = (struct segcom_glass){ .columns = 4, .rows = 1 };
	converts(SEGCOM_XRGB8888, xrgb, (const u8[]){ 77, 149, 29, 170 });
	converts(SEGCOM_RGB565, rgb565, (const u8[]){ 77, 149, 29, 255 });
	converts(SEGCOM_R8, (const u8[]){ 0, 1, 254, 255 }, (const u8[]){ 0, 1, 254, 255 });
	converts(SEGCOM_R1, (const u8[]){ 0xb0 }, (const u8[]){ 255, 0, 255, 255 });
}

static void subpixel_orders(void **state)
{
	static const u8 xrgb[] = { 3, 2, 1, 0, 6, 5, 4, 0 };

	glass = (struct segcom_glass){ .columns = 6, .rows = 1 };
	glass.subpixels = SEGCOM_RGB;
	converts(SEGCOM_XRGB8888, xrgb, (const u8[]){ 1, 2, 3, 4, 5, 6 });
	converts(SEGCOM_R8, (const u8[]){ 7, 8 }, (const u8[]){ 7, 7, 7, 8, 8, 8 });
	glass.subpixels = SEGCOM_BGR;
	converts(SEGCOM_XRGB8888, xrgb, (const u8[]){ 3, 2, 1, 6, 5, 4 });
}

/* The screen's top two pixels, from column 1 and row 1 of a buffer, on glass of 3 by 2. */
static void rotated_damage(void **state)
{
	static const u8 buffer[] = { 9, 9, 9, 9, 9, 1, 2, 9 };
	static const u8 turned[][6] = {
		{ 1, 2, 0, 0, 0, 0 }, { 0, 0, 1, 0, 0, 2 },
		{ 0, 0, 0, 0, 2, 1 }, { 2, 0, 0, 1, 0, 0 }
	};
	const struct segcom_source source = { buffer, 4, 1, 1, SEGCOM_R8 };

	for (u32 turns = 0; turns < 4; turns++) {
		struct segcom_shadow *shadow;

		glass = (struct segcom_glass){ .columns = 3, .rows = 2, .rotation = 90 * turns };
		shadow = new_shadow();
		segcom_shadow_copy(shadow, &source, &(struct segcom_rect){ 0, 0, 2, 1 });
		for (u32 i = 0; i < 6; i++)
			assert_int_equal(shadow->pixels[i], turned[turns][i] * 0x010101);
		free(shadow);
	}
}

static void assert_changes(struct segcom_shadow *shadow, const u32 *before)
{
	struct segcom_span span;
	u32 row;

	for (u32 y = 0; y < ROWS; y++) {
		u32 from = WIDTH, to = 0;

		for (u32 x = 0; x < WIDTH; x++) {
			if (shadow->pixels[y * WIDTH + x] == before[y * WIDTH + x])
				continue;
			from = min(from, x);
			to = x + 1;
		}
		if (!to)
			continue;
		assert_true(segcom_shadow_take(shadow, &row, &span));
		assert_true(row == y && span.from == from && span.to == to);
	}
	assert_false(segcom_shadow_take(shadow, &row, &span));
}

/* A few bytes change, in any format, at any address, and all of the screen is called damaged. */
static void only_what_differs_has_changed(void **state)
{
	static u8 buffer[WIDTH * (4 * WIDTH + 4) + 16] __aligned(4);
	u32 before[WIDTH * ROWS];

	for (u32 run = 0; run < 2000; run++) {
		struct segcom_source source = {
			buffer + lot(2) * lot(4), 4 * WIDTH + lot(2) * lot(4), lot(3), 0,
			lot(2) * lot(4)
		};
		struct segcom_shadow *shadow, *fresh;
		struct segcom_rect screen = {};

		glass = (struct segcom_glass){
			.columns = WIDTH, .rows = ROWS, .rotation = 90 * lot(2) * lot(4)
		};
		segcom_screen_size(&glass, &screen.x2, &screen.y2);
		shadow = new_shadow();
		fresh = new_shadow();
		for (u32 commit = 0; commit < 2; commit++) {
			for (u32 left = lot(60); left; left--)
				buffer[lot(sizeof(buffer))] = lot(256);
			memcpy(before, shadow->pixels, sizeof(before));
			segcom_shadow_copy(shadow, &source, &screen);
			assert_changes(shadow, before);
		}
		for (u32 y = 0; y < screen.y2; y++)
			for (u32 x = 0; x < screen.x2; x++)
				segcom_shadow_copy(fresh, &source,
						   &(struct segcom_rect){ x, y, x + 1, y + 1 });
		assert_memory_equal(shadow->pixels, fresh->pixels, sizeof(before));
		free(shadow);
		free(fresh);
	}
}

/* Chips of 48 columns, each with its own bus width and direction, and a bit between clocks. */
static void runs_place_as_single_columns_do(void **state)
{
	static u32 memory[1024];
	u32 runs = 0;

	for (u32 run = 0; run < 2000; run++) {
		u32 from = lot(192), to = from + 1 + lot(192 - from), gap = lot(2);
		u8 row[192], line[400] = {}, expected[400] = {};
		struct segcom_placed placed, range = { U32_MAX, 0 };
		struct segcom_placer placer = {};

		segcom_placer_init(&placer, memory, 192);
		for (u32 chip = 0; chip < 4; chip++) {
			u32 width = 2 << lot(4), lanes = lot(2) * (width - 1), backwards = lot(2);

			for (u32 i = 0; i < 48; i++)
				placer.place[48 * chip + (backwards ? 47 - i : i)] =
					96 * chip + i / width * (width + gap) + (i % width ^ lanes);
		}
		segcom_placer_find_runs(&placer, 192);
		runs += placer.runs;
		for (u32 x = 0; x < 192; x++)
			row[x] = 1 + lot(255);
		for (u32 x = from; x < to; x++) {
			expected[placer.place[x]] = row[x];
			range.least = min(range.least, placer.place[x]);
			range.most = max(range.most, placer.place[x]);
		}
		placed = segcom_placer_put(&placer, line, row, from, to);
		assert_memory_equal(line, expected, sizeof(line));
		assert_memory_equal(&placed, &range, sizeof(range));
	}
	assert_true(runs > 4000);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(formats_on_monochrome),
		cmocka_unit_test(subpixel_orders),
		cmocka_unit_test(rotated_damage),
		cmocka_unit_test(only_what_differs_has_changed),
		cmocka_unit_test(runs_place_as_single_columns_do),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
