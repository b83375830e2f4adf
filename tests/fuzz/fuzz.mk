# SPDX-License-Identifier: GPL-2.0-or-later
# libFuzzer targets under ASan and UBSan. Documentation/testing.md describes them.

FUZZ_CC ?= clang
FUZZ_SECONDS ?= 600
FUZZ_FLAGS := -O1 -gline-tables-only -fsanitize=address,undefined -fno-sanitize-recover=all
# The depth of the stack varies with its address, and a seeded run must repeat.
FUZZ_COVERAGE = -fsanitize=fuzzer-no-link -fno-sanitize-coverage=stack-depth

FUZZERS := $(patsubst tests/fuzz/fuzz-%.c,$(BUILD)/fuzz/%,$(wildcard tests/fuzz/fuzz-*.c))
FUZZ_LIB := $(BUILD)/fuzz/obj/libsegcom.a

# What runs for each pixel or edge is only checked: guidance from it would cost most of the time.
FUZZ_UNGUIDED := $(wildcard tools/sim/virtual/*.c tools/sim/pru/*.c tools/sim/*-model.c \
	tools/transport/*/model.c kernel/picture/*.c kernel/*/render.c \
	kernel/transport/gpio/bitbang*.c) kernel/transport/gpio/late-lines.c \
	$(addprefix kernel/stn/,charge.c count.c gray.c frame-length.c phase.c tone.c) \
	tools/sim/bus.c tests/fuzz/scan.c
FUZZ_SOURCES := $(sort $(PORTABLE) $(TRANSPORT_SOURCES) $(FUZZ_UNGUIDED) \
	$(wildcard tools/sim/capture/*.c) \
	$(addprefix tools/,lib/cli.c lib/fdt-tree.c lib/image.c lib/input.c sim/driver.c \
		lib/apng-write.c ctl/card.c ctl/live-tree.c ctl/system.c \
		lib/png-write.c ctl/points.c ctl/points-columns.c ctl/settings.c \
		lib/progress.c lib/temporary.c) \
	tests/fuzz/tree.c)

fuzz_objects = $(patsubst %.c,$(BUILD)/fuzz/obj/%.o,$(1))

$(call fuzz_objects,$(FUZZ_UNGUIDED)): FUZZ_COVERAGE =
$(BUILD)/fuzz/obj/tools/sim/pru/built-in.o: kernel/transport/pru/segcom-pru.elf
$(BUILD)/fuzz/obj/%.o: %.c
	@mkdir -p $(@D)
	@echo '  CC      $< (fuzz)'
	@$(FUZZ_CC) $(filter-out $(WARNINGS),$(HOST_FLAGS)) $(DRM_FLAGS) $(FUZZ_FLAGS) \
		$(FUZZ_COVERAGE) -MMD -MP -c $< -o $@

$(FUZZ_LIB): $(call fuzz_objects,$(FUZZ_SOURCES)) tests/fuzz/fuzz.mk
	@rm -f $@
	@$(AR) rcs $@ $(filter %.o,$^)

# At a fixed address, since a kernel with much randomness may load a PIE into ASan's heap.
$(FUZZERS): $(BUILD)/fuzz/%: $(BUILD)/fuzz/obj/tests/fuzz/fuzz-%.o $(FUZZ_LIB)
	@echo '  LD      $@'
	@$(FUZZ_CC) $(FUZZ_FLAGS) -fsanitize=fuzzer -no-pie $^ $(SIM_LIBS) -o $@

.PHONY: fuzzers fuzz

fuzzers: $(FUZZERS)

fuzz: ## fuzz the parsers for FUZZ_SECONDS in all, or those named in T='...'
	@$(NEED) tools test slow
	@+$(BUILD_NOW) fuzzers
	@$(PYTHON) -m fuzz.run $(FUZZ_SECONDS) $(T)

-include $(shell find $(BUILD)/fuzz/obj -name '*.d' 2>/dev/null)
