// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The booted guest's PRU cores. It runs whatever the guest has put into their
 * memory, and knows nothing of the firmware or its mailbox. The guest stands
 * still during a step, so the pins' records can go into the guest's own pipe.
 */
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "lib/cli.h"
#include "module/record.h"
#include "sim/pru/cpu.h"
#include "sim/tft-bridge-model.h"

#define CORES		2
#define SHARED		0x10000
#define IRAM(core)	(0x34000 + 0x4000 * (core))
#define PRUSS_SIZE	0x80000
#define CONTROL_ENABLE	2
#define CYCLE_NS	(SEGCOM_PRU_CYCLE_PS / 1000)
/* A read of DDR takes from its best time to 2 us. */
#define DDR_MIN_CYCLES	43
#define DDR_MAX_CYCLES	400

static const char usage[] =
	"Usage: run-pru [CORE R30_BIT PIN]... <GUEST_RAM\n"
	"       run-pru --latches <GUEST_RAM\n"
	"The latch board for TFT glass takes the place of the wires, and runs from the panel's VDD.\n"
	"The pipes to-pru, from-pru and to-host are in the current directory.\n";

static struct segcom_pru_cpu cpus[CORES], *running;
static u64 wires[CORES][32], r30_levels[CORES], other_levels;
static struct segcom_tft_model latches;
static u32 events;
static u8 *ram, *pruss;
static FILE *to_host;

static void emit(u64 time_ns)
{
	struct segcom_bed_record record = {
		.kind = SEGCOM_BED_PRU_PINS,
		.time_ns = time_ns,
		.value = r30_levels[0] | r30_levels[1] | other_levels,
	};
	static u64 last_ns;

	/* A core ends its instruction, and so may be a little ahead of the guest. */
	if (record.time_ns < last_ns)
		record.time_ns = last_ns;
	last_ns = record.time_ns;
	fwrite(&record, sizeof(record), 1, to_host);
}

static void r30_changed(struct segcom_pru_cpu *cpu, u32 value)
{
	r30_levels[cpu->core] = 0;
	for (; value; value &= value - 1)
		r30_levels[cpu->core] |= wires[cpu->core][__builtin_ctz(value)];
	emit(cpu->cycles * CYCLE_NS);
}

static bool has_vdd(u64 levels)
{
	return levels & BIT_ULL(SEGCOM_PIN_VDD_EN);
}

static void latched(struct segcom_sink *sink, u64 time_ps, u64 levels)
{
	if (!has_vdd(other_levels))
		return;
	r30_levels[0] = levels;
	emit(time_ps / SEGCOM_PS_PER_NS);
}

static void r30_to_latches(struct segcom_pru_cpu *cpu, u32 value)
{
	segcom_tft_model_r30(&latches, cpu->cycles * SEGCOM_PRU_CYCLE_PS, value);
}

/* The latches wake up cleared. */
static void set_other_levels(u64 time_ns, u64 levels)
{
	if (latches.sink && has_vdd(levels ^ other_levels)) {
		latches.slot = 0;
		latches.levels = SEGCOM_TFT_LATCH_REST;
		r30_levels[0] = has_vdd(levels) ? latches.levels : 0;
	}
	other_levels = levels;
	emit(time_ns);
}

static void event_raised(struct segcom_pru_cpu *cpu, u32 number)
{
	events |= 1U << number;
}

static int ddr_read(struct segcom_pru_cpu *cpu, u32 address, void *bytes, u32 len)
{
	if (address > SEGCOM_BED_PRUSS - len)
		return -1;
	memcpy(bytes, ram + address, len);
	return DDR_MIN_CYCLES + random() % (DDR_MAX_CYCLES - DDR_MIN_CYCLES + 1);
}

static struct segcom_pru_world world = { r30_changed, event_raised, ddr_read };

static void store_memories(const struct segcom_pru_cpu *cpu)
{
	memcpy(pruss, cpu->dram, sizeof(cpu->dram));
	memcpy(pruss + SHARED, cpu->shared, sizeof(cpu->shared));
}

static int take_step(const struct segcom_bed_pru_step *step)
{
	struct segcom_pru_cpu *cpu = running;

	if (cpu) {
		enum segcom_pru_stop stop;

		memcpy(cpu->dram, pruss, sizeof(cpu->dram));
		memcpy(cpu->shared, pruss + SHARED, sizeof(cpu->shared));
		stop = segcom_pru_cpu_run(cpu, step->time_ns / CYCLE_NS);
		store_memories(cpu);
		if (stop == SEGCOM_PRU_FAULT)
			return segcom_cli_fail("PRU%u: %s", cpu->core, cpu->fault.text);
		if (stop == SEGCOM_PRU_HALTED)
			running = NULL;
	}
	if (step->levels != other_levels)
		set_other_levels(step->time_ns, step->levels);
	if (!step->control_written)
		return 0;

	cpu = &cpus[step->core % CORES];
	if (running == cpu)
		running = NULL;
	if (step->control & CONTROL_ENABLE) {
		if (running)
			return segcom_cli_fail("only one core can run at a time");
		memcpy(cpu->iram, pruss + IRAM(cpu->core), sizeof(cpu->iram));
		cpu->cycles = step->time_ns / CYCLE_NS;
		segcom_pru_cpu_start(cpu, step->control >> 16);
		running = cpu;
	}
	return 0;
}

static int serve(FILE *steps, FILE *answers)
{
	struct segcom_bed_pru_step step;

	while (fread(&step, sizeof(step), 1, steps)) {
		events = 0;
		if (take_step(&step))
			return 1;
		if (fflush(to_host) || !fwrite(&events, sizeof(events), 1, answers) ||
		    fflush(answers))
			return segcom_cli_fail("cannot write to a pipe");
	}
	return SEGCOM_EXIT_OK;
}

int main(int argc, char **argv)
{
	static struct segcom_sink from_latches = { latched };
	static FILE *steps, *answers;
	struct stat status;
	u32 core, bit, pin;

	if (argc == 2 && !strcmp(argv[1], "--latches")) {
		latches.sink = &from_latches;
		world.r30 = r30_to_latches;
	}
	for (int i = 1; !latches.sink && i < argc; i += 3) {
		if (i + 2 >= argc || !segcom_cli_number(argv[i], 0, CORES - 1, &core) ||
		    !segcom_cli_number(argv[i + 1], 0, 31, &bit) ||
		    !segcom_cli_number(argv[i + 2], 0, 63, &pin))
			return segcom_cli_misuse(usage, "wrong arguments");
		wires[core][bit] = 1ULL << pin;
	}
	if (fstat(0, &status) || status.st_size < SEGCOM_BED_PRUSS + PRUSS_SIZE)
		return segcom_cli_misuse(usage, "standard input is not the guest's RAM");
	ram = mmap(NULL, status.st_size, PROT_READ | PROT_WRITE, MAP_SHARED, 0, 0);
	if (ram == MAP_FAILED)
		return segcom_cli_fail("cannot map the guest's RAM");
	pruss = ram + SEGCOM_BED_PRUSS;

	for (core = 0; core < CORES; core++)
		segcom_pru_cpu_init(&cpus[core], core, &world);
	/* The guest finds the junk of power-up. */
	store_memories(&cpus[0]);

	steps = fopen("to-pru", "r");
	answers = fopen("from-pru", "w");
	to_host = fopen("to-host", "w");
	if (!steps || !answers || !to_host)
		return segcom_cli_fail("cannot open the pipes");
	return serve(steps, answers);
}
