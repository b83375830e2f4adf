# SPDX-License-Identifier: GPL-2.0-or-later
# For a build outside the kernel's tree: every module that the kernel can take, left in this folder.

CONFIG_DRM_SEGCOM := m
CONFIG_DRM_SEGCOM_SPI := $(if $(CONFIG_SPI_MASTER),m)
CONFIG_DRM_SEGCOM_GPIO := $(if $(CONFIG_GPIOLIB),m)
# From 6.13 on, the functions for clients within the kernel are an option.
client-option := $(wildcard $(srctree)/include/drm/drm_client_event.h)
CONFIG_DRM_SEGCOM_DPI := $(and $(CONFIG_OF),$(if $(client-option),$(CONFIG_DRM_CLIENT),y),m)
# The PRU's client API came with this header, some releases after its driver.
pru-api := $(wildcard $(srctree)/include/linux/remoteproc/pruss.h)
CONFIG_DRM_SEGCOM_PRU := $(and $(CONFIG_PRU_REMOTEPROC),$(pru-api),m)

# Drivers for DACs, only where the kernel has IIO and none of its own.
obj-$(and $(CONFIG_IIO),$(CONFIG_I2C),$(if $(CONFIG_MCP4725),,m)) += segcom-mcp4725.o
segcom-mcp4725-y := kernel/dac/mcp4725.o
obj-$(and $(CONFIG_IIO),$(CONFIG_SPI_MASTER),$(if $(CONFIG_AD5360),,m)) += segcom-ad5372.o
segcom-ad5372-y := kernel/dac/ad5372.o

segcom-dir := kernel/
include $(src)/kernel/Makefile
