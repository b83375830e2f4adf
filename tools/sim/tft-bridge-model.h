/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The two TFT circuits with parts that take no time. The supply bits that @sink is told are 0. */
#ifndef SEGCOM_TFT_BRIDGE_MODEL_H
#define SEGCOM_TFT_BRIDGE_MODEL_H

#include "sim/pins.h"

struct segcom_tft_model {
	struct segcom_sink *sink;
	u64 levels;

	u64 slot;
	u32 address;
};

/* The pins of a powered circuit that has been sent nothing. */
#define SEGCOM_TFT_SPI_REST	BIT_ULL(SEGCOM_PIN_OE)
#define SEGCOM_TFT_LATCH_REST	(BIT_ULL(SEGCOM_PIN_OE) | BIT_ULL(SEGCOM_PIN_CK))

/* The pins for a slot's bytes, taken as a little-endian number, with CK low. */
static inline u64 segcom_tft_slot_pins(u64 slot)
{
	u64 low = BIT_ULL(SEGCOM_PIN_CK) - 1;

	return ((slot & low) | (slot & ~low) << 1) ^ BIT_ULL(SEGCOM_PIN_OE);
}

/* Like segcom_bridge_model_transfer(); @model starts zeroed but for its sink. */
u64 segcom_tft_model_transfer(struct segcom_tft_model *model, u64 time_ps, const u8 *bytes,
			      size_t len, u32 hz);
/* The PRU's R30 has changed. */
void segcom_tft_model_r30(struct segcom_tft_model *model, u64 time_ps, u32 r30);

#endif
