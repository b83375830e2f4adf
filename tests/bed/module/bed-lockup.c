// SPDX-License-Identifier: GPL-2.0-or-later
/* A hard lock-up that passes. */
#include <linux/delay.h>
#include <linux/irqflags.h>
#include <linux/module.h>

static int bed_lockup_set(const char *text, const struct kernel_param *param)
{
	unsigned int milliseconds;
	int ret = kstrtouint(text, 10, &milliseconds);

	if (ret)
		return ret;
	local_irq_disable();
	mdelay(milliseconds);
	local_irq_enable();
	return 0;
}
module_param_call(milliseconds, bed_lockup_set, NULL, NULL, 0200);
MODULE_PARM_DESC(milliseconds, "a write spins for so long with interrupts off");

MODULE_DESCRIPTION("segcom test bed: a hard lock-up");
MODULE_LICENSE("GPL");
