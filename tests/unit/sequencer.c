// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The sequencer alone, frame by frame, under seeded storms of events. A stand-in
 * for the runner keeps its own record of the buffers and the pins, and holds each
 * step against the rules that protect the glass and the picture.
 */

#include "harness/unit/unit.h"

#include "base/bits.h"
#include "scan/sequencer.h"

#define LINES		70
#define STORMS		400
#define EVENTS		3000
#define FRAME_NS	(14 * NSEC_PER_MSEC)

/* What a buffer holds. @gray counts the modulator's steps. */
struct content {
	bool whole;
	u32 picture, gray;
};

static struct runner {
	struct segcom_sequencer seq;
	unsigned int seed;
	u64 now_ns;
	u32 flush_frames, fail_one_in;

	struct content buffer[SEGCOM_RENDER_BUFFERS];
	u32 picture, drawn_picture, gray;
	bool drawing;
	struct segcom_draw draw;

	bool sending, starting, scanning, stopping, stalled, blank, gpio;
	bool marker_loose;	/* a frame has broken off, and no whole flush has followed */
	bool vblank_owed;
	struct segcom_step step;
	struct segcom_control last;
	struct content shown;
	u32 frames, flushed;	/* since the last park */
	u32 frames_since_draw, frames_since_stop;
} r;

static struct {
	u32 paired, late, blanked, stalls, failures, stops, torn_draws;
} seen;

static bool one_in(u32 n)
{
	return n && rand_r(&r.seed) % n == 0;
}

static void begin(u32 seed, const struct segcom_modulation *modulation, bool module_fr)
{
	static struct segcom_panel panel;

	r = (struct runner){ .seed = seed, .flush_frames = 1 + seed % 3, .picture = 1 };
	plain_panel(&panel, &segcom_gpio_type, 8, LINES);
	panel.scan.module_fr = module_fr;
	panel.wiring.common_chains = r.flush_frames;
	for (u32 c = 1; c < r.flush_frames; c++)
		panel.wiring.commons[c].chained = true;
	segcom_sequencer_init(&r.seq, &panel, false);
	segcom_sequencer_plan(&r.seq, LINES, modulation, &(struct segcom_rings){});
}

static void draw_begin(void)
{
	if (r.drawing)
		return;
	r.drawing = segcom_sequencer_draw_begin(&r.seq, r.picture != r.drawn_picture, &r.draw);
	if (!r.drawing) {
		assert_int_equal(r.picture, r.drawn_picture);
		return;
	}

	if (r.sending)
		assert_int_not_equal(r.draw.buffer, r.step.buffer);
	r.gray += r.draw.steps;
	r.drawn_picture = r.picture;
	r.buffer[r.draw.buffer] = (struct content){ false, r.picture, r.gray };
	r.frames_since_draw = 0;
}

static void draw_end(void)
{
	if (!r.drawing)
		return;
	r.buffer[r.draw.buffer].whole = true;
	r.drawing = false;
	r.frames_since_draw = 0;
	segcom_sequencer_draw_end(&r.seq, &r.draw);
}

static void draw(void)
{
	draw_end();
	draw_begin();
	draw_end();
}

static bool is_inverse(const struct segcom_control *a, const struct segcom_control *b)
{
	for (u32 line = 0; line < LINES; line++)
		if (segcom_bit_get(a->fr, line) == segcom_bit_get(b->fr, line))
			return false;

	return true;
}

static void check_picture_frame(const struct segcom_control *control, const struct content *content)
{
	bool second = r.frames % 2;

	assert_true(r.scanning);
	assert_false(r.marker_loose);
	assert_true(content->picture >= r.shown.picture && content->gray >= r.shown.gray);
	/* A finished picture waits for the frame that a start has taken and one repeat at most. */
	if (!r.drawing && !r.starting && ++r.frames_since_draw >= 2)
		assert_int_equal(content->picture, r.drawn_picture);
	r.starting = false;
	if (r.stopping)
		assert_true(second && ++r.frames_since_stop == 1);

	if (r.stalled)
		assert_false(control->lit);
	else
		assert_int_equal(control->lit, second ? r.last.lit : !r.blank);

	if (r.frames && content->picture == r.shown.picture)
		assert_int_not_equal(control->fr[0] & 1, r.last.fr[0] & 1);
	if (second && r.seq.fr.paired) {
		assert_memory_equal(content, &r.shown, sizeof(*content));
		assert_true(is_inverse(control, &r.last));
		seen.paired++;
	}
	seen.blanked += !control->lit;
	seen.torn_draws += r.drawing;
}

