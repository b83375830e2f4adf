/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * All that differs between the kernels from 6.1 on. compat-probes.sh finds out what a kernel has;
 * the versions in the comments are mainline's, and only for the reader.
 */
#ifndef SEGCOM_COMPAT_H
#define SEGCOM_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/iio/consumer.h>
#include <linux/platform_device.h>
#include <linux/workqueue.h>

#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>

#include <compat-probes.h>

/* 6.13 */
#ifndef SEGCOM_HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

/* 7.x has a queue for long work that is tied to no CPU. */
#ifndef SEGCOM_HAVE_DFL_LONG_WQ
#define system_dfl_long_wq	system_long_wq
#endif

/* 6.5 */
#ifndef SEGCOM_HAVE_IIO_READ_MIN
static inline int iio_read_min_channel_raw(struct iio_channel *channel, int *least)
{
	int type, length, kind;
	const int *values;

	kind = iio_read_avail_channel_attribute(channel, &values, &type, &length,
						IIO_CHAN_INFO_RAW);
	if (kind < 0)
		return kind;
	if (type != IIO_VAL_INT || (kind == IIO_AVAIL_LIST && length < 1))
		return -EINVAL;

	/* A range begins with its minimum. */
	*least = values[0];
	for (int i = 1; kind == IIO_AVAIL_LIST && i < length; i++)
		*least = min(*least, values[i]);

	return 0;
}
#endif

/* Until 6.3, probe() of an I2C driver takes a second argument. probe_new() lasted until 6.6. */
#ifdef SEGCOM_HAVE_I2C_PROBE_NEW
#define SEGCOM_I2C_PROBE	probe_new
#else
#define SEGCOM_I2C_PROBE	probe
#endif

void segcom_remove(struct device *dev);

/* remove() has no result from 6.11 on. The remove_new() of the years between is not in all 6.1. */
#ifdef SEGCOM_HAVE_REMOVE_RESULT
static inline int segcom_platform_remove(struct platform_device *pdev)
{
	segcom_remove(&pdev->dev);

	return 0;
}
#else
static inline void segcom_platform_remove(struct platform_device *pdev)
{
	segcom_remove(&pdev->dev);
}
#endif

/* Gone in 6.14; older kernels warn if it is not set. */
#ifdef SEGCOM_HAVE_DRM_DRIVER_DATE
#define SEGCOM_DRM_DRIVER_DATE	.date = "20261220",
#else
#define SEGCOM_DRM_DRIVER_DATE
#endif

/* 7.2 renamed the structure. The driver keeps the old name, since a function has the new one. */
#ifdef SEGCOM_HAVE_DRM_ATOMIC_COMMIT
#define drm_atomic_state	drm_atomic_commit
#define drm_atomic_state_alloc	drm_atomic_commit_alloc
#define drm_atomic_state_clear	drm_atomic_commit_clear
#define drm_atomic_state_put	drm_atomic_commit_put
#endif

/* 6.19 */
#ifndef SEGCOM_HAVE_CLIENT_CREATE_DUMB
#define drm_client_buffer_create_dumb	drm_client_framebuffer_create
#define drm_client_buffer_delete	drm_client_framebuffer_delete
#endif

/* 6.16 */
#ifndef SEGCOM_HAVE_BRIDGE_ALLOC
#define devm_drm_bridge_alloc(dev, type, member, table) ({		\
	type *made_ = devm_kzalloc(dev, sizeof(*made_), GFP_KERNEL);	\
									\
	if (made_)							\
		((struct drm_bridge *)((u8 *)made_ +			\
			offsetof(type, member)))->funcs = table;	\
	made_ ?: ERR_PTR(-ENOMEM);					\
})
#endif

/* The hooks of a bridge have gained arguments: attach() in 6.16, detect() in 6.17. */
#ifdef SEGCOM_HAVE_BRIDGE_ATTACH_ENCODER
#define SEGCOM_ATTACH_ENCODER	struct drm_encoder *encoder,
#else
#define SEGCOM_ATTACH_ENCODER
#endif
#ifdef SEGCOM_HAVE_BRIDGE_DETECT_CONNECTOR
#define SEGCOM_DETECT_ARGUMENTS	struct drm_bridge *bridge, struct drm_connector *connector
#else
#define SEGCOM_DETECT_ARGUMENTS	struct drm_bridge *bridge
#endif

/* Until 6.15, the atomic ones were given the bridge's state and not the whole commit. */
#ifdef SEGCOM_HAVE_BRIDGE_HOOK_STATE
#define SEGCOM_BRIDGE_COMMIT	drm_bridge_state
#else
#define SEGCOM_BRIDGE_COMMIT	drm_atomic_state
#endif

#ifdef SEGCOM_HAVE_BRIDGE_ATOMIC_RESET
#define SEGCOM_BRIDGE_FIRST_STATE	.atomic_reset = drm_atomic_helper_bridge_reset,
#else
#define SEGCOM_BRIDGE_FIRST_STATE \
	.atomic_create_state = drm_atomic_helper_bridge_create_state,
#endif

#ifdef SEGCOM_HAVE_FB_HELPER_FBDEV		/* until 6.2 */
#define segcom_fb_helper_info(helper)	((helper)->fbdev)
#else
#define segcom_fb_helper_info(helper)	((helper)->info)
#endif

/*
 * The console. The choice goes by the shmem helper: 6.12.19 has drm_client_setup() too, but there
 * it leaves a shmem driver's console blank.
 */
#if defined(SEGCOM_HAVE_FBDEV_SHMEM_OPS)	/* 6.13 */
#ifdef SEGCOM_HAVE_CLIENTS_FOLDER		/* 6.14 */
#include <drm/clients/drm_client_setup.h>
#else
#include <drm/drm_client_setup.h>
#endif
#include <drm/drm_fbdev_shmem.h>
#define SEGCOM_FBDEV_DRIVER_OPS		DRM_FBDEV_SHMEM_DRIVER_OPS,
#define segcom_fbdev_setup(drm)		drm_client_setup_with_fourcc(drm, DRM_FORMAT_XRGB8888)
#elif defined(SEGCOM_HAVE_FBDEV_SHMEM_SETUP)	/* 6.11 */
#include <drm/drm_fbdev_shmem.h>
#define SEGCOM_FBDEV_DRIVER_OPS
#define segcom_fbdev_setup(drm)		drm_fbdev_shmem_setup(drm, 32)
#else
#ifdef SEGCOM_HAVE_FBDEV_GENERIC_HEADER		/* 6.2 */
#include <drm/drm_fbdev_generic.h>
#else
#include <drm/drm_fb_helper.h>
#endif
#define SEGCOM_FBDEV_DRIVER_OPS
#define segcom_fbdev_setup(drm)		drm_fbdev_generic_setup(drm, 32)
#endif

#endif
