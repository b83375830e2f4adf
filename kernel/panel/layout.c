// SPDX-License-Identifier: GPL-2.0-or-later
/* Walks over the chips' outputs, telling for each pixel when it is selected or clocked in. */

#include "panel/layout.h"

/* The column or row on the output that comes @index-th in fill order, or -1. */
static s32 chip_pixel(const struct segcom_chip *chip, u32 index)
{
	u32 output = chip->reverse ? chip->outputs - index : index + 1;

	if (output < chip->lo || output > chip->hi)
		return -1;

	return chip->pixel + (s32)(output - chip->lo) * chip->step;
}

int segcom_layout_rows(const struct segcom_wiring *wiring, segcom_visit_fn *visit, void *context)
{
	struct segcom_output_place out = {};

	for (u32 c = 0; c < wiring->common_chains; c++) {
		out.chain = &wiring->commons[c];
		out.scan = out.chain->scan;
		if (!out.chain->chained)
			out.when = 0;

		for (out.reg = 0; out.reg < out.chain->chips; out.reg++) {
			const struct segcom_chip *chip = &wiring->chip[out.chain->first + out.reg];

			for (u32 i = 0; i < chip->outputs; i++, out.when++) {
				s32 pixel = chip_pixel(chip, i);

				if (chip->dual && i == chip->outputs / 2) {
					out.scan++;
					out.when = 0;
				}
				out.pixel = pixel;
				if (pixel >= 0 && visit(context, &out))
					return -EINVAL;
			}
		}
	}

	return 0;
}

u32 segcom_chain_clocks(const struct segcom_wiring *wiring, const struct segcom_chain *chain)
{
	u32 clocks = 0;

	for (u32 reg = 0; reg < chain->chips; reg++)
		clocks += DIV_ROUND_UP(wiring->chip[chain->first + reg].outputs, chain->width);

	return clocks;
}

int segcom_layout_columns(const struct segcom_wiring *wiring, u32 scan, segcom_visit_fn *visit,
			  void *context)
{
	for (u32 c = 0; c < wiring->segment_chains; c++) {
		const struct segcom_chain *chain = &wiring->segments[c];
		struct segcom_output_place out = { .chain = chain, .scan = scan };
		u32 clock = 0;

		if (chain->scan != scan)
			continue;
		if (chain->shift_register)
			clock = wiring->clocks - segcom_chain_clocks(wiring, chain);

		for (out.reg = 0; out.reg < chain->chips; out.reg++) {
			const struct segcom_chip *chip = &wiring->chip[chain->first + out.reg];

			for (u32 i = 0; i < chip->outputs; i++) {
				s32 pixel = chip_pixel(chip, i);

				out.pixel = pixel;
				out.when = clock + i / chain->width;
				out.nth = i % chain->width;
				out.reverse = chip->reverse;
				if (pixel >= 0 && visit(context, &out))
					return -EINVAL;
			}
			clock += DIV_ROUND_UP(chip->outputs, chain->width);
		}
	}

	return 0;
}
