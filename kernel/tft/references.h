/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The LH168R's 18 gamma references, and VCOM. The chip demands at every instant
 *
 *	VLS - 0.2 V >= VH0 >= ... >= VH256 >= VLS / 2 >= VL256 >= ... >= VL0 >= 0.2 V
 */
#ifndef SEGCOM_REFERENCES_H
#define SEGCOM_REFERENCES_H

#include "panel/dac-channels.h"

#define SEGCOM_REFERENCE_MARGIN_UV	200000

/* What reference @index may be, whatever its neighbours are. */
void segcom_reference_limits(u32 vls_uv, u32 index, u32 *lo_uv, u32 *hi_uv);
int segcom_references_check(u32 vls_uv, const u32 *uv, struct segcom_error *err);
/* Fills @order with a write order that keeps the 18 references sorted at every step. */
void segcom_references_order(const u32 *from_uv, const u32 *to_uv, u8 *order);

/**
 * struct segcom_outputs - the DAC's channels, as far as they are known
 * @write: sets one; a write that fails may have arrived all the same
 * @read: asks the DAC
 * @uv: what each is set to
 * @uncertain: a bit for each that is either at @uv or at @other_uv; one reference at most
 * @other_uv: what the failed write was to set
 */
struct segcom_outputs {
	int (*write)(struct segcom_outputs *outputs, u32 index, u32 uv);
	int (*read)(struct segcom_outputs *outputs, u32 index, u32 *uv);
	u32 uv[SEGCOM_CHANNELS];
	u32 uncertain;
	u32 other_uv[SEGCOM_CHANNELS];
};

/* Asks the DAC about those in doubt, of @count from @first. -EIO if a doubt remains. */
int segcom_outputs_confirm(struct segcom_outputs *outputs, u32 first, u32 count);
/* Sets a channel that is bound by no order. After an error it is put back if possible. */
int segcom_outputs_set(struct segcom_outputs *outputs, u32 index, u32 uv);
/* Goes to another good set. After an error it goes back as far as the DAC lets it. */
int segcom_references_move(struct segcom_outputs *outputs, const u32 *to_uv);
/* Writes all 18 to a DAC that may hold anything, so only while VLS is off. */
int segcom_references_load(struct segcom_outputs *outputs);

#endif
