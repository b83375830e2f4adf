// SPDX-License-Identifier: GPL-2.0-or-later
/* Plans SPI for TFT glass: the frame of slots as it is, in as many transfers as it takes. */

#include "tft/frame.h"
#include "transport/spi/wire.h"

/* So that a transfer is whole 32-bit words. */
#define LINES_TOGETHER	4

static void shape(struct segcom_wire *wire, const struct segcom_panel *panel,
		  const struct segcom_wire_host *host, u32 hz, u32 least_slots)
{
	struct segcom_raster *raster = &wire->plan.raster;
	u32 slot_ns = div_u64((u64)SEGCOM_SLOT_BITS * NSEC_PER_SEC, hz), group;

	segcom_tft_raster(raster, panel, slot_ns, least_slots, 32);
	raster->bits += 8 * SEGCOM_WIRE_SPARE_BYTES;
	raster->swizzle = host->words32 ? 24 : 0;
	group = raster->pitch / 8 * LINES_TOGETHER;
	wire->transfer_bytes = min(segcom_wire_bytes(wire),
				   max((host->max_bytes - SEGCOM_WIRE_SPARE_BYTES) / group, 1U) *
				   group);
}

static u32 transfers(const struct segcom_wire *wire)
{
	return DIV_ROUND_UP(segcom_wire_bytes(wire) - SEGCOM_WIRE_SPARE_BYTES,
			    wire->transfer_bytes);
}

static u64 pauses_ns(const struct segcom_wire *wire, const struct segcom_wire_host *host)
{
	return (u64)transfers(wire) * host->pause_ns;
}

static u64 sent_bits(const struct segcom_wire *wire)
{
	return wire->plan.raster.bits + 8 * SEGCOM_WIRE_SPARE_BYTES * (transfers(wire) - 1);
}

static int segcom_wire_plan_tft(struct segcom_wire *wire, const struct segcom_panel *panel,
				u32 refresh_hz, struct segcom_wire_host *host,
				struct segcom_error *err)
{
	struct segcom_plan *plan = &wire->plan;
	u32 highest = min(segcom_spi_config(panel)->max_hz, host->max_hz ?: U32_MAX), needed, room;
	const char *limit = "spi-max-frequency or the SPI controller is the limit";
	u32 aim_ns = NSEC_PER_SEC / refresh_hz, bits_ns;

	if (highest >= SEGCOM_SLOT_MAX_SPI_HZ) {
		highest = SEGCOM_SLOT_MAX_SPI_HZ;
		limit = "the bridge's clock is the limit";
	}

	*wire = (struct segcom_wire){ .format = &segcom_wire_tft, .blanking = true };
	shape(wire, panel, host, highest, 0);
	bits_ns = aim_ns - min_t(u64, aim_ns, pauses_ns(wire, host));
	needed = min_t(u64, div64_u64(sent_bits(wire) * NSEC_PER_SEC, bits_ns ?: 1) + 1,
		       highest);
	if (segcom_wire_find_clock(wire, panel, host, max(needed, 1000U), highest, err))
		return -EINVAL;

	room = div_u64(div_u64((u64)bits_ns * wire->hz, NSEC_PER_SEC), SEGCOM_SLOT_BITS);
	room -= min(room, 2 + transfers(wire));
	shape(wire, panel, host, wire->sclk_hz, room / plan->raster.lines);
	plan->xck_ns = div_u64((u64)SEGCOM_SLOT_BITS * NSEC_PER_SEC, wire->hz);
	plan->line_ns = min_t(u64, (u64)plan->xck_ns * plan->raster.tft.slots, U32_MAX);
	plan->frame_ns = div_u64(sent_bits(wire) * NSEC_PER_SEC, wire->hz) +
			 pauses_ns(wire, host);

	if (segcom_wire_transfer_bytes(wire, 0) > host->max_bytes)
		return segcom_refuse(err, "%s: compatible: %u lines are %u bytes, and the SPI controller's limit is %u in one transfer",
				     panel->name, LINES_TOGETHER,
				     segcom_wire_transfer_bytes(wire, 0), host->max_bytes);

	return segcom_plan_check(plan, panel, limit, err);
}

static void segcom_wire_control_tft(const struct segcom_wire *wire, struct segcom_frame *frame,
				    const struct segcom_control *control)
{
	segcom_tft_write_control(&wire->plan.raster, frame, control);
}

const struct segcom_wire_format segcom_wire_tft = {
	.plan = segcom_wire_plan_tft,
	.write_control = segcom_wire_control_tft,
};
