// SPDX-License-Identifier: GPL-2.0-or-later
/* The virtual panel fed through its sink: truth tables, and the wirings that modules have. */

#include <math.h>
#include <setjmp.h>

#include "sim/virtual/virtual.h"

#include <cmocka.h>

#define ROWS	8
#define SLOW_NS	2000

#define XCK	SEGCOM_WIRE(XCK)
#define LP	SEGCOM_WIRE(LP)
#define FLM	SEGCOM_WIRE(FLM)

struct bench {
	struct segcom_panel panel;
	struct segcom_virtual *virt;
	u64 time_ps, levels;
};

static struct bench bench;

/* One chip on each side of a glass of 1/15 bias, the segment chip bonded to 8 columns. */
static struct segcom_panel *describe(enum segcom_model segment, u32 outputs,
				     enum segcom_model common)
{
	const struct segcom_generic_timing timing = { 900, 300, 200, 100, 400 };

	bench = (struct bench){ .panel = {
		.wiring = {
			.chip = {
				{ segment, outputs, 1, 8, 0, 1, .timing = timing },
				{ common, common == SEGCOM_GENERIC_COMMON ? ROWS : outputs, 1, ROWS,
				  0, 1, .timing = timing },
			},
			.segments = { { .chips = 1, .width = 4, .data_line = { 0, 1, 2, 3 } } },
			.commons = { { .first = 1, .chips = 1 } },
			.chips = 2, .segment_chains = 1, .common_chains = 1,
			.scans = 1, .scan_lines = ROWS,
		},
		.glass = { .columns = 8, .rows = ROWS, .bias = 15 },
		.supplies = { .vdd_switched = true, .vlcd_switched = true },
		.scan.gray_levels = 2,
	} };

	return &bench.panel;
}

static struct segcom_panel *describe_generic(void)
{
	return describe(SEGCOM_GENERIC_SEGMENT, 8, SEGCOM_GENERIC_COMMON);
}

static void put(u64 wires, u64 levels, u32 after_ns)
{
	bench.time_ps += after_ns * SEGCOM_PS_PER_NS;
	bench.levels = (bench.levels & ~wires) | (levels & wires);
	bench.virt->sink.pins(&bench.virt->sink, bench.time_ps, bench.levels);
}

static void set(u64 wires, bool high)
{
	put(wires, high ? wires : 0, SLOW_NS);
}

static void pulse(u64 wire)
{
	set(wire, true);
	set(wire, false);
}

static void begin(void)
{
	const struct segcom_virtual_options options = {};

	bench.virt = segcom_virtual_new(&bench.panel, &options);
	put(0, 0, 0);
}

static void flush(void)
{
	for (int i = 0; i < ROWS; i++)
		pulse(LP);
}

static void power_up(void)
{
	begin();
	set(SEGCOM_WIRE(VDD_EN), true);
	flush();
	set(SEGCOM_WIRE(VLCD_EN), true);
	set(SEGCOM_WIRE(DISPOFF_N), true);
}

/* A clock for each digit of @digits, and zeros up to @clocks. */
static void line(const char *digits, u32 clocks, bool flm)
{
	for (u32 i = 0; i < clocks; i++) {
		put(0xf, i < strlen(digits) ? digits[i] - '0' : 0, SLOW_NS);
		pulse(XCK);
	}
	set(FLM, flm);
	pulse(LP);
}

/* The panel acts on an instant once time has moved on. */
static const struct segcom_electrodes *electrodes(void)
{
	put(0, 0, 1);

	return &bench.virt->electrodes;
}

static void assert_latched(const char *bits)
{
	for (int i = 0; bits[i]; i++)
		assert_int_equal(electrodes()->column[i], bits[i] - '0');
}

/* The one kind of violation that there must be, or NULL for none. */
static void finish(const char *symbol)
{
	const struct segcom_violations *log = &bench.virt->board.log;

	segcom_virtual_end(bench.virt);
	assert_int_equal(log->kinds, !!symbol);
	if (symbol)
		assert_string_equal(log->list[0].symbol, symbol);
	segcom_virtual_free(bench.virt);
}

/* In fifteenths of VLCD, as the KS0786's sheet gives them. */
enum { V5 = 0, V4 = 1, V3 = 2, V2 = 13, V1 = 14, V0 = 15 };

