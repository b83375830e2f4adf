// SPDX-License-Identifier: GPL-2.0-or-later

#include <fcntl.h>
#include <unistd.h>

#include <xf86drm.h>
#include <xf86drmMode.h>

#include "ctl/kms.h"

int segcom_kms_open(struct segcom_kms *kms, const struct segcom_card *card,
		    struct segcom_error *err)
{
	drmModeRes *resources;
	int ret = 0;

	kms->fd = open(card->node, O_RDWR | O_CLOEXEC);
	if (kms->fd < 0)
		return segcom_refuse(err, "%s: %s", card->node, strerror(errno));

	resources = drmModeGetResources(kms->fd);
	if (!resources || !resources->count_crtcs)
		ret = segcom_refuse(err, "%s: has no CRTC", card->node);
	else if (!drmIsMaster(kms->fd))
		ret = segcom_refuse(err, "%s: another program has the display; end it, or switch to a console",
				    card->node);
	else
		kms->crtc = resources->crtcs[0];
	drmModeFreeResources(resources);
	if (ret)
		segcom_kms_close(kms);

	return ret;
}

int segcom_kms_set_lut(const struct segcom_kms *kms, u16 *lut, struct segcom_error *err)
{
	/* The kernel makes GAMMA_LUT of this. */
	if (drmModeCrtcSetGamma(kms->fd, kms->crtc, SEGCOM_LUT_SIZE, lut, lut, lut))
		return segcom_refuse(err, "GAMMA_LUT: %s", strerror(errno));

	return 0;
}

void segcom_kms_close(struct segcom_kms *kms)
{
	close(kms->fd);
	kms->fd = -1;
}