static void check_send(void)
{
	const struct segcom_control *control = r.step.control;
	const struct content *content = &r.buffer[r.step.buffer];

	assert_true(content->whole);
	assert_int_equal(r.gpio, control->lit);
	assert_int_equal(control->fr_before, segcom_bit_get(r.last.fr, LINES - 1));
	if (control->marker)
		check_picture_frame(control, content);
	else
		assert_false(control->lit);
	r.last = *control;
	r.shown = *content;
	r.sending = true;
}

static void end_send(void)
{
	bool fails = one_in(r.fail_one_in);
	u32 events = segcom_sequencer_done(&r.seq, fails ? -EIO : 0);
	bool counts = !fails && r.last.marker;

	r.sending = false;
	r.now_ns += FRAME_NS;
	r.frames += counts;
	r.vblank_owed |= counts;
	assert_int_equal(!!(events & SEGCOM_FRAME_ENDED), counts);
	assert_int_equal(!!(events & SEGCOM_PAIR_ENDED), counts && r.frames % 2 == 0);

	r.flushed = fails || r.last.marker ? 0 : r.flushed + 1;
	if (fails)
		r.marker_loose = true;
	else if (r.flushed == r.flush_frames)
		r.marker_loose = false;
	seen.failures += fails;
}

static void check_park(void)
{
	if (!r.marker_loose)
		assert_int_equal(r.frames % 2, 0);
	assert_int_equal(r.step.control->marker, r.last.marker);
	r.last = (struct segcom_control){};
	r.frames = 0;
	r.flushed = 0;
	r.vblank_owed = false;
	r.scanning &= !r.stopping;
}

/* Ends the frame on the bus, and runs until the next is on it or nothing is to do. */
static void next_frame(void)
{
	if (r.sending)
		end_send();

	for (u32 steps = 0; !r.sending; steps++) {
		assert_in_range(steps, 0, 5);
		segcom_sequencer_next(&r.seq, r.now_ns, &r.step);
		r.vblank_owed &= !r.step.vblank;

		switch (r.step.action) {
		case SEGCOM_SEND:
			assert_false(r.vblank_owed);
			check_send();
			continue;
		case SEGCOM_PARK:
			check_park();
			break;
		case SEGCOM_SET_DISPOFF:
			r.gpio = r.step.lit;
			break;
		case SEGCOM_BACK_OFF:
			assert_false(r.gpio);
			assert_true(r.step.vblank);
			break;
		default:
			assert_int_equal(r.step.action, SEGCOM_IDLE);
			assert_false(r.scanning || r.gpio || r.last.marker);
			assert_false(segcom_sequencer_scanning(&r.seq));
			return;
		}
		segcom_sequencer_done(&r.seq, 0);
	}
}

static void run_until_idle(void)
{
	for (u32 frames = 0; next_frame(), r.sending; frames++)
		assert_in_range(frames, 0, 1 + r.flush_frames);
}

static void start(bool flush)
{
	if (flush) {
		draw();
		segcom_sequencer_flush(&r.seq);
		run_until_idle();
	}
	draw();
	segcom_sequencer_start(&r.seq);
	r.starting = true;
	r.scanning = true;
	r.stopping = false;
	r.frames_since_stop = 0;
}

static void stop(void)
{
	segcom_sequencer_stop(&r.seq);
	r.stopping = true;
	run_until_idle();
	segcom_sequencer_stall(&r.seq, false);
	r.stalled = false;
	seen.stops++;
}

static struct segcom_modulation any_modulation(u32 levels)
{
	return (struct segcom_modulation){
		levels, rand_r(&r.seed) % (LINES + 1), one_in(2), one_in(4), !one_in(4)
	};
}

static void random_event(u32 levels)
{
	struct segcom_modulation modulation;
	u32 event = rand_r(&r.seed) % 100;

	if (event < 40) {
		next_frame();
	} else if (event < 55) {
		draw();
	} else if (event < 65) {
		draw_begin();
	} else if (event < 75) {
		draw_end();
	} else if (event < 88) {
		r.picture++;
	} else if (event < 93) {
		r.blank = !r.blank;
		segcom_sequencer_blank(&r.seq, r.blank);
	} else if (event < 96) {
		modulation = any_modulation(levels);
		segcom_sequencer_modulate(&r.seq, &modulation);
	} else if (event < 97) {
		segcom_sequencer_changed(&r.seq, r.now_ns);
	} else if (event < 98) {
		segcom_sequencer_stall(&r.seq, true);
		r.stalled = true;
		seen.stalls++;
	} else {
		stop();
		start(one_in(2));
	}
}

