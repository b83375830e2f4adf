// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * An SPI controller whose wire ends on the host. A transfer takes as long as its
 * bits do, with no work for the CPU. Without further properties it is like the
 * Raspberry Pi's up to the Pi 4: it divides its clock by an even number, and reports
 * the result as if that clock were at its top.
 *
 *   clock-frequency		the clock before the divider
 *   segcom,max-transfer-bytes	longer transfers fail
 *   segcom,32-bit-words	it takes those as well as bytes
 *   segcom,like-mcspi		as a BeagleBone's: it divides by any whole number, does
 *				not report the result, and pauses between words
 *   segcom,like-dw		as a Pi 5's under older kernels: chip select rises
 *				before the last word has gone out
 */
#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "bed-compat.h"
#include "bed-link.h"

static unsigned int failures;
module_param(failures, uint, 0644);
MODULE_PARM_DESC(failures, "so many of the next transfers break off half-way");

static bool hang;
module_param(hang, bool, 0644);
MODULE_PARM_DESC(hang, "they then stand still with chip select low, instead of failing");

static unsigned int core_percent = 100;
module_param(core_percent, uint, 0644);
MODULE_PARM_DESC(core_percent, "the clock before the divider, as a share of its top");

/* Assumed; the bits are recorded as if they were spread evenly. */
#define MCSPI_GAP_CLOCKS	3

struct bed_spi {
	struct spi_controller *controller;
	u32 clock_hz, max_bytes;
	struct hrtimer timer;
	struct segcom_bed_record record;
	const void *bytes;
	bool broken, like_mcspi, like_dw;
};

static size_t bed_spi_max_size(struct spi_device *spi)
{
	const struct bed_spi *bed = spi_controller_get_devdata(spi->controller);

	return bed->max_bytes;
}

static enum hrtimer_restart bed_spi_done(struct hrtimer *timer)
{
	struct bed_spi *bed = container_of(timer, struct bed_spi, timer);

	/* DMA would have been reading all the while: the host checks that nothing changed. */
	bed->record.kind = SEGCOM_BED_DONE;
	segcom_bed_send(&bed->record, bed->bytes);
	if (bed->broken)
		bed->controller->cur_msg->status = -EIO;
	spi_finalize_current_transfer(bed->controller);
	return HRTIMER_NORESTART;
}

static int bed_spi_transfer(struct spi_controller *controller, struct spi_device *spi,
			    struct spi_transfer *transfer)
{
	struct bed_spi *bed = spi_controller_get_devdata(controller);
	u32 divider = DIV_ROUND_UP(bed->clock_hz, transfer->speed_hz);
	u32 hz = bed->clock_hz / round_up(divider, bed->like_mcspi ? 1 : 2);
	bool broken = failures;
	u32 len = broken ? round_down(transfer->len / 2, 4) : transfer->len;
	u32 word_bits = transfer->bits_per_word;
	/* Chip select rises one period after the last bit. */
	u64 periods = 8ULL * len + 1;

	if (transfer->len > bed->max_bytes)
		return -EMSGSIZE;
	/* Chip select is recorded around each transfer, so it must really move there. */
	if (!transfer->tx_buf || !list_is_singular(&controller->cur_msg->transfers))
		return -EINVAL;

	if (bed->like_mcspi)
		hz = hz / (word_bits + MCSPI_GAP_CLOCKS) * word_bits;
	else
		transfer->effective_speed_hz = hz;
	hz = div_u64((u64)hz * core_percent, 100);
	failures -= broken;
	bed->broken = broken;
	bed->bytes = transfer->tx_buf;
	bed->record = (struct segcom_bed_record){
		.kind = broken && hang ? SEGCOM_BED_STUCK : SEGCOM_BED_TRANSFER,
		.word_bits = word_bits,
		.len = len - (bed->like_dw && !broken) * word_bits / 8,
		.value = hz,
	};
	segcom_bed_send(&bed->record, bed->bytes);
	if (bed->record.kind == SEGCOM_BED_STUCK)
		return 1;
	hrtimer_start(&bed->timer, DIV_ROUND_UP_ULL(periods * NSEC_PER_SEC, hz), HRTIMER_MODE_REL);
	return 1;
}

static void bed_spi_abort(struct spi_controller *controller, struct spi_message *message)
{
	struct bed_spi *bed = spi_controller_get_devdata(controller);

	hrtimer_cancel(&bed->timer);
	if (bed->record.kind == SEGCOM_BED_STUCK) {
		bed->record = (struct segcom_bed_record){ .kind = SEGCOM_BED_RELEASED };
		segcom_bed_send(&bed->record, NULL);
	}
}

static int bed_spi_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct spi_controller *controller = devm_spi_alloc_host(dev, sizeof(struct bed_spi));
	struct bed_spi *bed;

	if (!controller)
		return -ENOMEM;
	bed = spi_controller_get_devdata(controller);
	bed->controller = controller;
	if (device_property_read_u32(dev, "clock-frequency", &bed->clock_hz) ||
	    device_property_read_u32(dev, "segcom,max-transfer-bytes", &bed->max_bytes))
		return dev_err_probe(dev, -EINVAL, "needs a clock and a length limit\n");
	bed->like_mcspi = device_property_read_bool(dev, "segcom,like-mcspi");
	bed->like_dw = device_property_read_bool(dev, "segcom,like-dw");
	hrtimer_setup(&bed->timer, bed_spi_done, CLOCK_MONOTONIC, HRTIMER_MODE_REL);

	controller->dev.of_node = dev->of_node;
	controller->bus_num = -1;
	controller->num_chipselect = 1;
	controller->max_speed_hz = bed->clock_hz / (bed->like_mcspi ? 1 : 2);
	controller->bits_per_word_mask = SPI_BPW_MASK(8);
	if (device_property_read_bool(dev, "segcom,32-bit-words"))
		controller->bits_per_word_mask |= SPI_BPW_MASK(32);
	controller->max_transfer_size = bed_spi_max_size;
	controller->transfer_one = bed_spi_transfer;
	controller->handle_err = bed_spi_abort;
	return devm_spi_register_controller(dev, controller);
}

static const struct of_device_id bed_spi_ids[] = {
	{ .compatible = "segcom,bed-spi" },
	{ }
};
MODULE_DEVICE_TABLE(of, bed_spi_ids);

static struct platform_driver bed_spi_driver = {
	.driver = { .name = "bed-spi", .of_match_table = bed_spi_ids },
	.probe = bed_spi_probe,
};
module_platform_driver(bed_spi_driver);

MODULE_DESCRIPTION("segcom test bed: SPI controller");
MODULE_LICENSE("GPL");
