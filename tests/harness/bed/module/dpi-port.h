/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A display port whose registers are plain memory, which a timer looks at. */
#ifndef SEGCOM_BED_DPI_PORT_H
#define SEGCOM_BED_DPI_PORT_H

#include <linux/hrtimer.h>
#include <linux/platform_device.h>

#include "bed-link.h"

struct bed_port;

/**
 * struct bed_port_kind - what a port's registers mean
 * @init: give them their values after reset
 * @is_on: whether the port is told to scan
 * @latch: take the next frame's timing and address
 * @frame_ended: raise that interrupt; the next frame has been latched
 * @idle: optional; called while nothing is scanned, with @stopped the first time
 * @breaks_off: it stops in the middle of a frame
 */
struct bed_port_kind {
	int (*init)(struct bed_port *port, struct device *dev);
	bool (*is_on)(struct bed_port *port);
	void (*latch)(struct bed_port *port);
	void (*frame_ended)(struct bed_port *port);
	void (*idle)(struct bed_port *port, bool stopped);
	bool breaks_off;
};

struct bed_port {
	const struct bed_port_kind *kind;
	u8 __iomem *registers, *clocks;
	struct irq_domain *irqs;
	struct hrtimer timer;
	unsigned long source_hz;

	bool scanning;
	struct segcom_bed_scanout frame;
	phys_addr_t pixels;
	u32 pixel_hz;
	u64 began_ns;
};

/* Has the port's driver read @value at @status in its handler. */
void bed_port_interrupt(struct bed_port *port, u32 status, u32 value);

extern const struct bed_port_kind bed_vc4, bed_lcdc;

#endif
