// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What the PRU subsystem has beyond memory: cores that run, and an interrupt
 * controller. The cores are run-pru on the host, which shares the guest's RAM
 * and catches up with the guest's clock in steps. The pins for the supplies are
 * here too, so that they keep their order with R30.
 */
#include <linux/gpio/driver.h>
#include <linux/hrtimer.h>
#include <linux/io.h>
#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/mm.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/reboot.h>

#include "bed-compat.h"
#include "bed-link.h"

/* An interrupt comes up to this late, and a core sees a write to memory up to this early. */
#define STEP_NS		(200 * NSEC_PER_USEC)
#define AFTER_PANIC_NS	(1200 * NSEC_PER_MSEC)

#define CONTROL(core)	(0x22000 + 0x2000 * (core))
#define CONTROL_ENABLE	BIT(1)

#define INTC		0x20000
#define INTC_SIZE	0x2000
#define INTC_GER	0x10
#define INTC_SICR	0x24
#define INTC_EISR	0x28
#define INTC_EICR	0x2c
#define INTC_HIEISR	0x34
#define INTC_HIDISR	0x38
#define INTC_SECR	0x280
#define INTC_ESR	0x300
#define INTC_ECR	0x380
#define INTC_CMR	0x400
#define INTC_HMR	0x800
#define INTC_HIPIR	0x900
#define INTC_NONE	BIT(31)
/* R31 can raise no event above 31, so the controller's upper half is left out. */
#define EVENTS		32
#define HOSTS		10

/* The guest has one core, so all that guards these is that interrupts are off. */
static u32 events_raised, events_enabled, hosts_enabled, cores_enabled;
static u64 levels;
static u8 __iomem *intc;
static struct irq_domain *hosts;
static struct hrtimer timer;

/* Tells each host its first pending event, and returns the hosts that have one. */
static unsigned long intc_update(void)
{
	unsigned long events = events_raised & events_enabled, pending = 0;
	unsigned int host, event;

	for (host = 0; host < HOSTS; host++)
		writel(INTC_NONE, intc + INTC_HIPIR + 4 * host);
	for_each_set_bit(event, &events, EVENTS) {
		host = readb(intc + INTC_HMR + readb(intc + INTC_CMR + event));
		if (host < HOSTS && !__test_and_set_bit(host, &pending))
			writel(event, intc + INTC_HIPIR + 4 * host);
	}
	return readl(intc + INTC_GER) ? pending & hosts_enabled : 0;
}

static void intc_write(u32 offset, u32 value)
{
	u32 indexed = value < EVENTS ? BIT(value) : 0;

	switch (offset) {
	case INTC_SICR:
		events_raised &= ~indexed;
		break;
	case INTC_SECR:
		events_raised &= ~value;
		break;
	case INTC_EISR:
		events_enabled |= indexed;
		break;
	case INTC_ESR:
		events_enabled |= value;
		break;
	case INTC_EICR:
		events_enabled &= ~indexed;
		break;
	case INTC_ECR:
		events_enabled &= ~value;
		break;
	case INTC_HIEISR:
		hosts_enabled |= indexed;
		break;
	case INTC_HIDISR:
		hosts_enabled &= ~indexed;
		break;
	}
	intc_update();
}

static void catch_up(struct segcom_bed_pru_step step)
{
	step.time_ns += ktime_get_mono_fast_ns();
	step.levels = levels;
	events_raised |= segcom_bed_step_pru(&step);
}

static enum hrtimer_restart tick(struct hrtimer *unused)
{
	unsigned long pending;
	unsigned int host;

	catch_up((struct segcom_bed_pru_step){ });
	pending = intc_update();
	for_each_set_bit(host, &pending, HOSTS)
		generic_handle_domain_irq(hosts, host);
	hrtimer_forward_now(&timer, STEP_NS);
	return cores_enabled ? HRTIMER_RESTART : HRTIMER_NORESTART;
}

static void control_write(u32 core, u32 value)
{
	catch_up((struct segcom_bed_pru_step){
		.core = core, .control = value, .control_written = true });
	cores_enabled &= ~BIT(core);
	if (value & CONTROL_ENABLE) {
		cores_enabled |= BIT(core);
		hrtimer_start(&timer, STEP_NS, HRTIMER_MODE_REL);
	}
}

