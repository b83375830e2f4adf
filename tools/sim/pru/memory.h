/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a PRU core finds at each address, and how long it takes to answer. */
#ifndef SEGCOM_PRU_MEMORY_H
#define SEGCOM_PRU_MEMORY_H

#include "cpu.h"

void segcom_pru_memory_init(struct segcom_pru_cpu *cpu);
void segcom_pru_memory_start(struct segcom_pru_cpu *cpu, u32 entry);
/* The data or shared RAM at @address, or NULL unless all @len bytes are in one of them. */
u8 *segcom_pru_memory_find(struct segcom_pru_cpu *cpu, u32 address, u32 len);

/* These return a negative number after filling in the core's fault; the last two, else, cycles. */
int segcom_pru_memory_constant(struct segcom_pru_cpu *cpu, u32 number, u32 *address);
int segcom_pru_memory_load(struct segcom_pru_cpu *cpu, u32 address, void *bytes, u32 len);
int segcom_pru_memory_store(struct segcom_pru_cpu *cpu, u32 address, const void *bytes, u32 len);

#endif
