// SPDX-License-Identifier: GPL-2.0-or-later

#include <fcntl.h>
#include <unistd.h>

#include <xf86drm.h>

#include "ctl/kms.h"

int segcom_kms_peek(struct segcom_kms *kms, const struct segcom_card *card,
		    struct segcom_error *err)
{
	drmModeRes *resources;
	drmVersion *version;
	int ret = 0;

	kms->fd = open(card->node, O_RDWR | O_CLOEXEC);
	if (kms->fd < 0)
		return segcom_refuse(err, "%s: %s%s", card->node, strerror(errno),
				     errno == EACCES ? "; be root, or in the group video" : "");

	version = drmGetVersion(kms->fd);
	resources = drmModeGetResources(kms->fd);
	if (version && !strcmp(version->name, "segcom") && resources && resources->count_crtcs &&
	    resources->count_connectors) {
		kms->crtc = resources->crtcs[0];
		kms->connector = resources->connectors[0];
	} else {
		ret = segcom_refuse(err, "%s: not a segcom display", card->node);
		segcom_kms_close(kms);
	}
	drmModeFreeResources(resources);
	drmFreeVersion(version);

	return ret;
}

int segcom_kms_open(struct segcom_kms *kms, const struct segcom_card *card,
		    struct segcom_error *err)
{
	if (segcom_kms_peek(kms, card, err))
		return -EINVAL;
	if (drmIsMaster(kms->fd))
		return 0;
	segcom_kms_close(kms);

	return segcom_refuse(err, "%s: another program has the display; end it, or switch to a console",
			     card->node);
}

int segcom_kms_mode(const struct segcom_kms *kms, drmModeModeInfo *mode, struct segcom_error *err)
{
	drmModeConnector *connector = drmModeGetConnector(kms->fd, kms->connector);
	int ret = 0;

	if (connector && connector->count_modes)
		*mode = connector->modes[0];
	else
		ret = segcom_refuse(err, "the panel has no mode");
	drmModeFreeConnector(connector);

	return ret;
}

/* The property's id, or 0. */
static u32 find_lut(const struct segcom_kms *kms, u32 *blob)
{
	drmModeObjectProperties *all;
	u32 id = 0;

	all = drmModeObjectGetProperties(kms->fd, kms->crtc, DRM_MODE_OBJECT_CRTC);
	for (u32 i = 0; all && !id && i < all->count_props; i++) {
		drmModePropertyRes *property = drmModeGetProperty(kms->fd, all->props[i]);

		if (property && !strcmp(property->name, "GAMMA_LUT")) {
			id = property->prop_id;
			*blob = all->prop_values[i];
		}
		drmModeFreeProperty(property);
	}
	drmModeFreeObjectProperties(all);

	return id;
}

int segcom_kms_read_lut(const struct segcom_kms *kms, struct segcom_lut *lut,
			struct segcom_error *err)
{
	const struct drm_color_lut *table = NULL;
	drmModePropertyBlobRes *blob;
	u32 id = 0;

	if (!find_lut(kms, &id))
		return segcom_refuse(err, "the display has no GAMMA_LUT");
	blob = id ? drmModeGetPropertyBlob(kms->fd, id) : NULL;
	if (blob && blob->length == SEGCOM_LUT_SIZE * sizeof(*table))
		table = blob->data;

	lut->present = table;
	for (u32 i = 0; i < SEGCOM_LUT_SIZE; i++) {
		lut->entry[0][i] = table ? table[i].red : i * 0x101;
		lut->entry[1][i] = table ? table[i].green : i * 0x101;
		lut->entry[2][i] = table ? table[i].blue : i * 0x101;
	}
	drmModeFreePropertyBlob(blob);

	return id && !lut->present ? segcom_refuse(err, "cannot read GAMMA_LUT") : 0;
}

int segcom_kms_write_lut(const struct segcom_kms *kms, struct segcom_lut *lut,
			 struct segcom_error *err)
{
	u32 blob;
	int ret;

	/* The kernel makes GAMMA_LUT of the legacy ramp. */
	if (lut->present)
		ret = drmModeCrtcSetGamma(kms->fd, kms->crtc, SEGCOM_LUT_SIZE, lut->entry[0],
					  lut->entry[1], lut->entry[2]);
	else
		ret = drmModeObjectSetProperty(kms->fd, kms->crtc, DRM_MODE_OBJECT_CRTC,
					       find_lut(kms, &blob), 0);

	return ret ? segcom_refuse(err, "GAMMA_LUT: %s", strerror(errno)) : 0;
}

void segcom_kms_close(struct segcom_kms *kms)
{
	close(kms->fd);
	kms->fd = -1;
}
