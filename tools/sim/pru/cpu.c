// SPDX-License-Identifier: GPL-2.0-or-later
#include "cpu.h"
#include "memory.h"

#define R31_STROBE	0x20
#define R31_EVENT	0x0f
#define FIRST_EVENT	16

/*
 * Bit 0 is the carry or the borrow. GNU's simulators disagree on how one stands
 * for the other, so neither may be used as the other here.
 */
#define FROM_ADD	2
#define FROM_SUB	4

static void fill_with_junk(void *memory, size_t size, u32 *seed)
{
	u8 *bytes = memory;

	for (size_t i = 0; i < size; i++) {
		*seed = *seed * 1664525 + 1013904223;
		bytes[i] = *seed >> 24;
	}
}

void segcom_pru_cpu_init(struct segcom_pru_cpu *cpu, u32 core, const struct segcom_pru_world *world)
{
	u32 seed = 1;

	memset(cpu, 0, sizeof(*cpu));
	cpu->world = world;
	cpu->core = core;
	cpu->stopped = SEGCOM_PRU_HALTED;
	/* This junk is no instruction, so that running off the end of the code is a fault. */
	memset(cpu->iram, 0xa5, sizeof(cpu->iram));
	fill_with_junk(cpu->dram, sizeof(cpu->dram), &seed);
	fill_with_junk(cpu->shared, sizeof(cpu->shared), &seed);
	fill_with_junk(cpu->reg, 30 * sizeof(cpu->reg[0]), &seed);
	fill_with_junk(&cpu->counter, sizeof(cpu->counter), &seed);
	segcom_pru_memory_init(cpu);
}

void segcom_pru_cpu_start(struct segcom_pru_cpu *cpu, u32 entry)
{
	segcom_pru_decode(cpu->code, cpu->iram, SEGCOM_PRU_WORDS);
	segcom_pru_memory_start(cpu, entry);
	cpu->pc = entry;
	cpu->carry = 0;
	cpu->pause = false;
	cpu->stopped = SEGCOM_PRU_TIME_UP;
	cpu->fault.text[0] = '\0';
}

static inline u32 get(const struct segcom_pru_cpu *cpu, const struct segcom_pru_field *field)
{
	return (cpu->reg[field->reg] >> field->shift) & field->mask;
}

static inline u32 merge(u32 old, const struct segcom_pru_field *field, u32 value)
{
	return (old & ~(field->mask << field->shift)) | (value & field->mask) << field->shift;
}

/* The carry is the bit just above the destination, however wide the operands are. */
static inline u32 keep_carry(struct segcom_pru_cpu *cpu, const struct segcom_pru_insn *insn,
			     u8 from, u64 result)
{
	cpu->carry = from | !!(result & (insn->to.mask + 1ULL));
	return result;
}

static int with_carry(struct segcom_pru_cpu *cpu, const struct segcom_pru_insn *insn, u64 a, u64 b,
		      u32 *result)
{
	u8 from = insn->op == PRU_ADC ? FROM_ADD : FROM_SUB;
	u32 carry = cpu->carry & 1;

	if (!(cpu->carry & from))
		return segcom_refuse(&cpu->fault, "a carry that no %s left is not modelled",
				     from == FROM_ADD ? "addition" : "subtraction");
	*result = keep_carry(cpu, insn, from, insn->op == PRU_ADC ? a + b + carry :
			     insn->op == PRU_SUC ? a - b - carry : b - a - carry);
	return 0;
}

static u32 leftmost_bit(u32 value, u32 mask, bool wanted)
{
	u32 found = wanted ? value : ~value & mask;

	return found ? __fls(found) : 32;
}

static void set_r30(struct segcom_pru_cpu *cpu, u32 value)
{
	if (value == cpu->reg[30])
		return;
	cpu->reg[30] = value;
	if (cpu->world->r30)
		cpu->world->r30(cpu, value);
}

