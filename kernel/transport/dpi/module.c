// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The segcom-dpi module: has a parallel display port scan the panel.
 *
 * Such a port plays a picture from memory for ever. Here that picture is the panel's
 * waveform, and the port stays with its own driver: vc4, rp1-dpi or tilcdc. This
 * module is the bridge on the port, and that driver's only client.
 */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/platform_device.h>
#include <linux/seq_file.h>

#include "compat.h"
#include "transport/dpi/kms/player.h"

struct segcom_dpi {
	struct segcom_transport transport;
	const struct segcom_dpi_limits *limits;
	struct segcom_dpi_player player;
	struct segcom_dpi_screen next;
};

static struct segcom_dpi *to_segcom_dpi(struct segcom_transport *transport)
{
	return container_of(transport, struct segcom_dpi, transport);
}

static int segcom_dpi_replan(struct segcom_transport *transport, u32 refresh_hz,
			     struct segcom_plan *plan, struct segcom_error *err)
{
	struct segcom_dpi *dpi = to_segcom_dpi(transport);
	struct segcom_dpi_screen *next = &dpi->next;
	int ret;

	segcom_dpi_screen_free(next);
	ret = segcom_dpi_plan(&next->plan, &transport->panel, dpi->limits, refresh_hz, err);
	if (ret)
		return ret;
	*plan = next->plan.plan;

	ret = segcom_dpi_screen_alloc(next, &dpi->player.port,
				      segcom_dpi_config(&transport->panel));
	if (ret)
		segcom_refuse(err, "no memory for the port's two pictures of %ux%u; is there enough CMA?",
			      next->plan.width, next->plan.height);

	return ret;
}

static void segcom_dpi_apply_plan(struct segcom_transport *transport)
{
	struct segcom_dpi *dpi = to_segcom_dpi(transport);

	segcom_dpi_screen_free(&dpi->player.screen);
	dpi->player.screen = dpi->next;
	memset(&dpi->next, 0, sizeof(dpi->next));
}

static void segcom_dpi_prepare(struct segcom_transport *transport, struct segcom_frame *frame,
			       const struct segcom_control *control)
{
	struct segcom_dpi_screen *screen = &to_segcom_dpi(transport)->player.screen;

	segcom_dpi_paint(&screen->pattern[frame->index], &screen->plan, frame, control);
	/* The samples have to be in memory before another CPU flips to them. */
	wmb();
}

static int segcom_dpi_start(struct segcom_transport *transport,
			    const struct segcom_commands *commands)
{
	return segcom_dpi_player_start(&to_segcom_dpi(transport)->player, commands);
}

static void segcom_dpi_command(struct segcom_transport *transport,
			       const struct segcom_commands *commands)
{
	segcom_dpi_player_command(&to_segcom_dpi(transport)->player, commands);
}

static int segcom_dpi_stop(struct segcom_transport *transport)
{
	return segcom_dpi_player_stop(&to_segcom_dpi(transport)->player);
}

static void segcom_dpi_show(struct segcom_transport *transport, struct seq_file *seq)
{
	const struct segcom_dpi_player *player = &to_segcom_dpi(transport)->player;

	seq_printf(seq, "takeovers: %u\n", READ_ONCE(player->takeovers));
	seq_printf(seq, "line_ns: %u\n", player->screen.plan.plan.line_ns);
	seq_printf(seq, "pixel_hz: %u\n", player->screen.plan.pixel_hz);
}

static const struct segcom_transport_ops segcom_dpi_ops = {
	.plan = segcom_dpi_replan,
	.apply_plan = segcom_dpi_apply_plan,
	.prepare = segcom_dpi_prepare,
	.start = segcom_dpi_start,
	.command = segcom_dpi_command,
	.stop = segcom_dpi_stop,
	.show = segcom_dpi_show,
};

static int find_limits(struct segcom_dpi *dpi, struct device *dev)
{
	struct device_node *port = of_graph_get_remote_node(dev->of_node, 0, -1);
	const struct segcom_dpi_limits *limits = segcom_dpi_ports;

	while (limits->compatible &&
	       !(port && of_device_is_compatible(port, limits->compatible) &&
		 (!limits->machine || of_machine_is_compatible(limits->machine))))
		limits++;
	of_node_put(port);
	dpi->limits = limits;
	if (limits->compatible)
		return 0;

	return dev_err_probe(dev, -EINVAL,
			     "port: it has to lead to the enabled DPI port of a Raspberry Pi, or to an AM335x's LCD controller\n");
}

static void segcom_dpi_release(void *data)
{
	struct segcom_dpi *dpi = data;

	segcom_dpi_screen_free(&dpi->next);
	segcom_dpi_screen_free(&dpi->player.screen);
}

static int segcom_dpi_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct segcom_dpi *dpi;

	dpi = devm_kzalloc(dev, sizeof(*dpi), GFP_KERNEL);
	if (!dpi)
		return -ENOMEM;
	dpi->transport.ops = &segcom_dpi_ops;
	dpi->transport.dev = dev;
	dpi->transport.connector_type = DRM_MODE_CONNECTOR_DPI;
	segcom_dpi_player_init(&dpi->player, &dpi->transport);

	/* The port comes before the description: vc4 gives no output at all without its bridge. */
	return find_limits(dpi, dev) ?: segcom_dpi_port_open(&dpi->player.port, dev) ?:
	       segcom_describe(&dpi->transport, &segcom_dpi_type) ?:
	       devm_add_action(dev, segcom_dpi_release, dpi) ?: segcom_probe(&dpi->transport);
}

static void segcom_dpi_shutdown(struct platform_device *pdev)
{
	segcom_shutdown(&pdev->dev);
}

static const struct of_device_id segcom_dpi_of_match[] = {
	{ .compatible = "segcom,segcom-dpi" },
	{ }
};
MODULE_DEVICE_TABLE(of, segcom_dpi_of_match);

static struct platform_driver segcom_dpi_driver = {
	.driver = {
		.name = "segcom-dpi",
		.of_match_table = segcom_dpi_of_match,
		.dev_groups = segcom_groups,
		.pm = pm_sleep_ptr(&segcom_pm_ops),
	},
	.probe = segcom_dpi_probe,
	.remove = segcom_platform_remove,
	.shutdown = segcom_dpi_shutdown,
};

static int __init segcom_dpi_init(void)
{
	int ret = segcom_dpi_bridges_init();

	if (ret)
		return ret;
	ret = platform_driver_register(&segcom_dpi_driver);
	if (ret)
		segcom_dpi_bridges_exit();

	return ret;
}
module_init(segcom_dpi_init);

static void __exit segcom_dpi_exit(void)
{
	platform_driver_unregister(&segcom_dpi_driver);
	segcom_dpi_bridges_exit();
}
module_exit(segcom_dpi_exit);

MODULE_DESCRIPTION("segcom panels on a parallel display port");
MODULE_LICENSE("GPL");
