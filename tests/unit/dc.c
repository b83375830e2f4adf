// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * DC on the glass, from the driver's frames and FR and the chips' truth tables.
 *
 * In units of VLCD/B and with FR as the sign, a pixel sees +1 during a line on
 * which its column is driven and -1 on any other, and B - 1 more during its own
 * line. So its charge is a sum for its column plus one for its row.
 */

#include <math.h>

#include "harness/unit/unit.h"

#include "base/bits.h"
#include "sim/driver.h"
#include "transport/transports.h"

#define COLUMNS		128
#define MAX_ROWS	480
#define HZ		70
#define RUNS		1000
#define LIMIT_MV	50
/* Eight seconds for the driver to settle, and then four cycles of at most 63 frames. */
#define FRAMES		(8 * HZ + 4 * 63)

enum pattern {
	COLUMNS_OF_GRAY,
	ROW_STRIPES,
	STRIPES_LIKE_FR,
	NOISE,
	PATTERNS
};

struct run {
	u32 rows, levels, fr_lines;
	enum pattern pattern;
	u32 flip_every;		/* frames between two pictures; 0 for a still one */
	u32 module_fr;		/* the module flips FR every so many pulses; 0 if the host does */
	bool known;		/* the description has that count */
	bool careless;		/* the description does not even say that the module flips it */
	u32 hz;			/* 0 for HZ */
	bool one_gray;		/* stripes are gray and undriven, and not of two grays */
};

static struct segcom_panel panel;
static struct segcom_sim_driver driver;
static s32 column_charge[FRAMES + 1][COLUMNS], row_charge[FRAMES + 1][MAX_ROWS];
static const struct segcom_modulation *const modulation = &driver.sequencer.modulation;
static const struct run *playing;
static double frame_s;
static u32 lines, repeats;
static u8 pictures[2][MAX_ROWS][COLUMNS];

/* The second picture is the worst partner for the first: its negative. */
static void paint(const struct run *run, u32 levels)
{
	u32 stripe = run->pattern == ROW_STRIPES ? 1 : run->fr_lines ?: run->rows;

	srand(run->rows);
	for (u32 y = 0; y < run->rows; y++) {
		for (u32 x = 0; x < COLUMNS; x++) {
			u32 level = x % levels, top = levels - 1;

			if (run->pattern == NOISE)
				level = rand() % levels;
			else if (run->pattern != COLUMNS_OF_GRAY && y / stripe % 2)
				level = x < COLUMNS / 2 || run->one_gray ? 0 : top - level;
			pictures[0][y][x] = level;
			pictures[1][y][x] = top - level;
		}
	}
}

static void commit(u32 picture)
{
	const struct segcom_source source = { &pictures[picture][0][0], COLUMNS, 0, 0, SEGCOM_R8 };

	segcom_sim_driver_commit(&driver, &source, NULL);
}

/* Stands for the bus's send(). */
static void integrate(struct segcom_sim_bus *bus, struct segcom_frame *sent,
		      const struct segcom_control *control)
{
	const struct segcom_raster *raster = &bus->plan->raster;
	const unsigned long *words = sent->words;
	const struct run *run = playing;
	u32 frame = driver.frames_scanned;
	s32 *columns = column_charge[frame + 1], *rows = row_charge[frame + 1];

	memcpy(columns, column_charge[frame], sizeof(column_charge[0]));
	memcpy(rows, row_charge[frame], sizeof(row_charge[0]));
	bus->now_ps += bus->plan->frame_ns * SEGCOM_PS_PER_NS;
	for (u32 line = 0; control->lit && line < raster->lines; line++) {
		bool fr = run->module_fr ? (frame * raster->lines + line) / run->module_fr % 2 :
					   segcom_bit_get(control->fr, line);
		s32 sign = fr ? 1 : -1;

		for (u32 x = 0; x < COLUMNS; x++)
			columns[x] += sign * (2 * segcom_bit_get(words, line * COLUMNS + x) - 1);
		if (line < run->rows)
			rows[line] += sign * ((s32)panel.glass.bias - 1);
	}
}

