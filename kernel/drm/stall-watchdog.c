// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Takes the voltage off the glass when the scan stalls; on a panic, only if a GPIO can.
 *
 * A timer watches the scan's progress. If there is none, it blanks the panel
 * right there if a GPIO allows that; if not, a thread cuts the drive supplies.
 * Neither takes &segcom_device.lock, whose holder may be waiting for the very
 * scan that has stalled. Documentation/safety.md has what this covers.
 *
 * The timer runs in the interrupt on PREEMPT_RT too, or the task that starves the
 * scan would starve it as well. A GPIO's driver may take a sleeping lock there, so
 * the thread does the blanking.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/panic_notifier.h>
#include <linux/sched.h>
#include <uapi/linux/sched/types.h>

#include "compat.h"
#include "drm/stall-watchdog.h"

/* Ticks without progress that make a stall, where lines are counted and where frames are. */
#define LINE_TICKS	3
#define FRAME_TICKS	8
/* A selected row has all of VLCD, about 1.6 V times the bias, and may have it for 80 mV s. */
#define ROW_NS		(48 * NSEC_PER_MSEC)
/* How late a frame may end, where only frames are counted. */
#define GRACE_NS	(36 * NSEC_PER_MSEC)
/* What the glass is promised, less some for the cut. */
#define PROMISE_NS	(96 * NSEC_PER_MSEC)
#define STUCK_POLL	msecs_to_jiffies(20)

static u32 progress(const struct segcom_scan *scan)
{
	const u32 *lines = scan->transport->lines_sent;

	return READ_ONCE(scan->counter.frames) + (lines ? READ_ONCE(*lines) : 0);
}

/* Returns whether the glass is now at zero volts. */
static bool blank_at_once(struct segcom_scan *scan)
{
	struct segcom_transport *transport = scan->transport;

	if (transport->ops->close_gates)
		transport->ops->close_gates(transport);
	if (!scan->sequencer.dispoff_gpio || gpiod_cansleep(scan->dispoff))
		return false;
	gpiod_set_value(scan->dispoff, 1);

	return true;
}

/* For a GPIO on any controller. */
static void blank_and_wait(struct segcom_scan *scan)
{
	if (scan->sequencer.dispoff_gpio)
		gpiod_set_value_cansleep(scan->dispoff, 1);
}

static void set_stalled(struct segcom_watchdog *dog, bool stalled)
{
	segcom_regulators_inhibit(dog->regulators, stalled);
	segcom_sequencer_stall(&dog->scan->sequencer, stalled);
}

static void act_on_stall(struct segcom_watchdog *dog, u32 at)
{
	WRITE_ONCE(dog->stalled_at, at);
	set_stalled(dog, true);
	/* Before the pin is written. Pairs with segcom_scan_set_dispoff(). */
	mb();
	if (IS_ENABLED(CONFIG_PREEMPT_RT) || !blank_at_once(dog->scan))
		kthread_queue_work(&dog->cut_worker, &dog->cut);
	mod_delayed_work(system_dfl_long_wq, dog->recover, 1);
}

static bool has_resumed(const struct segcom_watchdog *dog)
{
	return progress(dog->scan) != READ_ONCE(dog->stalled_at);
}

/* Counts ticks, not time, so that a period with interrupts off is not taken for a stall. */
static enum hrtimer_restart segcom_watchdog_tick(struct hrtimer *timer)
{
	struct segcom_watchdog *dog = container_of(timer, struct segcom_watchdog, timer);
	struct segcom_scan *scan = dog->scan;
	u32 now = progress(scan);

	if (!segcom_sequencer_reports_frames(&scan->sequencer))
		return HRTIMER_NORESTART;

	dog->idle_ticks = now == dog->seen ? dog->idle_ticks + 1 : 0;
	dog->seen = now;
	if (dog->idle_ticks == (scan->transport->lines_sent ? LINE_TICKS : FRAME_TICKS))
		act_on_stall(dog, now);

	/* After a stall too: the scan may resume uncut, and stall again before it is recovered. */
	hrtimer_forward_now(timer, dog->tick_ns);

	return HRTIMER_RESTART;
}

static void segcom_watchdog_cut(struct kthread_work *work)
{
	struct segcom_watchdog *dog = container_of(work, struct segcom_watchdog, cut);

	/* The scan may have resumed before this work got to run. */
	if (has_resumed(dog))
		return;
	if (IS_ENABLED(CONFIG_PREEMPT_RT) && blank_at_once(dog->scan))
		return;
	/* The cut comes first, since whatever has stalled the scan may hold up an expander too. */
	segcom_regulators_cut(dog->regulators);
	blank_and_wait(dog->scan);
}

