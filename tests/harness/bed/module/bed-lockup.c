// SPDX-License-Identifier: GPL-2.0-or-later
/* Hard lock-ups that pass. */
#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/irqflags.h>
#include <linux/module.h>

#include "bed-compat.h"

static unsigned int repeats;
module_param(repeats, uint, 0644);
MODULE_PARM_DESC(repeats, "a lock-up comes back so many times");

static unsigned int period_us;
module_param(period_us, uint, 0644);
MODULE_PARM_DESC(period_us, "from the start of one to that of the next");

static unsigned int milliseconds;
static struct hrtimer timer;

static enum hrtimer_restart bed_lockup_again(struct hrtimer *again)
{
	mdelay(milliseconds);
	hrtimer_forward_now(again, (u64)period_us * NSEC_PER_USEC);
	return --repeats ? HRTIMER_RESTART : HRTIMER_NORESTART;
}

static int bed_lockup_set(const char *text, const struct kernel_param *param)
{
	int ret = kstrtouint(text, 10, &milliseconds);

	if (ret)
		return ret;
	if (repeats)
		hrtimer_start(&timer, (u64)period_us * NSEC_PER_USEC, HRTIMER_MODE_REL);
	local_irq_disable();
	mdelay(milliseconds);
	local_irq_enable();
	return 0;
}
module_param_call(milliseconds, bed_lockup_set, NULL, NULL, 0200);
MODULE_PARM_DESC(milliseconds, "a write spins for so long with interrupts off");

static int __init bed_lockup_init(void)
{
	hrtimer_setup(&timer, bed_lockup_again, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	return 0;
}
module_init(bed_lockup_init);

MODULE_DESCRIPTION("segcom test bed: hard lock-ups");
MODULE_LICENSE("GPL");
