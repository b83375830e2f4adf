// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The sequencer alone, frame by frame, under seeded storms of events. A stand-in
 * for the runner keeps its own record of the buffers and the pins, and holds each
 * step against the rules that protect the glass and the picture.
 */

#include "harness/unit/unit.h"

#include "base/bits.h"
#include "scan/draw.h"
#include "scan/sequencer.h"

#define LINES		70
#define STORMS		400
#define EVENTS		3000
#define FRAME_NS	(14 * NSEC_PER_MSEC)

/* What a buffer holds. @gray counts the modulator's steps, and @number the draws. */
struct content {
	bool whole;
	u32 number, picture, gray;
	struct segcom_draw draw;
};

static struct runner {
	struct segcom_sequencer seq;
	unsigned int seed;
	u64 now_ns;
	u32 flush_frames, fail_one_in, meddle_one_in;

	struct content buffer[SEGCOM_RENDER_BUFFERS];
	u32 picture, drawn_picture, gray, draws;
	bool drawing;
	struct segcom_draw draw;

	bool sending, scanning, stopping, stalled, blank, gpio;
	bool marker_loose;	/* a frame has broken off, and no whole flush has followed */
	bool cut_short;		/* nor has an offer */
	bool vblank_owed;
	struct segcom_step step;
	struct segcom_control last;
	struct content shown;
	u32 frames, flushed;	/* since the last park */
	u32 frames_since_stop;
} r;

static struct {
	u32 repeats, late, blanked, stalls, failures, stops, plans, torn_draws;
} seen;

static bool one_in(u32 n)
{
	return n && rand_r(&r.seed) % n == 0;
}

static struct segcom_modulation any_modulation(u32 levels)
{
	return (struct segcom_modulation){
		levels, rand_r(&r.seed) % (LINES + 1), one_in(2), one_in(4)
	};
}

static void plan(const struct segcom_modulation *modulation)
{
	const struct segcom_plan plan = { .raster.lines = LINES, .frame_ns = FRAME_NS };

	segcom_sequencer_plan(&r.seq, &plan, modulation, &(struct segcom_rings){});
	memset(r.buffer, 0, sizeof(r.buffer));
}

static void begin(u32 seed, const struct segcom_modulation *modulation)
{
	static struct segcom_panel panel;

	r = (struct runner){ .seed = seed, .flush_frames = 1 + seed % 3, .picture = 1 };
	plain_panel(&panel, &segcom_gpio_type, 8, LINES);
	panel.wiring.common_chains = r.flush_frames;
	for (u32 c = 1; c < r.flush_frames; c++)
		panel.wiring.commons[c].chained = true;
	segcom_sequencer_init(&r.seq, &panel, false);
	plan(modulation);
}

/* The glass's judge may ask for a pair, or hold the offer back. */
static void meddle(struct segcom_draw *draw)
{
	if (!draw->offer.driven || !draw->shown.driven || draw->parked)
		return;
	if (one_in(r.meddle_one_in))
		draw->offer.odd = draw->shown.odd;
	draw->withheld |= one_in(r.meddle_one_in);
}

static void draw_begin(void)
{
	if (r.drawing)
		return;
	r.drawing = segcom_sequencer_draw_begin(&r.seq, r.picture != r.drawn_picture, r.now_ns,
						&r.draw);
	if (!r.drawing) {
		assert_int_equal(r.picture, r.drawn_picture);
		return;
	}

	assert_true(r.draw.pixels);
	if (r.sending)
		assert_int_not_equal(r.draw.offer.buffer, r.step.buffer);
	if (r.blank || r.stalled)
		assert_false(r.draw.offer.lit);
	meddle(&r.draw);
	r.gray += r.draw.steps;
	r.drawn_picture = r.picture;
	r.buffer[r.draw.offer.buffer] = (struct content){
		false, ++r.draws, r.picture, r.gray, r.draw
	};
}

static void draw_end(void)
{
	if (!r.drawing)
		return;
	r.buffer[r.draw.offer.buffer].whole = true;
	r.drawing = false;
	r.cut_short &= r.scanning || !r.draw.parked;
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

/* The count of charge relies on this: a frame comes as it was judged, or not at all. */
static void check_new_frame(const struct segcom_draw *draw)
{
	assert_false(draw->withheld);
	assert_int_equal(draw->offer.odd, r.frames % 2);
	if (r.frames)
		assert_int_equal(draw->shown.serial, r.shown.draw.offer.serial);
	if (r.cut_short)
		assert_true(draw->parked);
	r.cut_short = false;
}

static void check_picture_frame(const struct segcom_control *control, const struct content *content)
{
	bool second = r.frames % 2;

	assert_true(r.scanning);
	assert_false(r.marker_loose);
	assert_true(content->picture >= r.shown.picture && content->gray >= r.shown.gray);
	if (r.stopping)
		assert_true(second && ++r.frames_since_stop == 1);

	assert_int_equal(control->fr[0] & 1, second);
	if (content->number != r.shown.number) {
		check_new_frame(&content->draw);
	} else if (r.frames) {
		assert_true(is_inverse(control, &r.last));
		seen.repeats++;
	}

	assert_int_equal(control->lit, content->draw.offer.lit && !r.stalled && !r.cut_short);
	if (second && !r.stalled)
		assert_int_equal(control->lit, r.last.lit);
	seen.blanked += !control->lit;
	seen.torn_draws += r.drawing;
	r.shown = *content;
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
	r.sending = true;
}

static void end_send(void)
{
	bool fails = one_in(r.fail_one_in);
	u32 events = segcom_sequencer_done(&r.seq, fails ? -EIO : 0, r.now_ns);
	bool counts = !fails && r.last.marker;

	r.sending = false;
	r.now_ns += FRAME_NS;
	r.frames += counts;
	r.vblank_owed |= counts;
	assert_int_equal(!!(events & SEGCOM_FRAME_ENDED), counts);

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
	r.cut_short = true;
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
		segcom_sequencer_done(&r.seq, 0, r.now_ns);
	}
}

