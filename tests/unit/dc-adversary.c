// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * An adversary that sees the sequencer's state and the true charge of every column,
 * and paints each next picture, and turns each knob, to do the most harm. The
 * virtual panel judges the pins.
 */

#include "harness/unit/watched-panel.h"

#include "base/bits.h"
#include "stn/dc-limit.h"

#define COLUMNS		16
#define SECONDS		7
#define LIMIT_MV	50

enum tactic {
	PUSH,		/* each column its own way, as hard as can be */
	CREEP,		/* gently, to use up the room, and then hard */
	SWING,		/* one way for a while, and then the other */
	AWAY,		/* away from where the charge was 2 s ago */
	AMBUSH,		/* a still picture until the driver stops counting, and then hard */
	TACTICS
};

static struct watched w;
static unsigned int seed;
static struct {
	double worst_mv;
	u32 runs, repeats, waits, ambushes;
} seen;

static u32 lot(u32 below)
{
	return rand_r(&seed) % below;
}

/* The signs of the frame that a commit would now get. */
static void next_signs(unsigned long *fr)
{
	const struct segcom_sequencer *seq = &w.driver.sequencer;
	u32 n = w.panel.scan.module_fr_lines;
	u32 pulses = w.glass->module_fr_lines + w.bus->plan->extra_pulses;
	struct segcom_fr pattern = seq->shown.fr;

	pattern.phase = (pattern.phase + 1) % pattern.cycle;
	segcom_fr_levels(&pattern, seq->frames % 2 && !seq->paints_pairs, fr);
	for (u32 line = 0; n && line < pattern.lines; line++)
		segcom_bit_put(fr, line, ((pulses + line + 1) / n + w.glass->module_fr) % 2);
}

/* How hard to push a column, from -1 to 1. */
static double push(enum tactic tactic, u32 x, u32 frame, u32 turn)
{
	const struct segcom_vdc *dc = &w.glass->dc;
	u32 at = w.panel.glass.rows + x;
	double way = x % 2 ? 1 : -1;

	switch (tactic) {
	case CREEP:
		return frame % (8 * turn) < 8 * turn - 3 ? way * (x + 1) / COLUMNS / 8 :
							   x % 4 < 2 ? 1 : -1;
	case SWING:
		return (frame + x / 4) / turn % 2 ? way : -way;
	case AWAY:
		return dc->charge[at] > dc->past[dc->oldest * dc->count + at] ? way : -way;
	default:
		return way;
	}
}

static void paint(enum tactic tactic, u32 frame, u32 turn)
{
	unsigned long fr[SEGCOM_FR_WORDS];
	u32 rows = w.panel.glass.rows;

	next_signs(fr);
	for (u32 x = 0; x < COLUMNS; x++) {
		u32 up = lround((1 + push(tactic, x, frame, turn)) / 2 * rows);

		/* All lines of one sign first, which is the worst within a frame too. */
		for (u32 y = 0; y < rows; y++)
			w.picture[y][x] = ((x % 8 < 4 ? y : rows - 1 - y) < up) ==
					  segcom_bit_get(fr, y) ? 0 : 255;
	}
	watched_commit(&w);
}

/* As the module does for the knobs refresh_hz and gray_levels. */
static void replan(u32 refresh_hz, u32 levels)
{
	struct segcom_sim_bus *bus = watched_bus(&w, refresh_hz);

	if (!bus)
		return;
	segcom_power_pause(&w.driver.power);
	segcom_sim_driver_replan(&w.driver, bus, &(struct segcom_tone_params){ .levels = levels });
	free(w.bus);
	w.bus = bus;
	segcom_power_up(&w.driver.power);
}

static void turn_a_knob(void)
{
	struct segcom_sim_driver *driver = &w.driver;
	struct segcom_modulation modulation;
	bool dispoff = !driver->power.dispoff;

	switch (lot(8)) {
	case 0:
		segcom_power_down(&driver->power);
		segcom_power_up(&driver->power);
		break;
	case 1:
		replan(w.panel.scan.refresh_hz * (2 + lot(3)) / 2, 2 << lot(6));
		break;
	case 2:
	case 3:
		w.panel.scan.fr_lines = lot(w.panel.glass.rows + 1);
		modulation = segcom_sim_modulation(&w.panel, w.bus,
						   driver->sequencer.modulation.levels);
		segcom_sequencer_modulate(&driver->sequencer, &modulation);
		break;
	case 4:
	case 5:
		segcom_sim_driver_late_frame(driver);
		break;
	default:
		segcom_power_set_dispoff(&driver->power, dispoff);
		segcom_sequencer_blank(&driver->sequencer, dispoff);
	}
}

