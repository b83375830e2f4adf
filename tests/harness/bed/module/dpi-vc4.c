// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A BCM2835's scaler, first pixel valve and DPI block, at the offsets that ports.py gives
 * them. The clock manager is QEMU's. Of several planes the topmost is shown, and any plane
 * that is not a whole unscaled XRGB8888 picture is shown as black.
 */
#include <linux/io.h>

#include "dpi-port.h"

#define HVS_DISPLIST		0x20
#define HVS_DISPLACT		0x30
#define HVS_DISPSTAT(channel)	(0x48 + 0x10 * (channel))
#define HVS_FIFO_EMPTY		BIT(28)
#define HVS_LISTS		0x2000
#define LIST_END		BIT(31)
#define LIST_UNITY		BIT(4)
#define LIST_FORMAT		GENMASK(3, 0)
#define LIST_RGBA8888		7

#define PV			0x8000
#define PV_V_CONTROL		(PV + 0x04)
#define PV_HORZA		(PV + 0x0c)
#define PV_HORZB		(PV + 0x10)
#define PV_VERTA		(PV + 0x14)
#define PV_VERTB		(PV + 0x18)
#define PV_INTEN		(PV + 0x24)
#define PV_INTSTAT		(PV + 0x28)
#define PV_VFP_START		BIT(7)

#define DPI_C			0x9000
#define DPI_ID			0x9004
#define DPI_24_BITS(control)	(((control) >> 11 & 7) == 6)

#define CM_DPI			0x3f101068
#define CM_ENABLE		BIT(4)
#define CM_FROM_CRYSTAL(control) (((control) & 15) == 1)
#define BUS_ALIAS		0xc0000000

static u32 get(const struct bed_port *port, u32 offset)
{
	return readl(port->registers + offset);
}

static u32 both_halves(const struct bed_port *port, u32 offset)
{
	return (get(port, offset) >> 16) + (get(port, offset) & 0xffff);
}

static int vc4_init(struct bed_port *port, struct device *dev)
{
	writel(0x00647069, port->registers + DPI_ID);
	for (u32 channel = 0; channel < 3; channel++)
		writel(HVS_FIFO_EMPTY, port->registers + HVS_DISPSTAT(channel));
	port->clocks = devm_ioremap(dev, CM_DPI, 8);

	return port->clocks ? 0 : -ENOMEM;
}

static bool vc4_is_on(struct bed_port *port)
{
	return get(port, PV_V_CONTROL) & get(port, DPI_C) & 1 && readl(port->clocks) & CM_ENABLE;
}

static void vc4_latch(struct bed_port *port)
{
	struct segcom_bed_scanout *frame = &port->frame;
	u32 list = get(port, HVS_DISPLIST), top = 0, head;
	u64 parent_hz = CM_FROM_CRYSTAL(readl(port->clocks)) ? 19200000 : 500000000;

	writel(list, port->registers + HVS_DISPLACT);
	*frame = (struct segcom_bed_scanout){
		.width = get(port, PV_HORZB) & 0xffff,
		.row_samples = both_halves(port, PV_HORZA) + both_halves(port, PV_HORZB),
		.total_rows = both_halves(port, PV_VERTA) + both_halves(port, PV_VERTB),
		.divider = readl(port->clocks + 4) & 0xffffff,
	};
	port->pixel_hz = div_u64(parent_hz << 12, frame->divider);

	for (u32 at = HVS_LISTS + 4 * list; !((head = get(port, at)) & LIST_END);
	     at += 4 * (head >> 24 & 63))
		top = at;
	if (!top || !DPI_24_BITS(get(port, DPI_C)) || !(get(port, top) & LIST_UNITY) ||
	    (get(port, top) & LIST_FORMAT) != LIST_RGBA8888 ||
	    get(port, top + 8) << 4 != (get(port, PV_VERTB) << 16 | frame->width) << 4)
		return;
	frame->height = get(port, PV_VERTB) & 0xffff;
	frame->pitch = (get(port, top + 24) & 0xffff) / sizeof(u32);
	port->pixels = get(port, top + 16) & ~BUS_ALIAS;
}

static void vc4_frame_ended(struct bed_port *port)
{
	if (get(port, PV_INTEN) & PV_VFP_START)
		bed_port_interrupt(port, PV_INTSTAT, PV_VFP_START);
}

const struct bed_port_kind bed_vc4 = {
	.init = vc4_init,
	.is_on = vc4_is_on,
	.latch = vc4_latch,
	.frame_ended = vc4_frame_ended,
	.breaks_off = true,
};
