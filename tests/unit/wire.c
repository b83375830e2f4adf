// SPDX-License-Identifier: GPL-2.0-or-later
/* The SPI transfer on controllers that are not ideal, and its bits. */

#include "harness/unit/unit.h"

#include "transport/spi/wire.h"

static struct segcom_panel panel;
static struct segcom_wire wire;
static struct segcom_error err;
static u32 core_hz;

/* A Raspberry Pi: the core clock over an even number. */
static u32 even_divider(struct segcom_wire_host *host, u32 hz)
{
	u32 divider = DIV_ROUND_UP(core_hz, hz);

	return core_hz / (divider + divider % 2);
}

static int plan(u32 refresh_hz, u32 max_bytes, bool words32)
{
	struct segcom_wire_host host = {
		.clock = even_divider, .max_bytes = max_bytes, .pause_ns = 50000, .words32 = words32
	};

	return segcom_wire_plan(&wire, &panel, refresh_hz, &host, &err);
}

static void padding_makes_up_for_the_divider(void **state)
{
	plain_panel(&panel, &segcom_spi_type, 320, 240);
	for (core_hz = 48000000; core_hz <= 500000000; core_hz += 4000000) {
		double hz;

		assert_int_equal(plan(70, 65532, false), 0);
		hz = 1 / (8.0 * segcom_wire_bytes(&wire) / wire.hz + 0.00005);
		assert_true(hz >= 70 && hz < 71);
		assert_true(wire.hz <= 10000000);
	}
}

static void the_length_limit_holds(void **state)
{
	plain_panel(&panel, &segcom_spi_type, 320, 240);
	core_hz = 48000000;

	/* 8 MHz would be padded to 14.2 kB; the bare frame is 82 slots by 241 lines. */
	assert_int_equal(plan(70, 13000, false), 0);
	assert_in_range(segcom_wire_bytes(&wire), 82 * 241 * 5 / 8, 13000);
	assert_int_equal(plan(70, 12000, false), -EINVAL);
	assert_non_null(strstr(err.text, "limit is 12000"));
}

/* On four lines, XCK falls two and a half periods of SCLK after the data has changed. */
static void the_chips_limit_the_clock(void **state)
{
	plain_panel(&panel, &segcom_spi_type, 320, 240);
	panel.wiring.chip[1].timing.setup_ns = 500;
	core_hz = 500000000;
	assert_int_equal(plan(1000, 65532, false), 0);
	assert_in_range(wire.hz, 4500000, 5000000);
}

/* The virtual panel's rule: an LP every 20 ms, or every two lines of a 1 Hz scan. */
static void assert_no_stall(u32 rows)
{
	const struct segcom_raster *raster = &wire.plan.raster;
	double last = raster->bits - (raster->lines - 1) * raster->pitch;

	assert_true(last / wire.hz + 0.00005 <= max(0.02, 2.0 / rows));
}

static void a_bridge_that_holds_never_waits_long_for_lp(void **state)
{
	core_hz = 48000000;
	for (u32 columns = 4; columns <= 32; columns += 4) {
		for (u32 rows = 1; rows <= 200; rows++) {
			plain_panel(&panel, &segcom_spi_type, columns, rows);
			panel.supplies.dispoff = SEGCOM_DISPOFF_SLOW;
			for (u32 refresh_hz = 1; refresh_hz <= 20; refresh_hz++) {
				assert_int_equal(plan(refresh_hz, 65532, false), 0);
				assert_no_stall(rows);
			}
			for (u32 max_hz = 1000; max_hz < 6000; max_hz += 100) {
				segcom_spi_config(&panel)->max_hz = max_hz;
				if (!plan(1, 65532, false))
					assert_no_stall(rows);
				else if (max_hz >= 5000)
					assert_non_null(strstr(err.text, "min-refresh-hz"));
			}
		}
	}
}

static void stamped(unsigned long *words, bool words32)
{
	struct segcom_control control = { .marker = true, .lit = true, .fr = { 1 } };
	struct segcom_frame frame = { .words = words };

	plain_panel(&panel, &segcom_spi_type, 4, 2);
	segcom_spi_config(&panel)->max_hz = 100000;
	core_hz = 1000000;
	assert_int_equal(plan(1000, 65532, words32), 0);
	segcom_wire_template(&wire, words);
	segcom_wire_write_control(&wire, &frame, &control);
}

/* People solder the other end of this. Each slot is flag, /DISPOFF, FR, FLM, LP. */
static void a_whole_transfer(void **state)
{
	static const char *const slots[] = {
		"00000", "00001", "00100", "01100",	/* rest, reset, FR, unblank */
		"10000", "01111", "01110",		/* row 0, with the marker */
		"10000", "01101", "01000",		/* row 1, at whose LP FR flips */
		"10000", "01001", "00000",		/* the marker leaves; blank */
		"00000",
	};
	unsigned long words[8] = {};
	const u8 *bytes = (const u8 *)words;

	stamped(words, false);
	assert_int_equal(segcom_wire_bytes(&wire), 12);
	for (u32 bit = 0; bit < 5 * ARRAY_SIZE(slots); bit++)
		assert_int_equal(bytes[bit / 8] >> (7 - bit % 8) & 1,
				 slots[bit / 5][bit % 5] - '0');
}

static void long_words_are_swapped_bytes(void **state)
{
	unsigned long as_bytes[8] = {}, as_words[8] = {};

	stamped(as_bytes, false);
	stamped(as_words, true);
	for (u32 i = 0; i < segcom_wire_bytes(&wire); i++)
		assert_int_equal(((u8 *)as_words)[i], ((u8 *)as_bytes)[i ^ 3]);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(padding_makes_up_for_the_divider),
		cmocka_unit_test(the_length_limit_holds),
		cmocka_unit_test(the_chips_limit_the_clock),
		cmocka_unit_test(a_bridge_that_holds_never_waits_long_for_lp),
		cmocka_unit_test(a_whole_transfer),
		cmocka_unit_test(long_words_are_swapped_bytes),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
