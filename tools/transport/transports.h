/* SPDX-License-Identifier: GPL-2.0-or-later */
/* All that the tools know of each transport. A transport's folder here defines its entry. */
#ifndef SEGCOM_TRANSPORTS_H
#define SEGCOM_TRANSPORTS_H

#include "panel/describe.h"
#include "sim/bus.h"

struct segcom_header_pin {
	const char *signal, *header, *function;
};

/**
 * struct segcom_hookup - one file of dts/boards, FAMILY-NAME.dtsi or FAMILY-NAME-tft.dtsi
 * @family: of boards: "rpi", "bbb" or "pocketbeagle"
 * @name: the transport's, with a suffix if it has several ways to be wired
 * @tft: it is for TFT glass
 * @frees: the setting of uEnv.txt that frees its pins, or NULL
 * @pins: those that it uses besides the supply switches; an empty entry ends them
 * @goes_to: the circuit that the pins lead to; NULL if that is the panel
 * @supplies: the supply switches' pins, or NULL if they are the family's
 */
struct segcom_hookup {
	const char *family, *name;
	bool tft;
	const char *frees;
	const struct segcom_header_pin *pins;
	const char *goes_to;
	const struct segcom_header_pin *supplies;
};

/**
 * struct segcom_transport_tools - one transport
 * @type: the driver's own
 * @new_bus: makes the model of its host; see segcom_sim_bus_new()
 * @hookups: in the order in which they are tried; an empty entry ends them
 * @bridge_width: optional; the data lines of a bridge between the header and STN glass
 * @flagged_pins: optional; see segcom_flagged_pins()
 * @speed_property: the one that segcom-overlay's --speed sets, or NULL
 * @parts: what STN glass needs between itself and the header
 * @cost: a sentence on what it takes of the board
 * @device_bus: its devices are in /sys/bus/@device_bus
 * @no_device_advice: what to do if the kernel has made no device; NULL for a platform device
 * @firmware: the file that it loads unless firmware-name says otherwise, or NULL
 * @uses_core_clock: its rate follows a Raspberry Pi's core clock
 * @uses_display_port: it needs the board's own display driver, with no other output
 */
struct segcom_transport_tools {
	const struct segcom_transport_type *type;
	struct segcom_sim_bus *(*new_bus)(const struct segcom_panel *panel, u32 refresh_hz,
					  const struct segcom_bus_options *options,
					  struct segcom_error *err);
	const struct segcom_hookup *hookups;
	u32 (*bridge_width)(const struct segcom_panel *panel);
	u64 (*flagged_pins)(const struct segcom_panel *panel);
	const char *speed_property;
	const char *parts, *cost;
	const char *device_bus;
	const char *no_device_advice;
	const char *firmware;
	bool uses_core_clock, uses_display_port;
};

/* Ends with NULL. */
extern const struct segcom_transport_tools *const segcom_transports[];

/* The transport that @node is compatible with, or NULL. */
const struct segcom_transport_tools *segcom_transport_of_node(const struct segcom_tree *tree,
							      const void *node);
const struct segcom_transport_tools *segcom_transport_of(const struct segcom_panel *panel);

/* The pins that flags in the device tree invert. Traces have them as the GPIOs do. */
u64 segcom_flagged_pins(const struct segcom_panel *panel);

/* Plans the panel's transport; the result is the caller's to free. NULL if it is refused. */
struct segcom_sim_bus *segcom_sim_bus_new(const struct segcom_panel *panel, u32 refresh_hz,
					  const struct segcom_bus_options *options,
					  struct segcom_error *err);

#endif