static void truth_tables(void **state)
{
	/* FR low with data low and high, FR high with the same, and blanked. */
	static const struct {
		enum segcom_model segment, common;
		u32 outputs;
		int column[5], row[5];
	} cases[] = {
		{ SEGCOM_S6B0796, SEGCOM_S6B0796, 240,
		  { V3, V5, V2, V0, V5 }, { V4, V0, V1, V5, V5 } },
		{ SEGCOM_ST8016S, SEGCOM_ST8016S, 160,
		  { V3, V5, V2, V0, V5 }, { V4, V0, V1, V5, V5 } },
		{ SEGCOM_SED1640, SEGCOM_GENERIC_COMMON, 80,
		  { V3, V5, V2, V0, V0 }, { V4, V0, V1, V5, V0 } },
		{ SEGCOM_KS0786, SEGCOM_GENERIC_COMMON, 80,
		  { V2, V0, V3, V5, V0 }, { V1, V5, V4, V0, V0 } },
		{ SEGCOM_GENERIC_SEGMENT, SEGCOM_GENERIC_COMMON, 8,
		  { V3, V5, V2, V0, V5 }, { V4, V0, V1, V5, V5 } },
	};

	for (size_t n = 0; n < ARRAY_SIZE(cases); n++) {
		describe(cases[n].segment, cases[n].outputs, cases[n].common);
		power_up();
		line("4", cases[n].outputs / 4, true);
		for (int entry = 0; entry < 5; entry++) {
			const struct segcom_electrodes *e;
			int bit = entry & 1;

			put(SEGCOM_WIRE(FR), entry & 2 ? ~0ULL : 0, 1);
			put(SEGCOM_WIRE(DISPOFF_N), entry < 4 ? ~0ULL : 0, 1);
			e = electrodes();
			/* Column 1 holds a 1, and row 0 is selected. */
			assert_int_equal(e->column_steps[e->column[bit]], cases[n].column[entry]);
			assert_int_equal(e->row_steps[e->row[!bit]], cases[n].row[entry]);
		}
		finish(NULL);
	}
}

static void blanking_clears_the_line_latch_but_not_the_data(void **state)
{
	describe(SEGCOM_ST8016S, 160, SEGCOM_ST8016S);
	power_up();
	line("96", 40, true);
	set(SEGCOM_WIRE(DISPOFF_N), false);
	line("35", 40, true);
	set(SEGCOM_WIRE(DISPOFF_N), true);
	assert_latched("00000000");
	assert_int_equal(electrodes()->row[0] + electrodes()->row[1], 0);
	line("", 0, false);
	assert_latched("00110101");
	finish(NULL);
}

static void blanking_leaves_other_chips_alone(void **state)
{
	describe(SEGCOM_SED1640, 80, SEGCOM_GENERIC_COMMON);
	power_up();
	line("96", 20, true);
	set(SEGCOM_WIRE(DISPOFF_N), false);
	set(SEGCOM_WIRE(DISPOFF_N), true);
	assert_latched("10010110");
	assert_int_equal(electrodes()->row[0], 1);
	finish(NULL);
}

static void shift_register_keeps_the_last_clocks(void **state)
{
	describe_generic()->wiring.segments[0].shift_register = true;
	power_up();
	line("12396", 5, true);
	assert_latched("10010110");
	line("3", 1, false);
	assert_latched("01100011");
	finish("short line");
}

static void generic_chip_drops_the_rest_of_its_last_clock(void **state)
{
	struct segcom_panel *panel = describe(SEGCOM_GENERIC_SEGMENT, 6, SEGCOM_GENERIC_COMMON);

	panel->wiring.chip[0].hi = 6;
	panel->wiring.chip[2] = panel->wiring.chip[1];
	panel->wiring.chip[1] = (struct segcom_chip){
		SEGCOM_GENERIC_SEGMENT, 2, 1, 2, 6, .step = 1
	};
	panel->wiring.chips = 3;
	panel->wiring.segments[0].chips = 2;
	panel->wiring.commons[0].first = 2;
	power_up();
	line("978", 3, true);
	assert_latched("10010110");
	finish(NULL);
}

static void module_makes_fr(void **state)
{
	static const struct {
		u32 lines;
		const char *flips;
	} cases[] = { { 0, "1000000010000000" }, { 3, "1001001001001001" } };

	for (size_t n = 0; n < ARRAY_SIZE(cases); n++) {
		struct segcom_panel *panel = describe_generic();

		panel->scan.module_fr = true;
		panel->scan.module_fr_lines = cases[n].lines;
		power_up();
		for (int i = 0; i < 2 * ROWS; i++) {
			int before = electrodes()->row_steps[0];

			set(SEGCOM_WIRE(FR), i & 1);
			line("", 2, i % ROWS == 0);
			assert_int_equal(electrodes()->row_steps[0] != before,
					 cases[n].flips[i] - '0');
		}
		finish(NULL);
	}
}

