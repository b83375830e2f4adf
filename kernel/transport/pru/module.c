// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The segcom-pru module: has a PRU core of the AM335x scan the panel by itself.
 * The core is booted afresh for each run, so nothing depends on its memories
 * outlasting a suspend.
 */

#include <linux/dma-mapping.h>
#include <linux/interrupt.h>
#include <linux/io.h>
#include <linux/iopoll.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/of_irq.h>
#include <linux/platform_device.h>
#include <linux/pruss_driver.h>
#include <linux/remoteproc.h>
#include <linux/remoteproc/pruss.h>
#include <linux/seq_file.h>

#include "compat.h"
#include "drm/transport.h"
#include "transport/pru/plan.h"

#define BOOT_US		100000
#define POLL_US		500

struct segcom_pru {
	struct segcom_transport transport;
	struct rproc *rproc;
	struct pruss *pruss;
	struct pruss_mem_region ram;
	enum pruss_pru_id core;
	u32 event;
	int irq;

	struct segcom_pru_plan plan, next;
	struct segcom_mailbox mail;
	bool running;
	u32 late_lines, dropped_frames;		/* of the runs that have ended */
};

static struct segcom_pru *to_segcom_pru(struct segcom_transport *transport)
{
	return container_of(transport, struct segcom_pru, transport);
}

static u32 mail_read(const struct segcom_pru *pru, u32 offset)
{
	return readl(pru->ram.va + offset);
}

/* Boots the core on @pru->mail, and leaves it running only if it has answered with our version. */
static int boot(struct segcom_pru *pru)
{
	u32 state;
	int ret;

	for (u32 offset = 0; offset < MAIL_SIZE; offset += 4)
		writel(pru->mail.word[offset / 4], pru->ram.va + offset);
	ret = rproc_boot(pru->rproc);
	if (ret)
		return ret;

	ret = readl_poll_timeout(pru->ram.va + MAIL_STATE, state, state, POLL_US, BOOT_US);
	if (!ret && state != SEGCOM_PRU_REFUSED && mail_read(pru, MAIL_MAGIC) == SEGCOM_PRU_MAGIC &&
	    mail_read(pru, MAIL_VERSION) == SEGCOM_PRU_VERSION)
		return 0;
	rproc_shutdown(pru->rproc);

	return -EPROTO;
}

/* Stopping a core leaves its pins as they are, so it has to park them first. */
static int shut_down(struct segcom_pru *pru, u32 frames)
{
	u64 us = div_u64(pru->plan.plan.frame_ns, NSEC_PER_USEC) * (frames + 1) + 10 * POLL_US;
	u32 state;
	int ret = readl_poll_timeout(pru->ram.va + MAIL_STATE, state, state == SEGCOM_PRU_PARKED,
				     POLL_US, us);

	rproc_shutdown(pru->rproc);

	return ret;
}

/* A run with no frame and no pin: the firmware says who it is, clears R30, and halts. */
static int handshake(struct segcom_pru *pru)
{
	static const u32 pins[] = { MAIL_XCK, MAIL_LP, MAIL_FLM, MAIL_FR, MAIL_LIT, MAIL_REST };

	for (u32 i = 0; i < ARRAY_SIZE(pins); i++)
		pru->mail.word[pins[i] / 4] = 0;
	pru->mail.word[MAIL_STOP / 4] = SEGCOM_PRU_STOP_FRAME;
	memset_io(pru->ram.va + MAIL_BUFFER, 0, MAIL_BUFFER_SIZE);

	return boot(pru) ?: shut_down(pru, 0);
}

static irqreturn_t segcom_pru_interrupt(int irq, void *data)
{
	struct segcom_pru *pru = data;
	const struct segcom_report report = {
		.frames = mail_read(pru, MAIL_FRAMES),
		.serial = mail_read(pru, MAIL_SHOWN(MAIL_SERIAL)),
		.phase = mail_read(pru, MAIL_SHOWN(MAIL_PHASE)) & 0xff,
	};

	segcom_frame_begins(&pru->transport, &report);

	return IRQ_HANDLED;
}

