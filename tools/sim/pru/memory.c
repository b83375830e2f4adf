// SPDX-License-Identifier: GPL-2.0-or-later
#include "memory.h"

#define OTHER_RAM		0x2000
#define SHARED_RAM		0x10000
#define CONTROL(core)		(0x22000 + (core) * 0x2000)
#define CYCLE(core)		(CONTROL(core) + 0x0c)
#define CFG			0x26000
#define SYSCFG			(CFG + 4)
#define OUTSIDE			0x80000

#define CONTROL_RUNNING		0x8003	/* RUNSTATE, EN and SOFT_RST_N */
#define CONTROL_RUNSTATE	0x8000
#define CONTROL_COUNTER		0x08
#define SYSCFG_AT_RESET		0x1a
#define SYSCFG_STANDBY_INIT	0x10

/* For the first word of a burst. */
#define RAM_LOAD_CYCLES		3
#define CONTROL_LOAD_CYCLES	4
#define CFG_LOAD_CYCLES		3
#define STORE_CYCLES		2

void segcom_pru_memory_init(struct segcom_pru_cpu *cpu)
{
	cpu->syscfg = SYSCFG_AT_RESET;
}

/* Brings CYCLE up to date. At its maximum it turns itself off. */
static void settle_counter(struct segcom_pru_cpu *cpu)
{
	if (cpu->control & CONTROL_COUNTER) {
		cpu->counter = min_t(u64, cpu->counter + cpu->cycles - cpu->counter_since, U32_MAX);
		if (cpu->counter == U32_MAX)
			cpu->control &= ~CONTROL_COUNTER;
	}
	cpu->counter_since = cpu->cycles;
}

void segcom_pru_memory_start(struct segcom_pru_cpu *cpu, u32 entry)
{
	settle_counter(cpu);
	cpu->control = entry << 16 | CONTROL_RUNNING;
}

static bool within(u32 address, u32 len, u32 start, u32 size)
{
	return len <= size && address - start <= size - len;
}

u8 *segcom_pru_memory_find(struct segcom_pru_cpu *cpu, u32 address, u32 len)
{
	if (within(address, len, 0, SEGCOM_PRU_RAM_SIZE))
		return cpu->dram[cpu->core] + address;
	if (within(address, len, OTHER_RAM, SEGCOM_PRU_RAM_SIZE))
		return cpu->dram[!cpu->core] + (address - OTHER_RAM);
	if (within(address, len, SHARED_RAM, SEGCOM_PRU_SHARED_SIZE))
		return cpu->shared + (address - SHARED_RAM);
	return NULL;
}

/* 24 and 25 are as after reset: the register that moves them is not modelled. */
int segcom_pru_memory_constant(struct segcom_pru_cpu *cpu, u32 number, u32 *address)
{
	switch (number) {
	case 4:
		*address = CFG;
		return 0;
	case 24:
		*address = 0;
		return 0;
	case 25:
		*address = OTHER_RAM;
		return 0;
	default:
		return segcom_refuse(&cpu->fault, "constant %u is not modelled", number);
	}
}

static int further_words(u32 len)
{
	return (len - 1) / 4;
}

static int not_modelled(struct segcom_pru_cpu *cpu, const char *access, u32 address, u32 len)
{
	return segcom_refuse(&cpu->fault, "a %s of %u bytes at 0x%08x is not modelled",
			     access, len, address);
}

static int load_outside(struct segcom_pru_cpu *cpu, u32 address, void *bytes, u32 len)
{
	int cycles = -1;

	if (cpu->syscfg & SYSCFG_STANDBY_INIT)
		return segcom_refuse(&cpu->fault, "a load at 0x%08x while STANDBY_INIT is set",
				     address);
	if (cpu->world->ddr_read)
		cycles = cpu->world->ddr_read(cpu, address, bytes, len);
	if (cycles < 0)
		return segcom_refuse(&cpu->fault, "a load of %u bytes at 0x%08x finds no memory",
				     len, address);
	return max(cycles, 1) + further_words(len);
}

int segcom_pru_memory_load(struct segcom_pru_cpu *cpu, u32 address, void *bytes, u32 len)
{
	const u8 *ram = segcom_pru_memory_find(cpu, address, len);

	if (ram) {
		memcpy(bytes, ram, len);
		return RAM_LOAD_CYCLES + further_words(len);
	}
	if (address >= OUTSIDE)
		return load_outside(cpu, address, bytes, len);
	if (len == 4 && address == SYSCFG) {
		memcpy(bytes, &cpu->syscfg, 4);
		return CFG_LOAD_CYCLES;
	}
	if (len == 4 && (address == CONTROL(cpu->core) || address == CYCLE(cpu->core))) {
		settle_counter(cpu);
		memcpy(bytes, address == CYCLE(cpu->core) ? &cpu->counter : &cpu->control, 4);
		return CONTROL_LOAD_CYCLES;
	}
	return not_modelled(cpu, "load", address, len);
}

static int change_bit(struct segcom_pru_cpu *cpu, const char *name, u32 *reg, u32 bit, u32 value)
{
	if ((*reg ^ value) & ~bit)
		return segcom_refuse(&cpu->fault, "changing %s from 0x%x to 0x%x is not modelled",
				     name, *reg, value);
	*reg = value;
	return STORE_CYCLES;
}

int segcom_pru_memory_store(struct segcom_pru_cpu *cpu, u32 address, const void *bytes, u32 len)
{
	u8 *ram = segcom_pru_memory_find(cpu, address, len);
	u32 value;

	if (ram) {
		memcpy(ram, bytes, len);
		return STORE_CYCLES + further_words(len);
	}
	if (len != 4)
		return not_modelled(cpu, "store", address, len);

	memcpy(&value, bytes, 4);
	settle_counter(cpu);
	if (address == SYSCFG)
		return change_bit(cpu, "SYSCFG", &cpu->syscfg, SYSCFG_STANDBY_INIT, value);
	if (address == CONTROL(cpu->core))
		return change_bit(cpu, "CONTROL", &cpu->control, CONTROL_COUNTER,
				  value | CONTROL_RUNSTATE);
	if (address != CYCLE(cpu->core))
		return not_modelled(cpu, "store", address, len);
	if (cpu->control & CONTROL_COUNTER)
		return segcom_refuse(&cpu->fault, "CYCLE cannot be written while it counts");
	cpu->counter = value;
	return STORE_CYCLES;
}
