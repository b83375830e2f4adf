// SPDX-License-Identifier: GPL-2.0-or-later
/* tests/circuits holds this model to the netlist in Documentation/hardware, edge for edge. */

#include "sim/bridge-model.h"
#include "transport/spi/bridge.h"

#define XCK_PIN		BIT_ULL(SEGCOM_PIN_XCK)
#define CONTROL_PINS	(BIT_ULL(SEGCOM_PIN_LP) | BIT_ULL(SEGCOM_PIN_FLM) | \
			 BIT_ULL(SEGCOM_PIN_FR) | BIT_ULL(SEGCOM_PIN_DISPOFF_N))

void segcom_bridge_model_init(struct segcom_bridge_model *bridge, u32 width, bool hold,
			      struct segcom_sink *sink)
{
	*bridge = (struct segcom_bridge_model){ .sink = sink, .width = width, .hold = hold };
}

static void drive(struct segcom_bridge_model *bridge, u64 time_ps, u64 levels)
{
	if (levels == bridge->levels)
		return;
	bridge->levels = levels;
	bridge->sink->pins(bridge->sink, time_ps, levels);
}

/* The pins after the shift register has been copied to the data lines. */
static u64 with_data(const struct segcom_bridge_model *bridge)
{
	u64 lines = BIT_ULL(bridge->width) - 1;

	return (bridge->levels & ~lines) | (bridge->shift & lines);
}

/* The pins after the data lines have been copied to the control register. */
static u64 with_control(const struct segcom_bridge_model *bridge)
{
	u64 levels = bridge->levels;

	return (levels & ~CONTROL_PINS) |
	       (levels >> SEGCOM_BRIDGE_LP & 1) << SEGCOM_PIN_LP |
	       (levels >> SEGCOM_BRIDGE_FLM & 1) << SEGCOM_PIN_FLM |
	       (levels >> SEGCOM_BRIDGE_FR & 1) << SEGCOM_PIN_FR |
	       (levels >> SEGCOM_BRIDGE_DISPOFF_N & 1) << SEGCOM_PIN_DISPOFF_N;
}

u64 segcom_bridge_model_transfer(struct segcom_bridge_model *bridge, u64 time_ps,
				 const u8 *bytes, size_t len, u32 hz)
{
	double period_ps = 1e12 / hz;
	u64 end_ps = time_ps + (u64)((len * 8 + 1) * period_ps), levels;
	/* Chip select presets the flag, so that the first slot finds no control word waiting. */
	bool data = true;
	u32 count = 0;

	for (size_t i = 0; i < len * 8; i++) {
		u64 rise_ps = time_ps + (u64)((i + 0.5) * period_ps);
		bool bit = bytes[i / 8] >> (7 - i % 8) & 1;

		bridge->shift = bridge->shift << 1 | bit;
		if (count == 0) {
			if (!data)
				drive(bridge, rise_ps, with_control(bridge));
			data = bit == SEGCOM_BRIDGE_FLAG_DATA;
		} else if (count == bridge->width / 2) {
			drive(bridge, rise_ps, bridge->levels & ~XCK_PIN);
		}

		if (count++ == bridge->width) {
			count = 0;
			drive(bridge, time_ps + (u64)((i + 1) * period_ps),
			      with_data(bridge) | (data ? XCK_PIN : 0));
		}
	}

	/* Clearing the counter looks to the data latch like the end of a slot. */
	levels = with_data(bridge) & ~XCK_PIN;
	drive(bridge, end_ps, bridge->hold ? levels : levels & ~CONTROL_PINS);

	return end_ps;
}
