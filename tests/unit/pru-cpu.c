// SPDX-License-Identifier: GPL-2.0-or-later
/* What GNU's tools cannot judge in the PRU interpreter: time, pins, the memory map and refusals. */
#include <elf.h>

#include "sim/pru/cpu.h"
#include "harness/unit/unit.h"

/* Operands, and the instructions that these tests need. */
#define R(n)			(0xe0 | (n))
#define B1(n)			(0x20 | (n))
#define W1(n)			(0xa0 | (n))
#define IMM(n)			(0x100 | (n))
#define ALU(op, to, a, b)	((op) << 25 | (b) << 16 | (a) << 8 | (to))
#define ADD(to, a, b)		ALU(0, to, a, b)
#define ADC(to, a, b)		ALU(1, to, a, b)
#define SUB(to, a, b)		ALU(2, to, a, b)
#define SUC(to, a, b)		ALU(3, to, a, b)
#define CLR(to, a, b)		ALU(14, to, a, b)
#define SET(to, a, b)		ALU(15, to, a, b)
#define NOP			ALU(9, R(0), R(0), R(0))
#define LDI(to, value)		(0x24000000 | (value) << 8 | (to))
#define JMP(word)		(0x21000000 | (word) << 8)
#define HALT			0x2a000000
#define BACK_UNLESS_0(a)	(0x6f0000ff | (a) << 8)
#define LBBO			0xf1000000
#define SBBO			0xe1000000
#define LBCO			0x91000000
#define SBCO			0x81000000
#define R0_B0			125

#define DDR			0x80000000
#define DDR_CYCLES		43
#define FOREVER			U64_MAX

#define START(...) \
	start((const u32[]){ __VA_ARGS__, HALT }, sizeof((u32[]){ __VA_ARGS__, HALT }))

struct sighting {
	u64 cycle;
	u32 value;
};

static struct segcom_pru_cpu cpu;
static struct sighting seen[8];
static u32 sightings;
static bool pausing;

static u32 burst(u32 op, u32 reg, u32 base, u32 offset, u32 len)
{
	u32 n = len - 1;

	return op | (n >> 4) << 25 | offset << 16 | (n >> 1 & 7) << 13 | base << 8 | (n & 1) << 7 |
	       reg;
}

static void see(struct segcom_pru_cpu *core, u32 value)
{
	assert_true(sightings < ARRAY_SIZE(seen));
	seen[sightings++] = (struct sighting){ core->cycles, value };
	core->pause = pausing;
}

static int read_ddr(struct segcom_pru_cpu *core, u32 address, void *bytes, u32 len)
{
	if (address != DDR)
		return -1;
	see(core, len);
	memset(bytes, 0x5a, len);
	return DDR_CYCLES;
}

static void power_up(u32 core)
{
	static const struct segcom_pru_world world = { see, see, read_ddr };

	segcom_pru_cpu_init(&cpu, core, &world);
	sightings = 0;
	pausing = false;
}

static void start(const u32 *code, size_t size)
{
	memcpy(cpu.iram, code, size);
	segcom_pru_cpu_start(&cpu, 0);
}

/* The cycles up to HALT. */
static u64 finish(void)
{
	u64 before = cpu.cycles;
	enum segcom_pru_stop stop = segcom_pru_cpu_run(&cpu, FOREVER);

	assert_string_equal(cpu.fault.text, "");
	assert_int_equal(stop, SEGCOM_PRU_HALTED);
	return cpu.cycles - before - 1;
}

static void assert_says(const char *text, const char *part)
{
	if (!strstr(text, part))
		fail_msg("\"%s\" lacks \"%s\"", text, part);
}

static void assert_faults(const char *why)
{
	assert_int_equal(segcom_pru_cpu_run(&cpu, cpu.cycles + 1000), SEGCOM_PRU_FAULT);
	assert_says(cpu.fault.text, why);
}

static void assert_seen(u32 i, u64 cycle, u32 value)
{
	assert_true(i < sightings);
	assert_int_equal(seen[i].cycle, cycle);
	assert_int_equal(seen[i].value, value);
}

