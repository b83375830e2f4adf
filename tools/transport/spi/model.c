// SPDX-License-Identifier: GPL-2.0-or-later
/* A board's SPI controller, or one that can make any clock, and the bridge. */

#include <stdlib.h>

#include "lib/cli.h"
#include "sim/bridge-model.h"
#include "transport/spi/tools.h"
#include "sim/tft-bridge-model.h"
#include "transport/spi/wire.h"
#include "lib/panel-kind.h"

#define PI_MAX_BYTES		65532
#define BEAGLEBONE_MAX_HZ	24000000

struct sim_spi {
	struct segcom_sim_bus bus;
	struct segcom_wire_host host;
	struct segcom_wire wire;
	struct segcom_bridge_model bridge;
	struct segcom_tft_model tft;
	struct segcom_sink from_bridge;
	struct segcom_bus_options options;
	u64 bridge_pins;
	u64 free_ps;	/* when the next transfer can start */
};

static struct sim_spi *to_spi(struct segcom_sim_bus *bus)
{
	return container_of(bus, struct sim_spi, bus);
}

static void bridge_pins(struct segcom_sink *sink, u64 time_ps, u64 levels)
{
	struct sim_spi *spi = container_of(sink, struct sim_spi, from_bridge);

	spi->bus.now_ps = time_ps;
	segcom_sim_bus_drive(&spi->bus, spi->bridge_pins, levels);
}

static void transfer(struct sim_spi *spi, const u8 *bytes, size_t len)
{
	u64 start_ps = max(spi->bus.now_ps, spi->free_ps);
	u32 hz = (spi->options.spi_hz ?: spi->wire.hz) * (1 - spi->bus.slowdown);
	FILE *log = spi->options.host_log;

	if (log) {
		fprintf(log, "%llu %u ", start_ps / SEGCOM_PS_PER_NS, hz);
		for (size_t i = 0; i < len; i++)
			fprintf(log, "%02x", bytes[i]);
		fputc('\n', log);
	}

	if (spi->wire.plan.raster.tft.slots)
		spi->bus.now_ps = segcom_tft_model_transfer(&spi->tft, start_ps, bytes, len, hz);
	else
		spi->bus.now_ps = segcom_bridge_model_transfer(&spi->bridge, start_ps, bytes, len,
							       hz);
	spi->free_ps = max(spi->bus.now_ps, start_ps + (u64)(len * 8 * 1e12 / hz) +
					    SEGCOM_WIRE_TYPICAL_PAUSE_NS * SEGCOM_PS_PER_NS);
}

static void spi_template(struct segcom_sim_bus *bus, unsigned long *words)
{
	segcom_wire_template(&to_spi(bus)->wire, words);
}

static void spi_prepare(struct segcom_sim_bus *bus, struct segcom_frame *frame,
			const struct segcom_control *control)
{
	segcom_wire_write_control(&to_spi(bus)->wire, frame, control);
}

static void spi_send(struct segcom_sim_bus *bus, struct segcom_frame *frame,
		     const struct segcom_control *control)
{
	struct sim_spi *spi = to_spi(bus);
	const struct segcom_wire *wire = &spi->wire;

	segcom_wire_write_control(wire, frame, control);
	for (u32 at = 0; segcom_wire_has_transfer(wire, at); at += wire->transfer_bytes)
		transfer(spi, (const u8 *)frame->words + at, segcom_wire_transfer_bytes(wire, at));
}

static void spi_park(struct segcom_sim_bus *bus, const struct segcom_control *last)
{
	struct sim_spi *spi = to_spi(bus);
	u32 len = segcom_wire_park_bytes(&spi->wire);
	unsigned long *words = segcom_zalloc(len, 1);

	segcom_wire_park(&spi->wire, words, last);
	transfer(spi, (const u8 *)words, len);
	free(words);
}

static void spi_describe(struct segcom_sim_bus *bus)
{
	const struct segcom_wire *wire = &to_spi(bus)->wire;

	printf("transport: SPI, SCLK %.3f MHz, %u bytes a frame, ", wire->hz / 1e6,
	       segcom_wire_bytes(wire));
	if (bus->plan->raster.tft.slots)
		printf("TFT bridge, transfers of %u bytes at most\n",
		       segcom_wire_transfer_bytes(wire, 0));
	else
		printf("%u-line bridge strapped to %s\n", wire->width,
		       wire->blanking ? "blank" : "hold");
	if (!wire->blanking)
		puts("note: this panel is not blanked between frames, so it needs the hardware watchdog");
	if (wire->stretch_ns > wire->plan.line_ns / 32)
		printf("note: a chained scan has a row selected during the pause between transfers; a pause of %d us makes it %u %% too long, which shows as a stripe\n",
		       SEGCOM_WIRE_TYPICAL_PAUSE_NS / 1000,
		       (u32)(100ULL * wire->stretch_ns / wire->plan.line_ns));
	if (to_spi(bus)->options.board)
		return;
	if (wire->transfer_bytes > PI_MAX_BYTES)
		printf("note: a Raspberry Pi sends %d bytes in a transfer at most, and will refuse this\n",
		       PI_MAX_BYTES);
	if (wire->hz > BEAGLEBONE_MAX_HZ)
		puts("note: this SCLK is beyond a BeagleBone, which will reach less");
}

static u32 divided_clock(struct segcom_wire_host *host, u32 hz)
{
	const struct segcom_host *board = container_of(host, struct sim_spi, host)->options.board;

	return board ? board->spi_source_hz /
		       roundup(DIV_ROUND_UP(board->spi_source_hz, hz), board->spi_step) : hz;
}

struct segcom_sim_bus *segcom_sim_spi_new(const struct segcom_panel *panel, u32 refresh_hz,
					  const struct segcom_bus_options *options,
					  struct segcom_error *err)
{
	struct sim_spi *spi = segcom_zalloc(1, sizeof(*spi));
	const struct segcom_host *board = options->board;

	spi->options = *options;
	spi->host = (struct segcom_wire_host){
		.clock = divided_clock,
		.max_hz = options->spi_hz,
		.max_bytes = board ? board->spi_max_bytes :
			     segcom_is_tft(panel) ? PI_MAX_BYTES : U32_MAX,
		.pause_ns = SEGCOM_WIRE_TYPICAL_PAUSE_NS,
		.words32 = board && board->spi_words32,
	};

	/* Aiming high gives the shape that keeps the chips' limits at the forced clock. */
	if (options->spi_hz)
		refresh_hz = U32_MAX;
	if (segcom_wire_plan(&spi->wire, panel, refresh_hz, &spi->host, err)) {
		free(spi);
		return NULL;
	}

	spi->bus = (struct segcom_sim_bus){
		.template = spi_template,
		.prepare = spi_prepare,
		.send = spi_send,
		.park = spi_park,
		.describe = spi_describe,
		.plan = &spi->wire.plan,
		.holds = !spi->wire.blanking,
		.needs_watchdog = !spi->wire.blanking || segcom_is_tft(panel),
		.rest = segcom_is_tft(panel) ? SEGCOM_TFT_SPI_REST : 0,
	};
	spi->from_bridge.pins = bridge_pins;
	spi->tft.sink = &spi->from_bridge;
	spi->bridge_pins = BIT_ULL(SEGCOM_PIN_DISPOFF_N + !panel->supplies.dispoff_gpio) - 1;
	segcom_bridge_model_init(&spi->bridge, spi->wire.width, !spi->wire.blanking,
				 &spi->from_bridge);

	return &spi->bus;
}
