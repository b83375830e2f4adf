// SPDX-License-Identifier: GPL-2.0-or-later
/* Seeded films of ordinary use: their DC on the virtual panel, and how many frames they repeat. */

#include "harness/unit/watched-panel.h"

#define COLUMNS		96
#define ROWS		240
#define SECONDS		6
#define LIMIT_MV	50
#define CELL_ROWS	16
#define CELL_COLUMNS	8

enum film { SPOT, CURSOR, PAN, CUTS, CONSOLE, WINDOW, STRIPES, NEGATIVE };

static struct watched w;
static u32 seed;

static u32 hash(u32 a, u32 b)
{
	u32 h = (a * 0x9e3779b1 ^ (b + seed) * 0x85ebca6b) + a;

	h = (h ^ h >> 15) * 0xc2b2ae35;

	return h ^ h >> 16;
}

/* Soft shapes, edges and grain. */
static u8 photograph(u32 x, u32 y, u32 scene)
{
	double shade = 130 + 60 * sin(x / 23.0 + scene) + 45 * sin(y / 31.0 + x / 57.0 + 2 * scene);

	return shade + hash(x / 19, y / 27 + 99 * scene) % 25 + hash(x, y) % 9 - 16;
}

/* The console's gray on black: lines of any length, with letters of strokes. */
static u8 text(u32 x, u32 y)
{
	u32 line = y / CELL_ROWS, row = y % CELL_ROWS, letter = hash(x / CELL_COLUMNS, line);

	if (x > hash(line, 1) % (2 * COLUMNS) || row < 3 || row > 11 || x % CELL_COLUMNS == 7)
		return 0;

	return letter >> (x % CELL_COLUMNS * 3 + row / 4) & 1 ? 0xaa : 0;
}

static u8 pixel(enum film film, u32 n, u32 x, u32 y)
{
	switch (film) {
	case SPOT:
		return x - n % 3 * 9 < 8 && y - 100 < 8 ? 0 : photograph(x, y, 0);
	case CURSOR:
		return n % 2 && x < 8 && y - 200 < 2 ? 0 : 255 * x / COLUMNS;
	case PAN:
		return photograph(x + 2 * n, y + n, 0);
	case CUTS:
		return photograph(x + n / 2, y, n / 20);
	case CONSOLE:
		return text(x, y + n * CELL_ROWS);
	case WINDOW:
		if (x - n % 40 < 60 && y - 2 * n % 100 < 120)
			return text(x - n % 40, y - 2 * n % 100) ? 0 : 240;
		return photograph(x, y, 1);
	case STRIPES:
		return (y + 10 * n) / 13 % 2 * 255;
	default:
		return n % 2 ? 255 - photograph(x, y, 2) : photograph(x, y, 2);
	}
}

static void paint(enum film film, u32 n)
{
	for (u32 y = 0; y < ROWS; y++)
		for (u32 x = 0; x < COLUMNS; x++)
			w.picture[y][x] = pixel(film, n, x, y);
}

/* Returns the share of frames that were repeated. */
static double play(enum film film, double fps)
{
	const struct segcom_sequencer *seq = &w.driver.sequencer;
	u32 frames, painted = 0, repeats;
	double mv;

	seed++;
	paint(film, 0);
	assert_true(watched_start(&w));
	for (frames = 0; watched_seconds(&w) < SECONDS; frames++) {
		u32 n = frames * fps / w.panel.scan.refresh_hz;

		if (n != painted && !segcom_sequencer_picture_awaited(seq)) {
			paint(film, painted = n);
			watched_commit(&w);
		}
		segcom_sim_driver_frame(&w.driver);
		assert_true(seq->shown.driven);
	}
	repeats = seq->repeats;
	mv = watched_end(&w);
	print_message("film %u at %4.1f a second, %u Hz: %4.1f mV, %u of %u frames repeated\n",
		      film, fps, w.panel.scan.refresh_hz, mv, repeats, frames);
	assert_true(mv < LIMIT_MV);

	return (double)repeats / frames;
}