void segcom_watchdog_trip(struct segcom_watchdog *dog)
{
	const struct segcom_supplies *supplies = &dog->scan->picture->panel->supplies;

	blank_and_wait(dog->scan);
	act_on_stall(dog, progress(dog->scan));
	kthread_flush_work(&dog->cut);
	if (supplies->dispoff == SEGCOM_DISPOFF_NONE)
		fsleep(supplies->vlcd_off_delay_us);
}

bool segcom_watchdog_may_recover(struct segcom_watchdog *dog)
{
	struct segcom_scan *scan = dog->scan;
	bool stalled = segcom_sequencer_stalled(&scan->sequencer);

	if (stalled)
		segcom_fault_report(scan->faults, -ETIMEDOUT, "the scan has stalled");
	kthread_flush_work(&dog->cut);

	/* A scan thread has to come back by itself, and cannot be stopped until it has. */
	if (!stalled || scan->sequencer.has_ring || has_resumed(dog))
		return true;
	queue_delayed_work(system_dfl_long_wq, dog->recover, STUCK_POLL);

	return false;
}

void segcom_watchdog_start(struct segcom_watchdog *dog)
{
	const struct segcom_picture *picture = dog->scan->picture;
	const struct segcom_plan *plan = &picture->buffers->plan;

	/* A stall is seen up to one tick after its last idle one. */
	if (dog->scan->transport->lines_sent)
		dog->tick_ns = max_t(u64, ROW_NS / picture->panel->glass.bias / (LINE_TICKS + 1),
				     plan->line_ns);
	else
		dog->tick_ns = div_u64(plan->frame_ns + GRACE_NS, FRAME_TICKS);
	/* A pair's second frame is reported by the clock, so that may be a frame after the halt. */
	if (dog->scan->sequencer.paints_pairs)
		dog->tick_ns = min(dog->tick_ns,
				   div_u64(PROMISE_NS - plan->frame_ns, FRAME_TICKS + 1));
	dog->seen = progress(dog->scan);
	dog->idle_ticks = 0;
	hrtimer_start(&dog->timer, dog->tick_ns, HRTIMER_MODE_REL_HARD);
}

void segcom_watchdog_stop(struct segcom_watchdog *dog)
{
	hrtimer_cancel(&dog->timer);
	kthread_cancel_work_sync(&dog->cut);
	set_stalled(dog, false);
}

/* A transport that scans by itself keeps running without DC, and can show the panic. */
static int segcom_watchdog_panic(struct notifier_block *block, unsigned long action, void *data)
{
	struct segcom_scan *scan = container_of(block, struct segcom_watchdog, panic)->scan;

	if (!scan->sequencer.has_ring && segcom_sequencer_scanning(&scan->sequencer))
		blank_at_once(scan);

	return NOTIFY_DONE;
}

static void segcom_watchdog_release(void *data)
{
	struct segcom_watchdog *dog = data;

	atomic_notifier_chain_unregister(&panic_notifier_list, &dog->panic);
	cancel_delayed_work_sync(dog->recover);
	kthread_stop(dog->cut_thread);
}

/* A real-time task that starves the scan starves every workqueue too, so this outranks it. */
static int start_cut_thread(struct segcom_watchdog *dog, struct device *dev)
{
	const struct sched_attr top = {
		.sched_policy = SCHED_FIFO,
		.sched_priority = MAX_RT_PRIO - 1,
	};
	int ret;

	kthread_init_worker(&dog->cut_worker);
	kthread_init_work(&dog->cut, segcom_watchdog_cut);
	dog->cut_thread = kthread_run(kthread_worker_fn, &dog->cut_worker, "segcom-stall/%s",
				      dev_name(dev));
	if (IS_ERR(dog->cut_thread))
		return PTR_ERR(dog->cut_thread);

	ret = sched_setattr_nocheck(dog->cut_thread, &top);
	if (ret)
		kthread_stop(dog->cut_thread);

	return ret;
}

int segcom_watchdog_init(struct segcom_watchdog *dog, struct segcom_scan *scan,
			 struct segcom_regulators *regulators, struct delayed_work *recover)
{
	struct device *dev = scan->transport->dev;
	int ret = start_cut_thread(dog, dev);

	if (ret)
		return ret;
	dog->scan = scan;
	dog->regulators = regulators;
	dog->recover = recover;
	hrtimer_setup(&dog->timer, segcom_watchdog_tick, CLOCK_MONOTONIC, HRTIMER_MODE_REL_HARD);

	/* Before the notifiers that take their time. */
	dog->panic.notifier_call = segcom_watchdog_panic;
	dog->panic.priority = INT_MAX;
	atomic_notifier_chain_register(&panic_notifier_list, &dog->panic);

	return devm_add_action_or_reset(dev, segcom_watchdog_release, dog);
}
