// SPDX-License-Identifier: GPL-2.0-or-later
/* Sets the DACs for the gamma references and VCOM of TFT glass; tft/references.c orders them. */

#include <linux/device.h>

#include "drm/gamma.h"

static const struct segcom_dac *output_dac(struct segcom_outputs *outputs, u32 index)
{
	return &container_of(outputs, struct segcom_gamma, outputs)->dac[index];
}

static int output_write(struct segcom_outputs *outputs, u32 index, u32 uv)
{
	return segcom_dac_write(output_dac(outputs, index), uv);
}

static int output_read(struct segcom_outputs *outputs, u32 index, u32 *uv)
{
	s32 found = 0;
	int ret = segcom_dac_read(output_dac(outputs, index), &found);

	*uv = max(found, 0);

	return ret;
}

static int round_channel(const struct segcom_gamma *gamma, u32 index, u32 *uv, u32 lo_uv,
			 u32 hi_uv, struct segcom_error *err)
{
	const struct segcom_dac *dac = &gamma->dac[index];

	if (dac->channel && segcom_scale_round(&dac->scale, (s32 *)uv, lo_uv, hi_uv))
		return segcom_refuse(err, "%s, %u uV, is outside its DAC's range",
				     segcom_channel_names[index], *uv);

	return 0;
}

/* Checked again once rounded: channels of different scale can cross where they were close. */
static int round_references(const struct segcom_gamma *gamma, u32 *uv, struct segcom_error *err)
{
	u32 vls_uv = gamma->vls_uv, lo, hi;
	int ret = segcom_references_check(vls_uv, uv, err);

	for (u32 i = 0; !ret && i < SEGCOM_REFERENCES; i++) {
		segcom_reference_limits(vls_uv, i, &lo, &hi);
		ret = round_channel(gamma, i, &uv[i], lo, hi, err);
	}

	return ret ?: segcom_references_check(vls_uv, uv, err);
}

static int round_vcom(const struct segcom_gamma *gamma, u32 *uv, struct segcom_error *err)
{
	u32 lo = gamma->voltages->vcom_min_uv, hi = gamma->voltages->vcom_max_uv;

	if (*uv < lo || *uv > hi)
		return segcom_refuse(err, "%u is outside segcom,vcom-range-microvolt, %u to %u",
				     *uv, lo, hi);

	return round_channel(gamma, SEGCOM_CHANNEL_VCOM, uv, lo, hi, err);
}

int segcom_gamma_init(struct segcom_gamma *gamma, struct device *dev,
		      const struct segcom_panel *panel)
{
	struct segcom_outputs *outputs = &gamma->outputs;
	u32 *uv = gamma->knob_uv;
	struct segcom_error err;

	gamma->voltages = &panel->gamma;
	gamma->vls_uv = panel->vlcd.uv;

	for (u32 i = 0; i <= SEGCOM_CHANNEL_VCOM; i++) {
		int ret = segcom_dac_init(&gamma->dac[i], dev, panel->amplifier, i);

		if (ret)
			return ret;
		for (u32 j = 0; j < i; j++)
			if (segcom_dac_same(&gamma->dac[i], &gamma->dac[j]))
				return dev_err_probe(dev, -EINVAL,
						     "io-channels: %s and %s share a DAC output\n",
						     segcom_channel_names[j],
						     segcom_channel_names[i]);
	}

	outputs->write = output_write;
	outputs->read = output_read;
	memcpy(uv, panel->gamma.reference_uv, sizeof(panel->gamma.reference_uv));
	uv[SEGCOM_CHANNEL_VCOM] = panel->gamma.vcom_uv;
	if (round_references(gamma, uv, &err))
		return dev_err_probe(dev, -EINVAL, "segcom,gamma-microvolt: %s\n", err.text);
	if (round_vcom(gamma, &uv[SEGCOM_CHANNEL_VCOM], &err))
		return dev_err_probe(dev, -EINVAL, "segcom,vcom-microvolt: %s\n", err.text);

	return 0;
}

int segcom_gamma_load(struct segcom_gamma *gamma)
{
	int ret;

	memcpy(gamma->outputs.uv, gamma->knob_uv, sizeof(gamma->knob_uv));
	ret = gamma->dac[0].channel ? segcom_references_load(&gamma->outputs) : 0;
	if (!ret && gamma->dac[SEGCOM_CHANNEL_VCOM].channel)
		ret = output_write(&gamma->outputs, SEGCOM_CHANNEL_VCOM,
				   gamma->outputs.uv[SEGCOM_CHANNEL_VCOM]);
	if (!ret)
		gamma->outputs.uncertain = 0;

	return ret;
}

bool segcom_gamma_half_set(const struct segcom_gamma *gamma)
{
	return gamma->outputs.uncertain & GENMASK(SEGCOM_REFERENCES - 1, 0) ||
	       memcmp(gamma->outputs.uv, gamma->knob_uv, SEGCOM_REFERENCES * sizeof(u32));
}

int segcom_gamma_restore(struct segcom_gamma *gamma)
{
	return segcom_references_move(&gamma->outputs, gamma->knob_uv) ?:
	       segcom_outputs_set(&gamma->outputs, SEGCOM_CHANNEL_VCOM,
				  gamma->knob_uv[SEGCOM_CHANNEL_VCOM]);
}

int segcom_gamma_get(struct segcom_gamma *gamma, u32 first, u32 count, u32 *uv, bool driven)
{
	int ret = driven ? segcom_outputs_confirm(&gamma->outputs, first, count) : 0;

	memcpy(uv, (driven ? gamma->outputs.uv : gamma->knob_uv) + first, count * sizeof(*uv));

	return ret;
}

int segcom_gamma_round(const struct segcom_gamma *gamma, u32 first, u32 count, u32 *uv,
		       struct segcom_error *err)
{
	if (!gamma->dac[first].channel) {
		segcom_refuse(err, "fixed by resistors: io-channels has no DAC for it");
		return memcmp(uv, &gamma->knob_uv[first], count * sizeof(*uv)) ? -EOPNOTSUPP : 0;
	}

	return first == SEGCOM_CHANNEL_VCOM ? round_vcom(gamma, uv, err) :
					      round_references(gamma, uv, err);
}

int segcom_gamma_set(struct segcom_gamma *gamma, u32 first, u32 count, const u32 *uv, bool driven)
{
	struct segcom_outputs *outputs = &gamma->outputs;
	int ret = 0;

	if (driven && gamma->dac[first].channel)
		ret = first == SEGCOM_CHANNEL_VCOM ? segcom_outputs_set(outputs, first, *uv) :
						     segcom_references_move(outputs, uv);
	if (!ret)
		memcpy(&gamma->knob_uv[first], uv, count * sizeof(*uv));

	return ret;
}
