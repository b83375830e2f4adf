// SPDX-License-Identifier: GPL-2.0-or-later

#include "sim/bridge-model.h"
#include "spi/bridge.h"

#define CONTROL_PINS	(BIT_ULL(SEGCOM_PIN_LP) | BIT_ULL(SEGCOM_PIN_FLM) | \
			 BIT_ULL(SEGCOM_PIN_FR) | BIT_ULL(SEGCOM_PIN_DISPOFF_N))

void segcom_bridge_model_init(struct segcom_bridge_model *bridge, u32 width, bool hold,
			      struct segcom_sink *sink)
{
	*bridge = (struct segcom_bridge_model){ .sink = sink, .width = width, .hold = hold };
}

u64 segcom_bridge_model_transfer(struct segcom_bridge_model *bridge, u64 time_ps,
				 const u8 *bytes, size_t len, u32 hz)
{
	u32 width = bridge->width, payload = BIT(width) - 1;
	double period_ps = 1e12 / hz;

	bridge->count = 0;
	for (size_t i = 0; i < len * 8; i++) {
		bool data = bridge->slot >> width & 1;
		u64 levels = bridge->levels;

		bridge->shift = bridge->shift << 1 | (bytes[i / 8] >> (7 - i % 8) & 1);
		bridge->count++;
		if (i > width && bridge->count == 1 && data)
			levels |= BIT_ULL(SEGCOM_PIN_XCK);
		if (i > width && bridge->count == 1 && !data)
			levels = (levels & ~CONTROL_PINS) | (u64)(bridge->slot & 15) << SEGCOM_PIN_LP;
		if (bridge->count == width / 2 + 1)
			levels &= ~BIT_ULL(SEGCOM_PIN_XCK);
		if (bridge->count == width + 1) {
			bridge->count = 0;
			bridge->slot = bridge->shift;
			levels = (levels & ~(u64)payload) | (bridge->slot & payload);
		}
		if (levels != bridge->levels)
			bridge->sink->pins(bridge->sink, time_ps + (u64)((i + 0.5) * period_ps), levels);
		bridge->levels = levels;
	}

	return time_ps + (u64)((len * 8 + 1) * period_ps);
}
