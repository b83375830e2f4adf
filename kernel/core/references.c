// SPDX-License-Identifier: GPL-2.0-or-later

#include "references.h"

/* Room to trim the flicker out; all that is beyond the trim is DC on the glass. */
#define VCOM_TRIM_UV	1000000

static void read_vcom_range(struct segcom_panel *panel, const struct segcom_node *node)
{
	const char *property = "segcom,vcom-range-microvolt";
	u32 range[2];

	range[0] = max_t(u32, panel->vcom_uv, VCOM_TRIM_UV) - VCOM_TRIM_UV;
	range[1] = min_t(u32, panel->vcom_uv + VCOM_TRIM_UV, panel->vlcd_uv);
	segcom_node_cells(node, property, range, 2, 2);
	if (range[0] > panel->vcom_uv || range[1] < panel->vcom_uv || range[1] > panel->vlcd_uv)
		segcom_node_refuse(node, property, "must hold VCOM, %u, and end at or below VLS, %u",
				   panel->vcom_uv, panel->vlcd_uv);
	panel->vcom_min_uv = range[0];
	panel->vcom_max_uv = range[1];
}

void segcom_references_read(struct segcom_panel *panel, const struct segcom_node *node)
{
	bool any = false;
	struct segcom_error why;

	for (u32 i = 0; i < SEGCOM_REFERENCES; i++)
		any |= segcom_has_channel(panel, i);
	if (!panel->tft) {
		if (any || segcom_has_channel(panel, SEGCOM_CHANNEL_VCOM))
			segcom_node_refuse(node, "io-channel-names", "STN glass has no references or VCOM");
		return;
	}

	for (u32 i = 0; any && i < SEGCOM_REFERENCES; i++)
		if (!segcom_has_channel(panel, i))
			segcom_node_refuse(node, "io-channel-names",
					   "\"%s\" is missing; give all 18 references or none",
					   segcom_channel_names[i]);
	if (any && !panel->vlcd_switched)
		segcom_node_refuse(node, "vlcd-supply",
				   "must be switchable, so that VLS is off until the DAC is set");
	if (segcom_node_has(node, "segcom,gamma-microvolt") &&
	    segcom_references_check(panel->vlcd_uv, panel->reference_uv, &why))
		segcom_node_refuse(node, "segcom,gamma-microvolt", "%s", why.text);
	read_vcom_range(panel, node);
}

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

		if (!(outputs->doubtful & BIT(i)))
			continue;
		/* Any third value comes from a DAC that is not really answering. */
		if (outputs->read(outputs, i, &uv) ||
		    (uv != outputs->uv[i] && uv != outputs->other_uv[i]))
			return -EIO;
		outputs->uv[i] = uv;
		outputs->doubtful &= ~BIT(i);
	}

	return 0;
}

/* Brings a doubtful channel to one of its two values, or finds out which it has. */
static int settle(struct segcom_outputs *outputs, u32 index)
{
	if (outputs->doubtful & BIT(index) && !outputs->write(outputs, index, outputs->uv[index]))
		outputs->doubtful &= ~BIT(index);

	return segcom_outputs_confirm(outputs, index, 1);
}

int segcom_outputs_set(struct segcom_outputs *outputs, u32 index, u32 uv)
{
	int ret = settle(outputs, index);

	if (ret || outputs->uv[index] == uv)
		return ret;

	ret = outputs->write(outputs, index, uv);
	if (ret) {
		outputs->doubtful |= BIT(index);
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
		outputs->doubtful &= ~BIT(order[i]);
	}

	return 0;
}
