#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
# Prints a header that tells compat.h what a kernel has. The arguments are the compiler and the
# flags that it would be given for a module.
#
# Vendors and stable series take features back into older kernels, so a version number does not
# tell. Warnings are off: what a probe asks about must be an error when it is missing.
set -eu

# Its name; a header; an expression that compiles only if the kernel has the feature.
PROBES='
HRTIMER_SETUP		linux/hrtimer.h		&hrtimer_setup
DFL_LONG_WQ		linux/workqueue.h	&system_dfl_long_wq
IIO_READ_MIN		linux/iio/consumer.h	&iio_read_min_channel_raw
REMOVE_RESULT		linux/platform_device.h	((struct platform_driver *)0)->remove(0) + 1
I2C_PROBE_NEW		linux/i2c.h		((struct i2c_driver *)0)->probe_new
DRM_DRIVER_DATE		drm/drm_drv.h		((struct drm_driver *)0)->date
DRM_ATOMIC_COMMIT	drm/drm_atomic.h	*(struct drm_atomic_commit *)0
FBDEV_SHMEM_OPS		drm/drm_fbdev_shmem.h	(struct drm_driver){ DRM_FBDEV_SHMEM_DRIVER_OPS }
FBDEV_SHMEM_SETUP	drm/drm_fbdev_shmem.h	&drm_fbdev_shmem_setup
FBDEV_GENERIC_HEADER	drm/drm_fbdev_generic.h	&drm_fbdev_generic_setup
FB_HELPER_FBDEV		drm/drm_fb_helper.h	((struct drm_fb_helper *)0)->fbdev
CLIENTS_FOLDER		drm/clients/drm_client_setup.h	&drm_client_setup
CLIENT_CREATE_DUMB	drm/drm_client.h	&drm_client_buffer_create_dumb
BRIDGE_ALLOC		drm/drm_bridge.h	&__devm_drm_bridge_alloc
BRIDGE_ATTACH_ENCODER	drm/drm_bridge.h	((struct drm_bridge_funcs *)0)->attach(0, 0, 0)
BRIDGE_DETECT_CONNECTOR	drm/drm_bridge.h	((struct drm_bridge_funcs *)0)->detect(0, 0)
BRIDGE_ATOMIC_RESET	drm/drm_bridge.h	((struct drm_bridge_funcs *)0)->atomic_reset
BRIDGE_HOOK_STATE	drm/drm_bridge.h	char[TAKES_BRIDGE_STATE - 1]
'
# Some of the headers above do not stand alone.
PRELUDE='#include <linux/module.h>
#include <drm/drm_drv.h>
#define TAKES_BRIDGE_STATE __same_type(((struct drm_bridge_funcs *)0)->atomic_disable, \
	(void (*)(struct drm_bridge *, struct drm_bridge_state *))0)'

# All probes go into one file, since the headers take seconds to compile on a small board. Each
# has a file name of its own, by which the compiler's errors name it.
write_probes() {
	echo "$PRELUDE"
	echo "$1" | while read -r name header expression; do
		[ "$name" ] || continue
		cat <<-END
			#line 1 "probe-$name"
			#if __has_include(<$header>)
			#include <$header>
			void probe_$name(void) { (void)sizeof($expression); }
			#else
			#error no header
			#endif
		END
	done
}

# Drops the probes that fail, until the rest compile.
present=$PROBES
while ! errors=$(write_probes "$present" | "$@" -DKBUILD_MODNAME='"probe"' \
	-DKBUILD_BASENAME='"probe"' -w -fsyntax-only -x c - 2>&1); do
	failed=$(echo "$errors" | sed -n 's/.*probe-\([A-Z0-9_]*\):[0-9]*:[0-9]*:.*/\1/p')
	# Or a compiler that does not work would pass for a kernel that has nothing.
	if [ -z "$failed" ]; then
		echo "$errors" >&2
		echo "segcom: '$1' cannot compile this kernel's headers; see the messages above" >&2
		exit 1
	fi
	present=$(echo "$present" | grep -vwF "$failed" || true)
done

echo "/* Made by compat-probes.sh. */"
echo "$PROBES" | while read -r name _; do
	[ "$name" ] || continue
	if echo "$present" | grep -qw "^$name"; then
		echo "#define SEGCOM_HAVE_$name"
	else
		echo "#undef SEGCOM_HAVE_$name"
	fi
done
