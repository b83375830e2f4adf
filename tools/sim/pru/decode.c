// SPDX-License-Identifier: GPL-2.0-or-later
#include "decode.h"

#define NOP_WORD	0x12e0e0e0	/* or r0, r0, r0 */
#define XFR_IN		1
#define XFR_ONES	254
#define XFR_ZEROS	255

static u32 bits(u32 word, u32 high, u32 low)
{
	return (word >> low) & ((2U << (high - low)) - 1);
}

/* Five bits of register, and three that select b0 to b3, w0 to w2 or all of it. */
static struct segcom_pru_field field(u32 byte)
{
	u32 select = byte >> 5;

	return (struct segcom_pru_field) {
		.mask = select < 4 ? 0xff : select < 7 ? 0xffff : U32_MAX,
		.reg = byte & 31,
		.shift = select < 7 ? select % 4 * 8 : 0,
	};
}

/* An immediate runs from bit 23 down to @low. */
static void decode_second(struct segcom_pru_insn *insn, u32 word, u32 low)
{
	if (bits(word, 24, 24))
		insn->immediate = bits(word, 23, low);
	else
		insn->b = field(bits(word, 23, 16));
}

static u8 decode_alu(struct segcom_pru_insn *insn, u32 word, u8 op)
{
	if (op == PRU_NOT && !bits(word, 24, 24))
		return PRU_UNKNOWN;
	insn->to = field(bits(word, 7, 0));
	insn->a = field(bits(word, 15, 8));
	decode_second(insn, word, 16);
	return word == NOP_WORD ? PRU_NOP : op;
}

static u8 decode_transfer(struct segcom_pru_insn *insn, u32 word)
{
	u32 device = bits(word, 22, 15);

	if (bits(word, 24, 23) != XFR_IN || bits(word, 14, 14) || device < XFR_ONES)
		return PRU_UNKNOWN;
	insn->to = field(bits(word, 6, 0));
	insn->count = bits(word, 13, 7) + 1;
	return device == XFR_ZEROS ? PRU_ZERO : PRU_FILL;
}

static u8 decode_other(struct segcom_pru_insn *insn, u32 word)
{
	switch (bits(word, 28, 25)) {
	case 0:
		decode_second(insn, word, 8);
		return PRU_JMP;
	case 1:
		insn->to = field(bits(word, 7, 0));
		decode_second(insn, word, 8);
		return PRU_JAL;
	case 2:
		insn->to = field(bits(word, 7, 0));
		insn->immediate = bits(word, 23, 8);
		return PRU_LDI;
	case 3:
		return decode_alu(insn, word, PRU_LMBD);
	case 5:
		return PRU_HALT;
	case 7:
		return decode_transfer(insn, word);
	default:
		return PRU_UNKNOWN;
	}
}

static u8 decode_branch(struct segcom_pru_insn *insn, u32 word, u32 pc, u8 op)
{
	u32 offset = bits(word, 26, 25) << 8 | bits(word, 7, 0);

	insn->target = pc + offset - (offset & 0x200) * 2;
	if (op != PRU_QBA) {
		insn->a = field(bits(word, 15, 8));
		decode_second(insn, word, 16);
	}
	return op;
}

static u8 decode_burst(struct segcom_pru_insn *insn, u32 word, u8 store)
{
	insn->to = field(bits(word, 6, 0));
	insn->a.reg = bits(word, 12, 8);
	insn->a.mask = store == PRU_SBBO ? U32_MAX : 0;
	decode_second(insn, word, 16);
	insn->count = (bits(word, 27, 25) << 4 | bits(word, 15, 13) << 1 | bits(word, 7, 7)) + 1;
	return store + bits(word, 28, 28);
}

static u8 decode_word(struct segcom_pru_insn *insn, u32 word, u32 pc)
{
	u32 test;

	switch (bits(word, 31, 29)) {
	case 0:
		return decode_alu(insn, word, PRU_ADD + bits(word, 28, 25));
	case 1:
		return decode_other(insn, word);
	case 2:
	case 3:
		test = bits(word, 29, 27);
		return test ? decode_branch(insn, word, pc, PRU_QBLT + test - 1) : PRU_UNKNOWN;
	case 4:
		return decode_burst(insn, word, PRU_SBCO);
	case 6:
		test = bits(word, 28, 27);
		if (test != 1 && test != 2)
			return PRU_UNKNOWN;
		return decode_branch(insn, word, pc, test == 1 ? PRU_QBBC : PRU_QBBS);
	case 7:
		return decode_burst(insn, word, PRU_SBBO);
	default:
		return PRU_UNKNOWN;
	}
}

static bool same_field(const struct segcom_pru_field *x, const struct segcom_pru_field *y)
{
	return x->reg == y->reg && x->mask == y->mask && x->shift == y->shift;
}

/* R30 cannot be skipped through: each of its values is seen. */
static bool counts_down(const struct segcom_pru_insn *sub, const struct segcom_pru_insn *branch,
			u32 pc)
{
	return sub->op == PRU_SUB && sub->immediate == 1 && sub->to.reg < 30 &&
	       same_field(&sub->to, &sub->a) && branch->op == PRU_QBNE && branch->target == pc &&
	       same_field(&branch->a, &sub->to) && !branch->b.mask && !branch->immediate;
}

void segcom_pru_decode(struct segcom_pru_insn *insns, const u8 *code, u32 words)
{
	struct segcom_pru_insn next = { .op = PRU_UNKNOWN };

	for (u32 pc = words; pc--;) {
		struct segcom_pru_insn insn = {};
		u32 word;

		memcpy(&word, code + pc * 4, 4);
		insn.op = decode_word(&insn, word, pc);
		if ((insn.a.mask && insn.a.reg == 31) || insn.b.reg == 31)
			insn.op = PRU_READS_R31;
		else if (insn.op == PRU_NOP)
			insn.count = next.op == PRU_NOP ? next.count + 1 : 1;
		else if (counts_down(&insn, &next, pc))
			insn.op = PRU_COUNT_DOWN;
		insns[pc] = insn;
		next = insn;
	}
}
