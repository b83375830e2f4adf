# SPDX-License-Identifier: GPL-2.0-or-later
# The benchmark and the tests that count. Documentation/figures.md gives the method.

# As the kernel compiles, for the driver and for the plain loop alike.
BENCH_FLAGS := -O2 -fno-tree-vectorize -mgeneral-regs-only -fno-strict-aliasing \
	-fno-strict-overflow -fstack-protector-strong -fno-PIE -ffunction-sections
# The C library's inline atof() does not compile without floating-point registers.
BENCH_ARM := arm-linux-gnueabihf-gcc -marm -march=armv7-a+fp -D__NO_INLINE__
BENCH_LINK := -static -Wl,--gc-sections,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free
BENCH_SOURCES := $(filter-out kernel/transport/gpio/% kernel/transport/pru/%,$(PORTABLE)) \
	tools/sim/driver.c tools/sim/bus.c tests/bench/rig.c tests/bench/plain.c

# $(call bench_rules,MACHINE,COMPILER)
define bench_rules
$(BUILD)/obj/bench-$(1)/%.o: %.c tests/bench/bench.mk
	@mkdir -p $$(@D)
	@$(2) $(HOST_FLAGS) -Itests $(BENCH_FLAGS) -MMD -MP -c $$< -o $$@

$(BUILD)/bench/$(1)-%: $(BUILD)/obj/bench-$(1)/tests/bench/%.o \
		$(BENCH_SOURCES:%.c=$(BUILD)/obj/bench-$(1)/%.o)
	@mkdir -p $$(@D)
	@echo '  LD      $$@'
	@$(2) $(BENCH_LINK) $$^ -o $$@
endef

$(eval $(call bench_rules,host,$(CC)))
$(eval $(call bench_rules,arm,$(BENCH_ARM)))

BENCH_PROGRAMS := $(addprefix $(BUILD)/bench/,host-time arm-count host-equal arm-equal)

.PHONY: bench
bench: ## time the modulator against a plain loop, and count ARMv7 instructions
	@$(NEED) tools guest
	@+$(BUILD_NOW) $(BENCH_PROGRAMS)
	@$(BUILD)/bench/host-time
	@$(PYTHON) -m bench.counts
