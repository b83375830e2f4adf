/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The drm_bridge through which a DPI port's own driver finds a display node. */
#ifndef SEGCOM_DPI_BRIDGE_H
#define SEGCOM_DPI_BRIDGE_H

#include <linux/device.h>

struct drm_device;
struct drm_encoder;
struct segcom_dpi_bridge;

int segcom_dpi_bridges_init(void);
void segcom_dpi_bridges_exit(void);

/* The bridge of @display's node, which is made if need be and lasts as long as the module. */
struct segcom_dpi_bridge *segcom_dpi_bridge_get(struct device *display);
/* A reference to the card that has it, or NULL. @encoder lasts only while that card is bound. */
struct drm_device *segcom_dpi_bridge_card(struct segcom_dpi_bridge *bridge,
					  struct drm_encoder **encoder);
/* @going_off may sleep, and the port scans until it returns. NULL ends the calls. */
void segcom_dpi_bridge_watch(struct segcom_dpi_bridge *bridge, void (*going_off)(void *data),
			     void *data);

#endif