/* The interrupt is held for a run alone, so that its handler never outlives the DRM device. */
static int segcom_pru_start(struct segcom_transport *transport,
			    const struct segcom_commands *commands)
{
	struct segcom_pru *pru = to_segcom_pru(transport);
	int ret;

	segcom_pru_mail_start(&pru->mail, &pru->plan, commands, pru->core, pru->event);
	ret = request_irq(pru->irq, segcom_pru_interrupt, 0, dev_name(transport->dev), pru);
	if (ret)
		return ret;
	ret = boot(pru);
	if (ret)
		free_irq(pru->irq, pru);
	pru->running = !ret;

	return ret;
}

static void segcom_pru_command(struct segcom_transport *transport,
			       const struct segcom_commands *commands)
{
	struct segcom_pru *pru = to_segcom_pru(transport);

	/* writel() keeps their order, and the ring's address behind its contents. */
	segcom_pru_mail_commands(&pru->mail, &pru->plan, commands);
	for (u32 offset = MAIL_SIZE - 4; offset; offset -= 4)
		if (segcom_pru_is_command(offset))
			writel(pru->mail.word[offset / 4], pru->ram.va + offset);
}

static int segcom_pru_stop(struct segcom_transport *transport)
{
	struct segcom_pru *pru = to_segcom_pru(transport);
	u32 frames = pru->mail.word[MAIL_FRAME_LIMIT / 4];
	int ret;

	if (!frames)
		writel(SEGCOM_PRU_STOP_PAIR, pru->ram.va + MAIL_STOP);
	ret = shut_down(pru, frames ?: 2);
	free_irq(pru->irq, pru);
	pru->running = false;
	pru->late_lines += mail_read(pru, MAIL_LATE_LINES);
	pru->dropped_frames += mail_read(pru, MAIL_DROPPED_FRAMES);

	/* A core that has hung may have a row selected. */
	if (ret)
		handshake(pru);

	return ret;
}

static int segcom_pru_replan(struct segcom_transport *transport, u32 refresh_hz,
			     struct segcom_plan *plan, struct segcom_error *err)
{
	struct segcom_pru *pru = to_segcom_pru(transport);
	int ret = segcom_pru_plan(&pru->next, &transport->panel, refresh_hz, err);

	*plan = pru->next.plan;

	return ret;
}

static void segcom_pru_apply_plan(struct segcom_transport *transport)
{
	struct segcom_pru *pru = to_segcom_pru(transport);

	pru->plan = pru->next;
}

static void segcom_pru_write_template(struct segcom_transport *transport, unsigned long *words)
{
	struct segcom_pru *pru = to_segcom_pru(transport);

	segcom_pru_template(&pru->plan, &transport->panel, words);
}

static void segcom_pru_show(struct segcom_transport *transport, struct seq_file *seq)
{
	const struct segcom_pru *pru = to_segcom_pru(transport);

	seq_printf(seq, "late_lines: %u\n",
		   pru->late_lines + (pru->running ? mail_read(pru, MAIL_LATE_LINES) : 0));
	seq_printf(seq, "dropped_frames: %u\n",
		   pru->dropped_frames + (pru->running ? mail_read(pru, MAIL_DROPPED_FRAMES) : 0));
	seq_printf(seq, "line_ns: %u\n", pru->plan.plan.line_ns);
	seq_printf(seq, "ddr_ns: %u\n", pru->plan.ddr_ns);
}

static const struct segcom_transport_ops segcom_pru_ops = {
	.plan = segcom_pru_replan,
	.apply_plan = segcom_pru_apply_plan,
	.template = segcom_pru_write_template,
	.start = segcom_pru_start,
	.command = segcom_pru_command,
	.stop = segcom_pru_stop,
	.show = segcom_pru_show,
};

static void segcom_pru_release(void *data)
{
	struct segcom_pru *pru = data;

	if (pru->ram.va)
		pruss_release_mem_region(pru->pruss, &pru->ram);
	pruss_put(pru->pruss);
	pru_rproc_put(pru->rproc);
}

