// SPDX-License-Identifier: GPL-2.0-or-later
/* The references and VCOM of TFT glass on their DACs. core/references.c keeps them in order. */

#include "segcom.h"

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

static int round_channel(struct segcom_device *sdev, u32 index, u32 *uv, u32 lo_uv, u32 hi_uv,
			 struct segcom_error *err)
{
	const struct segcom_dac *dac = &sdev->gamma.dac[index];

	if (dac->channel && segcom_scale_round(&dac->scale, (s32 *)uv, lo_uv, hi_uv))
		return segcom_refuse(err, "%s, %u uV, is out of its DAC's reach",
				     segcom_channel_names[index], *uv);

	return 0;
}

/* Checked again once rounded: channels of different scale can cross where they were close. */
static int round_references(struct segcom_device *sdev, u32 *uv, struct segcom_error *err)
{
	u32 vls_uv = sdev->panel.vlcd_uv, lo, hi;
	int ret = segcom_references_check(vls_uv, uv, err);

	for (u32 i = 0; !ret && i < SEGCOM_REFERENCES; i++) {
		segcom_reference_limits(vls_uv, i, &lo, &hi);
		ret = round_channel(sdev, i, &uv[i], lo, hi, err);
	}

	return ret ?: segcom_references_check(vls_uv, uv, err);
}

static int round_vcom(struct segcom_device *sdev, u32 *uv, struct segcom_error *err)
{
	u32 lo = sdev->panel.vcom_min_uv, hi = sdev->panel.vcom_max_uv;

	if (*uv < lo || *uv > hi)
		return segcom_refuse(err, "%u is outside segcom,vcom-range-microvolt, %u to %u",
				     *uv, lo, hi);

	return round_channel(sdev, SEGCOM_CHANNEL_VCOM, uv, lo, hi, err);
}

int segcom_gamma_init(struct segcom_device *sdev)
{
	struct segcom_outputs *outputs = &sdev->gamma.outputs;
	struct device *dev = sdev->drm.dev;
	u32 *uv = sdev->gamma.knob_uv;
	struct segcom_error err;

	if (!sdev->panel.tft)
		return 0;

	for (u32 i = 0; i <= SEGCOM_CHANNEL_VCOM; i++) {
		int ret = segcom_dac_init(&sdev->gamma.dac[i], dev, &sdev->panel, i);

		if (ret)
			return ret;
		for (u32 j = 0; j < i; j++)
			if (segcom_dac_same(&sdev->gamma.dac[i], &sdev->gamma.dac[j]))
				return dev_err_probe(dev, -EINVAL,
						     "io-channels: %s and %s are one output\n",
						     segcom_channel_names[j],
						     segcom_channel_names[i]);
	}

	outputs->write = output_write;
	outputs->read = output_read;
	memcpy(uv, sdev->panel.reference_uv, sizeof(sdev->panel.reference_uv));
	uv[SEGCOM_CHANNEL_VCOM] = sdev->panel.vcom_uv;
	if (round_references(sdev, uv, &err))
		return dev_err_probe(dev, -EINVAL, "segcom,gamma-microvolt: %s\n", err.text);
	if (round_vcom(sdev, &uv[SEGCOM_CHANNEL_VCOM], &err))
		return dev_err_probe(dev, -EINVAL, "segcom,vcom-microvolt: %s\n", err.text);

	return 0;
}

/* Before each rise of VLS, since the DAC may have lost power meanwhile. */
int segcom_gamma_load(struct segcom_device *sdev)
{
	struct segcom_gamma *gamma = &sdev->gamma;
	int ret;

	memcpy(gamma->outputs.uv, gamma->knob_uv, sizeof(gamma->knob_uv));
	ret = gamma->dac[0].channel ? segcom_references_load(&gamma->outputs) : 0;
	if (!ret && gamma->dac[SEGCOM_CHANNEL_VCOM].channel)
		ret = output_write(&gamma->outputs, SEGCOM_CHANNEL_VCOM,
				   gamma->outputs.uv[SEGCOM_CHANNEL_VCOM]);
	if (!ret)
		gamma->outputs.doubtful = 0;

	return ret;
}

/* Whether a DAC that failed has left some references moved and others not, or may have. */
bool segcom_gamma_lopsided(const struct segcom_device *sdev)
{
	const struct segcom_gamma *gamma = &sdev->gamma;

	return gamma->outputs.doubtful & GENMASK(SEGCOM_REFERENCES - 1, 0) ||
	       memcmp(gamma->outputs.uv, gamma->knob_uv, SEGCOM_REFERENCES * sizeof(u32));
}

/* Undoes what a DAC that failed has left half done. */
int segcom_gamma_restore(struct segcom_device *sdev)
{
	struct segcom_gamma *gamma = &sdev->gamma;

	return segcom_references_move(&gamma->outputs, gamma->knob_uv) ?:
	       segcom_outputs_set(&gamma->outputs, SEGCOM_CHANNEL_VCOM,
				  gamma->knob_uv[SEGCOM_CHANNEL_VCOM]);
}

int segcom_gamma_get(struct segcom_device *sdev, u32 first, u32 count, u32 *uv)
{
	struct segcom_outputs *outputs = &sdev->gamma.outputs;
	int ret = sdev->power.drive ? segcom_outputs_confirm(outputs, first, count) : 0;

	memcpy(uv, (sdev->power.drive ? outputs->uv : sdev->gamma.knob_uv) + first,
	       count * sizeof(*uv));

	return ret;
}

/* Sets all references, or VCOM. While VLS is off the values wait for segcom_gamma_load(). */
int segcom_gamma_set(struct segcom_device *sdev, u32 first, u32 count, u32 *uv,
		     struct segcom_error *err)
{
	struct segcom_outputs *outputs = &sdev->gamma.outputs;
	u32 *knob_uv = &sdev->gamma.knob_uv[first];
	bool vcom = first == SEGCOM_CHANNEL_VCOM;
	size_t size = count * sizeof(*uv);
	int ret;

	if (!sdev->gamma.dac[first].channel) {
		segcom_refuse(err, "fixed by resistors: io-channels has no DAC for it");
		return memcmp(uv, knob_uv, size) ? -EOPNOTSUPP : 0;
	}

	ret = vcom ? round_vcom(sdev, uv, err) : round_references(sdev, uv, err);
	if (!ret && sdev->power.drive) {
		segcom_scanout_await_pair(sdev);
		segcom_refuse(err, "the DAC has failed; read the knob to see what is set");
		ret = segcom_supply_trimmed(sdev, vcom ? segcom_outputs_set(outputs, first, *uv) :
							 segcom_references_move(outputs, uv));
	}
	if (!ret)
		memcpy(knob_uv, uv, size);

	return ret;
}
