// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The segcom-spi module: sends each frame through an SPI controller to the bridge,
 * a few logic chips that turn the bit stream into the panel's signals.
 */

#include <linux/ktime.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include "drm/transport.h"
#include "transport/spi/wire.h"

#define TIMING_RUNS	3

struct segcom_spi {
	struct segcom_transport transport;
	struct spi_device *spi;
	struct segcom_wire_host host;
	struct segcom_wire wire, next;
	unsigned long *parking;		/* an allocation of its own, for DMA */
	u32 parking_size;
};

static struct segcom_spi *to_segcom_spi(struct segcom_transport *transport)
{
	return container_of(transport, struct segcom_spi, transport);
}

static int transfer(struct segcom_spi *sspi, const void *bytes, u32 len, u32 hz, u32 *real_hz)
{
	struct spi_transfer xfer = { .tx_buf = bytes, .len = len, .speed_hz = hz };
	int ret = spi_sync_transfer(sspi->spi, &xfer, 1);

	if (real_hz)
		*real_hz = xfer.effective_speed_hz ?: hz;

	return ret;
}

static int grow_parking(struct segcom_spi *sspi, u32 size)
{
	void *parking;

	if (size <= sspi->parking_size)
		return 0;
	parking = devm_krealloc(sspi->transport.dev, sspi->parking, size, GFP_KERNEL);
	if (!parking)
		return -ENOMEM;
	sspi->parking = parking;
	sspi->parking_size = size;

	return 0;
}

/* Only a transfer tells what the divider makes of a rate. Zeros move no pin of the panel. */
static u32 segcom_spi_clock(struct segcom_wire_host *host, u32 hz)
{
	struct segcom_spi *sspi = container_of(host, struct segcom_spi, host);

	memset(sspi->parking, 0, sizeof(u32));

	return transfer(sspi, sspi->parking, sizeof(u32), hz, &hz) ? 0 : hz;
}

static int segcom_spi_plan(struct segcom_transport *transport, u32 refresh_hz,
			   struct segcom_plan *plan, struct segcom_error *err)
{
	struct segcom_spi *sspi = to_segcom_spi(transport);

	if (segcom_wire_plan(&sspi->next, &transport->panel, refresh_hz, &sspi->host, err))
		return -EINVAL;
	*plan = sspi->next.plan;
	segcom_refuse(err, "no memory");

	return grow_parking(sspi, segcom_wire_park_bytes(&sspi->next));
}

static void segcom_spi_apply_plan(struct segcom_transport *transport)
{
	struct segcom_spi *sspi = to_segcom_spi(transport);

	sspi->wire = sspi->next;
}

static void segcom_spi_template(struct segcom_transport *transport, unsigned long *words)
{
	segcom_wire_template(&to_segcom_spi(transport)->wire, words);
}

static void segcom_spi_prepare(struct segcom_transport *transport, struct segcom_frame *frame,
			       const struct segcom_control *control)
{
	segcom_wire_write_control(&to_segcom_spi(transport)->wire, frame, control);
}

static int segcom_spi_send(struct segcom_transport *transport, struct segcom_frame *frame,
			   const struct segcom_control *control)
{
	struct segcom_spi *sspi = to_segcom_spi(transport);
	const struct segcom_wire *wire = &sspi->wire;
	u32 bytes = segcom_wire_bytes(wire);
	int ret = 0;

	segcom_wire_write_control(wire, frame, control);
	for (u32 at = 0; !ret && at < bytes; at += wire->transfer_bytes)
		ret = transfer(sspi, (u8 *)frame->words + at, min(wire->transfer_bytes, bytes - at),
			       wire->ask_hz, NULL);

	return ret;
}

static int segcom_spi_park(struct segcom_transport *transport, const struct segcom_control *last)
{
	struct segcom_spi *sspi = to_segcom_spi(transport);
	const struct segcom_wire *wire = &sspi->wire;

	segcom_wire_park(wire, sspi->parking, last);

	return transfer(sspi, sspi->parking, segcom_wire_park_bytes(wire), wire->ask_hz, NULL);
}

static void segcom_spi_show(struct segcom_transport *transport, struct seq_file *seq)
{
	const struct segcom_spi *sspi = to_segcom_spi(transport);

	seq_printf(seq, "sclk_hz: %u\n", sspi->wire.hz);
	seq_printf(seq, "frame_bytes: %u\n", segcom_wire_bytes(&sspi->wire));
	seq_printf(seq, "pause_ns: %u\n", sspi->host.pause_ns);
}

