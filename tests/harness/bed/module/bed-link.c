// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The guest's pipes to the host, by semihosting.
 *
 * A semihosting call is one instruction to the guest, however long the host
 * takes. So sending disturbs no timing, and a guest that waits for its next
 * command stands still. Only semihost() knows the architecture.
 */
#include <linux/fs.h>
#include <linux/highmem.h>
#include <linux/miscdevice.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/reboot.h>
#include <linux/slab.h>
#include <linux/timekeeping.h>

#include "bed-link.h"

#define SEMIHOST_OPEN		0x01
#define SEMIHOST_WRITE		0x05
#define SEMIHOST_READ		0x06
#define SEMIHOST_EXIT		0x20
#define SEMIHOST_MODE_READ	1
#define SEMIHOST_MODE_WRITE	5
#define SEMIHOST_NORMAL_EXIT	0x20026

#ifdef CONFIG_ARM64
#define REGISTER		"x"
#define SEMIHOST_TRAP		"hlt 0xf000"
#else
#define REGISTER		"r"
#define SEMIHOST_TRAP		"svc 0x123456"
#endif

static DEFINE_RAW_SPINLOCK(send_lock);
static long to_host, from_host, to_pru, from_pru;

static long semihost(unsigned long call, unsigned long a, unsigned long b, unsigned long c)
{
	unsigned long arguments[] = { a, b, c };

	register unsigned long r0 asm(REGISTER "0") = call;
	register unsigned long *r1 asm(REGISTER "1") = arguments;

	asm volatile(SEMIHOST_TRAP : "+r" (r0) : "r" (r1) : "memory");
	return r0;
}

static long open_pipe(const char *name, unsigned long mode)
{
	return semihost(SEMIHOST_OPEN, (unsigned long)name, mode, strlen(name));
}

static void move(unsigned long call, long pipe, const u8 *bytes, size_t len)
{
	size_t left;

	/* QEMU takes no page faults for us, and vmalloc space is mapped on first use. */
	for (left = len; left; left -= min_t(size_t, left, PAGE_SIZE))
		READ_ONCE(bytes[left - 1]);
	if (len)
		READ_ONCE(bytes[0]);

	/* The result is what was not moved. */
	for (left = len; left;)
		left = semihost(call, pipe, (unsigned long)bytes + len - left, left);
}

void segcom_bed_send(struct segcom_bed_record *record, const void *bytes)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&send_lock, flags);
	record->time_ns = ktime_get_mono_fast_ns();
	move(SEMIHOST_WRITE, to_host, (u8 *)record, sizeof(*record));
	move(SEMIHOST_WRITE, to_host, bytes, record->len);
	raw_spin_unlock_irqrestore(&send_lock, flags);
}
EXPORT_SYMBOL_GPL(segcom_bed_send);

void segcom_bed_send_memory(struct segcom_bed_record *record, const void *head, size_t head_len,
			    phys_addr_t memory)
{
	phys_addr_t end = memory + record->len - head_len;
	unsigned long flags;

	raw_spin_lock_irqsave(&send_lock, flags);
	move(SEMIHOST_WRITE, to_host, (u8 *)record, sizeof(*record));
	move(SEMIHOST_WRITE, to_host, head, head_len);
	while (memory < end) {
		size_t len = min_t(size_t, end - memory, PAGE_SIZE - offset_in_page(memory));
		u8 *page = kmap_local_page(pfn_to_page(PHYS_PFN(memory)));

		move(SEMIHOST_WRITE, to_host, page + offset_in_page(memory), len);
		kunmap_local(page);
		memory += len;
	}
	raw_spin_unlock_irqrestore(&send_lock, flags);
}
EXPORT_SYMBOL_GPL(segcom_bed_send_memory);

u32 segcom_bed_step_pru(const struct segcom_bed_pru_step *step)
{
	u32 events = 0;

	move(SEMIHOST_WRITE, to_pru, (const u8 *)step, sizeof(*step));
	move(SEMIHOST_READ, from_pru, (u8 *)&events, sizeof(events));
	return events;
}
EXPORT_SYMBOL_GPL(segcom_bed_step_pru);

struct message {
	u32 len;
	u8 bytes[];
};

/* An open file reads one message from the host: its length, and then that many bytes. */
static ssize_t link_read(struct file *file, char __user *to, size_t len, loff_t *at)
{
	struct segcom_bed_record record = { .kind = SEGCOM_BED_WAITING };
	struct message *message = file->private_data;

	if (!message) {
		u32 size = 0;

		segcom_bed_send(&record, NULL);
		move(SEMIHOST_READ, from_host, (u8 *)&size, sizeof(size));
		message = kvmalloc(struct_size(message, bytes, size), GFP_KERNEL);
		if (!message)
			return -ENOMEM;
		message->len = size;
		move(SEMIHOST_READ, from_host, message->bytes, size);
		file->private_data = message;
	}
	return simple_read_from_buffer(to, len, at, message->bytes, message->len);
}

static ssize_t link_write(struct file *file, const char __user *from, size_t len, loff_t *at)
{
	struct segcom_bed_record record = { .kind = SEGCOM_BED_TEXT, .len = len };
	void *bytes = vmemdup_user(from, len);

	if (IS_ERR(bytes))
		return PTR_ERR(bytes);
	segcom_bed_send(&record, bytes);
	kvfree(bytes);
	return len;
}

static int link_open(struct inode *inode, struct file *file)
{
	file->private_data = NULL;
	return 0;
}

static int link_release(struct inode *inode, struct file *file)
{
	kvfree(file->private_data);
	return 0;
}

static const struct file_operations link_fops = {
	.owner = THIS_MODULE,
	.open = link_open,
	.read = link_read,
	.write = link_write,
	.release = link_release,
};

static struct miscdevice link_device = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "bed",
	.fops = &link_fops,
};

static int link_end(struct sys_off_data *data)
{
	struct segcom_bed_record record = { .kind = SEGCOM_BED_END };

	segcom_bed_send(&record, NULL);
	semihost(SEMIHOST_EXIT, SEMIHOST_NORMAL_EXIT, 0, 0);
	return NOTIFY_DONE;
}

static int __init link_init(void)
{
	int ret;

	to_host = open_pipe("to-host", SEMIHOST_MODE_WRITE);
	from_host = open_pipe("from-host", SEMIHOST_MODE_READ);
	to_pru = open_pipe("to-pru", SEMIHOST_MODE_WRITE);
	from_pru = open_pipe("from-pru", SEMIHOST_MODE_READ);
	if (to_host < 0 || from_host < 0 || to_pru < 0 || from_pru < 0)
		return -ENODEV;

	ret = misc_register(&link_device);
	if (ret)
		return ret;
	return devm_register_power_off_handler(link_device.this_device, link_end, NULL) ?:
	       devm_register_restart_handler(link_device.this_device, link_end, NULL);
}
module_init(link_init);

MODULE_DESCRIPTION("segcom test bed: pipes to the host");
MODULE_LICENSE("GPL");
