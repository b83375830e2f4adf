/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Counts and times the frames that have been sent, and lets others wait for one. */
#ifndef SEGCOM_FRAME_COUNTER_H
#define SEGCOM_FRAME_COUNTER_H

#include <linux/wait.h>

/**
 * struct segcom_frame_counter - written by the runner alone, and read without a lock
 * @wait: woken with each frame
 * @scans: counts the scans that were started
 * @frames: counts frames
 * @pairs: counts the pairs of frames that have ended
 * @planned_ns: the time of a frame in the plan, or the real one if that differs
 * @mean_ns: the mean time of recent frames
 * @last_ns: when the last one ended; 0 before the first of a scan
 */
struct segcom_frame_counter {
	wait_queue_head_t wait;
	u32 scans, frames, pairs;
	u64 planned_ns;
	u32 mean_ns;
	u64 last_ns;
};

/* At the end of each frame; any context. */
void segcom_frame_counter_add(struct segcom_frame_counter *counter, bool pair_ended);
/* Jiffies in which a pair of frames ends, if the transport is alive. */
unsigned long segcom_frame_counter_timeout(const struct segcom_frame_counter *counter);
/* Waits that long at most for one of the counts to change, and returns whether it has. */
bool segcom_frame_counter_wait(struct segcom_frame_counter *counter, const u32 *count);

#endif
