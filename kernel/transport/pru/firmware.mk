# SPDX-License-Identifier: GPL-2.0-or-later
# The PRU firmware. The image is committed, so that only those who change it need the toolchain.
# A checkout's dates mean nothing, so digests tell whether it is up to date.

PRU_ELF := kernel/transport/pru/segcom-pru.elf
PRU_DIGESTS := $(PRU_ELF).sha256
PRU_SOURCES := $(addprefix kernel/transport/pru/,firmware.S firmware-tft.S mailbox.h firmware.ld \
	firmware.mk) kernel/tft/slot.h
PRU_WORK := $(BUILD)/pru

# Without relaxation, the linker cannot change how many instructions there are.
define build_firmware
	@$(NEED) tools firmware
	@echo '  PRU     $(PRU_ELF)'
	@mkdir -p $(PRU_WORK)
	@$(CC) -E -undef -nostdinc -x assembler-with-cpp $< -o $(PRU_WORK)/firmware.s
	@bin=$$($(PYTHON) -m harness.bed.pru_tools) && \
	"$$bin/pru-elf-as" --fatal-warnings -mno-link-relax $(PRU_WORK)/firmware.s \
		-o $(PRU_WORK)/firmware.o && \
	"$$bin/pru-elf-ld" --fatal-warnings --no-relax --nmagic --strip-all \
		-T kernel/transport/pru/firmware.ld $(PRU_WORK)/firmware.o -o $(PRU_WORK)/firmware.elf
	@install -m 644 $(PRU_WORK)/firmware.elf $(PRU_ELF)
	@sha256sum $(PRU_SOURCES) $(PRU_ELF) >$(PRU_DIGESTS)
endef

.PHONY: firmware

firmware: kernel/transport/pru/firmware.S ## assemble the PRU firmware, building GNU binutils the first time
	$(build_firmware)

ifneq ($(shell sha256sum --status --check $(PRU_DIGESTS) 2>/dev/null && echo same),same)
$(PRU_ELF): firmware ;
endif

$(call objects,tools/sim/pru/built-in.c): $(PRU_ELF)