/* Returns whether the driver takes the panel. */
static bool play(const struct run *run)
{
	const struct segcom_tone_params params = { .levels = run->levels };
	struct segcom_sim_bus *bus;
	struct segcom_error err;
	u32 picture = 0, due = 0;

	plain_panel(&panel, &segcom_gpio_type, COLUMNS, run->rows);
	panel.glass.bias = max(lround(sqrt(run->rows)) + 1, 4L);
	panel.scan.risks_dc = false;
	panel.scan.fr_lines = run->fr_lines;
	panel.scan.module_fr = run->module_fr && !run->careless;
	panel.scan.module_fr_known = run->known;
	panel.scan.module_fr_lines = run->known ? run->module_fr : 0;
	bus = segcom_sim_bus_new(&panel, run->hz ?: HZ, &(struct segcom_bus_options){}, &err);
	if (!bus) {
		assert_true(run->hz);
		return false;
	}
	segcom_sim_driver_init(&driver, &panel, bus, &params);
	/* The pictures hold levels, not brightness. */
	for (u32 level = 0; level < modulation->levels; level++)
		driver.tone.level[0][level] = level;

	frame_s = bus->plan->frame_ns / 1e9;
	lines = bus->plan->raster.lines;
	paint(run, modulation->levels);
	playing = run;
	bus->send = integrate;
	bus->no_dispoff_pin = false;
	commit(0);
	driver.power.ops->scan(&driver.power, true);
	for (u32 frame = 0; frame < FRAMES; frame++) {
		/* A client waits for its flip. */
		if (run->flip_every && frame >= due &&
		    !segcom_sequencer_picture_awaited(&driver.sequencer)) {
			commit(picture++ % 2);
			due = frame + run->flip_every;
		}
		segcom_sim_driver_frame(&driver);
	}
	repeats = driver.sequencer.repeats;
	segcom_sim_driver_release(&driver);
	free(bus);

	return true;
}

static void extremes(const s32 *to, const s32 *from, u32 count, s32 *lo, s32 *hi)
{
	s32 least = INT32_MAX, most = INT32_MIN;

	for (u32 i = 0; i < count; i++) {
		least = min(least, to[i] - from[i]);
		most = max(most, to[i] - from[i]);
	}
	*lo += least;
	*hi += most;
}

/* The most that any pixel gathers in so many frames from @first on, as a mean over 2 s. */
static double worst_mv(const struct run *run, u32 first, u32 frames)
{
	s32 worst = 0;

	for (u32 from = first; from + frames <= FRAMES; from++) {
		s32 lo = 0, hi = 0;

		extremes(column_charge[from + frames], column_charge[from], COLUMNS, &lo, &hi);
		extremes(row_charge[from + frames], row_charge[from], run->rows, &lo, &hi);
		worst = max(worst, max(hi, -lo));
	}

	return glass_step_mv(&panel) * worst * frame_s / lines / 2;
}

static void expect(const struct run *run, u32 first, u32 frames, double limit_mv)
{
	double mv = worst_mv(run, first, frames);

	if (mv > limit_mv)
		fail_msg("%.1f mV in %u frames: %u rows, %u levels, FR %u/%u, pattern %u, flip %u, %u Hz",
			 mv, frames, run->rows, run->levels, run->fr_lines, run->module_fr,
			 run->pattern, run->flip_every, run->hz ?: HZ);
}

/* The glass may have been off for any part of the 2 s, so shorter spells count too. */
static void expect_within_the_limit(const struct run *run)
{
	for (u32 frames = 2 / frame_s; frames; frames -= 1 + frames / 8)
		expect(run, 0, frames, LIMIT_MV);
}

/* FR drifts in an odd multiple of the gray period. Two of those cancel, or two in pairs. */
static void expect_none_in_the_end(const struct run *run)
{
	static const u32 cycles[] = { 0, 15, 15, 21, 15, 31, 63 };
	u32 frames = 4 * cycles[__ffs(modulation->levels)];

	expect(run, FRAMES - frames, frames, 0);
}

static void sweep(u32 rows, u32 flip_every)
{
	const u32 fr_lines[] = { 0, 1, 2, 3, 4, 7, 13, 16, rows / 2, rows - 1, rows };

	for (u32 levels = 2; levels <= 64; levels *= 2) {
		for (u32 i = 0; i < ARRAY_SIZE(fr_lines) * PATTERNS; i++) {
			const struct run run = {
				rows, levels, fr_lines[i / PATTERNS], i % PATTERNS,
				.flip_every = flip_every,
			};

			play(&run);
			assert_int_equal(modulation->levels, levels);
			expect_within_the_limit(&run);
			if (!flip_every)
				expect_none_in_the_end(&run);
		}
	}
}

static void still_pictures(void **state)
{
	sweep(32, 0);
	sweep(101, 0);
}

static void two_pictures_in_turn(void **state)
{
	sweep(33, 1);
	sweep(64, 1);
}

