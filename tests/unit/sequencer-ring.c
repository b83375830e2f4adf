// SPDX-License-Identifier: GPL-2.0-or-later
/* The sequencer alone under seeded storms of events, with a transport that scans by itself. */

#include "harness/unit/unit.h"

#include "scan/sequencer.h"

#define STORMS		400
#define EVENTS		1000
#define FRAME_NS	(14 * NSEC_PER_MSEC)

static const struct segcom_rings rings = { { 0x1000, 0x2000 }, 0x800 };

/* The transport follows scan/offer.h: it looks at its commands as a frame begins. */
static struct runner {
	struct segcom_sequencer seq;
	unsigned int seed;
	u64 now_ns;
	bool has_gpio, gpio, running, blank, stalled;
	struct segcom_modulation modulation;
	struct segcom_commands commands, shown;
	u32 frames;
	u32 picture, holds[SEGCOM_RENDER_BUFFERS];	/* 0 in a ring that was never drawn */
	bool dirty;
	u32 meddle_one_in;
} r;

static struct {
	u32 swaps, flushes, stalls, failed_starts, missed, plans;
} seen;

static bool one_in(u32 n)
{
	return n && rand_r(&r.seed) % n == 0;
}

static void command(const struct segcom_commands *commands)
{
	const struct segcom_offer *offer = &commands->offer;

	assert_int_equal(commands->ring, rings.address[offer->buffer]);
	assert_int_equal(commands->ring_bytes, rings.bytes);
	assert_int_not_equal(r.holds[offer->buffer], 0);
	if (r.stalled || commands->flush_frames)
		assert_false(offer->lit);
	r.commands = *commands;
}

static bool may_be_taken(void)
{
	return r.running && r.commands.offer.follows == r.shown.offer.serial;
}

/* The interrupt of a frame may be so late that it is one with the next. */
static void frame(bool interrupt)
{
	struct segcom_offer *shown = &r.shown.offer;
	bool odd = r.frames++ % 2;

	r.now_ns += FRAME_NS;
	if (may_be_taken() && r.commands.offer.odd == odd) {
		assert_true(!odd || r.commands.offer.lit == shown->lit || r.stalled);
		seen.swaps += r.commands.ring != r.shown.ring;
		r.shown = r.commands;
	} else if (shown->steady == 1 || (shown->steady && odd == shown->odd)) {
		shown->fr.phase = (shown->fr.phase + 1) % shown->fr.cycle;
	}

	seen.missed += !interrupt;
	if (interrupt)
		segcom_sequencer_ring_frame(&r.seq, &(struct segcom_report){
			r.frames, shown->serial, shown->fr.phase, 0
		}, r.now_ns);
}

static int do_step(const struct segcom_step *step)
{
	switch (step->action) {
	case SEGCOM_START_RING:
		assert_false(r.running || r.gpio);
		command(&step->commands);
		r.running = !one_in(10);
		r.shown = r.commands;
		r.frames = 1;
		seen.failed_starts += !r.running;
		return r.running ? 0 : -EIO;
	case SEGCOM_COMMAND_RING:
		assert_true(r.running);
		command(&step->commands);
		break;
	case SEGCOM_WAIT_FRAME:
		assert_true(r.running);
		frame(true);
		break;
	case SEGCOM_SET_DISPOFF:
		assert_false(step->lit && (r.stalled || !r.running));
		r.gpio = step->lit;
		break;
	case SEGCOM_STOP_RING:
		assert_true(r.running && !r.gpio);
		if (r.frames % 2 && !r.commands.flush_frames)
			frame(true);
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
		assert_in_range(steps++, 0, 7);
		segcom_sequencer_next(&r.seq, r.now_ns, &step);
		segcom_sequencer_done(&r.seq, do_step(&step), r.now_ns);
	} while (step.action != SEGCOM_IDLE);
	assert_int_equal(segcom_sequencer_scanning(&r.seq), r.running);
}

static void stall(void)
{
	r.stalled = true;
	segcom_sequencer_stall(&r.seq, true);
	seen.stalls++;
}