static void run_until_idle(void)
{
	for (u32 frames = 0; next_frame(), r.sending; frames++)
		assert_in_range(frames, 0, 1 + r.flush_frames);
}

static void start(bool flush)
{
	draw_end();
	if (flush) {
		draw();
		segcom_sequencer_flush(&r.seq);
		run_until_idle();
	}
	segcom_sequencer_start(&r.seq);
	draw();
	check_new_frame(&r.draw);
	r.shown = r.buffer[r.draw.offer.buffer];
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

static void scan_frames(u32 count)
{
	while (count--) {
		draw();
		next_frame();
	}
}

/* Whatever has gone before, the glass is soon as it was asked to be. */
static void calm_down(void)
{
	u32 fail_one_in = r.fail_one_in, meddle_one_in = r.meddle_one_in;

	r.fail_one_in = 0;
	r.meddle_one_in = 0;
	scan_frames(r.flush_frames + 3);
	assert_int_equal(r.shown.picture, r.picture);
	assert_int_equal(r.last.lit, !r.blank && !r.stalled);
	r.fail_one_in = fail_one_in;
	r.meddle_one_in = meddle_one_in;
}

/* A new plan has new buffers, and on another core a commit may be drawing at once. */
static void restart(u32 levels)
{
	struct segcom_modulation modulation = any_modulation(levels);

	stop();
	if (one_in(2)) {
		draw_end();
		plan(&modulation);
		r.picture += one_in(2);
		if (one_in(2))
			draw_begin();
		seen.plans++;
	}
	start(one_in(2));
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
		calm_down();
	} else if (event < 98) {
		segcom_sequencer_stall(&r.seq, true);
		r.stalled = true;
		seen.stalls++;
	} else {
		restart(levels);
	}
}

static void storms(void **state)
{
	for (u32 seed = 0; seed < STORMS; seed++) {
		u32 levels = 2 << seed % 6;

		begin(seed, &(struct segcom_modulation){ .levels = levels, .fr_lines = 13 });
		r.meddle_one_in = seed % 5 * 2;
		r.fail_one_in = seed % 2 ? 0 : 2 + seed % 40;
		start(true);
		for (u32 i = 0; i < EVENTS; i++)
			random_event(levels);
		stop();
		seen.late += r.seq.late_frames;
	}

	/* The storms have to reach what they are meant to. */
	assert_true(min(min(seen.repeats, seen.late), min(seen.blanked, seen.stalls)) > STORMS);
	assert_true(min(min(seen.failures, seen.stops), min(seen.plans, seen.torn_draws)) >
		    STORMS);
}

static void a_late_frame_is_sent_again_and_no_gray_step_is_lost(void **state)
{
	u32 gray;

	begin(0, &(struct segcom_modulation){ .levels = 16 });
	start(true);
	next_frame();
	scan_frames(5);
	assert_int_equal(r.seq.late_frames, 0);
	gray = r.shown.gray;

	next_frame();
	next_frame();
	assert_int_equal(r.shown.gray, gray);
	assert_int_equal(r.seq.late_frames, 2);
	scan_frames(1);
	assert_int_equal(r.shown.gray, gray + 1);
}

static void a_picture_is_in_the_next_frame_as_forecast(void **state)
{
	for (u32 paired = 0; paired < 2; paired++) {
		begin(1, &(struct segcom_modulation){ 8, 13, true, paired });
		start(true);
		next_frame();
		for (u32 i = 0; i < 200; i++) {
			struct segcom_control forecast = {};

			r.picture += one_in(3);
			scan_frames(1);
			segcom_draw_forecast(&r.draw.offer, &forecast);
			if (paired)
				next_frame();
			assert_int_equal(r.shown.picture, r.picture);
			assert_memory_equal(forecast.fr, r.last.fr, sizeof(forecast.fr));
		}
		assert_int_equal(r.seq.repeats, 200 * paired);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(storms),
		cmocka_unit_test(a_late_frame_is_sent_again_and_no_gray_step_is_lost),
		cmocka_unit_test(a_picture_is_in_the_next_frame_as_forecast),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
