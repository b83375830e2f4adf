// SPDX-License-Identifier: GPL-2.0-or-later

#include <time.h>
#include <unistd.h>

#include "lib/progress.h"

#define FIRST_MS	1000
#define NEXT_MS		200

static u64 due_ms;
static bool shown;

void segcom_progress(const char *what, u64 count)
{
	struct timespec now;
	u64 now_ms;

	clock_gettime(CLOCK_MONOTONIC, &now);
	now_ms = now.tv_sec * 1000ULL + now.tv_nsec / 1000000;
	due_ms = due_ms ?: now_ms + FIRST_MS;
	if (now_ms < due_ms)
		return;
	due_ms = now_ms + NEXT_MS;
	shown = isatty(STDERR_FILENO);
	if (shown)
		fprintf(stderr, "\r\033[K%s %llu\r", what, count);
}

void segcom_progress_end(void)
{
	if (shown)
		fputs("\033[K", stderr);
	shown = false;
}
