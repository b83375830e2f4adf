// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Stalls the scan, lets it resume before the stall watchdog's thread has run, and stalls it again.
 * No workqueue runs meanwhile, so the driver cannot recover in between.
 */
#include <err.h>
#include <sched.h>
#include <stdlib.h>
#include <time.h>

/* Real-time priorities. The scan thread has 50. */
#define WATCHDOG	99
#define ABOVE_SCAN	98
#define LATE_WATCHDOG	10
#define BELOW_BOTH	5

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec + time.tv_nsec / 1e9;
}

static void set_priority(pid_t task, int priority)
{
	const struct sched_param param = { .sched_priority = priority };

	if (sched_setscheduler(task, SCHED_FIFO, &param))
		err(1, "real-time priority");
}

static void spin(int priority, double seconds)
{
	set_priority(0, priority);
	/* Reading the clock is slow to emulate. */
	for (double end = now() + seconds; now() < end;)
		for (int i = 0; i < 10000; i++)
			asm volatile("");
}

int main(int argc, char **argv)
{
	if (argc != 2)
		errx(2, "Usage: stall-twice PID_OF_THE_WATCHDOG'S_THREAD");

	set_priority(atoi(argv[1]), LATE_WATCHDOG);
	spin(ABOVE_SCAN, 0.075);
	spin(BELOW_BOTH, 0.04);
	set_priority(atoi(argv[1]), WATCHDOG);
	spin(ABOVE_SCAN, 0.2);
	return 0;
}
