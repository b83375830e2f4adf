// SPDX-License-Identifier: GPL-2.0-or-later

#include "core/slot.h"
#include "sim/tft-bridge-model.h"

#define SLOT_BITS	(8 * SEGCOM_SLOT_BYTES)
#define CK		BIT_ULL(SEGCOM_PIN_CK)
#define CK_ADDRESS	4

static void drive(struct segcom_tft_model *model, u64 time_ps, u64 levels)
{
	if (levels != model->levels)
		model->sink->pins(model->sink, time_ps, levels);
	model->levels = levels;
}

u64 segcom_tft_model_transfer(struct segcom_tft_model *model, u64 time_ps, const u8 *bytes,
			      size_t len, u32 hz)
{
	double period_ps = 1e12 / hz;
	u64 end_ps = time_ps + (u64)((len * 8 + 1) * period_ps);

	for (size_t at = SEGCOM_SLOT_BYTES; at <= len; at += SEGCOM_SLOT_BYTES) {
		model->slot = 0;
		memcpy(&model->slot, bytes + at - SEGCOM_SLOT_BYTES, SEGCOM_SLOT_BYTES);
		drive(model, time_ps + (u64)(at * 8 * period_ps), segcom_tft_slot_pins(model->slot));
		if (at * 8 + SLOT_BITS / 2 <= len * 8)
			drive(model, time_ps + (u64)((at * 8 + SLOT_BITS / 2) * period_ps),
			      model->levels | CK);
	}
	drive(model, end_ps, (model->levels & ~CK) | BIT_ULL(SEGCOM_PIN_OE));

	return end_ps;
}

void segcom_tft_model_r30(struct segcom_tft_model *model, u64 time_ps, u32 r30)
{
	static const u8 byte_at[8] = { 0, 1, 3, 2, 0, 6, 4, 5 };
	u32 address = r30 >> 8 & 7, shift = 8 * byte_at[model->address];

	if (address != model->address && model->address != CK_ADDRESS)
		model->slot = (model->slot & ~(0xffULL << shift)) | (u64)(r30 & 0xff) << shift;
	model->address = address;
	drive(model, time_ps, segcom_tft_slot_pins(model->slot) | (address == CK_ADDRESS ? 0 : CK));
}
