// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Keeps DC off the glass when the scan stalls, and brings the picture back.
 *
 * A timer watches the scan's progress. If there is none, it blanks the panel
 * right there if a GPIO allows that; if not, a thread cuts the drive supplies.
 * Neither takes &segcom_device.lock, whose holder may be waiting for the very
 * scan that has stalled. A work then retries until the panel is as the
 * CRTC wants it. Documentation/safety.md has what this covers.
 */

#include <linux/gpio/consumer.h>
#include <linux/panic_notifier.h>
#include <linux/sched.h>
#include <uapi/linux/sched/types.h>

#include <drm/drm_print.h>

#include "segcom.h"

/* Without progress. A stall is seen at most one tick later; lines would need very short ones. */
#define LINE_TICKS	3
#define FRAME_TICKS	8
/* A selected row has all of VLCD, about 1.6 V times the bias, and may have it for 80 mV s. */
#define ROW_NS		(48 * NSEC_PER_MSEC)
/* Beyond a frame, where frames are all that is seen. */
#define GRACE_NS	(36 * NSEC_PER_MSEC)
#define STUCK_POLL	msecs_to_jiffies(20)
#define RETRY		HZ

static struct segcom_device *to_guarded(struct segcom_guard *guard)
{
	return container_of(guard, struct segcom_device, guard);
}

static u32 progress(const struct segcom_device *sdev)
{
	const u32 *lines = sdev->guard.transport->lines;

	return READ_ONCE(sdev->scanout.frames) + (lines ? READ_ONCE(*lines) : 0);
}

/* Counts and logs a fault, unless the panel has not been well since the last. Any context. */
void segcom_guard_report(struct segcom_device *sdev, int error, const char *fmt, ...)
{
	struct va_format what = { .fmt = fmt };
	va_list args;

	if (test_and_set_bit(SEGCOM_TROUBLED, &sdev->guard.flags))
		return;
	atomic_inc(&sdev->guard.errors);
	va_start(args, fmt);
	what.va = &args;
	dev_warn_ratelimited(sdev->drm.dev, "%pV (%pe); will try again\n", &what, ERR_PTR(error));
	va_end(args);
}

void segcom_guard_well(struct segcom_device *sdev)
{
	if (!test_bit(SEGCOM_STALLED, &sdev->guard.flags))
		clear_bit(SEGCOM_TROUBLED, &sdev->guard.flags);
}

/* Returns whether the glass is now at zero volts. */
static bool blank_at_once(struct segcom_device *sdev)
{
	struct segcom_transport *transport = sdev->guard.transport;

	if (transport->ops->close_gates)
		transport->ops->close_gates(transport);
	if (!sdev->panel.dispoff_gpio || gpiod_cansleep(sdev->dispoff))
		return false;
	gpiod_set_value(sdev->dispoff, 1);

	return true;
}

/* Ticks are counted, not time: a spell with interrupts off is over before it is seen. */
static enum hrtimer_restart segcom_guard_tick(struct hrtimer *timer)
{
	struct segcom_guard *guard = container_of(timer, struct segcom_guard, timer);
	struct segcom_device *sdev = to_guarded(guard);
	u32 now = progress(sdev);

	if (!test_bit(SEGCOM_WATCHING, &guard->flags))
		return HRTIMER_NORESTART;

	guard->idle_ticks = now == guard->seen ? guard->idle_ticks + 1 : 0;
	guard->seen = now;
	if (guard->idle_ticks < (guard->transport->lines ? LINE_TICKS : FRAME_TICKS)) {
		hrtimer_forward_now(timer, guard->tick_ns);
		return HRTIMER_RESTART;
	}

	set_bit(SEGCOM_STALLED, &guard->flags);
	if (!blank_at_once(sdev))
		kthread_queue_work(&guard->cutter, &guard->cut);
	queue_delayed_work(system_dfl_long_wq, &guard->mend, 1);

	return HRTIMER_NORESTART;
}

static void segcom_guard_cut(struct kthread_work *work)
{
	struct segcom_guard *guard = container_of(work, struct segcom_guard, cut);
	struct segcom_device *sdev = to_guarded(guard);

	/* What held up the scan may have held this up too, and be over. */
	if (progress(sdev) == guard->seen)
		segcom_supply_cut(sdev);
}

