/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Planning and encoding the SPI transfers to either bridge, for STN or for TFT glass. */
#ifndef SEGCOM_WIRE_H
#define SEGCOM_WIRE_H

#include "scan/plan.h"
#include "transport/spi/describe.h"

/* What a Raspberry Pi is reported to need between two transfers. */
#define SEGCOM_WIRE_TYPICAL_PAUSE_NS	50000
/* Older kernels of the Raspberry Pi 5 raise chip select during the last word, so that is spare. */
#define SEGCOM_WIRE_SPARE_BYTES		4

/**
 * struct segcom_wire_host - what the SPI controller can do
 * @clock: the most that SCLK can be when it is asked for @hz; 0 on failure
 * @rate: optional; the bits a second to plan with then, if fewer; 0 on failure
 * @max_hz: its highest SCLK, or 0
 * @max_bytes: its longest transfer
 * @pause_ns: what a transfer takes beyond its bits
 * @words32: it sends 32-bit words, each from the top bit down
 */
struct segcom_wire_host {
	u32 (*clock)(struct segcom_wire_host *host, u32 hz);
	u32 (*rate)(struct segcom_wire_host *host, u32 hz, u32 sclk_hz);
	u32 max_hz;
	u32 max_bytes;
	u32 pause_ns;
	bool words32;
};

/**
 * struct segcom_wire - the shape of a transfer; counts are in slots
 * @format: the bridge's
 * @plan: for the segcom module
 * @ask_hz: the SCLK to ask the controller for
 * @sclk_hz: the most that it then gives, at which the chips' limits hold
 * @hz: the bits that it sends in a second
 * @transfer_bytes: the most in one transfer; only a TFT frame is ever split
 * @width: payload bits in a slot
 * @clocks: data slots in a line
 * @blanking: the panel is blanked between transfers; if not, the bridge must hold
 * @rest: blanked, before the head's pulse
 * @settle: between the head's pulse and unblanking
 * @unblank: between that and the first line
 * @before: between a line's data and LP
 * @high: LP high
 * @early: of those, the first that the row and enable clocks share
 * @lead: FLM moves so long before LP rises
 * @signals: the module's
 * @after: LP low, padding included
 * @stretch_ns: how much longer than the others the pause makes a selected row
 */
struct segcom_wire {
	const struct segcom_wire_format *format;
	struct segcom_plan plan;
	u32 ask_hz, sclk_hz, hz;
	u32 transfer_bytes;
	u32 width, clocks;
	bool blanking;
	u32 rest, settle, unblank;
	u32 before, high, after;
	u32 early, lead;
	struct segcom_signals signals;
	u32 stretch_ns;
};

/**
 * struct segcom_wire_format - the bridge for one kind of glass
 * @describe: optional; read its properties
 * @plan: see segcom_wire_plan()
 * @template: optional; see segcom_wire_template()
 * @write_control: see segcom_wire_write_control()
 */
struct segcom_wire_format {
	void (*describe)(struct segcom_panel *panel, const struct segcom_node *node);
	int (*plan)(struct segcom_wire *wire, const struct segcom_panel *panel, u32 refresh_hz,
		    struct segcom_wire_host *host, struct segcom_error *err);
	void (*template)(const struct segcom_wire *wire, unsigned long *words);
	void (*write_control)(const struct segcom_wire *wire, struct segcom_frame *frame,
			      const struct segcom_control *control);
};

extern const struct segcom_wire_format segcom_wire_stn, segcom_wire_tft;

const struct segcom_wire_format *segcom_wire_format(const struct segcom_glass *glass);

static inline u32 segcom_wire_bytes(const struct segcom_wire *wire)
{
	return wire->plan.raster.bits / 8;
}

/*
 * The length of the transfer that begins at byte @at of a frame. One that is not the last
 * runs on into the next by a spare word; the bridge drops that part of a slot.
 */
static inline u32 segcom_wire_transfer_bytes(const struct segcom_wire *wire, u32 at)
{
	return min(wire->transfer_bytes + SEGCOM_WIRE_SPARE_BYTES, segcom_wire_bytes(wire) - at);
}

static inline bool segcom_wire_has_transfer(const struct segcom_wire *wire, u32 at)
{
	return at + SEGCOM_WIRE_SPARE_BYTES < segcom_wire_bytes(wire);
}

int segcom_wire_plan(struct segcom_wire *wire, const struct segcom_panel *panel, u32 refresh_hz,
		     struct segcom_wire_host *host, struct segcom_error *err);

/* Writes the flags and the LP pulses into zeroed @words. */
void segcom_wire_template(const struct segcom_wire *wire, unsigned long *words);
/* Writes FLM, FR and /DISPOFF. */
void segcom_wire_write_control(const struct segcom_wire *wire, struct segcom_frame *frame,
			       const struct segcom_control *control);

/* The transfer that follows a frame with @last and takes every pin low. */
u32 segcom_wire_park_bytes(const struct segcom_wire *wire);
void segcom_wire_park(const struct segcom_wire *wire, unsigned long *words,
		      const struct segcom_control *last);

/* Between the files of this transport. */
void segcom_wire_describe_stn(struct segcom_panel *panel, const struct segcom_node *node);
int segcom_wire_plan_stn(struct segcom_wire *wire, const struct segcom_panel *panel,
			 u32 refresh_hz, struct segcom_wire_host *host, struct segcom_error *err);
/* Sets the three rates of @wire to the least clock that is @needed, or else the @highest. */
int segcom_wire_find_clock(struct segcom_wire *wire, const struct segcom_panel *panel,
			   struct segcom_wire_host *host, u32 needed, u32 highest,
			   struct segcom_error *err);

#endif
