# SPDX-License-Identifier: GPL-2.0-or-later
# For a kernel tree, in drivers/gpu/drm/segcom. Outside one, the Kbuild file in the folder above
# sets segcom-dir and the CONFIG_ options, and includes this.

compat-dir := $(dir $(lastword $(MAKEFILE_LIST)))
ccflags-y += -I$(compat-dir)
asflags-y += -I$(compat-dir)

obj-$(CONFIG_DRM_SEGCOM) += segcom.o
segcom-y := $(addprefix $(segcom-dir)base/, error.o number.o)
segcom-y += $(addprefix $(segcom-dir)panel/, chains.o dac-channels.o chips.o coverage.o \
	describe.o layout.o node.o ratings.o vlcd.o)
segcom-y += $(addprefix $(segcom-dir)picture/, placer.o shadow.o tone.o)
segcom-$(CONFIG_KERNEL_MODE_NEON) += $(addprefix $(segcom-dir)neon/, neon.o $(SRCARCH).o)
segcom-y += $(addprefix $(segcom-dir)stn/, balance.o charge.o count.o dc-limit.o \
	describe.o doubts.o gray.o frame-length.o ops.o phase.o render.o signals.o tone.o)
segcom-y += $(addprefix $(segcom-dir)tft/, describe.o frame.o ops.o references.o \
	render.o)
segcom-y += $(addprefix $(segcom-dir)scan/, fr.o plan.o power.o sequencer.o)
segcom-y += $(addprefix $(segcom-dir)drm/, buffers.o console.o contrast.o dac.o debugfs.o \
	device.o display.o faults.o frame-counter.o gamma.o gem.o kms.o of.o panic.o picture.o \
	power-steps.o rate.o regulators.o scan-draw.o scan-ring.o scan-thread.o scan.o \
	stall-watchdog.o sysfs.o vblank.o voltages.o)

obj-$(CONFIG_DRM_SEGCOM_SPI) += segcom-spi.o
segcom-spi-y := $(addprefix $(segcom-dir)transport/spi/, describe.o module.o plan-stn.o \
	wire-stn.o plan-tft.o wire.o)

obj-$(CONFIG_DRM_SEGCOM_GPIO) += segcom-gpio.o
segcom-gpio-y := $(addprefix $(segcom-dir)transport/gpio/, banks.o bitbang-stn.o \
	bitbang-tft.o bitbang.o describe.o late-lines.o module.o of/controllers.o)

obj-$(CONFIG_DRM_SEGCOM_PRU) += segcom-pru.o
segcom-pru-y := $(addprefix $(segcom-dir)transport/pru/, describe.o module.o plan-stn.o \
	plan-tft.o plan.o)

obj-$(CONFIG_DRM_SEGCOM_DPI) += segcom-dpi.o
segcom-dpi-y := $(addprefix $(segcom-dir)transport/dpi/, describe.o limits.o module.o paint.o \
	plan.o kms/bridge.o kms/commit.o kms/player.o kms/port.o)

include $(compat-dir)/compat.mk
