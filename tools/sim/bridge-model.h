/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The SPI bridge with parts that take no time: bits in, panel pins out. */
#ifndef SEGCOM_BRIDGE_MODEL_H
#define SEGCOM_BRIDGE_MODEL_H

#include "sim/pins.h"

struct segcom_bridge_model {
	struct segcom_sink *sink;
	u32 width;
	bool hold;
	u64 levels;

	/* The last bits received. Chip select does not clear them. */
	u64 shift;
};

/*
 * @hold: the bridge is strapped to keep its control lines between transfers,
 * for panels that cannot be blanked in every frame. @sink is told the data
 * lines, XCK, LP, FLM, FR and DISPOFF_N; the supply bits are 0.
 */
void segcom_bridge_model_init(struct segcom_bridge_model *bridge, u32 width, bool hold,
			      struct segcom_sink *sink);

/*
 * One transfer of @len bytes in the order of the wire, highest bit first, with
 * chip select falling at @time_ps. Returns the time at which it rises again.
 */
u64 segcom_bridge_model_transfer(struct segcom_bridge_model *bridge, u64 time_ps,
				 const u8 *bytes, size_t len, u32 hz);

#endif
