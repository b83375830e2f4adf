# SPDX-License-Identifier: GPL-2.0-or-later
# The benchmark and the tests that count. Documentation/figures.md gives the method.

# As the kernel compiles, for the driver and for the plain loop alike.
BENCH_FLAGS := -O2 -fno-tree-vectorize -mgeneral-regs-only -fno-strict-aliasing \
	-fno-strict-overflow -fstack-protector-strong -fno-PIE -ffunction-sections
# The C library's inline atof() does not compile without floating-point registers.
BENCH_ARM := arm-linux-gnueabihf-gcc -marm -march=armv7-a+fp -D__NO_INLINE__ -DSEGCOM_NEON
BENCH_ARM64 := aarch64-linux-gnu-gcc -D__NO_INLINE__ -DSEGCOM_NEON
BENCH_LINK := -static -Wl,--gc-sections,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free
BENCH_SOURCES := $(filter-out kernel/transport/gpio/% kernel/transport/pru/%,$(PORTABLE)) \
	tools/sim/driver.c tools/sim/bus.c tools/sim/dpi-model.c tools/transport/dpi/model.c \
	tests/bench/rig.c tests/bench/plain.c

# $(call bench_rules,MACHINE,COMPILER,VECTOR LOOPS)
define bench_rules
# The model of the port has floating point, and is not what is counted.
$(BUILD)/obj/bench-$(1)/tools/sim/dpi-model.o $(BUILD)/obj/bench-$(1)/tools/transport/dpi/model.o: \
	BENCH_FLAGS := $(filter-out -mgeneral-regs-only,$(BENCH_FLAGS))

$(BUILD)/obj/bench-$(1)/%.o: %.S tests/bench/bench.mk
	@mkdir -p $$(@D)
	@$(2) -Ikernel -Itools/lib -Wa,--noexecstack -c $$< -o $$@

$(BUILD)/obj/bench-$(1)/%.o: %.c tests/bench/bench.mk
	@mkdir -p $$(@D)
	@$(2) $(HOST_FLAGS) -Itests $$(BENCH_FLAGS) -MMD -MP -c $$< -o $$@

$(BUILD)/bench/$(1)-%: $(BUILD)/obj/bench-$(1)/tests/bench/%.o \
		$(BENCH_SOURCES:%.c=$(BUILD)/obj/bench-$(1)/%.o) $(3:%.S=$(BUILD)/obj/bench-$(1)/%.o)
	@mkdir -p $$(@D)
	@echo '  LD      $$@'
	@$(2) $(BENCH_LINK) $$^ -o $$@
endef

$(eval $(call bench_rules,host,$(CC)))
$(eval $(call bench_rules,arm,$(BENCH_ARM),kernel/neon/arm.S))
$(eval $(call bench_rules,arm64,$(BENCH_ARM64),kernel/neon/arm64.S))

BENCH_PROGRAMS := $(addprefix $(BUILD)/bench/,host-time host-equal \
	$(foreach machine,arm arm64,$(machine)-count $(machine)-equal $(machine)-vectors))

.PHONY: bench
bench: ## time the modulator against a plain loop, and count instructions
	@$(NEED) tools guest bench
	@+$(BUILD_NOW) $(BENCH_PROGRAMS) $(BUILD)/bed/run-pru
	@$(BUILD)/bench/host-time
	@$(PYTHON) -m bench.counts
	@$(PYTHON) -m bench.guest
