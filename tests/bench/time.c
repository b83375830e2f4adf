// SPDX-License-Identifier: GPL-2.0-or-later
/* Times on this machine. The contenders take turns, and the best turn of each counts. */

#include <time.h>

#include "bench/rig.h"

#define LEVELS	64

enum { PLAIN, MODULATE, FRAME, CONVERT, CONTENDERS };

static u64 now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);

	return (u64)now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
}

static void keep_best(u64 *best_ns, u64 start_ns)
{
	*best_ns = min(*best_ns, now_ns() - start_ns);
}

/* A turn is a whole gray period, after which all must be back on the same pulses. */
static void take_turns(struct rig *rig, u64 *best_ns)
{
	struct segcom_stn_renderer *r = rig->driver.renderer;
	struct segcom_frame *frame = &rig->driver.frames[0];
	u64 start_ns;

	rig_paint(rig, &rig->screen, RIG_GRAY);
	start_ns = now_ns();
	rig_commit(rig, &rig->screen);
	keep_best(&best_ns[CONVERT], start_ns);

	rig_plain_seek(rig, r->gray.frame);
	start_ns = now_ns();
	for (u32 i = 1; i < LEVELS; i++)
		plain_step(&rig->plain);
	keep_best(&best_ns[PLAIN], start_ns);

	start_ns = now_ns();
	for (u32 i = 1; i < LEVELS; i++)
		segcom_gray_step(&r->gray, 0, r->gray.words, frame->words);
	keep_best(&best_ns[MODULATE], start_ns);
	rig_compare(rig, frame);

	start_ns = now_ns();
	for (u32 i = 1; i < LEVELS; i++)
		frame = rig_frame(rig);
	keep_best(&best_ns[FRAME], start_ns);
	rig_compare(rig, frame);

	/* The next turn starts from another place in the period. */
	rig_frame(rig);
}

/* There are no floating-point registers to print from. */
static void print_line(const char *prefix, const char *name, u64 ns, u64 pixels, u64 plain_ns)
{
	u64 ps = ns * 1000 / pixels, tenths = plain_ns * 10 / ns;

	printf("%s%s: ", prefix, name);
	if (plain_ns)
		printf("%llu.%llux, ", tenths / 10, tenths % 10);
	printf("%llu.%03llu ns a pixel\n", ps / 1000, ps % 1000);
}

static void measure(const char *prefix, u32 columns, u32 rows, u32 turns)
{
	u64 best_ns[CONTENDERS] = { U64_MAX, U64_MAX, U64_MAX, U64_MAX };
	struct rig *rig = rig_new(columns, rows, LEVELS, &(struct rig_options){});
	u64 pixels = (u64)rig->plain.pixels * (LEVELS - 1);

	rig_start(rig);
	for (u32 i = 0; i < turns; i++)
		take_turns(rig, best_ns);

	printf("This machine, %ux%u, %d levels, all gray, over SPI\n", columns, rows, LEVELS);
	print_line(prefix, "plain loop", best_ns[PLAIN], pixels, 0);
	print_line(prefix, *prefix ? "modulator" : "modulate", best_ns[MODULATE], pixels,
		   best_ns[PLAIN]);
	print_line(prefix, *prefix ? "whole driver" : "frame", best_ns[FRAME], pixels,
		   best_ns[PLAIN]);
	print_line(prefix, "XRGB8888 conversion", best_ns[CONVERT], rig->plain.pixels, 0);
	printf("%sheld: %zu bytes\n\n", prefix, rig->driver.bytes_held + sizeof(rig->wire));
}

int main(void)
{
	measure("", 320, 240, 5 * (LEVELS - 1));
	measure("tenfold, ", 1024, 750, 20);

	return 0;
}
