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
/* Controllers change to DMA below this length. */
#define SHORT_BYTES	256
#define LONG_US		2000
/* Below this SCLK, timing would take long, and neither dividers nor pauses matter. */
#define TIMED_HZ	1000000
/* A longer one is the work of a busy host. Making up for it would take a far higher SCLK. */
#define MAX_PAUSE_NS	(500 * NSEC_PER_USEC)

struct segcom_spi {
	struct segcom_transport transport;
	struct spi_device *spi;
	struct segcom_wire_host host;
	struct segcom_wire wire, next;
	unsigned long *parking;		/* an allocation of its own, for DMA */
	u32 parking_size;
	bool tells_clock;		/* the controller's driver does */
	u32 timed_sclk_hz, timed_hz;	/* the last answer of segcom_spi_rate() */
	u32 least_frame_ns;		/* under the present plan */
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
		*real_hz = xfer.effective_speed_hz;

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
	u32 sclk_hz;

	memset(sspi->parking, 0, sizeof(u32));
	if (transfer(sspi, sspi->parking, sizeof(u32), hz, &sclk_hz))
		return 0;
	sspi->tells_clock = sclk_hz;

	return sclk_hz ?: hz;
}

/* The least times of a short and a long transfer of zeros. */
static int time_transfers(struct segcom_spi *sspi, u32 hz, const u32 *bytes, u64 *least_ns)
{
	int ret = grow_parking(sspi, bytes[1]);

	if (!ret)
		memset(sspi->parking, 0, bytes[1]);
	for (u32 i = 0; !ret && i < 2 * TIMING_RUNS; i++) {
		u64 start_ns = ktime_get_ns();

		ret = transfer(sspi, sspi->parking, bytes[i % 2], hz, NULL);
		least_ns[i % 2] = min(least_ns[i % 2], ktime_get_ns() - start_ns);
	}

	return ret;
}

/*
 * Two lengths tell the rate of the bits from the pause between transfers.
 *
 * A rate far below the clock that the controller reports means that the clock's source
 * has been slowed, as a Raspberry Pi's is when idle. It can rise again at any time, so
 * a higher SCLK must not make up for it.
 */
static u32 segcom_spi_rate(struct segcom_wire_host *host, u32 hz, u32 sclk_hz)
{
	struct segcom_spi *sspi = container_of(host, struct segcom_spi, host);
	u32 more = sclk_hz / 8 / (USEC_PER_SEC / LONG_US);
	const u32 bytes[] = { SHORT_BYTES, min(SHORT_BYTES + more, host->max_bytes) & ~3 };
	u64 ns[] = { U64_MAX, U64_MAX }, short_ns;
	u32 rate;

	if (sclk_hz < TIMED_HZ || bytes[1] <= bytes[0])
		return sclk_hz;
	if (sclk_hz == sspi->timed_sclk_hz)
		return sspi->timed_hz;
	if (time_transfers(sspi, hz, bytes, ns))
		return 0;

	rate = clamp_t(u64, div64_u64(8ULL * (bytes[1] - bytes[0]) * NSEC_PER_SEC,
				      max(ns[1], ns[0] + 1) - ns[0]), sclk_hz / 3, sclk_hz);
	short_ns = div_u64(8ULL * bytes[0] * NSEC_PER_SEC, rate);
	host->pause_ns = clamp_t(s64, ns[0] - short_ns, SEGCOM_WIRE_TYPICAL_PAUSE_NS, MAX_PAUSE_NS);
	if (rate > sclk_hz - sclk_hz / 200 || (sspi->tells_clock && rate < sclk_hz / 4 * 3))
		rate = sclk_hz;
	sspi->timed_sclk_hz = sclk_hz;
	sspi->timed_hz = rate;

	return rate;
}

static int segcom_spi_plan(struct segcom_transport *transport, u32 refresh_hz,
			   struct segcom_plan *plan, struct segcom_error *err)
{
	struct segcom_spi *sspi = to_segcom_spi(transport);

	/* The first round may measure another pause than it has reckoned with. */
	for (u32 round = 0; round < 2; round++)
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
	sspi->least_frame_ns = U32_MAX;
}

static bool segcom_spi_plan_is_stale(struct segcom_transport *transport, u32 refresh_hz)
{
	struct segcom_spi *sspi = to_segcom_spi(transport);
	u64 spared_ns = div_u64(sspi->wire.plan.frame_ns, 50) + SEGCOM_WIRE_TYPICAL_PAUSE_NS;

	if (READ_ONCE(sspi->least_frame_ns) + spared_ns >= sspi->wire.plan.frame_ns)
		return false;
	sspi->timed_sclk_hz = 0;

	return true;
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
	u64 start_ns = ktime_get_ns();
	int ret = 0;

	segcom_wire_write_control(wire, frame, control);
	for (u32 at = 0; !ret && segcom_wire_has_transfer(wire, at); at += wire->transfer_bytes)
		ret = transfer(sspi, (u8 *)frame->words + at, segcom_wire_transfer_bytes(wire, at),
			       wire->ask_hz, NULL);
	if (!ret)
		WRITE_ONCE(sspi->least_frame_ns,
			   min_t(u64, sspi->least_frame_ns, ktime_get_ns() - start_ns));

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
	.plan_is_stale = segcom_spi_plan_is_stale,
	.template = segcom_spi_template,
	.prepare = segcom_spi_prepare,
	.send = segcom_spi_send,
	.park = segcom_spi_park,
	.show = segcom_spi_show,
};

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
		.rate = segcom_spi_rate,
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

	return segcom_probe(&sspi->transport);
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
