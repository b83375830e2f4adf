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

/* Of the 63 places in the period, those with three bits set make new levels cost most. */
#define WORST_FRAME	56

static const struct segcom_rect character = { 160, 112, 168, 128 };

static __attribute__((noipa)) void mark(void)
{
}

static void prepare(u32 columns, u32 rows, const char *job)
{
	bool gray = !strcmp(job, "frame") || !strcmp(job, "screen");
	struct rig *rig = rig_new(columns, rows, 64);

	rig_paint(rig, &rig->screen, gray ? RIG_GRAY : RIG_BLACK_WHITE);
	rig_commit(rig, &rig->screen);
	rig_start(rig);
	for (u32 i = 1; i < WORST_FRAME; i++)
		rig_frame(rig);
	while (!strncmp(job, "still", 5) && !rig->driver.sequencer.shown.steady)
		rig_frame(rig);
	if (!strcmp(job, "screen"))
		rig_paint(rig, &rig->screen, RIG_GRAY);
	if (!strcmp(job, "character"))
		rig_paint(rig, &character, RIG_GRAY);

	if (!fwrite(&rig_heap, offsetof(struct rig_heap, words) + rig_heap.used, 1, stdout))
		err(1, "stdout");
}

static void draw(struct rig *rig, u32 buffer)
{
	segcom_stn_draw(rig->driver.renderer, 1, &rig->driver.frames[buffer], buffer);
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

static void frame(struct rig *rig)
{
	rig_frame(rig);
}

static const struct job {
	const char *name;
	void (*run)(struct rig *rig);
	u32 times;
} jobs[] = {
	/* A second's worth, all with their charge counted. */
	{ "frame", frame, 70 },
	{ "screen", update_screen, 1 },
	{ "character", update_character, 1 },
	/* FR's flips move in only some frames of their cycle. */
	{ "still", frame, 63 },
	{ "still-draw", draw_one, 1 },
};

static void run(const struct job *job)
{
	struct rig *rig = (struct rig *)rig_heap.words;
	size_t got = fread(&rig_heap, 1, sizeof(rig_heap), stdin);
	struct segcom_stn_renderer *renderer;

	if (got != offsetof(struct rig_heap, words) + rig_heap.used)
		errx(1, "stdin is not a prepared job");
	rig_heap.allocations = 0;
	renderer = rig->driver.renderer;
	renderer->words_written = 0;

	mark();
	for (u32 i = 0; i < job->times; i++)
		job->run(rig);
	mark();
	if (rig->driver.sequencer.repeats)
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
			prepare(atoi(argv[1]), atoi(argv[2]), jobs[i].name);
		return 0;
	}
	errx(2, "usage: count [COLUMNS ROWS] JOB");
}