static void attack(enum tactic tactic, u32 knobs_one_in)
{
	const struct segcom_sequencer *seq = &w.driver.sequencer;
	double shown_s = 0, end_s = SECONDS + (tactic == AMBUSH) * 5;
	u32 turn = 1 + lot(12), patience = lot(30), stripe = w.panel.scan.fr_lines ?: 1;
	struct segcom_dc_budget budget;
	bool lurking = tactic == AMBUSH;
	double mv;

	for (u32 y = 0; lurking && y < w.panel.glass.rows; y++)
		for (u32 x = 0; x < COLUMNS; x++)
			w.picture[y][x] = x % 2 && y / stripe % 2 ? 255 : 17 * x;
	if (!watched_start(&w))
		return;
	segcom_dc_budget(&budget, &w.panel, w.bus->plan);

	for (u32 frame = 0; watched_seconds(&w) < end_s; frame++) {
		if (lurking && seq->shown.steady && seq->shown.driven && !patience--) {
			lurking = false;
			end_s = watched_seconds(&w) + 3;
			seen.ambushes++;
		}
		if (!segcom_sequencer_picture_awaited(seq)) {
			shown_s = watched_seconds(&w);
			if (!lurking)
				paint(tactic, frame, turn);
		}
		if (!lurking && knobs_one_in && !lot(knobs_one_in))
			turn_a_knob();
		segcom_sim_driver_frame(&w.driver);

		/* Safety is not to be had by freezing the picture, or by showing none. */
		if (!knobs_one_in && 4 * budget.frame <= budget.limit) {
			assert_true(seq->shown.driven);
			assert_true(watched_seconds(&w) - shown_s <
				    (seq->paints_pairs ? 4.5 : 2.5) / w.panel.scan.refresh_hz);
		}
		assert_true(knobs_one_in || watched_seconds(&w) - shown_s < 3.2);
		seen.waits += watched_seconds(&w) - shown_s > 1;
	}
	seen.repeats += seq->repeats;
	seen.runs++;

	mv = watched_end(&w);
	if (mv > max_t(u32, LIMIT_MV, budget.bound_mv))
		fail_msg("%.1f mV: %s, %u rows, %u Hz, FR %u/%u, /DISPOFF %d/%d, tactic %u, knobs %u",
			 mv, w.panel.transport.type->name, w.panel.glass.rows,
			 w.panel.scan.refresh_hz, w.panel.scan.fr_lines,
			 w.panel.scan.module_fr_lines, w.panel.supplies.dispoff,
			 w.panel.supplies.dispoff_gpio, tactic, knobs_one_in);
	seen.worst_mv = fmax(seen.worst_mv, budget.bound_mv <= LIMIT_MV ? mv : 0);
}

/* An adversary that never comes near the limit would show nothing. */
static void expect_a_real_fight(double least_mv)
{
	print_message("%u runs, worst %.1f mV\n", seen.runs, seen.worst_mv);
	assert_true(seen.worst_mv > least_mv && seen.repeats > 10 * seen.runs);
}

static void expect_a_count_at_work(double least_mv)
{
	expect_a_real_fight(least_mv);
	assert_true(seen.ambushes);
}

static void usual_glass(void **state)
{
	for (u32 i = 0; i < WATCHED_BUSES * TACTICS * 2; i++) {
		seed = i;
		watched_describe(&w, i % WATCHED_BUSES, COLUMNS, 240);
		attack(i % TACTICS, i < WATCHED_BUSES * TACTICS ? 0 : 20);
	}
	assert_int_equal(seen.runs, WATCHED_BUSES * TACTICS * 2);
	expect_a_count_at_work(40);
}

static void describe_by_lot(u32 i, enum watched_bus bus, bool module_fr)
{
	struct segcom_panel *panel = &w.panel;

	watched_describe(&w, bus, COLUMNS, 2 + lot(i % 7 ? 64 : 300));
	panel->scan.refresh_hz = 20 + lot(lot(2) ? 25 : 100);
	panel->scan.gray_levels = 2 << lot(6);
	panel->scan.fr_lines = lot(min(panel->glass.rows + 1, lot(2) ? 16U : 480U));
	panel->scan.module_fr = module_fr;
	panel->scan.module_fr_known = module_fr;
	panel->scan.module_fr_lines = module_fr ? lot(lot(4) ? 20 : 80) : 0;
	panel->supplies.dispoff = lot(4) ? SEGCOM_DISPOFF_FAST : SEGCOM_DISPOFF_NONE;
	panel->supplies.dispoff_gpio = !panel->supplies.dispoff &&
				       (bus == ON_GPIO || bus == ON_DPI || !lot(3));
	if (bus == ON_PRU && (panel->supplies.dispoff || panel->supplies.dispoff_gpio))
		segcom_pru_config(panel)->pin[SEGCOM_PRU_DISPOFF] = 0;
}

static void attack_by_lot(bool on_dpi, bool module_fr)
{
	static const u32 knobs[] = { 0, 3, 0, 30 };
	const char *runs = getenv("SEGCOM_ADVERSARY_RUNS");

	for (u32 i = 0; i < (runs ? strtoul(runs, NULL, 0) : 120); i++) {
		seed = 2 * i + module_fr;
		describe_by_lot(i, on_dpi ? ON_DPI : i % WATCHED_BUSES, module_fr);
		/* DPI takes no lower rate. */
		w.panel.scan.refresh_hz += 5 * on_dpi;
		attack(i % TACTICS, knobs[i % ARRAY_SIZE(knobs)]);
	}
	assert_true(seen.runs > 100 && (on_dpi || seen.waits));
	/* Where every frame is paired, a picture has only one frame's charge to play with. */
	if (on_dpi)
		expect_a_real_fight(30);
	else
		expect_a_count_at_work(45);
}

static void any_glass_at_any_rate(void **state)
{
	attack_by_lot(false, false);
}

static void any_counter_on_the_module(void **state)
{
	attack_by_lot(false, true);
}

static void any_glass_on_dpi(void **state)
{
	attack_by_lot(true, false);
}

static void any_counter_on_dpi(void **state)
{
	attack_by_lot(true, true);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(usual_glass),
		cmocka_unit_test(any_glass_at_any_rate),
		cmocka_unit_test(any_counter_on_the_module),
		cmocka_unit_test(any_glass_on_dpi),
		cmocka_unit_test(any_counter_on_dpi),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
