/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One PRU core of an AM335x, cycle by cycle. It stops at anything that it does not model. */
#ifndef SEGCOM_PRU_CPU_H
#define SEGCOM_PRU_CPU_H

#include "base/error.h"
#include "decode.h"

#define SEGCOM_PRU_RAM_SIZE	0x2000
#define SEGCOM_PRU_SHARED_SIZE	0x3000
#define SEGCOM_PRU_CYCLE_PS	5000
#define SEGCOM_PRU_WORDS	(SEGCOM_PRU_RAM_SIZE / 4)

enum segcom_pru_stop {
	SEGCOM_PRU_TIME_UP,
	SEGCOM_PRU_PAUSED,
	SEGCOM_PRU_HALTED,
	SEGCOM_PRU_FAULT,
};

struct segcom_pru_cpu;

/**
 * struct segcom_pru_world - what is outside the subsystem; @cycles is the time in each call
 * @r30: R30 has changed
 * @event: R31 has raised this system event, 16 to 31
 * @ddr_read: copies @len bytes; returns the cycles that their first word takes, or
 *	-1 if there is nothing at @address. Each further word takes one more.
 *
 * An instruction acts in its first cycle, so that is the time that a call sees.
 */
struct segcom_pru_world {
	void (*r30)(struct segcom_pru_cpu *cpu, u32 value);
	void (*event)(struct segcom_pru_cpu *cpu, u32 number);
	int (*ddr_read)(struct segcom_pru_cpu *cpu, u32 address, void *bytes, u32 len);
};

struct segcom_pru_cpu {
	const struct segcom_pru_world *world;
	u32 core;
	u8 iram[SEGCOM_PRU_RAM_SIZE];
	u8 dram[2][SEGCOM_PRU_RAM_SIZE];	/* by core */
	u8 shared[SEGCOM_PRU_SHARED_SIZE];
	u64 cycles;
	bool pause;			/* a callback's way to end the run after its instruction */
	struct segcom_error fault;

	u32 reg[32];
	u32 pc;

	/* The interpreter's own. */
	enum segcom_pru_stop stopped;	/* a halt or a fault lasts until the next start */
	u8 carry;
	u32 syscfg;
	u32 control;
	u32 counter;			/* CYCLE, as it was at counter_since */
	u64 counter_since;
	struct segcom_pru_insn code[SEGCOM_PRU_WORDS];
};

/* Memories and registers hold junk, as after power-up; R30 is 0. */
void segcom_pru_cpu_init(struct segcom_pru_cpu *cpu, u32 core,
			 const struct segcom_pru_world *world);
/* Places an ELF image by the rules of the kernel's pru_rproc, and gives its entry in words. */
int segcom_pru_cpu_load(struct segcom_pru_cpu *cpu, const void *elf, size_t size, u32 *entry,
			struct segcom_error *err);
/* As pru_rproc starts a core: from @entry, with the cycle counter off. Takes up @iram as it is. */
void segcom_pru_cpu_start(struct segcom_pru_cpu *cpu, u32 entry);
/*
 * Runs until @cycles has reached @until, or sooner; a load or store that has begun is finished.
 * After a fault, @fault says why, and @pc and @cycles are those of the instruction at fault.
 */
enum segcom_pru_stop segcom_pru_cpu_run(struct segcom_pru_cpu *cpu, u64 until);

/* The project's firmware, built into the program. */
extern const u8 segcom_pru_firmware[], segcom_pru_firmware_end[];

#endif
