/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The transports in simulated time: the driver's own code over a model of the host. */
#ifndef SEGCOM_SIM_BUS_H
#define SEGCOM_SIM_BUS_H

#include "lib/hosts.h"
#include "scan/sequencer.h"
#include "sim/pins.h"

/* Without a board, GPIOs are taken to be so fast that mostly the chips are the limit. */
#define SEGCOM_SIM_GPIO_NS	25

/* What a read of DDR takes when nothing else wants the bus, and where DDR is. */
#define SEGCOM_SIM_DDR_NS	215
#define SEGCOM_SIM_DDR		0x80000000

/**
 * struct segcom_bus_options - what is assumed of the host; 0 is the default
 * @board: the one to plan for
 * @spi_hz: run SCLK at this, whatever the chips and the aim say
 * @host_log: gets a line for each SPI transfer, or each change of R30 or of a DPI port's pins
 * @gpio_ns: the time of a GPIO write
 * @ddr_ns: the time of a PRU's read of DDR
 * @ddr_max_ns: if that is more, each read takes a time between the two
 */
struct segcom_bus_options {
	const struct segcom_host *board;
	u32 spi_hz;
	FILE *host_log;
	u32 gpio_ns;
	u32 ddr_ns, ddr_max_ns;
};

/**
 * struct segcom_sim_bus - a transport, whose operations are the kernel's
 * @template: see &struct segcom_transport_ops; may be NULL
 * @prepare: likewise
 * @send: see there too
 * @park: likewise
 * @start: likewise
 * @command: likewise
 * @begin_frame: with @start: run until the next frame has begun, and say what it shows
 * @end_frame: with @start: run until that frame has latched its last line
 * @idle: with @start: run until this time
 * @stop: see &struct segcom_transport_ops
 * @describe: prints the lines of "check" that concern this transport
 * @signals: the panel's
 * @plan: how it scans
 * @bytes_held: the memory that its module needs for that
 * @late_ns: as in &struct segcom_transport
 * @slowdown: the share by which the source of a clock that may vary is below its top
 * @holds: a bridge has to hold its outputs between frames
 * @needs_watchdog: a host that dies leaves the glass driven
 * @no_dispoff_pin: the transport has none, so DISPOFF_N shows what a GPIO would do
 * @sink: gets the pins
 * @now_ps: the time
 * @latched_ps: when LP last fell
 * @levels: all pins
 * @rest: the pins that are high as soon as the circuit between host and panel has VDD
 * @ddr: the memory of the frame buffers, which a host with @start sees at SEGCOM_SIM_DDR
 * @ddr_bytes: its size
 * @late_lines: with @start: as in debugfs
 * @dropped_frames: likewise
 */
struct segcom_sim_bus {
	void (*template)(struct segcom_sim_bus *bus, unsigned long *words);
	void (*prepare)(struct segcom_sim_bus *bus, struct segcom_frame *frame,
			const struct segcom_control *control);
	void (*send)(struct segcom_sim_bus *bus, struct segcom_frame *frame,
		     const struct segcom_control *control);
	void (*park)(struct segcom_sim_bus *bus, const struct segcom_control *last);
	void (*start)(struct segcom_sim_bus *bus, const struct segcom_commands *commands);
	void (*command)(struct segcom_sim_bus *bus, const struct segcom_commands *commands);
	void (*begin_frame)(struct segcom_sim_bus *bus, struct segcom_report *report);
	void (*end_frame)(struct segcom_sim_bus *bus);
	void (*idle)(struct segcom_sim_bus *bus, u64 until_ps);
	void (*stop)(struct segcom_sim_bus *bus, struct segcom_report *report);
	void (*describe)(struct segcom_sim_bus *bus);
	struct segcom_signals signals;
	const struct segcom_plan *plan;
	size_t bytes_held;
	const u32 *late_ns;
	double slowdown;
	bool holds, needs_watchdog, no_dispoff_pin;
	struct segcom_sink *sink;
	u64 now_ps, latched_ps;
	u64 levels, rest;
	u8 *ddr;
	size_t ddr_bytes;
	u32 late_lines, dropped_frames;
};

/* The panel's pins, from the host's: clocks leave their data lines, and inverters act. */
u64 segcom_connector_levels(const struct segcom_signals *signals, u64 levels);
/* Sets the pins in @mask to @levels, now. */
void segcom_sim_bus_drive(struct segcom_sim_bus *bus, u64 mask, u64 levels);

static inline void segcom_sim_bus_pin(struct segcom_sim_bus *bus, u32 pin, bool level)
{
	segcom_sim_bus_drive(bus, BIT_ULL(pin), level ? ~0ULL : 0);
}

#endif
