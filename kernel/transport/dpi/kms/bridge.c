// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The bridge on a DPI port. Its connector is never connected, which keeps fbcon and
 * compositors from using the port.
 *
 * The port's driver waits for its bridge, and the display has to wait for that
 * driver. So the bridge is a device of its own, whose probe lets the other two
 * be tried again. It outlasts the display's driver, since a port cannot lose its
 * bridge; and it pins this module while it is attached.
 */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/slab.h>

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "compat.h"
#include "transport/dpi/kms/bridge.h"

#define BRIDGE_NAME	"segcom-dpi-bridge"

/**
 * struct segcom_dpi_bridge - the bridge of one display node
 * @bridge: what the port's driver sees
 * @lock: for the rest
 * @encoder: while it is attached
 * @going_off: see segcom_dpi_bridge_watch()
 * @data: for that
 */
struct segcom_dpi_bridge {
	struct drm_bridge bridge;
	struct mutex lock; /* see above */
	struct drm_encoder *encoder;
	void (*going_off)(void *data);
	void *data;
};

/* A bridge's device, from before it is probed. */
struct bridge_device {
	struct list_head list;
	struct device_node *node;
	struct platform_device *pdev;
};

static DEFINE_MUTEX(devices_lock);
static LIST_HEAD(devices);

static struct segcom_dpi_bridge *to_dpi_bridge(struct drm_bridge *bridge)
{
	return container_of(bridge, struct segcom_dpi_bridge, bridge);
}

static enum drm_connector_status segcom_dpi_connector_detect(struct drm_connector *connector,
							     bool force)
{
	return connector_status_disconnected;
}

static void segcom_dpi_connector_destroy(struct drm_connector *connector)
{
	drm_connector_cleanup(connector);
	kfree(connector);
	module_put(THIS_MODULE);
}

static int segcom_dpi_connector_get_modes(struct drm_connector *connector)
{
	return 0;
}

