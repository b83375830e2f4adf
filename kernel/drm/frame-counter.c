// SPDX-License-Identifier: GPL-2.0-or-later
/* Counts and times the frames that have been sent, and lets others wait for one. */

#include <linux/jiffies.h>
#include <linux/ktime.h>
#include <linux/sched.h>

#include "drm/frame-counter.h"

void segcom_frame_counter_add(struct segcom_frame_counter *counter, bool pair_ended)
{
	u64 now_ns = ktime_get_ns();
	u32 ns = min_t(u64, now_ns - counter->last_ns, U32_MAX);

	if (counter->last_ns)
		WRITE_ONCE(counter->mean_ns, counter->mean_ns - counter->mean_ns / 8 + ns / 8);
	WRITE_ONCE(counter->frames, counter->frames + 1);
	WRITE_ONCE(counter->pairs, counter->pairs + pair_ended);
	counter->last_ns = now_ns;
	wake_up(&counter->wait);
}

unsigned long segcom_frame_counter_timeout(const struct segcom_frame_counter *counter)
{
	return nsecs_to_jiffies(3 * counter->planned_ns) + 2;
}

bool segcom_frame_counter_wait(struct segcom_frame_counter *counter, const u32 *count)
{
	u32 before = READ_ONCE(*count);

	return wait_event_timeout(counter->wait, READ_ONCE(*count) != before,
				  segcom_frame_counter_timeout(counter));
}