/* Any line count and any fr_lines. */
static void drawn_by_lot(void **state)
{
	unsigned int seed = 4;

	for (u32 i = 0; i < 150; i++) {
		struct run run = { .rows = i < 40 ? 240 : 32 + rand_r(&seed) % (MAX_ROWS - 31) };

		run.levels = 2 << rand_r(&seed) % 6;
		run.fr_lines = rand_r(&seed) % (i % 4 < 2 ? 24 : run.rows + 1);
		run.pattern = rand_r(&seed) % PATTERNS;
		run.flip_every = i % 2;
		play(&run);
		expect_within_the_limit(&run);
		if (!run.flip_every)
			expect_none_in_the_end(&run);
	}
}

/* Whatever is accepted, at any rate. Each way of keeping DC low has to come up. */
static void any_rate(void **state)
{
	u32 fixed = 0, repeated = 0, fewer = 0, plain = 0;
	unsigned int seed = 9;

	for (u32 i = 0; i < RUNS; i++) {
		struct run run = { .rows = 1 + rand_r(&seed) % (MAX_ROWS >> i % 5) };

		run.hz = 10 + rand_r(&seed) % 115;
		run.levels = 2 << rand_r(&seed) % 6;
		run.fr_lines = rand_r(&seed) % min(run.rows + 1, i % 2 ? 24U : MAX_ROWS);
		run.pattern = rand_r(&seed) % PATTERNS;
		run.module_fr = i % 3 ? 0 : run.fr_lines;
		run.known = run.module_fr;
		run.one_gray = i % 7;
		if (!play(&run))
			continue;
		expect_within_the_limit(&run);

		if (modulation->levels < run.levels)
			fewer++;
		else if (repeats)
			repeated++;
		else if (modulation->drifts)
			plain++;
		else if (modulation->fr_lines > 1)
			fixed++;
	}
	assert_true(min(min(fixed, repeated), min(fewer, plain)) > RUNS / 50);
}

/* The glass that most people have repeats no frame of a still picture, so it flickers no more. */
static void a_usual_panel_keeps_its_modulation(void **state)
{
	for (u32 levels = 2; levels <= 64; levels *= 2) {
		for (u32 i = 0; i < 2; i++) {
			play(&(struct run){
				240, levels, 13, .pattern = i ? NOISE : COLUMNS_OF_GRAY
			});
			assert_int_equal(modulation->levels, levels);
			assert_int_equal(repeats, 0);
			assert_int_equal(driver.sequencer.shown.fr.drift, levels < 64 ? 13 : 0);
		}
	}
}

/* Uncounted, a flip at every third frame would leave a third of 1.5 V. */
static void slower_flips_in_black_and_white(void **state)
{
	for (u32 every = 2; every <= 7; every++) {
		const struct run run = { 240, 2, 0, COLUMNS_OF_GRAY, .flip_every = every };

		play(&run);
		expect_within_the_limit(&run);
	}
}

/* With an odd number of pulses a frame, a counter of n comes round inverted after n frames. */
static void any_counter_on_the_module(void **state)
{
	for (u32 n = 1; n <= 16; n++) {
		for (u32 pattern = 0; pattern < PATTERNS; pattern++) {
			const struct run run = { 64, 16, n, pattern, .module_fr = n };

			play(&run);
			expect(&run, 0, 2 * n * (modulation->levels - 1), 0);
		}
	}
}

static void a_known_counter_on_the_module(void **state)
{
	for (u32 n = 1; n <= 255; n += 1 + n / 16) {
		for (u32 pattern = 0; pattern < PATTERNS; pattern++) {
			const struct run run = {
				240, 2, n, pattern, .module_fr = n, .known = true
			};

			play(&run);
			expect_within_the_limit(&run);
		}
	}
}

/* The measure itself: FR every 16 of 64 lines that never inverts, under stripes to match. */
static void a_counter_in_step_is_caught(void **state)
{
	const struct run run = { 64, 2, 16, STRIPES_LIKE_FR, .module_fr = 16, .careless = true };

	play(&run);
	assert_true(worst_mv(&run, 0, 2 * HZ) > 1500);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(still_pictures),
		cmocka_unit_test(two_pictures_in_turn),
		cmocka_unit_test(drawn_by_lot),
		cmocka_unit_test(any_rate),
		cmocka_unit_test(a_usual_panel_keeps_its_modulation),
		cmocka_unit_test(slower_flips_in_black_and_white),
		cmocka_unit_test(any_counter_on_the_module),
		cmocka_unit_test(a_known_counter_on_the_module),
		cmocka_unit_test(a_counter_in_step_is_caught),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
