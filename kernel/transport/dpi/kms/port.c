// SPDX-License-Identifier: GPL-2.0-or-later
/* Becomes a client of the card that has the DPI port, and makes modes and framebuffers there. */

#include <linux/iosys-map.h>
#include <linux/media-bus-format.h>
#include <linux/panic_notifier.h>

#include <drm/drm_color_mgmt.h>
#include <drm/drm_crtc.h>
#include <drm/drm_encoder.h>
#include <drm/drm_file.h>
#include <drm/drm_framebuffer.h>
#ifdef CONFIG_DRM_PANIC
#include <drm/drm_panic.h>
#endif
#include <drm/drm_plane.h>

#include "compat.h"
#include "transport/dpi/kms/port.h"

/* In the folder of the card's parent. The udev rule takes a card with it off its seat. */
#define MARK	"segcom"

/*
 * A panic screen of the port's own would be drawn into the waveform, and leave DC for good.
 * DRM draws it after the notifiers have run, and not on a card whose panic lock is held.
 */
static int segcom_dpi_port_panic(struct notifier_block *block, unsigned long action, void *data)
{
#ifdef CONFIG_DRM_PANIC
	struct segcom_dpi_port *port = container_of(block, struct segcom_dpi_port, panic);
	unsigned long flags;

	if (drm_panic_trylock(port->client.dev, flags))
		return NOTIFY_OK;
#endif

	return NOTIFY_DONE;
}

static void close_port(void *data)
{
	struct segcom_dpi_port *port = data;

	atomic_notifier_chain_unregister(&panic_notifier_list, &port->panic);
	drm_property_blob_put(port->gamma);
	drm_client_release(&port->client);
}

static bool is_bound(const struct device *dev)
{
	return READ_ONCE(dev->links.status) == DL_DEV_DRIVER_BOUND;
}

/* The link orders suspend and shutdown, and unbinds the display before the port's driver. */
static int open_client(struct segcom_dpi_port *port, struct device *display, struct drm_device *drm)
{
	int ret;

	if (!drm->registered || !is_bound(drm->dev))
		return -EPROBE_DEFER;
	if (!device_link_add(display, drm->dev, DL_FLAG_AUTOPROBE_CONSUMER))
		return -ENOMEM;
	/* It may have gone just before there was a link. */
	if (!is_bound(drm->dev))
		return -EPROBE_DEFER;

	ret = drm_client_init(drm, &port->client, KBUILD_MODNAME, NULL);
	if (ret)
		return ret;
	port->panic.notifier_call = segcom_dpi_port_panic;
	atomic_notifier_chain_register(&panic_notifier_list, &port->panic);

	return devm_add_action_or_reset(display, close_port, port);
}

/* fbcon, in each of its commits on a card, turns off every CRTC that it does not use. */
static int find_connector(struct segcom_dpi_port *port, struct device *display,
			  struct drm_encoder *encoder)
{
	struct drm_connector_list_iter iter;
	struct drm_connector *connector;
	int ret = 0;

	drm_connector_list_iter_begin(encoder->dev, &iter);
	drm_client_for_each_connector_iter(connector, &iter) {
		if (drm_connector_has_possible_encoder(connector, encoder))
			port->connector = connector;
		else if (!ret)
			ret = dev_err_probe(display, -EBUSY,
					    "%s also serves %s, whose console would turn the panel off; add nohdmi to dtoverlay=vc4-kms-v3d in config.txt, or connect the panel by SPI\n",
					    encoder->dev->driver->name, connector->name);
	}
	drm_connector_list_iter_end(&iter);

	return ret ?: port->connector ? 0 : -ENODEV;
}

static int find_crtc(struct segcom_dpi_port *port, struct device *display,
		     struct drm_encoder *encoder)
{
	const struct drm_plane *plane;
	struct drm_crtc *crtc;

	drm_for_each_crtc(crtc, encoder->dev)
		if (!port->crtc && drm_encoder_crtc_ok(encoder, crtc))
			port->crtc = crtc;
	if (!port->crtc)
		return dev_err_probe(display, -ENODEV,
				     "port: no CRTC feeds it; is dtoverlay=vc4-kms-v3d in config.txt?\n");

	plane = port->crtc->primary;
	for (u32 i = 0; i < plane->format_count; i++)
		if (plane->format_types[i] == DRM_FORMAT_XRGB8888)
			return 0;

	return dev_err_probe(display, -EINVAL,
			     "port: it does not take XRGB8888; give its node blue-and-red-wiring = \"crossed\"\n");
}

