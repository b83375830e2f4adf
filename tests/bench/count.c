// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * count COLUMNS ROWS JOB	prepares a job, and writes the heap to stdout
 * count JOB			reads that heap, and does the job between two calls of mark()
 *
 * Only the second is traced, since setting up takes far longer than any job.
 */

#include <err.h>
#include <stdlib.h>

#include "bench/rig.h"

static const struct segcom_rect character = { 160, 112, 168, 128 };

static __attribute__((noipa)) void mark(void)
{
}

static void draw(struct rig *rig, u32 buffer)
{
	rig->driver.glass->draw(rig->driver.renderer, 1, &rig->driver.frames[buffer], buffer);
}

static void draw_one(struct rig *rig)
{
	draw(rig, 0);
}

static void update_character(struct rig *rig)
{
	rig_commit(rig, &character);
	for (u32 i = 0; i < SEGCOM_RENDER_BUFFERS; i++)
		draw(rig, i);
}

static void update_screen(struct rig *rig)
{
	rig_commit(rig, &rig->screen);
}

static void update_and_draw(struct rig *rig)
{
	update_screen(rig);
	draw_one(rig);
}

static void read_screen(struct rig *rig)
{
	rig->seed = plain_read(rig->client, rig->screen.x2 * rig->screen.y2);
}

static void frame(struct rig *rig)
{
	rig_frame(rig);
}

/* A thirtieth of a second at 120 Hz. */
static void video(struct rig *rig)
{
	update_screen(rig);
	for (u32 i = 0; i < 4; i++)
		segcom_sim_driver_frame(&rig->driver);
}

static const struct job {
	const char *name;
	void (*run)(struct rig *rig);
	u32 times;
	enum { BLACK_WHITE, STEADY, GRAY, NEW_CHARACTER, NEW_SCREEN } picture;
	struct rig_options options;
} jobs[] = {
	/* A second's worth, all with their charge counted. */
	{ "frame", frame, 70, GRAY, {} },
	{ "screen", update_screen, 1, NEW_SCREEN, {} },
	{ "neon", update_screen, 1, NEW_SCREEN, { .neon = true } },
	{ "rgb565", update_screen, 1, NEW_SCREEN, { .format = SEGCOM_RGB565 } },
	{ "r8", update_screen, 1, NEW_SCREEN, { .format = SEGCOM_R8 } },
	{ "r1", update_screen, 1, NEW_SCREEN, { .format = SEGCOM_R1 } },
	{ "turned", update_screen, 1, NEW_SCREEN, { .rotation = 90 } },
	{ "dither", update_screen, 1, NEW_SCREEN, { .dither = true } },
	{ "tft", update_and_draw, 1, NEW_SCREEN, { .glass = RIG_TFT } },
	{ "character", update_character, 1, NEW_CHARACTER, {} },
	{ "overstated", update_screen, 1, NEW_CHARACTER, {} },
	{ "read", read_screen, 1, NEW_CHARACTER, {} },
	/* FR's flips move in only some frames of their cycle. */
	{ "still", frame, 63, STEADY, {} },
	{ "still-draw", draw_one, 1, STEADY, {} },
	{ "video", video, 1, NEW_SCREEN, { .glass = RIG_LAPTOP, .neon = true } },
	{ "video-scalar", video, 1, NEW_SCREEN, { .glass = RIG_LAPTOP } },
};

/* New levels cost most where half the bits of the place in the period are set. */
static bool at_worst_frame(const struct rig *rig)
{
	const struct segcom_stn_renderer *r = rig->driver.renderer;

	return r->gray.frame == (BIT(r->gray.bits / 2) - 1) << r->gray.bits / 2;
}

static void prepare(u32 columns, u32 rows, const struct job *job)
{
	const bool gray = job->picture == GRAY || job->picture == NEW_SCREEN;
	const enum rig_glass glass = job->options.glass;
	struct rig *rig = rig_new(columns, rows, glass == RIG_LAPTOP ? 16 : 64, &job->options);

	rig_paint(rig, &rig->screen, gray ? RIG_GRAY : RIG_BLACK_WHITE);
	rig_commit(rig, &rig->screen);
	rig_start(rig);
	while (glass != RIG_TFT && !at_worst_frame(rig))
		rig_frame(rig);
	while (job->picture == STEADY && !rig->driver.sequencer.shown.steady)
		rig_frame(rig);
	if (job->picture >= NEW_CHARACTER)
		rig_paint(rig, job->picture == NEW_SCREEN ? &rig->screen : &character, RIG_GRAY);

	if (!fwrite(&rig_heap, offsetof(struct rig_heap, words) + rig_heap.used, 1, stdout))
		err(1, "stdout");
}

static void run(const struct job *job)
{
	struct rig *rig = (struct rig *)rig_heap.words;
	size_t got = fread(&rig_heap, 1, sizeof(rig_heap), stdin);
	struct segcom_stn_renderer none = {}, *renderer;
	u32 repeats;

	if (got != offsetof(struct rig_heap, words) + rig_heap.used)
		errx(1, "stdin is not a prepared job");
	segcom_neon_allowed = job->options.neon;
	rig_heap.allocations = 0;
	renderer = job->options.glass == RIG_TFT ? &none : rig->driver.renderer;
	renderer->words_written = 0;
	repeats = rig->driver.sequencer.repeats;

	mark();
	for (u32 i = 0; i < job->times; i++)
		job->run(rig);
	mark();
	/* On DPI, every second frame is. */
	if (rig->driver.sequencer.repeats - repeats != (job->run == video ? 2 : 0))
		errx(1, "a frame was repeated, which costs less");

	printf("%u %llu %u %zu\n", job->times, renderer->words_written,
	       rig_heap.allocations, rig->driver.bytes_held + sizeof(rig->wire));
}

int main(int argc, char **argv)
{
	for (u32 i = 0; i < ARRAY_SIZE(jobs) && (argc == 2 || argc == 4); i++) {
		if (strcmp(jobs[i].name, argv[argc - 1]))
			continue;
		if (argc == 2)
			run(&jobs[i]);
		else
			prepare(atoi(argv[1]), atoi(argv[2]), &jobs[i]);
		return 0;
	}
	errx(2, "usage: count [COLUMNS ROWS] JOB");
}
