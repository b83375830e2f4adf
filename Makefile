# SPDX-License-Identifier: GPL-2.0-or-later
# A target with a "##" comment is listed by "make help".

BUILD ?= build
KERNEL_DIR ?= /lib/modules/$(shell uname -r)/build
MAKEFLAGS += --no-print-directory

# Takes names of groups in tests/harness/packages.
NEED := tests/harness/install-packages
# A second make, because nothing may be compiled before the packages are there.
BUILD_NOW = $(MAKE) -s $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

check_headers = test -e "$(KERNEL_DIR)/Makefile" || { printf '%s\n' >&2 \
	"$(KERNEL_DIR): no kernel headers there." \
	"Install them (sudo apt install linux-headers-$$(uname -r)) or set KERNEL_DIR." \
	"'make tools' needs none."; exit 1; }

.PHONY: all tools modules hardware clean help
.DEFAULT_GOAL := all
.SECONDARY:
.DELETE_ON_ERROR:

include tools/tools.mk
include kernel/transport/pru/firmware.mk

all: ## the default: build what a board needs, the modules and the tools
	@$(check_headers)
	@+$(MAKE) tools
	@+$(MAKE) modules

tools: ## build the tools into build/bin
	@$(NEED) tools
	@+$(BUILD_NOW) $(TOOLS)

modules: ## build the modules for the running kernel, or for KERNEL_DIR
	@$(check_headers)
	@test $(words $(CURDIR)) = 1 || { echo "The kernel cannot build in a folder with a space" \
		"in its path. Move this one." >&2; exit 1; }
	+$(BUILD_NOW) -C "$(KERNEL_DIR)" M="$(CURDIR)" modules

hardware: ## check the HAT with KiCad, and leave the files to order it in build/hardware
	@$(NEED) hardware
	@PYTHONPATH=Documentation/hardware /usr/bin/python3 -B -m hat.build $(BUILD)/hardware

include packaging/install.mk
include tests/tests.mk
include tests/bench/bench.mk
include tests/fuzz/fuzz.mk

clean: ## remove what was built; downloads stay cached
	rm -rf $(BUILD)
	if test -e Module.symvers; then $(MAKE) -C "$(KERNEL_DIR)" M="$(CURDIR)" clean; fi

help: ## show this list
	@awk -F ':.*## ' 'NF == 2 && /^[a-z]/ { printf "make %-14s %s\n", $$1, $$2 }' \
		$(filter-out %.d,$(MAKEFILE_LIST))