static void panel_without_dispoff_is_scanned_before_vlcd(void **state)
{
	for (int flushed = 0; flushed < 2; flushed++) {
		describe(SEGCOM_ST8016S, 160, SEGCOM_GENERIC_COMMON);
		bench.panel.supplies.dispoff = SEGCOM_DISPOFF_NONE;
		begin();
		set(SEGCOM_WIRE(VDD_EN), true);
		if (flushed)
			flush();
		line("96", 40, true);
		set(SEGCOM_WIRE(VLCD_EN), true);
		assert_true(electrodes()->driven);
		assert_latched("10010110");
		set(SEGCOM_WIRE(VLCD_EN), false);
		line("", 0, false);
		finish(flushed ? NULL : "several rows");
	}
}

static void supplies_that_are_not_switched_are_on(void **state)
{
	struct segcom_panel *panel = describe_generic();

	panel->supplies.vdd_switched = false;
	panel->supplies.vlcd_switched = false;
	begin();
	flush();
	assert_false(electrodes()->driven);
	set(SEGCOM_WIRE(DISPOFF_N), true);
	assert_true(electrodes()->driven);
	finish(NULL);
}

static void generic_limits_come_from_the_description(void **state)
{
	/* The @first wires rise; then @second flips, and @third flips @ns later. */
	static const struct edges {
		const char *symbol;
		u32 chip;
		u64 first, second, third;
		u32 ns;
	} cases[] = {
		{ "tWCKH", 0, 0, XCK, XCK, 300 },
		{ "tWCKL", 0, XCK, XCK, XCK, 300 },
		{ "tDS", 0, XCK, 1, XCK, 200 },
		{ "tDH", 0, XCK, XCK, 1, 100 },
		{ "tWLPH", 0, 0, LP, LP, 400 },
		{ "tSL", 0, XCK | LP, XCK, LP, 400 },
		{ "tLH", 0, XCK | LP, LP, XCK, 400 },
		{ "tSU", 1, LP, FLM, LP, 200 },
		{ "tH", 1, LP, LP, FLM, 100 },
	};

	for (size_t n = 0; n < 2 * ARRAY_SIZE(cases); n++) {
		const struct edges *c = &cases[n / 2];
		bool early = n & 1;

		describe_generic();
		begin();
		set(SEGCOM_WIRE(VDD_EN), true);
		set(c->first, true);
		put(c->second, ~bench.levels, SLOW_NS);
		put(c->third, ~bench.levels, c->ns - early);
		electrodes();
		if (early)
			assert_int_equal(bench.virt->board.log.list[0].chip, c->chip);
		finish(early ? c->symbol : NULL);
	}
}

static void generic_periods_come_from_the_description(void **state)
{
	for (int n = 0; n < 4; n++) {
		u64 wire = n & 2 ? LP : XCK;
		bool early = n & 1;

		describe_generic();
		begin();
		set(SEGCOM_WIRE(VDD_EN), true);
		pulse(wire);
		put(wire, wire, 450);
		put(wire, 0, 450 - early);
		finish(!early ? NULL : n & 2 ? "tWLP" : "tWCK");
	}
}

static void crystal_turns_between_v10_and_v90(void **state)
{
	struct segcom_panel *panel = describe_generic();
	/* 1/200 duty and 1/15 bias give these shares of VLCD. */
	double off = 22 * 0.09043, on = 22 * 0.09707;
	struct segcom_crystal crystal;

	panel->wiring.scan_lines = 200;
	panel->vlcd.uv = 22000000;
	segcom_crystal_init(&crystal, panel, 0);
	assert_true(fabs(segcom_crystal_effect(&crystal, off) - 0.1) < 0.002);
	assert_true(fabs(segcom_crystal_effect(&crystal, off + 0.76 * (on - off)) - 0.9) < 0.002);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(truth_tables),
		cmocka_unit_test(blanking_clears_the_line_latch_but_not_the_data),
		cmocka_unit_test(blanking_leaves_other_chips_alone),
		cmocka_unit_test(shift_register_keeps_the_last_clocks),
		cmocka_unit_test(generic_chip_drops_the_rest_of_its_last_clock),
		cmocka_unit_test(module_makes_fr),
		cmocka_unit_test(panel_without_dispoff_is_scanned_before_vlcd),
		cmocka_unit_test(supplies_that_are_not_switched_are_on),
		cmocka_unit_test(generic_limits_come_from_the_description),
		cmocka_unit_test(generic_periods_come_from_the_description),
		cmocka_unit_test(crystal_turns_between_v10_and_v90),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
