// SPDX-License-Identifier: GPL-2.0-or-later
/* An AM335x's LCD controller, and the PLL before it. Any format but 24 bits unpacked is black. */
#include <linux/clk-provider.h>
#include <linux/io.h>

#include "dpi-port.h"

#define LCDC_PID		0x00
#define LCDC_CTRL		0x04
#define RASTER_CTRL		0x28
#define RASTER_ENABLE		BIT(0)
#define LOAD_MODE(control)	((control) >> 20 & 3)
#define PALETTE_ONLY		1
#define DATA_ONLY		2
#define TFT_24_UNPACKED		(BIT(7) | BIT(25) | BIT(26))
#define TIMING(n)		(0x2c + 4 * (n))
#define DMA_BASE		0x44
#define IRQ_STATUS		0x5c
#define FRAME_DONE		BIT(0)
#define PALETTE_LOADED		BIT(6)
#define END_OF_FRAME		BIT(8)

struct pll {
	struct clk_hw hw;
	struct bed_port *port;
};

static unsigned long pll_rate(struct clk_hw *hw, unsigned long parent_hz)
{
	return container_of(hw, struct pll, hw)->port->source_hz;
}

static int pll_takes_any(struct clk_hw *hw, struct clk_rate_request *request)
{
	return 0;
}

static int pll_set(struct clk_hw *hw, unsigned long hz, unsigned long parent_hz)
{
	container_of(hw, struct pll, hw)->port->source_hz = hz;
	return 0;
}

static const struct clk_ops pll_ops = {
	.recalc_rate = pll_rate,
	.determine_rate = pll_takes_any,
	.set_rate = pll_set,
};

static int lcdc_init(struct bed_port *port, struct device *dev)
{
	const struct clk_init_data init = { .name = dev_name(dev), .ops = &pll_ops };
	struct pll *pll = devm_kzalloc(dev, sizeof(*pll), GFP_KERNEL);

	if (!pll)
		return -ENOMEM;
	writel(0x4f201000, port->registers + LCDC_PID);
	port->source_hz = 24000000;
	pll->port = port;
	pll->hw.init = &init;

	return devm_clk_hw_register(dev, &pll->hw) ?:
	       devm_of_clk_add_hw_provider(dev, of_clk_hw_simple_get, &pll->hw);
}

static bool loads(const struct bed_port *port, u32 mode)
{
	u32 control = readl(port->registers + RASTER_CTRL);

	return control & RASTER_ENABLE && LOAD_MODE(control) == mode;
}

static bool lcdc_is_on(struct bed_port *port)
{
	return loads(port, DATA_ONLY);
}

static u32 field(const struct bed_port *port, u32 timing, u32 shift, u32 bits)
{
	return readl(port->registers + TIMING(timing)) >> shift & (BIT(bits) - 1);
}

/* All but the vertical porches are held less one, and several have their top bits elsewhere. */
static void lcdc_latch(struct bed_port *port)
{
	u32 width = 16 * ((field(port, 0, 4, 6) | field(port, 0, 3, 1) << 6) + 1);
	u32 height = (field(port, 1, 0, 10) | field(port, 2, 26, 1) << 10) + 1;
	u32 control = readl(port->registers + RASTER_CTRL);

	port->frame = (struct segcom_bed_scanout){
		.width = width,
		.height = (control & TFT_24_UNPACKED) == TFT_24_UNPACKED ? height : 0,
		.pitch = width,
		.row_samples = width + (field(port, 0, 10, 6) | field(port, 2, 27, 4) << 6) +
			       (field(port, 0, 16, 8) | field(port, 2, 0, 2) << 8) +
			       (field(port, 0, 24, 8) | field(port, 2, 4, 2) << 8) + 3,
		.total_rows = height + field(port, 1, 10, 6) + 1 + field(port, 1, 16, 8) +
			      field(port, 1, 24, 8),
	};
	port->pixel_hz = port->source_hz / (readl(port->registers + LCDC_CTRL) >> 8 & 0xff);
	port->pixels = readl(port->registers + DMA_BASE);
}

static void lcdc_frame_ended(struct bed_port *port)
{
	bed_port_interrupt(port, IRQ_STATUS, END_OF_FRAME);
}

static void lcdc_idle(struct bed_port *port, bool stopped)
{
	if (stopped)
		bed_port_interrupt(port, IRQ_STATUS, END_OF_FRAME | FRAME_DONE);
	else if (loads(port, PALETTE_ONLY))
		bed_port_interrupt(port, IRQ_STATUS, PALETTE_LOADED);
}

const struct bed_port_kind bed_lcdc = {
	.init = lcdc_init,
	.is_on = lcdc_is_on,
	.latch = lcdc_latch,
	.frame_ended = lcdc_frame_ended,
	.idle = lcdc_idle,
};
