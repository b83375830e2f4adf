// SPDX-License-Identifier: GPL-2.0-or-later
/* Formats, rotation and damage. */

#include "harness/unit/unit.h"

#include "picture/pixels.h"

static struct segcom_panel panel;

static void converts(enum segcom_format format, const u8 *bytes, const u8 *expected)
{
	const struct segcom_source source = { .bytes = bytes, .format = format };
	const struct segcom_rect all = {
		0, 0, panel.glass.columns / segcom_pixel_columns(&panel.glass), 1
	};
	u8 shadow[16];

	segcom_pixels_convert(&panel.glass, shadow, &source, &all);
	assert_memory_equal(shadow, expected, panel.glass.columns);
}

/* Red, green, blue and a gray; BT.601 makes 0.299, 0.587 and 0.114 of 255. */
static void formats_on_monochrome(void **state)
{
	static const u8 xrgb[] = { 0, 0, 255, 9, 0, 255, 0, 9, 255, 0, 0, 9, 170, 170, 170, 9 };
	static const u8 rgb565[] = { 0x00, 0xf8, 0xe0, 0x07, 0x1f, 0x00, 0xff, 0xff };

	plain_panel(&panel, &segcom_spi_type, 4, 1);
	converts(SEGCOM_XRGB8888, xrgb, (const u8[]){ 77, 149, 29, 170 });
	converts(SEGCOM_RGB565, rgb565, (const u8[]){ 77, 149, 29, 255 });
	converts(SEGCOM_R8, (const u8[]){ 0, 1, 254, 255 }, (const u8[]){ 0, 1, 254, 255 });
	converts(SEGCOM_R1, (const u8[]){ 0xb0 }, (const u8[]){ 255, 0, 255, 255 });
}

static void subpixel_orders(void **state)
{
	static const u8 xrgb[] = { 3, 2, 1, 0, 6, 5, 4, 0 };

	plain_panel(&panel, &segcom_spi_type, 6, 1);
	panel.glass.subpixels = SEGCOM_RGB;
	converts(SEGCOM_XRGB8888, xrgb, (const u8[]){ 1, 2, 3, 4, 5, 6 });
	converts(SEGCOM_R8, (const u8[]){ 7, 8 }, (const u8[]){ 7, 7, 7, 8, 8, 8 });
	panel.glass.subpixels = SEGCOM_BGR;
	converts(SEGCOM_XRGB8888, xrgb, (const u8[]){ 3, 2, 1, 6, 5, 4 });
}

/* The screen's top two pixels, from column 1 and row 1 of a buffer, on glass of 3 by 2. */
static void rotated_damage(void **state)
{
	static const u8 buffer[] = { 9, 9, 9, 9, 9, 1, 2, 9 };
	static const struct {
		u8 shadow[6];
		struct segcom_rect rect;
	} turned[] = {
		{ { 1, 2, 0, 0, 0, 0 }, { 0, 0, 2, 1 } },
		{ { 0, 0, 1, 0, 0, 2 }, { 2, 0, 3, 2 } },
		{ { 0, 0, 0, 0, 2, 1 }, { 1, 1, 3, 2 } },
		{ { 2, 0, 0, 1, 0, 0 }, { 0, 0, 1, 2 } },
	};
	const struct segcom_source source = { buffer, 4, 1, 1, SEGCOM_R8 };
	const struct segcom_rect damage = { 0, 0, 2, 1 };

	plain_panel(&panel, &segcom_spi_type, 3, 2);
	for (u32 turns = 0; turns < 4; turns++) {
		struct segcom_rect rect;
		u8 shadow[6] = {};

		panel.glass.rotation = 90 * turns;
		rect = segcom_pixels_convert(&panel.glass, shadow, &source, &damage);
		assert_memory_equal(shadow, turned[turns].shadow, sizeof(shadow));
		assert_memory_equal(&rect, &turned[turns].rect, sizeof(rect));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(formats_on_monochrome),
		cmocka_unit_test(subpixel_orders),
		cmocka_unit_test(rotated_damage),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
