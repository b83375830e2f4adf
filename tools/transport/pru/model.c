// SPDX-License-Identifier: GPL-2.0-or-later
/* The built firmware in the interpreter, with the rings as its DDR. */

#include <err.h>
#include <stdlib.h>

#include "lib/cli.h"
#include "transport/pru/plan.h"
#include "transport/pru/tools.h"
#include "sim/pru/cpu.h"
#include "sim/tft-bridge-model.h"
#include "lib/panel-kind.h"

#define EVENT		19

struct sim_pru {
	struct segcom_sim_bus bus;
	struct segcom_pru_plan plan;
	struct segcom_mailbox mail;
	struct segcom_pru_cpu cpu;
	struct segcom_bus_options options;
	const struct segcom_panel *panel;
	struct segcom_tft_model latches;
	struct segcom_sink from_latches;
	u64 pins;		/* those that R30 moves */
	u64 zero_ps;		/* the time of cycle 0 */
	u32 entry;
	u32 lines_left;
	bool begun;		/* a frame has, and has lines left */
	unsigned int seed;
};

static struct sim_pru *to_pru(struct segcom_sim_bus *bus)
{
	return container_of(bus, struct sim_pru, bus);
}

static u8 *mailbox(struct sim_pru *pru, u32 offset)
{
	return pru->cpu.dram[pru->cpu.core] + offset;
}

static u32 mail_read(struct sim_pru *pru, u32 offset)
{
	u32 value;

	memcpy(&value, mailbox(pru, offset), sizeof(value));

	return value;
}

static void keep_time(struct sim_pru *pru)
{
	pru->bus.now_ps = pru->zero_ps + pru->cpu.cycles * SEGCOM_PRU_CYCLE_PS;
}

static u64 to_pins(const struct segcom_panel *panel, u32 r30)
{
	const struct segcom_pru_config *config = segcom_pru_config(panel);
	u64 levels = 0;

	for (u32 i = 0; i < panel->wiring.data_lines; i++)
		levels |= (u64)(r30 >> config->data_pin[i] & 1) << i;
	for (u32 i = 0; i < SEGCOM_PRU_PINS; i++)
		levels |= (u64)!!(r30 & config->pin[i]) << (SEGCOM_PIN_XCK + i);

	return levels;
}

static void latched_pins(struct segcom_sink *sink, u64 time_ps, u64 levels)
{
	struct sim_pru *pru = container_of(sink, struct sim_pru, from_latches);

	segcom_sim_bus_drive(&pru->bus, pru->pins, levels);
}

static void r30_changed(struct segcom_pru_cpu *cpu, u32 value)
{
	struct sim_pru *pru = container_of(cpu, struct sim_pru, cpu);
	u64 latched_ps = pru->bus.latched_ps;

	keep_time(pru);
	if (pru->options.host_log)
		fprintf(pru->options.host_log, "%llu %x\n", pru->bus.now_ps / SEGCOM_PS_PER_NS,
			value);
	if (segcom_is_tft(pru->panel))
		segcom_tft_model_r30(&pru->latches, pru->bus.now_ps, value);
	else
		segcom_sim_bus_drive(&pru->bus, pru->pins, to_pins(pru->panel, value));
	if (pru->bus.latched_ps != latched_ps && !--pru->lines_left) {
		pru->lines_left = pru->plan.plan.raster.lines;
		cpu->pause = true;
	}
}

static void frame_begins(struct segcom_pru_cpu *cpu, u32 event)
{
	container_of(cpu, struct sim_pru, cpu)->begun = true;
	cpu->pause = true;
}

static int ddr_read(struct segcom_pru_cpu *cpu, u32 address, void *bytes, u32 len)
{
	struct sim_pru *pru = container_of(cpu, struct sim_pru, cpu);
	u32 offset = address - SEGCOM_SIM_DDR, ns = pru->options.ddr_ns;

	if (offset > pru->bus.ddr_bytes || len > pru->bus.ddr_bytes - offset)
		return -1;
	memcpy(bytes, pru->bus.ddr + offset, len);
	if (pru->options.ddr_max_ns > ns)
		ns += rand_r(&pru->seed) % (pru->options.ddr_max_ns - ns + 1);

	return DIV_ROUND_UP(ns, SEGCOM_PRU_CYCLE_NS);
}

static enum segcom_pru_stop run(struct sim_pru *pru, u64 until)
{
	enum segcom_pru_stop why;

	pru->cpu.pause = false;
	why = segcom_pru_cpu_run(&pru->cpu, until);
	if (why == SEGCOM_PRU_FAULT)
		errx(SEGCOM_EXIT_REFUSED, "the PRU firmware: %s", pru->cpu.fault.text);
	keep_time(pru);

	return why;
}

static void pru_start(struct segcom_sim_bus *bus, const struct segcom_commands *commands)
{
	struct sim_pru *pru = to_pru(bus);

	segcom_pru_mail_start(&pru->mail, &pru->plan, commands, pru->cpu.core, EVENT);
	memcpy(mailbox(pru, 0), &pru->mail, sizeof(pru->mail));
	pru->begun = false;
	segcom_pru_cpu_start(&pru->cpu, pru->entry);
	pru->zero_ps = bus->now_ps - pru->cpu.cycles * SEGCOM_PRU_CYCLE_PS;
	pru->lines_left = pru->plan.plan.raster.lines;
}