static const struct segcom_transport_ops segcom_spi_ops = {
	.plan = segcom_spi_plan,
	.apply_plan = segcom_spi_apply_plan,
	.template = segcom_spi_template,
	.prepare = segcom_spi_prepare,
	.send = segcom_spi_send,
	.park = segcom_spi_park,
	.show = segcom_spi_show,
};

/*
 * Times a transfer's worth of zeros. What it takes beyond its bits is the set-up of
 * the transfer and any gaps between words, and the plan makes up for both.
 */
static int measure_pause(struct segcom_spi *sspi)
{
	const struct segcom_panel *panel = &sspi->transport.panel;
	struct device *dev = sspi->transport.dev;
	struct segcom_wire *wire = &sspi->next;
	u64 least_ns = U64_MAX, bits_ns;
	struct segcom_error err;
	void *zeros;
	int ret = 0;

	if (segcom_wire_plan(wire, panel, panel->scan.refresh_hz, &sspi->host, &err))
		return dev_err_probe(dev, -EINVAL, "%s\n", err.text);
	zeros = kvzalloc(wire->transfer_bytes, GFP_KERNEL);
	if (!zeros)
		return -ENOMEM;

	for (u32 run = 0; run < TIMING_RUNS && !ret; run++) {
		u64 start_ns = ktime_get_ns();

		ret = transfer(sspi, zeros, wire->transfer_bytes, wire->ask_hz, NULL);
		least_ns = min(least_ns, ktime_get_ns() - start_ns);
	}
	kvfree(zeros);
	if (ret)
		return dev_err_probe(dev, ret, "the SPI controller fails to send a frame\n");

	bits_ns = div_u64(8ULL * wire->transfer_bytes * NSEC_PER_SEC, wire->hz);
	if (least_ns > bits_ns + sspi->host.pause_ns)
		sspi->host.pause_ns = min_t(u64, least_ns - bits_ns, U32_MAX);

	return 0;
}

static int segcom_spi_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct segcom_spi *sspi;
	int ret;

	sspi = devm_kzalloc(dev, sizeof(*sspi), GFP_KERNEL);
	if (!sspi)
		return -ENOMEM;
	sspi->spi = spi;
	sspi->transport.ops = &segcom_spi_ops;
	sspi->transport.dev = dev;
	sspi->transport.connector_type = DRM_MODE_CONNECTOR_SPI;

	ret = segcom_describe(&sspi->transport, &segcom_spi_type) ?:
	      grow_parking(sspi, sizeof(u32));
	if (ret)
		return ret;
	if (spi->mode & (SPI_CPOL | SPI_CPHA | SPI_LSB_FIRST))
		return dev_err_probe(dev, -EINVAL,
				     "%s: spi-cpol, spi-cpha, spi-lsb-first: the bridge takes mode 0, highest bit first\n",
				     sspi->transport.panel.name);

	sspi->host = (struct segcom_wire_host){
		.clock = segcom_spi_clock,
		.max_hz = spi->controller->max_speed_hz,
		.max_bytes = min_t(size_t, spi_max_transfer_size(spi), U32_MAX),
		.pause_ns = SEGCOM_WIRE_TYPICAL_PAUSE_NS,
		/* Controllers that have longer words pause between them. */
		.words32 = spi_is_bpw_supported(spi, 32),
	};
	spi->bits_per_word = sspi->host.words32 ? 32 : 8;
	spi->rt = true;
	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(dev, ret, "the SPI controller refuses the settings\n");

	return measure_pause(sspi) ?: segcom_probe(&sspi->transport);
}

static void segcom_spi_remove(struct spi_device *spi)
{
	segcom_remove(&spi->dev);
}

static void segcom_spi_shutdown(struct spi_device *spi)
{
	segcom_shutdown(&spi->dev);
}

static const struct of_device_id segcom_spi_of_match[] = {
	{ .compatible = "segcom,segcom-spi" },
	{ }
};
MODULE_DEVICE_TABLE(of, segcom_spi_of_match);

static const struct spi_device_id segcom_spi_ids[] = {
	{ "segcom-spi" },
	{ }
};
MODULE_DEVICE_TABLE(spi, segcom_spi_ids);

static struct spi_driver segcom_spi_driver = {
	.driver = {
		.name = "segcom-spi",
		.of_match_table = segcom_spi_of_match,
		.dev_groups = segcom_groups,
		.pm = pm_sleep_ptr(&segcom_pm_ops),
	},
	.id_table = segcom_spi_ids,
	.probe = segcom_spi_probe,
	.remove = segcom_spi_remove,
	.shutdown = segcom_spi_shutdown,
};
module_spi_driver(segcom_spi_driver);

MODULE_DESCRIPTION("segcom panels over SPI and a 74-series bridge");
MODULE_LICENSE("GPL");
