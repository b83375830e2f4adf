// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * STN glass whose GPIO scan is held up: its frames and DC, from the pin writes and their times.
 *
 * With FR as the sign, a pixel has VLCD/B while its column is driven and minus that while it is
 * not, and (B - 1) VLCD/B more while its row is selected.
 */

#include <math.h>

#include "harness/unit/unit.h"

#include "transport/gpio/bitbang.h"
#include "sim/driver.h"
#include "transport/transports.h"

#define COLUMNS		32
#define MAX_ROWS	240
#define HZ		70
#define FRAMES		(8 * HZ)
#define WINDOW_S	2
#define LIMIT_MV	50
#define US		NSEC_PER_USEC
#define MS		NSEC_PER_MSEC

/* So many @lines from @first on are @late_ns late, in every so many frames. */
struct run {
	u32 rows, levels, fr_lines;
	u32 first, lines, every;
	u64 late_ns;
	u32 drift;		/* lines that the delays move on by each time */
	u32 one_in;		/* if not 0, one in so many lines is late by up to @late_ns */
	u32 unlit;		/* frames at the start */
	bool parks;		/* the scan stops and starts again after its first frame */
	u64 watchdog_ns;	/* blanks a line that lasts longer; 0 if there is none */
	u32 max_hz;		/* the module's highest refresh; likewise */
};

static struct glass {
	struct segcom_bitbang_host host;
	const struct run *run;
	u64 now_ns, since_ns, marker_ns, shortest_frame_ns;
	u32 frame, row, clock;
	bool pin[SEGCOM_BITBANG_PINS], shifted[COLUMNS], driven[COLUMNS], lit;
	/* In bias steps times seconds, up to each frame's start. */
	double column_charge[FRAMES + 1][COLUMNS], row_charge[FRAMES + 1][MAX_ROWS];
} glass;

static struct segcom_panel panel;
static struct segcom_sim_driver driver;
static struct segcom_bitbang bb;
static u32 late_memory[2 * SEGCOM_MAX_LINES];

static void end_line(void)
{
	u64 ns = min(glass.now_ns - glass.since_ns, glass.run->watchdog_ns ?: U64_MAX);
	double charge = glass.lit * (glass.pin[SEGCOM_BITBANG_FR] ? 1.0 : -1.0) * ns / NSEC_PER_SEC;

	for (u32 x = 0; x < COLUMNS; x++)
		glass.column_charge[glass.frame + 1][x] += glass.driven[x] ? charge : -charge;
	glass.row_charge[glass.frame + 1][glass.row] += (panel.glass.bias - 1) * charge;

	memcpy(glass.driven, glass.shifted, sizeof(glass.driven));
	glass.row = glass.pin[SEGCOM_BITBANG_FLM] ? 0 : glass.row + 1;
	glass.lit = driver.sequencer.control.lit;
	glass.since_ns = glass.now_ns;
	glass.clock = 0;
	if (glass.row)
		return;
	if (glass.marker_ns)
		glass.shortest_frame_ns = min(glass.shortest_frame_ns ?: U64_MAX,
					      glass.now_ns - glass.marker_ns);
	glass.marker_ns = glass.now_ns;
}

static void write_pin(struct segcom_bitbang_host *host, u32 pin, bool level)
{
	bool falls = glass.pin[pin] && !level;

	glass.pin[pin] = level;
	if (falls && pin == SEGCOM_BITBANG_XCK)
		memcpy(&glass.shifted[4 * glass.clock++], glass.pin, 4 * sizeof(bool));
	if (falls && pin == SEGCOM_BITBANG_LP)
		end_line();
	glass.now_ns += host->times.typical_ps / 1000;
}

static u64 wait_or_be_late(struct segcom_bitbang_host *host, u64 ns)
{
	const struct run *run = glass.run;
	u32 first = (run->first + glass.frame / run->every * run->drift) % run->rows;

	glass.now_ns = max(glass.now_ns, ns);
	if (glass.frame % run->every == 0 && glass.row - first < run->lines)
		glass.now_ns += run->late_ns;
	if (run->one_in && rand() % run->one_in == 0)
		glass.now_ns += rand() % run->late_ns;

	return glass.now_ns;
}

static void no_interrupts(struct segcom_bitbang_host *host, bool begin)
{
}

static void send(struct segcom_sim_bus *bus, struct segcom_frame *frame,
		 const struct segcom_control *control)
{
	segcom_bitbang_frame(&bb, frame, control);
}

