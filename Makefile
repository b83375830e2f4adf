# SPDX-License-Identifier: GPL-2.0-or-later
# A target with a "##" comment is listed by "make help".

BUILD ?= build
KERNEL_DIR ?= /lib/modules/$(shell uname -r)/build
MAKEFLAGS += --no-print-directory

# Takes names of groups in tests/bed/packages.
NEED := tests/bed/install-packages
# A second make, because nothing may be compiled before the packages are there.
BUILD_NOW = $(MAKE) -s $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

.PHONY: tools modules clean help
.DEFAULT_GOAL := tools
.SECONDARY:
.DELETE_ON_ERROR:

include tools/tools.mk
include kernel/pru/firmware.mk

tools: ## build segcom-sim and segcomctl into build/bin
	@$(NEED) tools
	@+$(BUILD_NOW) $(TOOLS)

modules: ## build the modules for the running kernel, or for KERNEL_DIR
	@test -d "$(KERNEL_DIR)" || { echo "$(KERNEL_DIR): no kernel headers there;" \
		"install them or set KERNEL_DIR" >&2; exit 1; }
	$(MAKE) -C "$(KERNEL_DIR)" M="$(CURDIR)" modules

include tests/tests.mk
include tests/bench/bench.mk
include tests/fuzz/fuzz.mk

clean: ## remove what was built; downloads stay cached
	rm -rf $(BUILD)
	if test -e Module.symvers; then $(MAKE) -C "$(KERNEL_DIR)" M="$(CURDIR)" clean; fi

help: ## show this list
	@awk -F ':.*## ' 'NF == 2 && /^[a-z]/ { printf "make %-12s %s\n", $$1, $$2 }' \
		$(filter-out %.d,$(MAKEFILE_LIST))
