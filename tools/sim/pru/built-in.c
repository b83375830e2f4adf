// SPDX-License-Identifier: GPL-2.0-or-later
/* The firmware's ELF file, byte for byte, as segcom_pru_firmware. */

asm(".pushsection .rodata\n"
	".balign 4\n"
	".global segcom_pru_firmware, segcom_pru_firmware_end\n"
	"segcom_pru_firmware:\n"
	".incbin \"kernel/transport/pru/segcom-pru.elf\"\n"
	"segcom_pru_firmware_end:\n"
	".popsection\n");