static void pru_command(struct segcom_sim_bus *bus, const struct segcom_commands *commands)
{
	struct sim_pru *pru = to_pru(bus);

	segcom_pru_mail_commands(&pru->mail, &pru->plan, commands);
	for (u32 offset = 0; offset < MAIL_SIZE; offset += 4)
		if (segcom_pru_is_command(offset))
			memcpy(mailbox(pru, offset), &pru->mail.word[offset / 4], 4);
}

static struct segcom_report last_report(struct sim_pru *pru)
{
	return (struct segcom_report){
		mail_read(pru, MAIL_FRAMES), mail_read(pru, MAIL_SHOWN(MAIL_SERIAL)),
		*mailbox(pru, MAIL_SHOWN(MAIL_PHASE)), 0
	};
}

static void pru_begin_frame(struct segcom_sim_bus *bus, struct segcom_report *report)
{
	struct sim_pru *pru = to_pru(bus);

	if (!pru->begun)
		run(pru, U64_MAX);
	*report = last_report(pru);
}

static void pru_end_frame(struct segcom_sim_bus *bus)
{
	struct sim_pru *pru = to_pru(bus);

	run(pru, U64_MAX);
	pru->begun = false;
}

static void pru_idle(struct segcom_sim_bus *bus, u64 until_ps)
{
	struct sim_pru *pru = to_pru(bus);

	run(pru, (until_ps - pru->zero_ps) / SEGCOM_PRU_CYCLE_PS);
}

static void pru_stop(struct segcom_sim_bus *bus, struct segcom_report *report)
{
	struct sim_pru *pru = to_pru(bus);

	if (!mail_read(pru, MAIL_FRAME_LIMIT))
		*mailbox(pru, MAIL_STOP) = SEGCOM_PRU_STOP_PAIR;
	while (run(pru, U64_MAX) != SEGCOM_PRU_HALTED)
		;
	*report = last_report(pru);
	bus->late_lines += mail_read(pru, MAIL_LATE_LINES);
	bus->dropped_frames += mail_read(pru, MAIL_DROPPED_FRAMES);
}

static void pru_describe(struct segcom_sim_bus *bus)
{
	static const char *const names[] = { "XCK", "LP", "FLM", "FR", "/DISPOFF" };
	const struct sim_pru *pru = to_pru(bus);
	const struct segcom_panel *panel = pru->panel;
	const struct segcom_pru_config *config = segcom_pru_config(panel);

	if (segcom_is_tft(panel)) {
		printf("transport: PRU1 through latches; the rate holds while reads of DDR take up to %u ns\n",
		       pru->plan.ddr_ns);
		return;
	}

	printf("transport: PRU, XCK period %u ns; lines stay equal while reads of DDR take up to %u ns\n",
	       bus->plan->xck_ns, pru->plan.ddr_ns);
	printf("R30 bits:");
	for (u32 i = 0; i < panel->wiring.data_lines; i++)
		printf(" D%u=%u", i, config->data_pin[i]);
	for (u32 i = 0; i < SEGCOM_PRU_PINS; i++)
		if (config->pin[i])
			printf(" %s=%u", names[i], __ffs(config->pin[i]));
	putchar('\n');
	if (pru->plan.ddr_ns < SEGCOM_PRU_DDR_NS)
		puts("note: this refresh leaves little time for DDR; watch late_lines when the board is busy");
}

static void pru_template(struct segcom_sim_bus *bus, unsigned long *words)
{
	struct sim_pru *pru = container_of(bus, struct sim_pru, bus);

	segcom_pru_template(&pru->plan, pru->panel, words);
}

struct segcom_sim_bus *segcom_sim_pru_new(const struct segcom_panel *panel, u32 refresh_hz,
					  const struct segcom_bus_options *options,
					  struct segcom_error *err)
{
	static const struct segcom_pru_world world = { r30_changed, frame_begins, ddr_read };
	size_t size = (uintptr_t)segcom_pru_firmware_end - (uintptr_t)segcom_pru_firmware;
	struct sim_pru *pru = segcom_zalloc(1, sizeof(*pru));

	segcom_pru_cpu_init(&pru->cpu, segcom_pru_config(panel)->core, &world);
	if (segcom_pru_plan(&pru->plan, panel, refresh_hz, err) ||
	    segcom_pru_cpu_load(&pru->cpu, segcom_pru_firmware, size, &pru->entry, err)) {
		free(pru);
		return NULL;
	}

	pru->bus = (struct segcom_sim_bus){
		.template = pru_template,
		.start = pru_start,
		.command = pru_command,
		.begin_frame = pru_begin_frame,
		.end_frame = pru_end_frame,
		.idle = pru_idle,
		.stop = pru_stop,
		.describe = pru_describe,
		.plan = &pru->plan.plan,
		.rest = segcom_is_tft(panel) ? SEGCOM_TFT_LATCH_REST : 0,
	};
	pru->from_latches.pins = latched_pins;
	pru->latches.sink = &pru->from_latches;
	pru->panel = panel;
	pru->pins = segcom_is_tft(panel) ? BIT_ULL(SEGCOM_PIN_VDD_EN) - 1 : to_pins(panel, ~0U);
	pru->options = *options;
	pru->options.ddr_ns = options->ddr_ns ?: SEGCOM_SIM_DDR_NS;

	return &pru->bus;
}