/* Columns of 16 evenly spaced shades, which gather the most, and then noise. */
static void commit_picture(void)
{
	static u8 bytes[MAX_ROWS][COLUMNS];

	srand(1);
	for (u32 y = 0; y < MAX_ROWS; y++)
		for (u32 x = 0; x < COLUMNS; x++)
			bytes[y][x] = x < 16 ? 17 * x : (u32)rand();
	segcom_sim_driver_commit(&driver, &(struct segcom_source){
		&bytes[0][0], COLUMNS, 0, 0, SEGCOM_R8
	}, NULL);
}

static void play(const struct run *run)
{
	const struct segcom_tone_params params = { .levels = run->levels };
	struct segcom_sim_bus *bus;
	struct segcom_error err;

	plain_panel(&panel, &segcom_gpio_type, COLUMNS, run->rows);
	panel.glass.bias = lround(sqrt(run->rows)) + 1;
	panel.scan.fr_lines = run->fr_lines;
	panel.scan.max_refresh_hz = run->max_hz;
	memset(&glass, 0, sizeof(glass));
	glass.host = (struct segcom_bitbang_host){
		.write = write_pin, .wait = wait_or_be_late, .atomic = no_interrupts,
		.times = { 25000, 25000, .share = SEGCOM_BITBANG_SHARE_SMP },
	};
	assert_true(segcom_late_lines_size(&panel.wiring) <= sizeof(late_memory));
	segcom_late_lines_init(&glass.host.late, &panel.wiring, late_memory);
	glass.run = run;
	glass.now_ns = MS;
	/* This bus only makes the frames. */
	bus = segcom_sim_bus_new(&panel, HZ, &(struct segcom_bus_options){}, &err);
	assert_non_null(bus);
	assert_int_equal(segcom_bitbang_plan(&bb, &panel, HZ, &glass.host, &glass.host.times,
					     &err), 0);
	segcom_sim_driver_init(&driver, &panel, bus, &params);
	bus->send = send;
	bus->late_ns = &glass.host.late.worst_ns;
	bus->no_dispoff_pin = false;
	commit_picture();
	segcom_sequencer_blank(&driver.sequencer, run->unlit);
	driver.power.ops->scan(&driver.power, true);

	for (u32 n = 0; n < FRAMES; glass.frame = ++n) {
		memcpy(glass.column_charge[n + 1], glass.column_charge[n],
		       sizeof(glass.column_charge[0]));
		memcpy(glass.row_charge[n + 1], glass.row_charge[n], sizeof(glass.row_charge[0]));
		if (n && n == run->unlit)
			segcom_sequencer_blank(&driver.sequencer, false);
		segcom_sim_driver_frame(&driver);
		if (run->parks && !n)
			segcom_bitbang_park(&bb);
	}
	segcom_sim_driver_release(&driver);
	free(bus);
}

/* The most that any pixel gathers from one frame's start to another's, on glass off at 2.1 V. */
static double gathered_mv(u32 from, u32 to)
{
	double worst = 0;

	for (int sign = -1; sign <= 1; sign += 2) {
		double column = -INFINITY, row = -INFINITY;

		for (u32 x = 0; x < COLUMNS; x++)
			column = fmax(column, sign * (glass.column_charge[to][x] -
						      glass.column_charge[from][x]));
		for (u32 y = 0; y < panel.glass.rows; y++)
			row = fmax(row, sign * (glass.row_charge[to][y] -
						glass.row_charge[from][y]));
		worst = fmax(worst, column + row);
	}

	return glass_step_mv(&panel) * worst / WINDOW_S;
}

static void expect(const struct run *run, double limit_mv)
{
	double mv = 0;

	play(run);
	for (u32 to = 1; to <= FRAMES; to++)
		for (u32 frames = WINDOW_S * HZ - 1; frames <= WINDOW_S * HZ; frames++)
			mv = fmax(mv, gathered_mv(to - min(to, frames), to));
	if (mv > limit_mv)
		fail_msg("%.1f mV: %u rows, %u levels, FR %u, %llu us late every %u frames, drift %u",
			 mv, run->rows, run->levels, run->fr_lines, run->late_ns / US, run->every,
			 run->drift);
}

/* Each size of glass, with FR flipping once a frame and within it. */
static void expect_on_any_glass(struct run run, double limit_mv)
{
	for (run.rows = 32; run.rows <= MAX_ROWS; run.rows += MAX_ROWS - 32)
		for (run.fr_lines = 0; run.fr_lines <= 13; run.fr_lines += 13)
			expect(&run, limit_mv);
}