static int set_r31(struct segcom_pru_cpu *cpu, u32 value)
{
	if (value & ~(R31_STROBE | R31_EVENT))
		return segcom_refuse(&cpu->fault, "writing 0x%x to R31 is not modelled", value);
	if (value & R31_STROBE && cpu->world->event)
		cpu->world->event(cpu, FIRST_EVENT + (value & R31_EVENT));
	return 0;
}

/* Anything that moves a run of register bytes. Returns its cycles, or a negative number. */
static int burst(struct segcom_pru_cpu *cpu, const struct segcom_pru_insn *insn, u32 base,
		 u32 offset)
{
	u32 first = insn->to.reg * 4 + insn->to.shift / 8;
	u8 *bytes = (u8 *)cpu->reg + first;
	u32 len = insn->count;

	if (len >= SEGCOM_PRU_COUNT_R0)
		len = (u8)(cpu->reg[0] >> (len - SEGCOM_PRU_COUNT_R0) * 8);
	if (!len || first + len > 30 * 4)
		return segcom_refuse(&cpu->fault, "a burst of %u bytes from R%u is not modelled",
				     len, insn->to.reg);

	if (insn->op == PRU_ZERO || insn->op == PRU_FILL) {
		memset(bytes, insn->op == PRU_FILL ? 0xff : 0, len);
		return 1;
	}
	if (!insn->a.mask && segcom_pru_memory_constant(cpu, insn->a.reg, &base))
		return -EINVAL;
	if (insn->op == PRU_LBBO || insn->op == PRU_LBCO)
		return segcom_pru_memory_load(cpu, base + offset, bytes, len);
	return segcom_pru_memory_store(cpu, base + offset, bytes, len);
}

static void refuse_instruction(struct segcom_pru_cpu *cpu, u32 pc)
{
	u32 word;

	memcpy(&word, cpu->iram + pc * 4, 4);
	segcom_refuse(&cpu->fault, "instruction 0x%08x%s is not modelled", word,
		      cpu->code[pc].op == PRU_READS_R31 ? ", which reads R31," : "");
}

static enum segcom_pru_stop locate_fault(struct segcom_pru_cpu *cpu)
{
	struct segcom_error why = cpu->fault;

	segcom_refuse(&cpu->fault, "PRU%u stopped at 0x%04x in cycle %llu: %s",
		      cpu->core, cpu->pc * 4, cpu->cycles, why.text);
	return SEGCOM_PRU_FAULT;
}

/*
 * The time and the program counter are kept in locals, and stored only where
 * something outside this loop can look. A case that breaks has a result.
 */
static enum segcom_pru_stop execute(struct segcom_pru_cpu *cpu, u64 until)
{
	enum segcom_pru_stop stop = SEGCOM_PRU_TIME_UP;
	u64 cycles = cpu->cycles;
	u32 pc = cpu->pc;

