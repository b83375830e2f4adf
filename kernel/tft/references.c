// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Checks the LH168R's gamma references, moves them without ever breaking their order,
 * and puts them back after a DAC write has failed.
 */

#include "tft/references.h"

void segcom_reference_limits(u32 vls_uv, u32 index, u32 *lo_uv, u32 *hi_uv)
{
	bool high = index < SEGCOM_REFERENCES / 2;

	*lo_uv = high ? DIV_ROUND_UP(vls_uv, 2) : SEGCOM_REFERENCE_MARGIN_UV;
	*hi_uv = high ? vls_uv - SEGCOM_REFERENCE_MARGIN_UV : vls_uv / 2;
}

int segcom_references_check(u32 vls_uv, const u32 *uv, struct segcom_error *err)
{
	for (u32 i = 0; i < SEGCOM_REFERENCES; i++) {
		const char *name = segcom_channel_names[i];
		u32 lo, hi;

		segcom_reference_limits(vls_uv, i, &lo, &hi);
		if (uv[i] < lo || uv[i] > hi)
			return segcom_refuse(err, "%s, %u uV, is outside %u to %u with VLS at %u",
					     name, uv[i], lo, hi, vls_uv);
		if (i && uv[i] > uv[i - 1])
			return segcom_refuse(err, "%s, %u uV, is above %s, %u uV", name, uv[i],
					     segcom_channel_names[i - 1], uv[i - 1]);
	}

	return 0;
}

/*
 * Those that rise go first, from the top, and the others from the bottom. So the
 * neighbour that one moves towards is at its goal by then, or still further away.
 */
void segcom_references_order(const u32 *from_uv, const u32 *to_uv, u8 *order)
{
	for (u32 i = 0; i < SEGCOM_REFERENCES; i++)
		if (to_uv[i] > from_uv[i])
			*order++ = i;
	for (u32 i = SEGCOM_REFERENCES; i--;)
		if (to_uv[i] <= from_uv[i])
			*order++ = i;
}

int segcom_outputs_confirm(struct segcom_outputs *outputs, u32 first, u32 count)
{
	for (u32 i = first; i < first + count; i++) {
		u32 uv;

		if (!(outputs->uncertain & BIT(i)))
			continue;
		/* Any third value comes from a DAC that is not really answering. */
		if (outputs->read(outputs, i, &uv) ||
		    (uv != outputs->uv[i] && uv != outputs->other_uv[i]))
			return -EIO;
		outputs->uv[i] = uv;
		outputs->uncertain &= ~BIT(i);
	}

	return 0;
}

/* Brings an uncertain channel to one of its two values, or finds out which it has. */
static int settle(struct segcom_outputs *outputs, u32 index)
{
	if (outputs->uncertain & BIT(index) && !outputs->write(outputs, index, outputs->uv[index]))
		outputs->uncertain &= ~BIT(index);

	return segcom_outputs_confirm(outputs, index, 1);
}

int segcom_outputs_set(struct segcom_outputs *outputs, u32 index, u32 uv)
{
	int ret = settle(outputs, index);

	if (ret || outputs->uv[index] == uv)
		return ret;

	ret = outputs->write(outputs, index, uv);
	if (ret) {
		outputs->uncertain |= BIT(index);
		outputs->other_uv[index] = uv;
		settle(outputs, index);
	} else {
		outputs->uv[index] = uv;
	}

	return ret;
}

/* Stops at the first error: no step is known to be safe while a neighbour is in doubt. */
static int walk(struct segcom_outputs *outputs, const u32 *to_uv)
{
	u8 order[SEGCOM_REFERENCES];
	int ret = 0;

	for (u32 i = 0; !ret && i < SEGCOM_REFERENCES; i++)
		ret = settle(outputs, i);
	segcom_references_order(outputs->uv, to_uv, order);
	for (u32 i = 0; !ret && i < SEGCOM_REFERENCES; i++)
		ret = segcom_outputs_set(outputs, order[i], to_uv[order[i]]);

	return ret;
}

int segcom_references_move(struct segcom_outputs *outputs, const u32 *to_uv)
{
	u32 before_uv[SEGCOM_REFERENCES];
	int ret;

	memcpy(before_uv, outputs->uv, sizeof(before_uv));
	ret = walk(outputs, to_uv);
	if (ret)
		walk(outputs, before_uv);

	return ret;
}

int segcom_references_load(struct segcom_outputs *outputs)
{
	u32 found_uv[SEGCOM_REFERENCES];
	u8 order[SEGCOM_REFERENCES];

	/* Even now the DAC's own outputs stay in order, if they were. */
	for (u32 i = 0; i < SEGCOM_REFERENCES; i++)
		if (outputs->read(outputs, i, &found_uv[i]))
			found_uv[i] = 0;
	segcom_references_order(found_uv, outputs->uv, order);

	for (u32 i = 0; i < SEGCOM_REFERENCES; i++) {
		int ret = outputs->write(outputs, order[i], outputs->uv[order[i]]);

		if (ret)
			return ret;
		outputs->uncertain &= ~BIT(order[i]);
	}

	return 0;
}