static const struct drm_connector_funcs segcom_dpi_connector_funcs = {
	.detect = segcom_dpi_connector_detect,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = segcom_dpi_connector_destroy,
	.reset = drm_atomic_helper_connector_reset,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static const struct drm_connector_helper_funcs segcom_dpi_connector_helper_funcs = {
	.get_modes = segcom_dpi_connector_get_modes,
};

/* Not a managed one: tilcdc cleans its connectors up by itself. */
static int add_connector(struct drm_encoder *encoder)
{
	struct drm_connector *connector = kzalloc(sizeof(*connector), GFP_KERNEL);
	int ret;

	if (!connector)
		return -ENOMEM;
	ret = drm_connector_init(encoder->dev, connector, &segcom_dpi_connector_funcs,
				 DRM_MODE_CONNECTOR_DPI);
	if (ret) {
		kfree(connector);
		return ret;
	}
	__module_get(THIS_MODULE);
	connector->status = connector_status_disconnected;
	drm_connector_helper_add(connector, &segcom_dpi_connector_helper_funcs);

	return drm_connector_attach_encoder(connector, encoder);
}

static void set_encoder(struct segcom_dpi_bridge *bridge, struct drm_encoder *encoder)
{
	mutex_lock(&bridge->lock);
	bridge->encoder = encoder;
	mutex_unlock(&bridge->lock);
}

static int segcom_dpi_bridge_attach(struct drm_bridge *bridge,
				    SEGCOM_ATTACH_ENCODER enum drm_bridge_attach_flags flags)
{
	int ret;

	if (!try_module_get(THIS_MODULE))
		return -ENODEV;
	ret = flags & DRM_BRIDGE_ATTACH_NO_CONNECTOR ? 0 : add_connector(bridge->encoder);
	if (ret)
		module_put(THIS_MODULE);
	else
		set_encoder(to_dpi_bridge(bridge), bridge->encoder);

	return ret;
}

static void segcom_dpi_bridge_detach(struct drm_bridge *bridge)
{
	set_encoder(to_dpi_bridge(bridge), NULL);
	module_put(THIS_MODULE);
}

static enum drm_connector_status
segcom_dpi_bridge_detect(SEGCOM_DETECT_ARGUMENTS)
{
	return connector_status_disconnected;
}

static void segcom_dpi_bridge_disable(struct drm_bridge *drm_bridge,
				      struct SEGCOM_BRIDGE_COMMIT *state)
{
	struct segcom_dpi_bridge *bridge = to_dpi_bridge(drm_bridge);

	mutex_lock(&bridge->lock);
	if (bridge->going_off)
		bridge->going_off(bridge->data);
	mutex_unlock(&bridge->lock);
}

static const struct drm_bridge_funcs segcom_dpi_bridge_funcs = {
	.attach = segcom_dpi_bridge_attach,
	.detach = segcom_dpi_bridge_detach,
	.detect = segcom_dpi_bridge_detect,
	.atomic_disable = segcom_dpi_bridge_disable,
	.atomic_duplicate_state = drm_atomic_helper_bridge_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_bridge_destroy_state,
	SEGCOM_BRIDGE_FIRST_STATE
};

static int segcom_dpi_bridge_probe(struct platform_device *pdev)
{
	struct device_node *const *node = dev_get_platdata(&pdev->dev);
	struct segcom_dpi_bridge *bridge;

	bridge = devm_drm_bridge_alloc(&pdev->dev, struct segcom_dpi_bridge, bridge,
				       &segcom_dpi_bridge_funcs);
	if (IS_ERR(bridge))
		return PTR_ERR(bridge);
	mutex_init(&bridge->lock);
	bridge->bridge.of_node = *node;
	bridge->bridge.type = DRM_MODE_CONNECTOR_DPI;
	bridge->bridge.ops = DRM_BRIDGE_OP_DETECT;
	platform_set_drvdata(pdev, bridge);

	return devm_drm_bridge_add(&pdev->dev, &bridge->bridge);
}

static struct platform_driver segcom_dpi_bridge_driver = {
	.driver = {
		.name = BRIDGE_NAME,
		.suppress_bind_attrs = true,
	},
	.probe = segcom_dpi_bridge_probe,
};

static struct platform_device *get_device_of(struct device_node *node)
{
	struct bridge_device *device;
	struct platform_device *pdev;

	lockdep_assert_held(&devices_lock);
	list_for_each_entry(device, &devices, list)
		if (device->node == node)
			return device->pdev;

	device = kzalloc(sizeof(*device), GFP_KERNEL);
	if (!device)
		return ERR_PTR(-ENOMEM);
	pdev = platform_device_register_data(NULL, BRIDGE_NAME, PLATFORM_DEVID_AUTO, &node,
					     sizeof(node));
	if (IS_ERR(pdev)) {
		kfree(device);
		return pdev;
	}
	device->node = of_node_get(node);
	device->pdev = pdev;
	list_add(&device->list, &devices);

	return pdev;
}

struct segcom_dpi_bridge *segcom_dpi_bridge_get(struct device *display)
{
	struct platform_device *pdev;

	mutex_lock(&devices_lock);
	pdev = get_device_of(display->of_node);
	mutex_unlock(&devices_lock);
	if (IS_ERR(pdev))
		return ERR_CAST(pdev);

	/* If its first probe ran out of memory, nothing else would try again. */
	return device_attach(&pdev->dev) == 1 ? platform_get_drvdata(pdev) : ERR_PTR(-ENOMEM);
}

struct drm_device *segcom_dpi_bridge_card(struct segcom_dpi_bridge *bridge,
					  struct drm_encoder **encoder)
{
	struct drm_device *drm = NULL;

	mutex_lock(&bridge->lock);
	*encoder = bridge->encoder;
	if (bridge->encoder && kref_get_unless_zero(&bridge->encoder->dev->ref))
		drm = bridge->encoder->dev;
	mutex_unlock(&bridge->lock);

	return drm;
}

void segcom_dpi_bridge_watch(struct segcom_dpi_bridge *bridge, void (*going_off)(void *data),
			     void *data)
{
	mutex_lock(&bridge->lock);
	bridge->going_off = going_off;
	bridge->data = data;
	mutex_unlock(&bridge->lock);
}

int __init segcom_dpi_bridges_init(void)
{
	return platform_driver_register(&segcom_dpi_bridge_driver);
}

void segcom_dpi_bridges_exit(void)
{
	struct bridge_device *device, *next;

	list_for_each_entry_safe(device, next, &devices, list) {
		platform_device_unregister(device->pdev);
		of_node_put(device->node);
		kfree(device);
	}
	platform_driver_unregister(&segcom_dpi_bridge_driver);
}