static int get_core(struct segcom_pru *pru)
{
	struct device *dev = pru->transport.dev;
	int ret;

	pru->rproc = pru_rproc_get(dev->of_node, 0, &pru->core);
	if (IS_ERR(pru->rproc))
		return dev_err_probe(dev, PTR_ERR(pru->rproc),
				     "ti,prus: cannot get the core; is pru_rproc loaded, and the core free?\n");
	pru->pruss = pruss_get(pru->rproc);
	ret = devm_add_action_or_reset(dev, segcom_pru_release, pru) ?: PTR_ERR_OR_ZERO(pru->pruss);
	if (ret)
		return ret;

	ret = pruss_request_mem_region(pru->pruss, pru->core ? PRUSS_MEM_DRAM1 : PRUSS_MEM_DRAM0,
				       &pru->ram);
	if (ret)
		return dev_err_probe(dev, ret, "ti,prus: another driver has the core's data RAM\n");

	if (!of_property_present(dev->of_node, "firmware-name"))
		ret = rproc_set_firmware(pru->rproc, SEGCOM_PRU_FIRMWARE);

	return ret ? dev_err_probe(dev, ret, "ti,prus: the core is already running\n") : 0;
}

static int get_interrupt(struct segcom_pru *pru, struct platform_device *pdev)
{
	struct of_phandle_args args;

	pru->irq = platform_get_irq(pdev, 0);
	if (pru->irq < 0)
		return pru->irq;
	if (of_irq_parse_one(pdev->dev.of_node, 0, &args))
		return -EINVAL;
	of_node_put(args.np);

	pru->event = args.args[0];
	if (pru->event < 16 || pru->event > 31)
		return dev_err_probe(&pdev->dev, -EINVAL,
				     "%s: interrupts: a PRU can raise events 16 to 31, not %u\n",
				     pru->transport.panel.name, pru->event);

	return 0;
}

static int check_firmware(struct segcom_pru *pru)
{
	const struct segcom_panel *panel = &pru->transport.panel;
	struct device *dev = pru->transport.dev;
	struct segcom_commands none = {};
	struct segcom_error err;
	int ret;

	if (segcom_pru_plan(&pru->plan, panel, panel->scan.refresh_hz, &err))
		return dev_err_probe(dev, -EINVAL, "%s\n", err.text);
	segcom_pru_mail_start(&pru->mail, &pru->plan, &none, pru->core, pru->event);

	ret = handshake(pru);
	if (ret == -EPROTO && mail_read(pru, MAIL_MAGIC) == SEGCOM_PRU_MAGIC)
		return dev_err_probe(dev, ret,
				     "firmware %s has mailbox version %u, and this module needs %u; install the one that came with it\n",
				     pru->rproc->firmware, mail_read(pru, MAIL_VERSION),
				     SEGCOM_PRU_VERSION);
	if (ret == -EPROTO || ret == -ETIMEDOUT)
		return dev_err_probe(dev, ret, "firmware %s does not answer; is it segcom's?\n",
				     pru->rproc->firmware);
	if (ret)
		return dev_err_probe(dev, ret,
				     "firmware %s is missing or damaged; install it in /lib/firmware\n",
				     pru->rproc->firmware);

	return 0;
}

static int segcom_pru_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct segcom_pru *pru;

	pru = devm_kzalloc(dev, sizeof(*pru), GFP_KERNEL);
	if (!pru)
		return -ENOMEM;
	pru->transport.ops = &segcom_pru_ops;
	pru->transport.dev = dev;
	pru->transport.connector_type = DRM_MODE_CONNECTOR_DPI;

	return segcom_describe(&pru->transport, &segcom_pru_type) ?:
	       dma_set_mask_and_coherent(dev, DMA_BIT_MASK(32)) ?: get_core(pru) ?:
	       get_interrupt(pru, pdev) ?: check_firmware(pru) ?: segcom_probe(&pru->transport);
}

static void segcom_pru_shutdown(struct platform_device *pdev)
{
	segcom_shutdown(&pdev->dev);
}

static const struct of_device_id segcom_pru_of_match[] = {
	{ .compatible = "segcom,segcom-pru" },
	{ }
};
MODULE_DEVICE_TABLE(of, segcom_pru_of_match);

static struct platform_driver segcom_pru_driver = {
	.driver = {
		.name = "segcom-pru",
		.of_match_table = segcom_pru_of_match,
		.dev_groups = segcom_groups,
		.pm = pm_sleep_ptr(&segcom_pm_ops),
	},
	.probe = segcom_pru_probe,
	.remove = segcom_platform_remove,
	.shutdown = segcom_pru_shutdown,
};
module_platform_driver(segcom_pru_driver);

MODULE_DESCRIPTION("segcom panels on a PRU of the AM335x");
MODULE_FIRMWARE(SEGCOM_PRU_FIRMWARE);
MODULE_LICENSE("GPL");
