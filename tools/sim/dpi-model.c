// SPDX-License-Identifier: GPL-2.0-or-later
/* Plays a picture as a DPI port does, with every pin low in blanking. */

#include "sim/dpi-model.h"

/* The bits of a sample, as Documentation/dpi.md has them. */
enum { DATA_LINES = 16, XCK = 16, LP, FLM, FR = 21, FR_CLOCK, BITS = 24 };

void segcom_dpi_model_sample(struct segcom_dpi_model *model, u64 time_ps, u32 sample)
{
	sample &= BIT(BITS) - 1;
	if (sample == model->sample)
		return;
	if (model->log)
		fprintf(model->log, "%llu %x\n", time_ps / SEGCOM_PS_PER_NS, sample);

	if (sample & ~model->sample & BIT(FR_CLOCK))
		model->fr = model->sample & BIT(FR);
	model->sample = sample;
	model->sink->pins(model->sink, time_ps,
			  (sample & (BIT(DATA_LINES) - 1)) |
			  (u64)(sample >> XCK & 1) << SEGCOM_PIN_XCK |
			  (u64)(sample >> LP & 1) << SEGCOM_PIN_LP |
			  (u64)(sample >> FLM & 1) << SEGCOM_PIN_FLM |
			  (u64)model->fr << SEGCOM_PIN_FR);
}

u64 segcom_dpi_model_play(struct segcom_dpi_model *model, const struct segcom_dpi_picture *picture,
			  u64 start_ps, u32 from, u32 to)
{
	const u32 blank_rows = picture->total_rows - picture->height;
	const double sample_ps = 1e12 / picture->pixel_hz;

	for (u32 row = max(from, blank_rows); row < to; row++) {
		const u32 *samples = picture->samples + (size_t)(row - blank_rows) * picture->pitch;
		const u64 first = (u64)row * picture->row_samples;

		for (u32 x = 0; x <= picture->width; x++) {
			u32 sample = x < picture->width ? samples[x] : 0;

			if (sample != model->sample)
				segcom_dpi_model_sample(model, start_ps +
							(u64)((first + x) * sample_ps), sample);
		}
	}

	return start_ps + (u64)((u64)to * picture->row_samples * sample_ps);
}
