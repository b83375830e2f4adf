# SPDX-License-Identifier: GPL-2.0-or-later
# The tools. The portable code, lib/, sim/ and transport/ go into one archive for tests too.

CFLAGS ?= -O2 -g
# Only for the compiler that the tests use: a newer one's new warning must not stop a user.
WERROR := $(if $(filter 12,$(shell $(CC) -dumpversion 2>/dev/null)),-Werror)
WARNINGS := -Wall -Wextra -Wno-unused-parameter $(WERROR)
# The portable code is written for the kernel, which has no strict aliasing.
HOST_FLAGS = -std=gnu11 -fno-strict-aliasing -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 $(WARNINGS) \
	-Ikernel -Itools -Itools/lib
DRM_FLAGS ?= -isystem /usr/include/libdrm
SIM_LIBS := -lfdt -lpng -lminizip -lstb -lz -lm
CTL_LIBS = -ldrm -lkmod $(SIM_LIBS)

PORTABLE := $(filter-out kernel/drm/% kernel/dac/% %/module.c %.mod.c,$(wildcard kernel/*/*.c kernel/*/*/*.c))
TRANSPORT_SOURCES := $(wildcard tools/transport/*.c tools/transport/*/*.c)
LIB_SOURCES := $(PORTABLE) $(TRANSPORT_SOURCES) \
	$(filter-out %/main.c,$(wildcard tools/lib/*.c tools/sim/*.c tools/sim/*/*.c))
LIB := $(BUILD)/obj/libsegcom.a

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	@echo '  CC      $<'
	@$(CC) $(HOST_FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(LIB): $(call objects,$(LIB_SOURCES))
	@rm -f $@
	@$(AR) rcs $@ $^

# $(call link,LIBRARIES)
define link
	@mkdir -p $(@D)
	@echo '  LD      $@'
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(1) -o $@
endef

$(BUILD)/bin/segcom-sim: $(call objects,tools/sim/main.c) $(LIB)
	$(call link,$(SIM_LIBS))

$(BUILD)/obj/tools/ctl/%.o: HOST_FLAGS += $(DRM_FLAGS)
$(BUILD)/bin/segcomctl: $(call objects,$(wildcard tools/ctl/*.c)) $(LIB)
	$(call link,$(CTL_LIBS))

TOOLS := $(BUILD)/bin/segcom-sim $(BUILD)/bin/segcomctl

include tools/overlay/overlay.mk

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
