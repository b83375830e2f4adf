# SPDX-License-Identifier: GPL-2.0-or-later
# Tests and the demo. Documentation/testing.md describes them.

# Debian's own, since the libraries are Debian's and another may come first in PATH.
PYTHON := PYTHONPATH=tests PYTHONDONTWRITEBYTECODE=1 SEGCOM_BUILD=$(BUILD) /usr/bin/python3
# A fresh clone then compiles only what has changed since the last run.
CACHED = PATH="/usr/lib/ccache:$$PATH" CCACHE_BASEDIR="$(CURDIR)" CCACHE_NOHASHDIR=1 \
	CCACHE_DIR="$${XDG_CACHE_HOME:-$$HOME/.cache}/segcom/ccache"
JOBS ?= $(shell nproc)
# Make's variables would leak into the kernel builds that tests start.
PYTEST = MAKEFLAGS= $(PYTHON) -m pytest -n $(JOBS) --dist loadfile

UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/unit/%,$(wildcard tests/unit/*.c))
$(BUILD)/obj/tests/%.o: HOST_FLAGS += -Itests
UNIT_LIBS = $(SIM_LIBS) -lcmocka -Wl,--wrap=_cmocka_run_group_tests
# Programs that only tests run.
TEST_PROGRAMS += $(UNIT_TESTS)

$(BUILD)/unit/%: $(call objects,tests/unit/%.c tests/harness/unit/unit-case.c) $(LIB)
	$(call link,$(UNIT_LIBS))

TEST_PROGRAMS += $(BUILD)/tests/circuits-model
$(BUILD)/tests/circuits-model: $(call objects,tests/harness/circuits/run-model.c tools/sim/bridge-model.c)
	$(call link,)

TEST_PROGRAMS += $(BUILD)/tests/sim/pru-cpu
$(BUILD)/tests/sim/pru-cpu: $(call objects,tests/harness/tools/run-cpu.c) $(LIB)
	$(call link,)

TEST_PROGRAMS += $(BUILD)/tests/tft-model
$(BUILD)/tests/tft-model: $(call objects,tests/harness/circuits/run-tft-model.c tools/sim/tft-bridge-model.c)
	$(call link,)

TO_VCD := $(BUILD)/bed/to-vcd
TEST_PROGRAMS += $(TO_VCD)

$(TO_VCD): $(call objects,tests/harness/bed/to-vcd.c) $(LIB)
	$(call link,$(SIM_LIBS))

TEST_PROGRAMS += $(BUILD)/bed/run-pru
$(BUILD)/bed/run-pru: $(call objects,tests/harness/bed/run-pru.c) $(LIB)
	$(call link,)

.PHONY: test test-slow test-full test-bridge lint demo demo-shell

# $(call run_tests,PACKAGE GROUPS,PYTEST ARGUMENTS,FURTHER PROGRAMS)
# What does not compile fails the run, but the tests that do not need it still have their say.
define run_tests
	@$(NEED) tools test $(1)
	@+$(CACHED) $(BUILD_NOW) -k $(TOOLS) $(TEST_PROGRAMS) $(3) || broken=--build-failed; \
		$(PYTEST) $$broken $(2)
endef

test: ## run all but the slow tests, or those that pytest selects with T='...'
	$(call run_tests,firmware pru bridge lint guest bench,-m "not slow" $(T),$(BENCH_PROGRAMS))

test-slow: ## run the tests that are marked slow, with a fixed sample of each long sweep; takes T
	$(call run_tests,guest bridge deb slow hardware,-m slow $(T),$(BENCH_PROGRAMS) fuzzers)

test-full: ## run the tests that are marked slow, with all of every sweep; takes T
	$(call run_tests,guest bridge deb slow hardware,-m slow --full-sweeps $(T),$(BENCH_PROGRAMS) fuzzers)

test-bridge: ## run the tests of the bridges' and the watchdog's circuits
	$(call run_tests,bridge,tests/circuits --ignore-glob='*/test_hat_*' $(T))

lint: ## run the style, static and device-tree checks
	$(call run_tests,lint guest,tests/lint $(T))

# $(call run_demo,ARGUMENTS)
define run_demo
	@$(NEED) tools guest
	@+$(BUILD_NOW) $(BUILD)/bin/segcom-sim $(TO_VCD)
	@$(PYTHON) -m harness.bed.demo $(1)
endef

demo: ## boot an emulated Raspberry Pi and leave pictures of its panel in build/demo
	$(call run_demo,)

demo-shell: ## give a prompt on that Raspberry Pi
	$(call run_demo,--shell)
