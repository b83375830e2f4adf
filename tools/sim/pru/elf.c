// SPDX-License-Identifier: GPL-2.0-or-later
/* Loading firmware by pru_rproc's rules, and checking what that driver takes on trust. */
#include <elf.h>

#include "memory.h"

#ifndef EM_TI_PRU
#define EM_TI_PRU	144
#endif

/* Cuts off the origin that GNU ld gives to code. */
#define IRAM_MASK	0xfffff

static int read_header(Elf32_Ehdr *header, const void *elf, size_t size, struct segcom_error *err)
{
	if (size < sizeof(*header))
		return segcom_refuse(err, "the firmware is too short for an ELF file");
	memcpy(header, elf, sizeof(*header));
	if (memcmp(header->e_ident, ELFMAG, SELFMAG))
		return segcom_refuse(err, "the firmware is not an ELF file");
	if (header->e_ident[EI_CLASS] != ELFCLASS32 || header->e_ident[EI_DATA] != ELFDATA2LSB)
		return segcom_refuse(err, "the firmware is not 32-bit little-endian ELF");
	if (header->e_machine != EM_TI_PRU)
		return segcom_refuse(err, "the firmware is for machine %u, not for a PRU",
				     header->e_machine);
	if (header->e_shoff + max_t(u64, header->e_shnum, header->e_shstrndx + 1) *
	    sizeof(Elf32_Shdr) > size)
		return segcom_refuse(err, "the firmware's section headers are cut short");
	if (!header->e_phnum)
		return segcom_refuse(err, "the firmware has no segments");
	if (header->e_phoff + (u64)header->e_phnum * sizeof(Elf32_Phdr) > size)
		return segcom_refuse(err, "the firmware's program headers are cut short");
	if (header->e_entry % 4 || (header->e_entry & IRAM_MASK) >= SEGCOM_PRU_RAM_SIZE)
		return segcom_refuse(err, "the firmware's entry, 0x%x, is not an instruction's",
				     header->e_entry);
	return 0;
}

static u8 *find_place(struct segcom_pru_cpu *cpu, const Elf32_Phdr *segment)
{
	u32 address = segment->p_paddr & IRAM_MASK;

	if (!(segment->p_flags & PF_X))
		return segcom_pru_memory_find(cpu, segment->p_paddr, segment->p_memsz);
	return (u64)address + segment->p_memsz <= SEGCOM_PRU_RAM_SIZE ? cpu->iram + address : NULL;
}

/* What a segment has beyond its bytes in the file is not cleared. */
static int place_segments(struct segcom_pru_cpu *cpu, const Elf32_Ehdr *header, const u8 *elf,
			  size_t size, bool copy, struct segcom_error *err)
{
	for (u32 i = 0; i < header->e_phnum; i++) {
		Elf32_Phdr segment;
		u8 *place;

		memcpy(&segment, elf + header->e_phoff + i * sizeof(segment), sizeof(segment));
		if (segment.p_type != PT_LOAD || !segment.p_filesz)
			continue;
		if (segment.p_filesz > segment.p_memsz)
			return segcom_refuse(err, "the firmware's segment %u overflows itself", i);
		if ((u64)segment.p_offset + segment.p_filesz > size)
			return segcom_refuse(err, "the firmware's segment %u is cut short", i);
		place = find_place(cpu, &segment);
		if (!place)
			return segcom_refuse(err, "no PRU memory holds %u bytes of firmware at 0x%x",
					     segment.p_memsz, segment.p_paddr);
		if (copy)
			memcpy(place, elf + segment.p_offset, segment.p_filesz);
	}
	return 0;
}

int segcom_pru_cpu_load(struct segcom_pru_cpu *cpu, const void *elf, size_t size, u32 *entry,
			struct segcom_error *err)
{
	Elf32_Ehdr header = {};
	int ret;

	ret = read_header(&header, elf, size, err);
	if (ret)
		return ret;
	/* A dry run first, so that a refused image changes nothing. */
	ret = place_segments(cpu, &header, elf, size, false, err);
	if (ret)
		return ret;
	*entry = (header.e_entry & IRAM_MASK) / 4;
	return place_segments(cpu, &header, elf, size, true, err);
}