static void open_ddr(void)
{
	START(burst(LBCO, 2, 4, 4, 4), CLR(R(2), R(2), IMM(4)), burst(SBCO, 2, 4, 4, 4));
	assert_int_equal(finish(), 3 + 1 + 2);
}

static void accesses_cost_what_the_table_says(void **state)
{
	static const struct {
		u32 op, address, len, cycles;
	} cases[] = {
		{ LBBO, 0, 1, 3 }, { LBBO, 0, 4, 3 }, { LBBO, 0, 5, 4 }, { LBBO, 0, 80, 22 },
		{ LBBO, 0x2000, 8, 4 }, { LBBO, 0x12ffc, 4, 3 },
		{ SBBO, 0, 1, 2 }, { SBBO, 0, 4, 2 }, { SBBO, 0x10000, 12, 4 }, { SBBO, 0, 80, 21 },
		{ LBBO, 0x22000, 4, 4 }, { LBBO, 0x2200c, 4, 4 }, { LBBO, 0x26004, 4, 3 },
		{ LBBO, DDR, 4, 43 }, { LBBO, DDR, 16, 46 },
	};

	for (u32 i = 0; i < ARRAY_SIZE(cases); i++) {
		power_up(0);
		open_ddr();
		cpu.reg[1] = cases[i].address;
		START(burst(cases[i].op, 10, 1, 0, cases[i].len));
		assert_int_equal(finish(), cases[i].cycles);
	}
}

static void pins_and_events_are_seen_in_their_cycle(void **state)
{
	power_up(0);
	START(LDI(R(30), 5), LDI(R(30), 5), burst(LBCO, 2, 24, 0, 4), SET(R(30), R(30), IMM(1)),
	      LDI(B1(30), 1), LDI(R(31), 3), LDI(R(31), 32 + 3), JMP(9), LDI(R(30), 0),
	      LDI(31, 32 + 15));
	assert_int_equal(finish(), 11);
	assert_int_equal(sightings, 5);
	assert_seen(0, 0, 5);
	assert_seen(1, 5, 7);
	assert_seen(2, 6, 0x107);
	assert_seen(3, 8, 19);
	assert_seen(4, 10, 31);
}

static void a_callback_pauses_after_its_instruction(void **state)
{
	power_up(0);
	open_ddr();
	pausing = true;
	cpu.reg[1] = DDR;
	START(LDI(R(30), 1), NOP, burst(LBBO, 2, 1, 0, 4), NOP);
	assert_int_equal(segcom_pru_cpu_run(&cpu, FOREVER), SEGCOM_PRU_PAUSED);
	assert_int_equal(cpu.cycles, 7 + 1);
	assert_int_equal(segcom_pru_cpu_run(&cpu, FOREVER), SEGCOM_PRU_PAUSED);
	assert_seen(1, 7 + 2, 4);
	assert_int_equal(cpu.cycles, 7 + 2 + DDR_CYCLES);
	assert_int_equal(cpu.reg[2], 0x5a5a5a5a);
	assert_int_equal(finish(), 1);
}

static void each_core_sees_its_own_ram_first(void **state)
{
	for (u32 core = 0; core < 2; core++) {
		power_up(core);
		cpu.reg[1] = 0x10000;
		cpu.reg[2] = 0x44332211;
		START(burst(SBCO, 2, 24, 8, 2), burst(SBCO, 2, 25, 7, 2), burst(SBBO, 2, 1, 6, 3));
		finish();
		assert_memory_equal(cpu.dram[core] + 8, "\x11\x22", 2);
		assert_memory_equal(cpu.dram[!core] + 7, "\x11\x22", 2);
		assert_memory_equal(cpu.shared + 6, "\x11\x22\x33", 3);
	}
}

static void a_count_down_takes_two_cycles_a_turn(void **state)
{
	static const struct {
		u32 field, before, after;
		u64 turns;
	} cases[] = {
		{ R(1), 1, 0, 1 }, { R(1), 1000, 0, 1000 }, { R(1), 0, 0, 1ULL << 32 },
		{ B1(1), 0x11220044, 0x11220044, 256 }, { W1(1), 0x11010244, 0x11000044, 0x102 },
	};

	for (u32 i = 0; i < ARRAY_SIZE(cases); i++) {
		u32 field = cases[i].field;

		power_up(0);
		cpu.reg[1] = cases[i].before;
		START(SUB(field, field, IMM(1)), BACK_UNLESS_0(field));
		assert_int_equal(finish(), 2 * cases[i].turns);
		assert_int_equal(cpu.reg[1], cases[i].after);
	}

	power_up(0);
	START(LDI(R(30), 3), SUB(R(30), R(30), IMM(1)), BACK_UNLESS_0(R(30)));
	finish();
	for (u32 turn = 0; turn < 3; turn++)
		assert_seen(1 + turn, 1 + 2 * turn, 2 - turn);
}