	for (; cycles < until; cycles++) {
		const struct segcom_pru_insn *insn;
		u32 a, b, next, skip, result = 0;
		int taken;

		if (pc >= SEGCOM_PRU_WORDS) {
			segcom_refuse(&cpu->fault, "that is beyond the instruction RAM");
			goto fault;
		}
		insn = &cpu->code[pc];
		next = pc + 1;
		a = get(cpu, &insn->a);
		b = get(cpu, &insn->b) | insn->immediate;

		switch (insn->op) {
		case PRU_ADD:
			result = keep_carry(cpu, insn, FROM_ADD, (u64)a + b);
			break;
		case PRU_COUNT_DOWN:
			/* Whole turns that branch back, leaving time for one more subtraction. */
			skip = min_t(u64, (a - 1) & insn->a.mask, (until - cycles - 1) / 2);
			cycles += 2ULL * skip;
			a = (a - skip) & insn->a.mask;
			result = keep_carry(cpu, insn, FROM_SUB, a - 1ULL);
			break;
		case PRU_SUB:
			result = keep_carry(cpu, insn, FROM_SUB, (u64)a - b);
			break;
		case PRU_RSB:
			result = keep_carry(cpu, insn, FROM_SUB, (u64)b - a);
			break;
		case PRU_ADC:
		case PRU_SUC:
		case PRU_RSC:
			if (with_carry(cpu, insn, a, b, &result))
				goto fault;
			break;
		case PRU_LSL:
			result = a << (b & 31);
			break;
		case PRU_LSR:
			result = a >> (b & 31);
			break;
		case PRU_AND:
			result = a & b;
			break;
		case PRU_OR:
		case PRU_LDI:
			result = a | b;
			break;
		case PRU_XOR:
			result = a ^ b;
			break;
		case PRU_NOT:
			result = ~a;
			break;
		case PRU_MIN:
			result = min(a, b);
			break;
		case PRU_MAX:
			result = max(a, b);
			break;
		case PRU_CLR:
			result = a & ~(1U << (b & 31));
			break;
		case PRU_SET:
			result = a | 1U << (b & 31);
			break;
		case PRU_LMBD:
			result = leftmost_bit(a, insn->a.mask, b & 1);
			break;
		case PRU_JAL:
			result = next;
			next = (u16)b;
			break;
		case PRU_JMP:
			pc = (u16)b;
			continue;
		case PRU_QBLT:
			pc = b < a ? insn->target : next;
			continue;
		case PRU_QBEQ:
			pc = b == a ? insn->target : next;
			continue;
		case PRU_QBLE:
			pc = b <= a ? insn->target : next;
			continue;
		case PRU_QBGT:
			pc = b > a ? insn->target : next;
			continue;
		case PRU_QBNE:
			pc = b != a ? insn->target : next;
			continue;
		case PRU_QBGE:
			pc = b >= a ? insn->target : next;
			continue;
		case PRU_QBA:
			pc = insn->target;
			continue;
		case PRU_QBBC:
			pc = (a >> (b & 31)) & 1 ? next : insn->target;
			continue;
		case PRU_QBBS:
			pc = (a >> (b & 31)) & 1 ? insn->target : next;
			continue;
		case PRU_NOP:
			skip = min_t(u64, insn->count, until - cycles);
			cycles += skip - 1;
			pc += skip;
			continue;
		case PRU_ZERO:
		case PRU_FILL:
		case PRU_SBCO:
		case PRU_LBCO:
		case PRU_SBBO:
		case PRU_LBBO:
			cpu->cycles = cycles;
			taken = burst(cpu, insn, a, b);
			if (taken < 0)
				goto fault;
			cycles += taken - 1;
			goto called_out;
		case PRU_HALT:
			stop = SEGCOM_PRU_HALTED;
			until = 0;
			continue;
		default:
			refuse_instruction(cpu, pc);
			goto fault;
		}

		result = merge(cpu->reg[insn->to.reg], &insn->to, result);
		if (insn->to.reg < 30) {
			cpu->reg[insn->to.reg] = result;
			pc = next;
			continue;
		}
		cpu->cycles = cycles;
		if (insn->to.reg == 30)
			set_r30(cpu, result);
		else if (set_r31(cpu, result))
			goto fault;
called_out:
		pc = next;
		if (cpu->pause) {
			stop = SEGCOM_PRU_PAUSED;
			until = 0;
		}
	}
	cpu->cycles = cycles;
	cpu->pc = pc;
	return stop;

fault:
	cpu->cycles = cycles;
	cpu->pc = pc;
	return locate_fault(cpu);
}

enum segcom_pru_stop segcom_pru_cpu_run(struct segcom_pru_cpu *cpu, u64 until)
{
	if (cpu->stopped == SEGCOM_PRU_HALTED || cpu->stopped == SEGCOM_PRU_FAULT)
		return cpu->stopped;
	cpu->pause = false;
	cpu->stopped = execute(cpu, until);
	return cpu->stopped;
}
