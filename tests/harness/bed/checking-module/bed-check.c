// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What a test on the checking kernel cannot do from user space. In debugfs, under bed-check:
 *
 *   apply	takes an overlay, in one write
 *   remove	removes it
 *   plant	takes the name of a fault and commits it, for the kernel to report
 */
#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/slab.h>
#include <linux/string.h>

static int overlay;

static void plant_use_after_free(void)
{
	u8 *bytes = kzalloc(8, GFP_KERNEL), *stale = bytes;

	OPTIMIZER_HIDE_VAR(stale);
	kfree(bytes);
	if (stale)
		pr_info("read %u\n", READ_ONCE(*stale));
}

static void plant_shift(void)
{
	u32 bits = 40;

	OPTIMIZER_HIDE_VAR(bits);
	pr_info("shifted to %u\n", 1U << bits);
}

static void lock_both(struct mutex *outer, struct mutex *inner)
{
	mutex_lock(outer);
	mutex_lock(inner);
	mutex_unlock(inner);
	mutex_unlock(outer);
}

static void plant_lock_order(void)
{
	static DEFINE_MUTEX(first);
	static DEFINE_MUTEX(second);

	lock_both(&first, &second);
	lock_both(&second, &first);
}

static void plant_sleep(void)
{
	preempt_disable();
	might_sleep();
	preempt_enable();
}

/* Several, since a stale copy of a pointer can hide one. */
static void plant_leak(void)
{
	for (int i = 0; i < 8; i++) {
		void *lost = kmalloc(100, GFP_KERNEL);

		if (lost)
			memset(lost, 1, 100);
		barrier_data(lost);
	}
}

static const struct {
	const char *name;
	void (*plant)(void);
} faults[] = {
	{ "use-after-free", plant_use_after_free },
	{ "shift", plant_shift },
	{ "lock-order", plant_lock_order },
	{ "sleep", plant_sleep },
	{ "leak", plant_leak },
};

static ssize_t plant_write(struct file *file, const char __user *from, size_t len, loff_t *at)
{
	char name[32] = "";

	if (len >= sizeof(name) || copy_from_user(name, from, len))
		return -EINVAL;
	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		if (sysfs_streq(name, faults[i].name)) {
			faults[i].plant();
			return len;
		}
	}
	return -EINVAL;
}

static ssize_t apply_write(struct file *file, const char __user *from, size_t len, loff_t *at)
{
	void *blob = memdup_user(from, len);
	int ret;

	if (IS_ERR(blob))
		return PTR_ERR(blob);
	ret = overlay ? -EBUSY : of_overlay_fdt_apply(blob, len, &overlay, NULL);
	kfree(blob);
	return ret ?: len;
}

static ssize_t remove_write(struct file *file, const char __user *from, size_t len, loff_t *at)
{
	return of_overlay_remove(&overlay) ?: len;
}

static const struct file_operations plant_fops = { .owner = THIS_MODULE, .write = plant_write };
static const struct file_operations apply_fops = { .owner = THIS_MODULE, .write = apply_write };
static const struct file_operations remove_fops = { .owner = THIS_MODULE, .write = remove_write };

static int __init check_init(void)
{
	struct dentry *folder = debugfs_create_dir("bed-check", NULL);

	debugfs_create_file("plant", 0200, folder, NULL, &plant_fops);
	debugfs_create_file("apply", 0200, folder, NULL, &apply_fops);
	debugfs_create_file("remove", 0200, folder, NULL, &remove_fops);
	return 0;
}
module_init(check_init);

MODULE_DESCRIPTION("segcom test bed: overlays and planted faults");
MODULE_LICENSE("GPL");