/* Without a table, vc4 would load the last one that it was given by anybody. */
static int make_gamma(struct segcom_dpi_port *port)
{
	u32 size = port->crtc->gamma_size;
	struct drm_property_blob *blob;
	struct drm_color_lut *lut;

	if (size < 2)
		return 0;
	blob = drm_property_create_blob(port->client.dev, size * sizeof(*lut), NULL);
	if (IS_ERR(blob))
		return PTR_ERR(blob);

	lut = blob->data;
	for (u32 i = 0; i < size; i++) {
		u16 value = i * U16_MAX / (size - 1);

		lut[i] = (struct drm_color_lut){ .red = value, .green = value, .blue = value };
	}
	port->gamma = blob;

	return 0;
}

static void unmark_card(void *data)
{
	struct segcom_dpi_port *port = data;

	sysfs_remove_link(&port->client.dev->dev->kobj, MARK);
}

static int mark_card(struct segcom_dpi_port *port, struct device *display)
{
	struct drm_device *drm = port->client.dev;
	int ret = sysfs_create_link(&drm->dev->kobj, &display->kobj, MARK) ?:
		  devm_add_action_or_reset(display, unmark_card, port);

	if (!ret)
		kobject_uevent(&drm->primary->kdev->kobj, KOBJ_CHANGE);

	return ret;
}

int segcom_dpi_port_open(struct segcom_dpi_port *port, struct device *display)
{
	/* vc4 and rp1-dpi would send 18 bits. */
	const u32 bus_format = MEDIA_BUS_FMT_RGB888_1X24;
	struct drm_encoder *encoder;
	struct drm_device *drm;
	int ret = -EPROBE_DEFER;

	port->bridge = segcom_dpi_bridge_get(display);
	if (IS_ERR(port->bridge))
		return PTR_ERR(port->bridge);

	drm = segcom_dpi_bridge_card(port->bridge, &encoder);
	if (drm) {
		ret = open_client(port, display, drm);
		drm_dev_put(drm);
	}
	if (ret == -EPROBE_DEFER)
		return dev_err_probe(display, ret,
				     "port: waiting for its driver: vc4, drm-rp1-dpi or tilcdc\n");

	return ret ?: find_connector(port, display, encoder) ?: find_crtc(port, display, encoder) ?:
	       drm_display_info_set_bus_formats(&port->connector->display_info, &bus_format, 1) ?:
	       make_gamma(port) ?: mark_card(port, display);
}

static void make_mode(struct drm_display_mode *mode, const struct segcom_dpi_plan *plan,
		      const struct segcom_dpi_config *config)
{
	*mode = (struct drm_display_mode){
		.clock = plan->pixel_hz / 1000,
		.hdisplay = plan->width,
		.htotal = plan->row_samples,
		.vdisplay = plan->height,
		.vtotal = 2 * plan->frame_rows,
		.flags = DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_PVSYNC,
	};
	mode->hsync_end = mode->htotal - segcom_dpi_back_porch(config->blank_samples);
	mode->hsync_start = mode->hsync_end - segcom_dpi_sync(config->blank_samples);
	mode->vsync_end = mode->vtotal - segcom_dpi_back_porch(config->blank_rows);
	mode->vsync_start = mode->vsync_end - segcom_dpi_sync(config->blank_rows);
	drm_mode_set_name(mode);
	/* vc4 takes its vertical timing from these. */
	drm_mode_set_crtcinfo(mode, 0);
}

static int alloc_buffer(struct segcom_dpi_screen *screen, struct segcom_dpi_port *port, u32 index)
{
	struct segcom_dpi_pattern *pattern = &screen->pattern[index];
	struct drm_client_buffer *buffer;
	struct iosys_map map;
	int ret;

	buffer = drm_client_buffer_create_dumb(&port->client, screen->plan.width,
					       screen->plan.height, DRM_FORMAT_XRGB8888);
	if (IS_ERR(buffer))
		return PTR_ERR(buffer);
	screen->buffer[index] = buffer;
	ret = drm_client_buffer_vmap(buffer, &map);
	if (ret)
		return ret;

	pattern->samples = map.vaddr;
	pattern->pitch = buffer->fb->pitches[0] / sizeof(u32);
	segcom_dpi_paint_park(pattern, &screen->plan);

	return 0;
}

int segcom_dpi_screen_alloc(struct segcom_dpi_screen *screen, struct segcom_dpi_port *port,
			    const struct segcom_dpi_config *config)
{
	int ret = 0;

	make_mode(&screen->mode, &screen->plan, config);
	for (u32 i = 0; i < SEGCOM_RENDER_BUFFERS && !ret; i++)
		ret = alloc_buffer(screen, port, i);
	if (ret)
		segcom_dpi_screen_free(screen);

	return ret;
}

void segcom_dpi_screen_free(struct segcom_dpi_screen *screen)
{
	for (u32 i = 0; i < SEGCOM_RENDER_BUFFERS; i++) {
		if (screen->pattern[i].samples)
			drm_client_buffer_vunmap(screen->buffer[i]);
		if (screen->buffer[i])
			drm_client_buffer_delete(screen->buffer[i]);
		screen->pattern[i].samples = NULL;
		screen->buffer[i] = NULL;
	}
}
