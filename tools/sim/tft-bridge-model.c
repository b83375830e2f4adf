// SPDX-License-Identifier: GPL-2.0-or-later

#include "tft/slot.h"
#include "sim/tft-bridge-model.h"

#define CK		BIT_ULL(SEGCOM_PIN_CK)
#define OE		BIT_ULL(SEGCOM_PIN_OE)
#define CK_ADDRESS	4

/* In periods of SCLK from the moment that a slot reaches the pins. */
#define CK_RISE_AT	23.5
#define CK_FALL_AT	55.5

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
		double bit = at * 8, left = (len - at) * 8;
		u64 pins;

		model->slot = 0;
		memcpy(&model->slot, bytes + at - SEGCOM_SLOT_BYTES, SEGCOM_SLOT_BYTES);
		pins = segcom_tft_slot_pins(model->slot);

		/* A transfer's first slot opens no gate until the next bit is in. */
		drive(model, time_ps + (u64)(bit * period_ps),
		      at == SEGCOM_SLOT_BYTES ? pins | OE : pins);
		if (left)
			drive(model, time_ps + (u64)((bit + 1) * period_ps), pins);
		if (left > CK_RISE_AT)
			drive(model, time_ps + (u64)((bit + CK_RISE_AT) * period_ps), pins | CK);
		if (left > CK_FALL_AT)
			drive(model, time_ps + (u64)((bit + CK_FALL_AT) * period_ps), pins);
	}
	drive(model, end_ps, (model->levels & ~CK) | OE);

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
