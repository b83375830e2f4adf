// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * DRM driver for LCD glass that has segment and common drivers but no controller.
 *
 * Such a panel has no memory: the picture exists only while the host shifts in
 * line after line, and a scan that stops leaves DC, which destroys the glass.
 * This module is the controller. A transport module takes its frames to the pins,
 * and calls the functions of this file to probe, remove and suspend the device.
 */

#include <linux/module.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_print.h>

#include "drm/console.h"
#include "drm/device.h"

DEFINE_DRM_GEM_FOPS(segcom_fops);

static const struct drm_driver segcom_drm_driver = {
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.fops = &segcom_fops,
	DRM_GEM_SHMEM_DRIVER_OPS,
	.gem_create_object = segcom_gem_create_object,
	.debugfs_init = segcom_debugfs_init,
	.name = "segcom",
	.desc = "Segment and common driver LCD panels",
	.major = 1,
	SEGCOM_DRM_DRIVER_DATE
	SEGCOM_FBDEV_DRIVER_OPS
};

int segcom_probe(struct segcom_transport *transport)
{
	struct device *dev = transport->dev;
	struct segcom_device *sdev;
	u32 width, height;
	int ret;

	sdev = devm_drm_dev_alloc(dev, &segcom_drm_driver, struct segcom_device, drm);
	if (IS_ERR(sdev))
		return PTR_ERR(sdev);
	mutex_init(&sdev->lock);
	sdev->panel = transport->panel;
	sdev->faults.dev = dev;
	dev_set_drvdata(dev, sdev);

	ret = segcom_picture_init(&sdev->picture, &sdev->drm, &sdev->panel) ?:
	      segcom_scan_init(&sdev->scan, &sdev->drm, &sdev->crtc, transport, &sdev->picture,
			       &sdev->faults) ?:
	      segcom_regulators_init(&sdev->regulators, dev, &sdev->panel.supplies) ?:
	      segcom_voltages_init(sdev) ?: segcom_display_init(sdev) ?:
	      segcom_regulators_watch_vlcd(&sdev->regulators, dev, &sdev->panel.supplies,
					   &sdev->recover) ?:
	      segcom_kms_init(sdev, transport->connector_type) ?: segcom_rate_init(sdev) ?:
	      drm_dev_register(&sdev->drm, 0);
	if (ret)
		return ret;

	segcom_screen_size(&sdev->panel.glass, &width, &height);
	drm_info(&sdev->drm, "%ux%u panel, duty 1/%u, %u.%u Hz (%u Hz requested)\n",
		 width, height, sdev->panel.wiring.scan_lines, sdev->scan.refresh_mhz / 1000,
		 sdev->scan.refresh_mhz % 1000 / 100, sdev->panel.scan.refresh_hz);
	segcom_fbdev_setup(&sdev->drm);
	segcom_console_attach(sdev);

	return 0;
}
EXPORT_SYMBOL_GPL(segcom_probe);

/**
 * segcom_scan_lost() - tell the driver that something else is taking the transport's pins
 * @transport: one that scans by itself and reports no more frames. It has been started
 *	for a picture, and its stop has to wait for this call to end.
 *
 * This returns once the glass is at zero volts. The scan is then stopped and started again.
 */
void segcom_scan_lost(struct segcom_transport *transport)
{
	struct segcom_device *sdev = dev_get_drvdata(transport->dev);

	segcom_watchdog_trip(&sdev->watchdog);
}
EXPORT_SYMBOL_GPL(segcom_scan_lost);

void segcom_shutdown(struct device *dev)
{
	struct segcom_device *sdev = dev_get_drvdata(dev);

	drm_atomic_helper_shutdown(&sdev->drm);
	segcom_display_detach(sdev);
}
EXPORT_SYMBOL_GPL(segcom_shutdown);

void segcom_remove(struct device *dev)
{
	struct segcom_device *sdev = dev_get_drvdata(dev);

	drm_dev_unplug(&sdev->drm);
	segcom_shutdown(dev);
}
EXPORT_SYMBOL_GPL(segcom_remove);

static int segcom_suspend(struct device *dev)
{
	struct segcom_device *sdev = dev_get_drvdata(dev);
	int ret = drm_mode_config_helper_suspend(&sdev->drm);
	bool driven;

	if (ret)
		return ret;

	/* If a drive supply could not be switched off, sleeping would leave DC on the glass. */
	mutex_lock(&sdev->lock);
	driven = sdev->power.rails;
	mutex_unlock(&sdev->lock);
	if (!driven)
		return 0;
	drm_mode_config_helper_resume(&sdev->drm);

	return -EBUSY;
}

static int segcom_resume(struct device *dev)
{
	struct segcom_device *sdev = dev_get_drvdata(dev);

	return drm_mode_config_helper_resume(&sdev->drm);
}

const struct dev_pm_ops segcom_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(segcom_suspend, segcom_resume)
};
EXPORT_SYMBOL_GPL(segcom_pm_ops);

MODULE_DESCRIPTION("DRM driver for LCD panels made of segment and common drivers");
MODULE_LICENSE("GPL");