static void storms(void **state)
{
	for (u32 seed = 0; seed < STORMS; seed++) {
		u32 levels = 2 << seed % 6;

		begin(seed, &(struct segcom_modulation){ .levels = levels, .fr_lines = 13 }, false);
		r.fail_one_in = seed % 2 ? 0 : 2 + seed % 40;
		start(true);
		for (u32 i = 0; i < EVENTS; i++)
			random_event(levels);
		stop();
		seen.late += r.seq.late_frames;
	}

	/* The storms have to reach what they are meant to. */
	assert_true(min(min(seen.paired, seen.late), min(seen.blanked, seen.stalls)) > STORMS);
	assert_true(min(min(seen.failures, seen.stops), seen.torn_draws) > STORMS);
}

static void scan_frames(u32 count)
{
	while (count--) {
		draw();
		next_frame();
	}
}

static void a_late_frame_is_sent_again_and_gray_keeps_its_place(void **state)
{
	u32 gray;

	begin(0, &(struct segcom_modulation){ .levels = 16 }, false);
	start(true);
	scan_frames(5);
	assert_int_equal(r.seq.late_frames, 0);
	gray = r.shown.gray;

	next_frame();
	next_frame();
	assert_int_equal(r.shown.gray, gray);
	assert_int_equal(r.seq.late_frames, 2);
	scan_frames(1);
	assert_int_equal(r.shown.gray, gray + 3);
}

static void the_forecast_is_what_is_sent(void **state)
{
	for (u32 paired = 0; paired < 2; paired++) {
		begin(1, &(struct segcom_modulation){ 8, 13, true, .paired = paired }, false);
		start(true);
		next_frame();
		for (u32 i = 0; i < 200; i++) {
			struct segcom_control forecast;

			r.picture += one_in(3);
			draw();
			segcom_draw_forecast(&r.draw, &forecast);
			for (u32 ahead = segcom_sequencer_frames_ahead(&r.seq) + 1; ahead; ahead--)
				next_frame();
			assert_int_equal(r.shown.picture, r.picture);
			assert_memory_equal(forecast.fr, r.last.fr, sizeof(forecast.fr));
		}
	}
}

/* Returns how many of a second's frames were repeats, with a change every so many frames. */
static u32 repeats_under_changes(u32 every)
{
	u32 repeats = 0;

	for (u32 i = 0; i < 70; i++) {
		u32 gray = r.shown.gray;

		if (every && i % every == 0)
			segcom_sequencer_changed(&r.seq, r.now_ns);
		scan_frames(1);
		repeats += r.shown.gray == gray;
	}

	return repeats;
}

static void frames_are_paired_only_while_changes_come_fast(void **state)
{
	begin(0, &(struct segcom_modulation){ .levels = 16, .may_pair = true }, false);
	start(true);
	assert_int_equal(repeats_under_changes(24), 0);
	assert_in_range(repeats_under_changes(2), 32, 35);
	assert_in_range(repeats_under_changes(0), 1, 10);
	assert_int_equal(repeats_under_changes(0), 0);
}

static void a_module_that_makes_fr_is_blanked_four_times_a_second_at_most(void **state)
{
	for (u32 module_fr = 0; module_fr < 2; module_fr++) {
		begin(0, &(struct segcom_modulation){ .levels = 2 }, module_fr);
		start(true);
		for (u32 i = 0; i < 9; i++)
			r.now_ns += segcom_sequencer_blank_delay(&r.seq, r.now_ns);
		assert_int_equal(r.now_ns - FRAME_NS, module_fr * 2 * NSEC_PER_SEC);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(storms),
		cmocka_unit_test(a_late_frame_is_sent_again_and_gray_keeps_its_place),
		cmocka_unit_test(the_forecast_is_what_is_sent),
		cmocka_unit_test(frames_are_paired_only_while_changes_come_fast),
		cmocka_unit_test(a_module_that_makes_fr_is_blanked_four_times_a_second_at_most),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
