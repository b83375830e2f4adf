// SPDX-License-Identifier: GPL-2.0-or-later
/* Writes past an allocation when it is loaded, to show that the kernel reports such a thing. */
#include <linux/module.h>
#include <linux/slab.h>

#define BYTES	64

static int __init overrun_init(void)
{
	u8 *bytes = kzalloc(BYTES, GFP_KERNEL);

	if (!bytes)
		return -ENOMEM;
	OPTIMIZER_HIDE_VAR(bytes);
	WRITE_ONCE(bytes[BYTES], 1);
	kfree(bytes);
	return 0;
}
module_init(overrun_init);

MODULE_DESCRIPTION("segcom test bed: a planted fault");
MODULE_LICENSE("GPL");
