# SPDX-License-Identifier: GPL-2.0-or-later

obj-m += segcom.o
segcom-y := $(addprefix kernel/core/, \
	balance.o chains.o channels.o chips.o contrast.o counter.o describe-tft.o describe.o \
	error.o fr.o gray.o layout.o node.o number.o phase.o pixels.o power.o pru-pins.o \
	ratings.o references.o render.o scan.o tft-render.o tft-scan.o tone.o)
segcom-y += $(addprefix kernel/drm/, \
	contrast.o dac.o debugfs.o device.o feeder.o gamma.o gem.o guard.o kms.o of.o panic.o \
	picture.o ring.o scanout.o supply.o sysfs.o)

obj-$(if $(CONFIG_SPI_MASTER),m) += segcom-spi.o
segcom-spi-y := $(addprefix kernel/spi/, spi.o wire.o wire-plan.o wire-tft.o)

obj-$(if $(CONFIG_GPIOLIB),m) += segcom-gpio.o
segcom-gpio-y := $(addprefix kernel/gpio/, gpio.o bitbang.o bitbang-ledger.o bitbang-tft.o)

# The PRU's client API came with this header, some releases after its driver.
pru-api := $(and $(CONFIG_PRU_REMOTEPROC),$(wildcard $(srctree)/include/linux/remoteproc/pruss.h))
obj-$(if $(pru-api),m) += segcom-pru.o
segcom-pru-y := $(addprefix kernel/pru/, pru.o plan.o plan-tft.o)

compat-dir := $(src)/kernel
include $(compat-dir)/compat.mk