static void segcom_guard_mend(struct work_struct *work)
{
	struct segcom_guard *guard = container_of(work, struct segcom_guard, mend.work);
	struct segcom_device *sdev = to_guarded(guard);
	bool stalled = test_bit(SEGCOM_STALLED, &guard->flags);

	if (stalled)
		segcom_guard_report(sdev, -ETIMEDOUT, "the scan has stalled");
	kthread_flush_work(&guard->cut);

	/* A thread has to come back by itself, and cannot be stopped until it has. */
	if (stalled && sdev->scanner == &segcom_feeder_scanner && progress(sdev) == guard->seen)
		queue_delayed_work(system_dfl_long_wq, &guard->mend, STUCK_POLL);
	else
		segcom_supply_mend(sdev);
}

void segcom_guard_retry(struct segcom_device *sdev)
{
	queue_delayed_work(system_dfl_long_wq, &sdev->guard.mend, RETRY);
}

/* Once the scan has started. */
void segcom_guard_start(struct segcom_device *sdev)
{
	const struct segcom_plan *plan = &sdev->picture.canvas->plan;
	struct segcom_guard *guard = &sdev->guard;

	if (guard->transport->lines)
		guard->tick_ns = max_t(u64, ROW_NS / sdev->panel.bias / (LINE_TICKS + 1),
				       plan->line_ns);
	else
		guard->tick_ns = div_u64(plan->frame_ns + GRACE_NS, FRAME_TICKS);
	guard->seen = progress(sdev);
	guard->idle_ticks = 0;
	set_bit(SEGCOM_WATCHING, &guard->flags);
	hrtimer_start(&guard->timer, guard->tick_ns, HRTIMER_MODE_REL);
}

/* Once it has stopped. */
void segcom_guard_stop(struct segcom_device *sdev)
{
	struct segcom_guard *guard = &sdev->guard;

	hrtimer_cancel(&guard->timer);
	kthread_cancel_work_sync(&guard->cut);
	clear_bit(SEGCOM_STALLED, &guard->flags);
}

/* A transport that runs by itself goes on in balance, and can show the panic. */
static int segcom_guard_panic(struct notifier_block *block, unsigned long action, void *data)
{
	struct segcom_device *sdev = container_of(block, struct segcom_device, guard.panic);

	if (sdev->scanner == &segcom_feeder_scanner && sdev->power.scanning)
		blank_at_once(sdev);

	return NOTIFY_DONE;
}

static void segcom_guard_release(void *data)
{
	struct segcom_guard *guard = data;

	atomic_notifier_chain_unregister(&panic_notifier_list, &guard->panic);
	cancel_delayed_work_sync(&guard->mend);
	kthread_stop(guard->cutter_thread);
}

/* A real-time task that starves the scan starves every workqueue too, so this outranks it. */
static int start_cutter(struct segcom_device *sdev)
{
	const struct sched_attr top = {
		.sched_policy = SCHED_FIFO,
		.sched_priority = MAX_RT_PRIO - 1,
	};
	struct segcom_guard *guard = &sdev->guard;
	int ret;

	kthread_init_worker(&guard->cutter);
	kthread_init_work(&guard->cut, segcom_guard_cut);
	guard->cutter_thread = kthread_run(kthread_worker_fn, &guard->cutter, "segcom-guard/%s",
					   dev_name(sdev->drm.dev));
	if (IS_ERR(guard->cutter_thread))
		return PTR_ERR(guard->cutter_thread);

	ret = sched_setattr_nocheck(guard->cutter_thread, &top);
	if (ret)
		kthread_stop(guard->cutter_thread);

	return ret;
}

int segcom_guard_init(struct segcom_device *sdev)
{
	struct segcom_guard *guard = &sdev->guard;
	int ret = start_cutter(sdev);

	if (ret)
		return ret;
	guard->transport = sdev->transport;
	hrtimer_setup(&guard->timer, segcom_guard_tick, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	INIT_DELAYED_WORK(&guard->mend, segcom_guard_mend);

	/* Before the notifiers that take their time. */
	guard->panic.notifier_call = segcom_guard_panic;
	guard->panic.priority = INT_MAX;
	atomic_notifier_chain_register(&panic_notifier_list, &guard->panic);

	return devm_add_action_or_reset(sdev->drm.dev, segcom_guard_release, guard);
}
