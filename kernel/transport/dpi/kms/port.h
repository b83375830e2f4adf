/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The DPI port as a client of its own DRM driver sees it. */
#ifndef SEGCOM_DPI_PORT_H
#define SEGCOM_DPI_PORT_H

#include <linux/notifier.h>

#include <drm/drm_client.h>
#include <drm/drm_modes.h>

#include "transport/dpi/kms/bridge.h"
#include "transport/dpi/paint.h"

/**
 * struct segcom_dpi_port - the port's card, while the display is bound
 * @client: on that card
 * @bridge: the display's
 * @crtc: the one that feeds the port
 * @connector: the bridge's
 * @gamma: a table that changes nothing, if the CRTC takes one
 * @panic: keeps the card's own panic screen out of the waveform
 */
struct segcom_dpi_port {
	struct drm_client_dev client;
	struct segcom_dpi_bridge *bridge;
	struct drm_crtc *crtc;
	struct drm_connector *connector;
	struct drm_property_blob *gamma;
	struct notifier_block panic;
};

/* A plan, and what the port needs to play it. */
struct segcom_dpi_screen {
	struct segcom_dpi_plan plan;
	struct drm_display_mode mode;
	struct drm_client_buffer *buffer[SEGCOM_RENDER_BUFFERS];
	struct segcom_dpi_pattern pattern[SEGCOM_RENDER_BUFFERS];
};

/* port.c. Opening defers the probe until the port's driver is there, and lasts until the unbind. */
int segcom_dpi_port_open(struct segcom_dpi_port *port, struct device *display);
/* Makes the mode and the buffers for @screen->plan. */
int segcom_dpi_screen_alloc(struct segcom_dpi_screen *screen, struct segcom_dpi_port *port,
			    const struct segcom_dpi_config *config);
void segcom_dpi_screen_free(struct segcom_dpi_screen *screen);

/*
 * commit.c. These take the port's modeset locks, so they must not be called from within
 * a commit on segcom's own card.
 */

/* Sets the port up to play @buffer and nothing else, or turns it off if @screen is NULL. */
int segcom_dpi_port_set(struct segcom_dpi_port *port, const struct segcom_dpi_screen *screen,
			u32 buffer);
/* -ESTALE if anything else has changed the port since it was set, or flipped, to @buffer. */
int segcom_dpi_port_check(struct segcom_dpi_port *port, const struct segcom_dpi_screen *screen,
			  u32 buffer);
/* Checks for @from, and asks for the other buffer without waiting. Gives a reference. */
struct drm_crtc_commit *segcom_dpi_port_flip(struct segcom_dpi_port *port,
					     const struct segcom_dpi_screen *screen, u32 from);

#endif
