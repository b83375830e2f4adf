// SPDX-License-Identifier: GPL-2.0-or-later
/* The sequencer alone under seeded storms of events, with a transport that scans by itself. */

#include "harness/unit/unit.h"

#include "scan/sequencer.h"

#define STORMS		400
#define EVENTS		1000
#define FRAME_NS	(14 * NSEC_PER_MSEC)

static const struct segcom_rings rings = { { 0x1000, 0x2000 }, 0x800 };

/* The transport takes up its commands as a frame begins. */
static struct runner {
	struct segcom_sequencer seq;
	unsigned int seed;
	u64 now_ns;
	bool has_gpio, gpio, running, blank, stalled;
	struct segcom_modulation modulation;
	struct segcom_commands commands;
	u32 showing, frames;
	u32 newest;	/* the address of the ring that was drawn last */
} r;

static struct {
	u32 swaps, flushes, stalls, failed_starts, pairing_ended;
} seen;

static bool one_in(u32 n)
{
	return rand_r(&r.seed) % n == 0;
}

static void take(const struct segcom_commands *commands)
{
	assert_int_equal(commands->ring, r.newest);
	assert_int_equal(commands->ring_bytes, rings.bytes);
	assert_int_equal(commands->lit, !r.blank && !r.stalled && !commands->flush_frames);
	assert_int_equal(commands->fr.flip_lines, r.modulation.fr_lines);
	assert_true(commands->fr.paired || !r.modulation.paired);
	if (r.running)
		assert_int_equal(commands->picture != r.commands.picture,
				 commands->ring != r.commands.ring);
	r.commands = *commands;
}

static void frame(void)
{
	r.now_ns += FRAME_NS;
	r.frames++;
	r.showing = r.commands.ring;
	if (segcom_sequencer_ring_frame(&r.seq, r.showing, r.now_ns)) {
		take(segcom_sequencer_commands(&r.seq, r.now_ns));
		assert_false(r.commands.fr.paired);
		seen.pairing_ended++;
	}
}

static int do_step(const struct segcom_step *step)
{
	switch (step->action) {
	case SEGCOM_START_RING:
		assert_false(r.running || r.gpio);
		take(&step->commands);
		r.running = !one_in(10);
		r.showing = r.commands.ring;
		r.frames = 0;
		seen.failed_starts += !r.running;
		return r.running ? 0 : -EIO;
	case SEGCOM_COMMAND_RING:
		assert_true(r.running);
		take(&step->commands);
		break;
	case SEGCOM_WAIT_PAIR:
		assert_true(r.running);
		do
			frame();
		while (r.frames % 2);
		break;
	case SEGCOM_SET_DISPOFF:
		assert_true(r.running && !(step->lit && r.stalled));
		if (r.has_gpio && step->lit != r.gpio)
			assert_int_equal(r.frames % 2, 0);
		r.gpio = step->lit;
		break;
	case SEGCOM_STOP_RING:
		assert_true(r.running && !r.gpio);
		r.running = false;
		break;
	default:
		assert_int_equal(step->action, SEGCOM_IDLE);
	}

	return 0;
}

static void run(void)
{
	struct segcom_step step;
	u32 steps = 0;

	do {
		assert_in_range(steps++, 0, 4);
		segcom_sequencer_next(&r.seq, r.now_ns, &step);
		segcom_sequencer_done(&r.seq, do_step(&step));
	} while (step.action != SEGCOM_IDLE);
	assert_int_equal(segcom_sequencer_scanning(&r.seq), r.running);
}

static void commit(void)
{
	struct segcom_draw draw;

	assert_false(segcom_sequencer_draw_begin(&r.seq, false, &draw));
	if (segcom_sequencer_ring_awaited(&r.seq))
		frame();
	assert_false(segcom_sequencer_ring_awaited(&r.seq));

	assert_true(segcom_sequencer_draw_begin(&r.seq, true, &draw));
	r.newest = rings.address[draw.buffer];
	if (r.running)
		assert_true(r.newest != r.showing && r.newest != r.commands.ring);
	segcom_sequencer_draw_end(&r.seq, &draw);
	run();
	if (r.running)
		assert_int_equal(r.commands.ring, r.newest);
	seen.swaps += r.running;
}

static void restart(void)
{
	segcom_sequencer_stop(&r.seq);
	run();
	assert_false(r.running);
	r.stalled = false;
	segcom_sequencer_stall(&r.seq, false);

	if (one_in(2)) {
		segcom_sequencer_flush(&r.seq);
		run();
		assert_true(!r.running && r.commands.flush_frames == 1);
		seen.flushes++;
	}
	segcom_sequencer_start(&r.seq);
	run();
	assert_int_equal(r.gpio, r.running && !r.blank);
}

static void random_event(void)
{
	u32 event = rand_r(&r.seed) % 100;

	if (event < 60) {
		if (r.running)
			frame();
	} else if (event < 80) {
		commit();
	} else if (event < 86) {
		r.blank = !r.blank;
		segcom_sequencer_blank(&r.seq, r.blank);
		run();
		assert_int_equal(r.gpio, r.running && !r.blank && !r.stalled);
	} else if (event < 90) {
		r.modulation.fr_lines = rand_r(&r.seed) % 33;
		r.modulation.paired = one_in(4);
		segcom_sequencer_modulate(&r.seq, &r.modulation);
		run();
	} else if (event < 95) {
		segcom_sequencer_changed(&r.seq, r.now_ns);
	} else if (event < 96) {
		r.stalled = true;
		segcom_sequencer_stall(&r.seq, true);
		seen.stalls++;
	} else {
		restart();
	}
}

static void storms(void **state)
{
	static struct segcom_panel panel;

	for (u32 seed = 0; seed < STORMS; seed++) {
		r = (struct runner){
			.seed = seed, .has_gpio = seed % 2,
			.modulation = { .levels = 2 << seed % 6, .may_pair = true },
		};
		plain_panel(&panel, &segcom_gpio_type, 8, 32);
		panel.supplies.dispoff_gpio = r.has_gpio;
		segcom_sequencer_init(&r.seq, &panel, true);
		segcom_sequencer_plan(&r.seq, 32, &r.modulation, &rings);
		commit();
		for (u32 i = 0; i < EVENTS; i++)
			random_event();
	}

	/* The storms have to reach what they are meant to. */
	assert_true(min(min(seen.swaps, seen.flushes), min(seen.stalls, seen.failed_starts)) >
		    STORMS);
	assert_true(seen.pairing_ended > STORMS);
}

int main(void)
{
	const struct CMUnitTest tests[] = { cmocka_unit_test(storms) };

	return cmocka_run_group_tests(tests, NULL, NULL);
}