/* 20 turns and 10 nops, cut into runs of every length. */
static void skipping_stops_on_the_very_cycle(void **state)
{
	for (u32 step = 1; step <= 50; step++) {
		power_up(0);
		cpu.reg[1] = 20;
		START(SUB(R(1), R(1), IMM(1)), BACK_UNLESS_0(R(1)),
		      NOP, NOP, NOP, NOP, NOP, NOP, NOP, NOP, NOP, NOP);
		for (u32 until = step; until <= 50; until += step) {
			assert_int_equal(segcom_pru_cpu_run(&cpu, until), SEGCOM_PRU_TIME_UP);
			assert_int_equal(cpu.cycles, until);
			assert_int_equal(cpu.pc, until < 40 ? until % 2 : until - 38);
			assert_int_equal(cpu.reg[1], until < 40 ? 20 - (until + 1) / 2 : 0);
		}
		finish();
		assert_int_equal(cpu.cycles, 51);
	}
}

/* Clears CYCLE, counts over a delay, and reads it to R4 and, once stopped, to R5. */
static void count_over(u32 core, u32 turns)
{
	power_up(core);
	cpu.reg[1] = core ? 0x24000 : 0x22000;
	cpu.reg[3] = turns;
	START(LDI(R(2), 0), burst(SBBO, 2, 1, 12, 4),
	      burst(LBBO, 2, 1, 0, 4), SET(R(6), R(2), IMM(3)), NOP, burst(SBBO, 6, 1, 0, 4),
	      SUB(R(3), R(3), IMM(1)), BACK_UNLESS_0(R(3)),
	      burst(LBBO, 4, 1, 12, 4), burst(SBBO, 2, 1, 0, 4), NOP, NOP,
	      burst(LBBO, 5, 1, 12, 4));
	finish();
}

static void the_counter_counts_while_enabled_and_saturates(void **state)
{
	for (u32 core = 0; core < 2; core++) {
		count_over(core, 100);
		assert_int_equal(cpu.reg[4], 2 + 200);
		assert_int_equal(cpu.reg[5], 2 + 200 + 4);
	}
	count_over(0, 0x7ffffffe);
	assert_int_equal(cpu.reg[4], 0xfffffffe);
	assert_int_equal(cpu.reg[5], 0xffffffff);
}

static void the_counter_is_written_only_while_off(void **state)
{
	power_up(0);
	cpu.reg[1] = 0x22000;
	START(burst(LBBO, 2, 1, 0, 4), SET(R(2), R(2), IMM(3)), burst(SBBO, 2, 1, 0, 4),
	      burst(SBBO, 2, 1, 12, 4));
	assert_faults("CYCLE cannot be written while it counts");
	/* A start turns it off. */
	START(burst(SBBO, 2, 1, 12, 4));
	assert_int_equal(finish(), 2);
}

static void ddr_is_closed_until_standby_init_is_cleared(void **state)
{
	power_up(0);
	cpu.reg[1] = DDR;
	START(burst(LBBO, 2, 1, 0, 4));
	assert_faults("0x80000000 while STANDBY_INIT is set");
	assert_int_equal(sightings, 0);
	open_ddr();
	START(burst(LBBO, 2, 1, 4, 4));
	assert_faults("4 bytes at 0x80000004 finds no memory");
}