/* If nothing made up for it, 1 ms in every second frame would be 25 V / 29.6 on 240 rows. */
static void in_step(u32 levels, u64 late_ns, double limit_mv)
{
	static const u32 frames[] = { 1, 2, 3, 4, 6, 10, 30 };

	for (u32 i = 0; i < 2 * ARRAY_SIZE(frames); i++)
		expect_on_any_glass((struct run){
			.levels = levels, .first = 9, .lines = 1, .every = frames[i / 2],
			.late_ns = late_ns, .drift = i % 2,
		}, limit_mv);
}

static void short_delays_in_step_with_the_frames(void **state)
{
	for (u32 levels = 2; levels <= 16; levels *= 8) {
		in_step(levels, 12 * US, LIMIT_MV);
		in_step(levels, 100 * US, LIMIT_MV);
		in_step(levels, 300 * US, LIMIT_MV);
	}
}

static void long_delays_in_step_with_the_frames(void **state)
{
	in_step(2, MS, LIMIT_MV);
	in_step(16, MS, LIMIT_MV);
}

/*
 * These pass the limit. On 240 rows, a selected row has 25 V. Two delays of it in opposite
 * polarities are 2 * 1.9 ms * 25 V apart, or 48 mV over 2 s, and a frame adds 12 mV.
 */
static void the_longest_delays_in_step_with_the_frames(void **state)
{
	in_step(2, 1900 * US, 48 + 12);
	in_step(16, 1900 * US, 48 + 12);
}

static void delays_drawn_by_lot(void **state)
{
	for (u32 levels = 2; levels <= 16; levels *= 8) {
		struct run run = { .levels = levels, .every = 1, .one_in = 1, .late_ns = 100 * US };

		expect_on_any_glass(run, LIMIT_MV);
		run.one_in = 10;
		run.late_ns = 300 * US;
		expect_on_any_glass(run, LIMIT_MV);
	}
}

/* Even lines are in balance, however long they are. */
static void a_steady_cpu_gets_no_line_inverted(void **state)
{
	for (u64 late_ns = 0; late_ns <= 300 * US; late_ns += 100 * US) {
		play(&(struct run){ 240, 16, 13, .lines = 240, .every = 1, .late_ns = late_ns });
		assert_int_equal(bb.inverted_lines, 0);
	}
}

/* To make up for all of the stall would put 60 us of 25 V into every frame, which is 105 mV. */
static void a_stall_counts_until_the_watchdog_may_act(void **state)
{
	expect(&(struct run){
		240, 2, .lines = 1, .every = FRAMES, .late_ns = 300 * MS, .watchdog_ns = 2100 * US
	}, LIMIT_MV);
	assert_true(bb.inverted_lines > 0);
}

static void delays_of_blank_glass_do_not_count(void **state)
{
	play(&(struct run){ 240, 2, .lines = 1, .every = FRAMES, .late_ns = MS, .unlit = 2 });
	assert_int_equal(bb.late_lines, 1);
	assert_int_equal(bb.inverted_lines, 0);
}

static void a_new_scan_starts_even(void **state)
{
	play(&(struct run){ 32, 2, .lines = 1, .every = FRAMES, .late_ns = 2 * MS, .parks = true });
	assert_int_equal(bb.late_lines, 1);
	assert_int_equal(bb.inverted_lines, 0);
}

/* The frame after a late first LP would be short by as much, if it kept to the deadlines. */
static void a_late_frame_does_not_pass_the_highest_refresh(void **state)
{
	for (u64 late_ns = 3 * US; late_ns < MS; late_ns *= 4)
		for (u32 rows = 32; rows <= MAX_ROWS; rows += MAX_ROWS - 32) {
			expect(&(struct run){
				rows, 16, .first = rows - 1, .lines = 1, .every = 2,
				.late_ns = late_ns, .max_hz = HZ,
			}, LIMIT_MV);
			assert_in_range(glass.shortest_frame_ns, NSEC_PER_SEC / HZ + 1,
					NSEC_PER_SEC / HZ * 1001 / 1000);
		}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(short_delays_in_step_with_the_frames),
		cmocka_unit_test(long_delays_in_step_with_the_frames),
		cmocka_unit_test(the_longest_delays_in_step_with_the_frames),
		cmocka_unit_test(delays_drawn_by_lot),
		cmocka_unit_test(a_steady_cpu_gets_no_line_inverted),
		cmocka_unit_test(a_stall_counts_until_the_watchdog_may_act),
		cmocka_unit_test(delays_of_blank_glass_do_not_count),
		cmocka_unit_test(a_new_scan_starts_even),
		cmocka_unit_test(a_late_frame_does_not_pass_the_highest_refresh),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
