// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Stands in for the registers of a display port, under the kernel's own driver for it.
 * Each frame that it is told to scan goes to the host, as it begins and as it ends.
 */
#include <linux/io.h>
#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/reboot.h>

#include "bed-compat.h"
#include "dpi-port.h"

/* A write to a register is seen up to this late. */
#define POLL_NS		NSEC_PER_MSEC
#define AFTER_PANIC_NS	(2200ULL * NSEC_PER_MSEC)
#define MAX_SIZE	0x10000

static bool halts;
module_param(halts, bool, 0644);
MODULE_PARM_DESC(halts, "a port that scans stops for good after its next interrupt");

static u64 frame_end_ns(const struct bed_port *port)
{
	u64 samples = (u64)port->frame.row_samples * port->frame.total_rows;

	return port->began_ns + div_u64(samples * NSEC_PER_SEC, port->pixel_hz);
}

static void send(struct bed_port *port, enum segcom_bed_kind kind, u64 time_ns)
{
	struct segcom_bed_record record = {
		.kind = kind,
		.len = sizeof(port->frame) + port->frame.pitch * port->frame.height * sizeof(u32),
		.time_ns = time_ns,
		.value = port->pixel_hz,
	};

	segcom_bed_send_memory(&record, &port->frame, sizeof(port->frame), port->pixels);
}

static void begin_frame(struct bed_port *port, u64 time_ns)
{
	port->kind->latch(port);
	port->began_ns = time_ns;
	port->scanning = true;
	send(port, SEGCOM_BED_SCANOUT, time_ns);
}

/* The port goes on while interrupts are off. Returns whether a frame has ended. */
static bool catch_up(struct bed_port *port, u64 now_ns)
{
	bool on = port->kind->is_on(port), ended = false;

	while (port->scanning && frame_end_ns(port) <= now_ns) {
		send(port, SEGCOM_BED_SCANNED, frame_end_ns(port));
		port->scanning = false;
		if (on)
			begin_frame(port, frame_end_ns(port));
		ended = true;
	}
	if (port->scanning && !on && port->kind->breaks_off) {
		send(port, SEGCOM_BED_SCANNED, now_ns);
		port->scanning = false;
	}
	if (!port->scanning && on)
		begin_frame(port, now_ns);

	return ended;
}

void bed_port_interrupt(struct bed_port *port, u32 status, u32 value)
{
	writel(value, port->registers + status);
	generic_handle_domain_irq(port->irqs, 0);
	writel(0, port->registers + status);
}

static enum hrtimer_restart tick(struct hrtimer *timer)
{
	struct bed_port *port = container_of(timer, struct bed_port, timer);
	u64 now_ns = ktime_get_ns(), next_ns = now_ns + POLL_NS;
	bool ended = catch_up(port, now_ns);

	if (port->scanning && ended)
		port->kind->frame_ended(port);
	if (port->scanning && ended && READ_ONCE(halts))
		return HRTIMER_NORESTART;
	if (!port->scanning && port->kind->idle)
		port->kind->idle(port, ended);
	hrtimer_set_expires(timer, port->scanning ? min(next_ns, frame_end_ns(port)) : next_ns);

	return HRTIMER_RESTART;
}

/* The guest restarts only after a panic. A board would stand there, with its port running. */
static int outlive_kernel(struct sys_off_data *data)
{
	catch_up(data->cb_data, ktime_get_mono_fast_ns() + AFTER_PANIC_NS);
	return NOTIFY_DONE;
}

static int irq_map(struct irq_domain *domain, unsigned int irq, irq_hw_number_t line)
{
	irq_set_chip_and_handler(irq, &dummy_irq_chip, handle_simple_irq);
	return 0;
}

static const struct irq_domain_ops irq_ops = {
	.map = irq_map,
	.xlate = irq_domain_xlate_onecell,
};

/* The port's own node claims the registers, so this one names them in a property. */
static int bed_port_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct bed_port *port = devm_kzalloc(dev, sizeof(*port), GFP_KERNEL);
	u32 address;
	int ret;

	if (!port || device_property_read_u32(dev, "segcom,registers", &address))
		return -EINVAL;
	port->kind = device_get_match_data(dev);
	port->registers = devm_ioremap(dev, address, MAX_SIZE);
	port->irqs = irq_domain_create_linear(dev_fwnode(dev), 2, &irq_ops, NULL);
	if (!port->registers || !port->irqs)
		return -ENOMEM;
	/* No two handlers may have the same priority. */
	ret = port->kind->init(port, dev) ?:
	      devm_register_sys_off_handler(dev, SYS_OFF_MODE_RESTART,
					    SYS_OFF_PRIO_HIGH + 1 + address / MAX_SIZE % 16,
					    outlive_kernel, port);
	if (ret)
		return ret;

	hrtimer_setup(&port->timer, tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	hrtimer_start(&port->timer, ktime_get(), HRTIMER_MODE_ABS);
	return 0;
}

static const struct of_device_id bed_port_ids[] = {
	{ .compatible = "segcom,bed-vc4", .data = &bed_vc4 },
	{ .compatible = "segcom,bed-lcdc", .data = &bed_lcdc },
	{ }
};
MODULE_DEVICE_TABLE(of, bed_port_ids);

static struct platform_driver bed_port_driver = {
	.driver = { .name = "bed-dpi", .of_match_table = bed_port_ids },
	.probe = bed_port_probe,
};

static int __init bed_port_init(void)
{
	return platform_driver_register(&bed_port_driver);
}
module_init(bed_port_init);

MODULE_DESCRIPTION("segcom test bed: display ports");
MODULE_LICENSE("GPL");