static int halt_set(const char *text, const struct kernel_param *param)
{
	u32 core;

	if (kstrtou32(text, 10, &core) || core > 1)
		return -EINVAL;
	local_irq_disable();
	control_write(core, 0);
	local_irq_enable();
	return 0;
}

static const struct kernel_param_ops halt_ops = { .set = halt_set };
module_param_cb(halt, &halt_ops, NULL, 0200);
MODULE_PARM_DESC(halt, "stops this core where it is, behind its driver's back");

/* pru_rproc and irq-pruss-intc are built with this for their writel_relaxed(). */
void segcom_bed_pruss_write(u32 value, void __iomem *address)
{
	const void *mapped = (__force const void *)address;
	u32 offset = (vmalloc_to_pfn(mapped) << PAGE_SHIFT) + offset_in_page(mapped) -
		     SEGCOM_BED_PRUSS;
	unsigned long flags;

	local_irq_save(flags);
	writel(value, address);
	if (offset == CONTROL(0) || offset == CONTROL(1))
		control_write(offset == CONTROL(1), value);
	else if (offset - INTC < INTC_SIZE)
		intc_write(offset - INTC, value);
	local_irq_restore(flags);
}
EXPORT_SYMBOL_GPL(segcom_bed_pruss_write);

/* The guest restarts only after a panic. A board would stand there, with its cores running. */
static int outlive_kernel(struct sys_off_data *data)
{
	catch_up((struct segcom_bed_pru_step){ .time_ns = AFTER_PANIC_NS });
	return NOTIFY_DONE;
}

static int pin_get(struct gpio_chip *chip, unsigned int line)
{
	return levels >> line & 1;
}

static BED_SET_RESULT pin_set(struct gpio_chip *chip, unsigned int line, int level)
{
	unsigned long flags;

	local_irq_save(flags);
	levels = level ? levels | BIT_ULL(line) : levels & ~BIT_ULL(line);
	catch_up((struct segcom_bed_pru_step){ });
	local_irq_restore(flags);
	return (BED_SET_RESULT)0;
}

static int pin_output(struct gpio_chip *chip, unsigned int line, int level)
{
	pin_set(chip, line, level);
	return 0;
}

static struct gpio_chip pins = {
	.label = "bed-pruss",
	.owner = THIS_MODULE,
	.base = -1,
	.ngpio = BITS_PER_TYPE(levels),
	.get = pin_get,
	.set = pin_set,
	.direction_output = pin_output,
};

static int host_map(struct irq_domain *domain, unsigned int irq, irq_hw_number_t host)
{
	irq_set_chip_and_handler(irq, &dummy_irq_chip, handle_simple_irq);
	return 0;
}

static const struct irq_domain_ops host_ops = {
	.map = host_map,
	.xlate = irq_domain_xlate_onecell,
};

static int bed_pruss_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;

	intc = devm_ioremap(dev, SEGCOM_BED_PRUSS + INTC, INTC_SIZE);
	hosts = irq_domain_create_linear(dev_fwnode(dev), HOSTS, &host_ops, NULL);
	if (!intc || !hosts)
		return -ENOMEM;
	hrtimer_setup(&timer, tick, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	pins.parent = dev;
	return devm_gpiochip_add_data(dev, &pins, NULL) ?:
	       devm_register_sys_off_handler(dev, SYS_OFF_MODE_RESTART, SYS_OFF_PRIO_HIGH,
					     outlive_kernel, NULL);
}

static const struct of_device_id bed_pruss_ids[] = {
	{ .compatible = "segcom,bed-pruss" },
	{ }
};
MODULE_DEVICE_TABLE(of, bed_pruss_ids);

static struct platform_driver bed_pruss_driver = {
	.driver = { .name = "bed-pruss", .of_match_table = bed_pruss_ids },
	.probe = bed_pruss_probe,
};

static int __init bed_pruss_init(void)
{
	return platform_driver_register(&bed_pruss_driver);
}
module_init(bed_pruss_init);

MODULE_DESCRIPTION("segcom test bed: PRU subsystem");
MODULE_LICENSE("GPL");
