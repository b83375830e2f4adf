/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Takes the voltage off the glass when the scan stalls; on a panic, only if a GPIO can. */
#ifndef SEGCOM_STALL_WATCHDOG_H
#define SEGCOM_STALL_WATCHDOG_H

#include <linux/hrtimer.h>
#include <linux/notifier.h>
#include <linux/workqueue.h>

#include "drm/regulators.h"
#include "drm/scan-internal.h"

/**
 * struct segcom_watchdog - the stall watchdog of one panel
 * @scan: what is watched
 * @regulators: what may be cut
 * @recover: the owner's work, queued after a stall and cancelled on unbind
 * @timer: looks for progress
 * @tick_ns: so often
 * @seen: the progress at the last tick
 * @idle_ticks: ticks without any
 * @stalled_at: the progress at the last stall
 * @cut: switches the drive supplies off; on PREEMPT_RT it blanks instead if it can
 * @cut_worker: does that
 * @cut_thread: runs @cut_worker
 * @panic: blanks the glass for good
 */
struct segcom_watchdog {
	struct segcom_scan *scan;
	struct segcom_regulators *regulators;
	struct delayed_work *recover;
	struct hrtimer timer;
	u64 tick_ns;
	u32 seen, idle_ticks, stalled_at;
	struct kthread_work cut;
	struct kthread_worker cut_worker;
	struct task_struct *cut_thread;
	struct notifier_block panic;
};

int segcom_watchdog_init(struct segcom_watchdog *dog, struct segcom_scan *scan,
			 struct segcom_regulators *regulators, struct delayed_work *recover);
/* Once the scan has started. */
void segcom_watchdog_start(struct segcom_watchdog *dog);
/* Once it has stopped. This ends a stall. */
void segcom_watchdog_stop(struct segcom_watchdog *dog);
/* Treats the scan as stalled, and sleeps until the glass is at zero volts. */
void segcom_watchdog_trip(struct segcom_watchdog *dog);
/* For @recover, before it takes a lock. If this says no, @recover is queued again. */
bool segcom_watchdog_may_recover(struct segcom_watchdog *dog);

#endif
