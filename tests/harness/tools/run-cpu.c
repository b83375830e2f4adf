// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The interpreter, for comparing with GNU's tools. An ELF file comes on standard input.
 * "decode" prints each instruction as it is understood; "run" writes the data RAM as it is at HALT.
 */
#include "sim/pru/cpu.h"

#define CYCLE_LIMIT 10000000

static const char *const names[] = {
	[PRU_ADD] = "add", [PRU_ADC] = "adc", [PRU_SUB] = "sub", [PRU_SUC] = "suc",
	[PRU_LSL] = "lsl", [PRU_LSR] = "lsr", [PRU_RSB] = "rsb", [PRU_RSC] = "rsc",
	[PRU_AND] = "and", [PRU_OR] = "or", [PRU_XOR] = "xor", [PRU_NOT] = "not",
	[PRU_MIN] = "min", [PRU_MAX] = "max", [PRU_CLR] = "clr", [PRU_SET] = "set",
	[PRU_LDI] = "ldi", [PRU_LMBD] = "lmbd", [PRU_JMP] = "jmp", [PRU_JAL] = "jal",
	[PRU_HALT] = "halt", [PRU_ZERO] = "zero", [PRU_FILL] = "fill", [PRU_QBA] = "qba",
	[PRU_QBLT] = "qblt", [PRU_QBEQ] = "qbeq", [PRU_QBLE] = "qble", [PRU_QBGT] = "qbgt",
	[PRU_QBNE] = "qbne", [PRU_QBGE] = "qbge", [PRU_QBBC] = "qbbc", [PRU_QBBS] = "qbbs",
	[PRU_SBCO] = "sbco", [PRU_LBCO] = "lbco", [PRU_SBBO] = "sbbo", [PRU_LBBO] = "lbbo",
	[PRU_NOP] = "nop", [PRU_COUNT_DOWN] = "sub", [PRU_READS_R31] = "r31",
	[PRU_UNKNOWN] = "unknown",
};

static void print_field(const struct segcom_pru_field *field)
{
	printf(" %u %u %u", field->reg, field->shift, field->mask);
}

int main(int argc, char **argv)
{
	static const struct segcom_pru_world world;
	static struct segcom_pru_cpu cpu;
	static u8 elf[0x10000];
	struct segcom_error err;
	size_t size;
	u32 entry;

	if (argc != 2 || (strcmp(argv[1], "decode") && strcmp(argv[1], "run"))) {
		fputs("usage: run-cpu decode|run <ELF\n", stderr);
		return 2;
	}
	size = fread(elf, 1, sizeof(elf), stdin);
	segcom_pru_cpu_init(&cpu, 0, &world);
	if (segcom_pru_cpu_load(&cpu, elf, size, &entry, &err)) {
		fprintf(stderr, "%s\n", err.text);
		return 1;
	}
	segcom_pru_cpu_start(&cpu, entry);

	if (!strcmp(argv[1], "run")) {
		if (segcom_pru_cpu_run(&cpu, CYCLE_LIMIT) != SEGCOM_PRU_HALTED) {
			fprintf(stderr, "no HALT: %s\n", cpu.fault.text);
			return 1;
		}
		return fwrite(cpu.dram[0], sizeof(cpu.dram[0]), 1, stdout) != 1;
	}
	for (u32 pc = 0; pc < SEGCOM_PRU_WORDS; pc++) {
		const struct segcom_pru_insn *insn = &cpu.code[pc];

		fputs(names[insn->op], stdout);
		print_field(&insn->to);
		print_field(&insn->a);
		print_field(&insn->b);
		printf(" %u %u %u\n", insn->immediate, insn->target, insn->count);
	}
	return 0;
}