static void ordinary_use(bool module_fr, u32 count)
{
	static const struct {
		enum film film;
		double fps;
	} films[] = {
		{ SPOT, 30 }, { CURSOR, 5 }, { PAN, 10 }, { PAN, 24 }, { PAN, 30 }, { PAN, 60 },
		{ CUTS, 15 }, { CUTS, 25 }, { CUTS, 50 }, { CONSOLE, 3 }, { CONSOLE, 23 },
		{ CONSOLE, 70 }, { WINDOW, 30 }, { WINDOW, 60 },
	};

	for (u32 i = 0; i < ARRAY_SIZE(films); i++) {
		watched_describe(&w, (i + count) % WATCHED_BUSES, COLUMNS, ROWS);
		w.panel.scan.module_fr = module_fr;
		w.panel.scan.module_fr_known = module_fr;
		w.panel.scan.module_fr_lines = count;
		assert_true(play(films[i].film, films[i].fps) < 0.1);
	}
}

static void ordinary_use_with_the_hosts_fr(void **state)
{
	ordinary_use(false, 0);
}

static void ordinary_use_with_a_module_that_flips_fr_each_frame(void **state)
{
	ordinary_use(true, 0);
}

static void ordinary_use_with_a_modules_counter(void **state)
{
	ordinary_use(true, 13);
}

/* These keep step with FR or with the frames, so they have to be repeated now and then. */
static void pictures_that_change_every_nth_frame(void **state)
{
	double most = 0;

	for (u32 n = 1; n <= 7; n++) {
		watched_describe(&w, n % WATCHED_BUSES, COLUMNS, ROWS);
		most = fmax(most, play(STRIPES, 70.0 / n));
		w.panel.scan.fr_lines = 0;
		most = fmax(most, play(NEGATIVE, 70.0 / n));
	}
	assert_true(most > 0.02);
}

/* As on a GPIO scan that only just reaches the least rate. It is never left dark. */
static void slow_glass(void **state)
{
	for (u32 hz = 20; hz <= 50; hz += hz / 4) {
		watched_describe(&w, ON_GPIO, COLUMNS, ROWS);
		w.panel.scan.refresh_hz = hz;
		play(CURSOR, 5);
		play(CONSOLE, 7);
		play(CUTS, 15);
	}
}

/* Returns the share of the time in which the glass was lit. */
static double play_under_a_clock(enum film film, double fps, double slowdown, double every_s)
{
	const struct segcom_sequencer *seq = &w.driver.sequencer;
	double lit_s = 0, mv;
	u32 painted = 0;

	seed++;
	watched_describe(&w, ON_SPI, COLUMNS, ROWS);
	paint(film, 0);
	assert_true(watched_start(&w));
	for (double now_s = 0; now_s < 2 * SECONDS; now_s = watched_seconds(&w)) {
		w.bus->slowdown = every_s && hash(now_s / every_s, 0) % 2 ? 0 : slowdown;
		if ((u32)(now_s * fps) != painted && !segcom_sequencer_picture_awaited(seq)) {
			paint(film, painted = now_s * fps);
			watched_commit(&w);
		}
		segcom_sim_driver_frame(&w.driver);
		lit_s += seq->shown.driven * (watched_seconds(&w) - now_s);
	}
	mv = watched_end(&w);
	print_message("film %u, clock less %.2f every %.1f s: %4.1f mV, lit for %.1f s\n", film,
		      slowdown, every_s, mv, lit_s);
	assert_true(mv < LIMIT_MV);

	return lit_s / (2 * SECONDS);
}

/* A Raspberry Pi 4's core clock falls to 0.4 when it is idle, and a Pi 3's to 0.625. */
static void a_core_clock_that_is_not_pinned(void **state)
{
	static const double every_s[] = { 0, 0.1, 0.7, 5 };

	for (u32 i = 0; i < 2 * ARRAY_SIZE(every_s); i++) {
		double slowdown = i % 2 ? 0.6 : 0.375;

		assert_true(play_under_a_clock(CONSOLE, 3, slowdown, every_s[i / 2]) > 0.99);
		play_under_a_clock(CURSOR, 0, slowdown, every_s[i / 2]);
		play_under_a_clock(CUTS, 15, slowdown, every_s[i / 2]);
		assert_true(play_under_a_clock(STRIPES, 0, slowdown, every_s[i / 2]) >
			    (every_s[i / 2] ? 0 : 0.7));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(ordinary_use_with_the_hosts_fr),
		cmocka_unit_test(ordinary_use_with_a_module_that_flips_fr_each_frame),
		cmocka_unit_test(ordinary_use_with_a_modules_counter),
		cmocka_unit_test(pictures_that_change_every_nth_frame),
		cmocka_unit_test(slow_glass),
		cmocka_unit_test(a_core_clock_that_is_not_pinned),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
