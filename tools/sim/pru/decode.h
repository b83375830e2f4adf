/* SPDX-License-Identifier: GPL-2.0-or-later */
/* PRU instructions, taken apart once so that running them is quick. */
#ifndef SEGCOM_PRU_DECODE_H
#define SEGCOM_PRU_DECODE_H

#include "base/port.h"

enum segcom_pru_op {
	/* These sixteen are in the order of their encoding. */
	PRU_ADD, PRU_ADC, PRU_SUB, PRU_SUC, PRU_LSL, PRU_LSR, PRU_RSB, PRU_RSC,
	PRU_AND, PRU_OR, PRU_XOR, PRU_NOT, PRU_MIN, PRU_MAX, PRU_CLR, PRU_SET,
	PRU_LDI, PRU_LMBD, PRU_JMP, PRU_JAL, PRU_HALT, PRU_ZERO, PRU_FILL,
	/* So are these seven, whose bits are b < a, b == a and b > a. */
	PRU_QBLT, PRU_QBEQ, PRU_QBLE, PRU_QBGT, PRU_QBNE, PRU_QBGE, PRU_QBA,
	PRU_QBBC, PRU_QBBS, PRU_SBCO, PRU_LBCO, PRU_SBBO, PRU_LBBO,
	PRU_NOP,
	PRU_COUNT_DOWN,		/* "sub x, x, 1" with a "qbne" back to it until x is 0 */
	PRU_READS_R31,
	PRU_UNKNOWN,
};

/* Part of a register. One that the instruction does not have has a mask of 0. */
struct segcom_pru_field {
	u32 mask;
	u8 reg;
	u8 shift;
};

/**
 * struct segcom_pru_insn - one instruction
 * @to: the result, or where a burst starts among the registers
 * @a: the first operand, or a burst's base; for a constant, only its number in reg
 * @b: the second operand, unless that is @immediate
 * @immediate: 0 if there is @b
 * @target: of a quick branch, in words
 * @count: a burst's bytes, or from SEGCOM_PRU_COUNT_R0 on a byte of R0; the nops from here on
 * @op: an enum segcom_pru_op
 */
struct segcom_pru_insn {
	struct segcom_pru_field to, a, b;
	u16 immediate;
	u16 target;
	u16 count;
	u8 op;
};

#define SEGCOM_PRU_COUNT_R0	125

/* @code has @words little-endian words, from address 0. */
void segcom_pru_decode(struct segcom_pru_insn *insns, const u8 *code, u32 words);

#endif