/* Returns whether there was anything to do. Frames go by meanwhile, and the judge may meddle. */
static bool draw(void)
{
	struct segcom_draw draw;

	if (!segcom_sequencer_draw_begin(&r.seq, r.dirty, r.now_ns, &draw))
		return false;
	assert_int_equal(draw.pixels, r.dirty);
	if (r.dirty) {
		assert_false(r.running && draw.offer.buffer == r.shown.offer.buffer);
		assert_false(may_be_taken() && draw.offer.buffer == r.commands.offer.buffer);
		r.holds[draw.offer.buffer] = r.picture;
	}
	r.dirty = false;

	if (r.running && draw.offer.driven && draw.shown.driven) {
		if (one_in(r.meddle_one_in))
			draw.offer.odd = draw.shown.odd;
		if (one_in(r.meddle_one_in))
			draw.offer.steady = 0;
		draw.withheld |= one_in(r.meddle_one_in);
	}
	if (r.running && one_in(r.meddle_one_in))
		frame(!one_in(4));
	if (r.running && one_in(20 * r.meddle_one_in))
		stall();
	segcom_sequencer_draw_end(&r.seq, &draw);

	return true;
}

static bool publish(void)
{
	bool drawn;

	for (u32 frames = 0; r.dirty && segcom_sequencer_ring_awaited(&r.seq); frames++) {
		assert_in_range(frames, 0, 1);
		frame(true);
	}
	run();
	drawn = draw();
	run();

	return drawn;
}

static void commit(void)
{
	r.picture++;
	r.dirty = true;
	publish();
}

static void tell(void (*event)(struct segcom_sequencer *seq))
{
	publish();
	event(&r.seq);
	draw();
	run();
}

static void plan(void)
{
	const struct segcom_plan plan = { .raster.lines = 32, .frame_ns = FRAME_NS };

	segcom_sequencer_plan(&r.seq, &plan, &r.modulation, &rings);
	memset(r.holds, 0, sizeof(r.holds));
	commit();
	seen.plans++;
}

static void restart(void)
{
	tell(segcom_sequencer_stop);
	assert_false(r.running);
	r.stalled = false;
	segcom_sequencer_stall(&r.seq, false);

	if (one_in(2))
		plan();
	if (one_in(2)) {
		tell(segcom_sequencer_flush);
		assert_true(!r.running && r.commands.flush_frames == 1);
		seen.flushes++;
	}
	tell(segcom_sequencer_start);
	assert_int_equal(r.gpio, r.running && !r.blank);
}

/* Whatever has gone before, the glass is soon as it was asked to be, and the host can rest. */
static void calm_down(void)
{
	u32 meddle_one_in = r.meddle_one_in;

	r.meddle_one_in = 0;
	for (u32 i = 0; i < 6; i++) {
		frame(true);
		publish();
	}
	assert_int_equal(r.holds[r.shown.offer.buffer], r.picture);
	assert_int_equal(r.gpio, !r.blank && !r.stalled);
	assert_true(r.stalled || r.shown.offer.lit == !r.blank);
	assert_int_equal(r.shown.offer.fr.run, r.modulation.fr_lines ?: 32);
	assert_int_equal(r.shown.offer.steady, 1 + r.modulation.paired);
	frame(true);
	assert_false(publish());
	r.meddle_one_in = meddle_one_in;
}

static void random_event(void)
{
	u32 event = rand_r(&r.seed) % 100;

	if (event < 35) {
		if (r.running)
			frame(!one_in(5));
	} else if (event < 60) {
		publish();
	} else if (event < 80) {
		commit();
	} else if (event < 86) {
		r.blank = !r.blank;
		segcom_sequencer_blank(&r.seq, r.blank);
		publish();
	} else if (event < 90) {
		r.modulation.fr_lines = rand_r(&r.seed) % 33;
		r.modulation.paired = one_in(4);
		segcom_sequencer_modulate(&r.seq, &r.modulation);
		publish();
	} else if (event < 95) {
		if (r.running)
			calm_down();
	} else if (event < 96) {
		stall();
	} else {
		restart();
	}
}

static void storms(void **state)
{
	static struct segcom_panel panel;

	for (u32 seed = 0; seed < STORMS; seed++) {
		r = (struct runner){
			.seed = seed, .has_gpio = seed % 2, .meddle_one_in = seed % 5 * 2,
			.modulation.levels = 2 << seed % 6,
		};
		plain_panel(&panel, &segcom_gpio_type, 8, 32);
		panel.supplies.dispoff_gpio = r.has_gpio;
		segcom_sequencer_init(&r.seq, &panel, true);
		plan();
		for (u32 i = 0; i < EVENTS; i++)
			random_event();
	}

	/* The storms have to reach what they are meant to. */
	assert_true(min(min(seen.swaps, seen.flushes), min(seen.stalls, seen.failed_starts)) >
		    STORMS);
	assert_true(min(seen.missed, seen.plans) > STORMS);
}

int main(void)
{
	const struct CMUnitTest tests[] = { cmocka_unit_test(storms) };

	return cmocka_run_group_tests(tests, NULL, NULL);
}
