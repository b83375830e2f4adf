/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Sets the gamma references and VCOM of TFT glass. The caller serializes all calls. */
#ifndef SEGCOM_GAMMA_H
#define SEGCOM_GAMMA_H

#include "drm/dac.h"
#include "tft/references.h"

/**
 * struct segcom_gamma - the references and VCOM; all zero on glass that has none
 * @voltages: their description
 * @vls_uv: the supply that bounds the references
 * @knob_uv: the last values that were accepted
 * @outputs: what the DACs have, which is the same unless one has failed or VLS is off
 * @dac: the DACs
 */
struct segcom_gamma {
	const struct segcom_gamma_voltages *voltages;
	u32 vls_uv;
	u32 knob_uv[SEGCOM_CHANNEL_VCOM + 1];
	struct segcom_outputs outputs;
	struct segcom_dac dac[SEGCOM_CHANNEL_VCOM + 1];
};

int segcom_gamma_init(struct segcom_gamma *gamma, struct device *dev,
		      const struct segcom_panel *panel);
/* Writes every DAC; before each rise of VLS, since a DAC may have lost power meanwhile. */
int segcom_gamma_load(struct segcom_gamma *gamma);
/* Whether a DAC that failed may have left some references moved and others not. */
bool segcom_gamma_half_set(const struct segcom_gamma *gamma);
/* Brings the DACs back to the knobs after a failure, with VLS on. */
int segcom_gamma_restore(struct segcom_gamma *gamma);

/* The rest take all references, or VCOM: @count channels from @first. @driven: VLS is on. */
int segcom_gamma_get(struct segcom_gamma *gamma, u32 first, u32 count, u32 *uv, bool driven);
/* Moves @uv to what the DACs can make, or refuses it. */
int segcom_gamma_round(const struct segcom_gamma *gamma, u32 first, u32 count, u32 *uv,
		       struct segcom_error *err);
/* Takes rounded values. While VLS is off they wait for segcom_gamma_load(). */
int segcom_gamma_set(struct segcom_gamma *gamma, u32 first, u32 count, const u32 *uv, bool driven);

#endif