static void what_is_not_modelled_is_a_fault(void **state)
{
	const struct {
		u32 word, r1;
		const char *why;
	} cases[] = {
		{ 0x3e800000, 0, "instruction 0x3e800000 is not" },	/* slp */
		{ 0x31010002, 0, "instruction 0x31010002 is not" },	/* loop */
		{ 0x2f050182, 0, "instruction 0x2f050182 is not" },	/* xout */
		{ ADD(R(2), R(31), IMM(0)), 0, "reads R31" },
		{ LDI(R(31), 0x40), 0, "writing 0x40 to R31" },
		{ JMP(100), 0, "at 0x0190 in cycle 1: instruction" },
		{ JMP(2048), 0, "beyond the instruction RAM" },
		{ ADC(R(2), R(2), R(2)), 0, "carry that no addition left" },
		{ burst(LBCO, 2, 26, 0, 4), 0, "constant 26" },
		{ burst(LBBO, 2, 1, 0, R0_B0), 0, "burst of 0 bytes" },
		{ burst(LBBO, 29, 1, 0, 5), 0, "burst of 5 bytes from R29" },
		{ burst(LBBO, 2, 1, 0, 4), 0x1ffd, "load of 4 bytes at 0x00001ffd" },
		{ burst(LBBO, 2, 1, 0, 1), 0x4000, "load of 1 bytes at 0x00004000" },
		{ burst(SBBO, 2, 1, 0, 4), 0x12ffd, "store of 4 bytes at 0x00012ffd" },
		{ burst(LBBO, 2, 1, 0, 4), 0x2400c, "load of 4 bytes at 0x0002400c" },
		{ burst(LBBO, 2, 1, 0, 8), 0x2200c, "load of 8 bytes at 0x0002200c" },
		{ burst(SBBO, 2, 1, 0, 4), DDR, "store of 4 bytes at 0x80000000" },
		{ burst(SBBO, 2, 1, 0, 4), 0xfffffffe, "store of 4 bytes at 0xfffffffe" },
		{ burst(SBBO, 0, 1, 0, 4), 0x22000, "changing CONTROL" },
		{ burst(SBBO, 0, 1, 0, 4), 0x26004, "changing SYSCFG" },
	};

	for (u32 i = 0; i < ARRAY_SIZE(cases); i++) {
		power_up(0);
		cpu.reg[0] = 0;
		cpu.reg[1] = cases[i].r1;
		START(cases[i].word);
		assert_faults(cases[i].why);
	}
}

static void a_halt_or_a_fault_lasts(void **state)
{
	power_up(1);
	START(NOP, ADD(R(2), R(2), R(2)), SUC(R(2), R(2), R(2)));
	for (u32 i = 0; i < 2; i++) {
		assert_faults("PRU1 stopped at 0x0008 in cycle 2: a carry that no subtraction");
		assert_int_equal(cpu.pc, 2);
	}
	START(NOP);
	finish();
	assert_int_equal(segcom_pru_cpu_run(&cpu, FOREVER), SEGCOM_PRU_HALTED);
	assert_int_equal(cpu.cycles, 2 + 2);
}

struct image {
	Elf32_Ehdr header;
	Elf32_Phdr code, data;
	u32 words[2];
	Elf32_Shdr section;
};

static const struct image good = {
	.header = {
		.e_ident = { 0x7f, 'E', 'L', 'F', ELFCLASS32, ELFDATA2LSB },
		.e_machine = 144, .e_entry = 0x20000010, .e_phnum = 2, .e_shnum = 1,
		.e_phoff = offsetof(struct image, code), .e_shoff = offsetof(struct image, section),
	},
	.code = { PT_LOAD, offsetof(struct image, words[0]), 0, 0x20000010, 4, 4, PF_X, 4 },
	.data = { PT_LOAD, offsetof(struct image, words[1]), 0, 0x20, 4, 8, PF_W, 4 },
	.words = { HALT, 0x44332211 },
};

static void segments_go_where_the_kernel_puts_them(void **state)
{
	struct segcom_error err;
	u32 entry;

	power_up(1);
	memset(cpu.dram, 0x77, sizeof(cpu.dram));
	assert_int_equal(segcom_pru_cpu_load(&cpu, &good, sizeof(good), &entry, &err), 0);
	assert_int_equal(entry, 4);
	assert_memory_equal(cpu.dram[1] + 0x20, "\x11\x22\x33\x44\x77\x77\x77\x77", 8);
	segcom_pru_cpu_start(&cpu, entry);
	assert_int_equal(finish(), 0);
}

