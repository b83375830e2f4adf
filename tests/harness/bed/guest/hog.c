// SPDX-License-Identifier: GPL-2.0-or-later
/* Keeps the CPU for 200 ms, as a real-time task that outranks the scan thread. */
#include <err.h>
#include <sched.h>
#include <time.h>

#define PRIORITY	98
#define SECONDS		0.2

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec + time.tv_nsec / 1e9;
}

int main(void)
{
	const struct sched_param param = { .sched_priority = PRIORITY };

	if (sched_setscheduler(0, SCHED_FIFO, &param))
		err(1, "real-time priority");
	/* Reading the clock is slow to emulate. */
	for (double end = now() + SECONDS; now() < end;)
		for (int i = 0; i < 10000; i++)
			asm volatile("");
	return 0;
}