static void a_bad_image_is_refused_and_changes_nothing(void **state)
{
	static struct image bad;
	static const struct {
		void *member;
		size_t size;
		u32 value;
		const char *why;
	} cases[] = {
		{ &bad.header.e_ident[1], 1, 'e', "not an ELF file" },
		{ &bad.header.e_ident[EI_CLASS], 1, ELFCLASS64, "not 32-bit" },
		{ &bad.header.e_ident[EI_DATA], 1, ELFDATA2MSB, "little-endian" },
		{ &bad.header.e_machine, 2, EM_ARM, "for machine 40" },
		{ &bad.header.e_shoff, 4, 0xfffffff0, "section headers" },
		{ &bad.header.e_shstrndx, 2, 1, "section headers" },
		{ &bad.header.e_phnum, 2, 0, "no segments" },
		{ &bad.header.e_phoff, 4, 0xfffffff0, "program headers" },
		{ &bad.header.e_entry, 4, 0x20002000, "entry" },
		{ &bad.header.e_entry, 4, 0x20000002, "entry" },
		{ &bad.code.p_paddr, 4, 0x20001ffd, "4 bytes of firmware at 0x20001ffd" },
		{ &bad.code.p_memsz, 4, 0xfffffffc, "no PRU memory" },
		{ &bad.data.p_memsz, 4, 3, "segment 1 overflows" },
		{ &bad.data.p_offset, 4, 0xfffffffe, "segment 1 is cut short" },
		{ &bad.data.p_paddr, 4, 0x1ffc, "8 bytes of firmware at 0x1ffc" },
		{ &bad.data.p_paddr, 4, 0x20000020, "no PRU memory" },
	};
	static struct segcom_pru_cpu before;
	struct segcom_error err;
	u32 entry;

	power_up(0);
	memcpy(&before, &cpu, sizeof(cpu));
	for (u32 i = 0; i < ARRAY_SIZE(cases); i++) {
		bad = good;
		memcpy(cases[i].member, &cases[i].value, cases[i].size);
		assert_int_equal(segcom_pru_cpu_load(&cpu, &bad, sizeof(bad), &entry, &err),
				 -EINVAL);
		assert_says(err.text, cases[i].why);
	}
	for (size_t size = 0; size < sizeof(good); size++)
		assert_int_equal(segcom_pru_cpu_load(&cpu, &good, size, &entry, &err), -EINVAL);
	assert_memory_equal(&cpu, &before, sizeof(cpu));
}

static void the_built_in_firmware_loads_and_spares_the_mailbox(void **state)
{
	size_t size = (uintptr_t)segcom_pru_firmware_end - (uintptr_t)segcom_pru_firmware;
	static struct segcom_pru_cpu before;
	struct segcom_error err;
	u32 entry;

	power_up(0);
	before = cpu;
	assert_int_equal(segcom_pru_cpu_load(&cpu, segcom_pru_firmware, size, &entry, &err), 0);
	assert_memory_equal(cpu.dram, before.dram, sizeof(cpu.dram));
	assert_memory_not_equal(cpu.iram + entry * 4, before.iram + entry * 4, 4);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(accesses_cost_what_the_table_says),
		cmocka_unit_test(pins_and_events_are_seen_in_their_cycle),
		cmocka_unit_test(a_callback_pauses_after_its_instruction),
		cmocka_unit_test(each_core_sees_its_own_ram_first),
		cmocka_unit_test(a_count_down_takes_two_cycles_a_turn),
		cmocka_unit_test(skipping_stops_on_the_very_cycle),
		cmocka_unit_test(the_counter_counts_while_enabled_and_saturates),
		cmocka_unit_test(the_counter_is_written_only_while_off),
		cmocka_unit_test(ddr_is_closed_until_standby_init_is_cleared),
		cmocka_unit_test(what_is_not_modelled_is_a_fault),
		cmocka_unit_test(a_halt_or_a_fault_lasts),
		cmocka_unit_test(segments_go_where_the_kernel_puts_them),
		cmocka_unit_test(a_bad_image_is_refused_and_changes_nothing),
		cmocka_unit_test(the_built_in_firmware_loads_and_spares_the_mailbox),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
