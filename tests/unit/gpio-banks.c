// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The GPIO scan through registers, on buses that queue the writes, stall, and then let
 * them out as fast as they can. The limits are those of the ST8016S's table for 5 V.
 */

#include "harness/unit/unit.h"

#include "transport/gpio/bitbang.h"

#define COLUMNS		160
#define ROWS		12
#define CLOCKS		(COLUMNS / 4)
#define MAX_EVENTS	20000
#define NS		1000ULL

struct bank_register {
	struct segcom_register self;
	u32 bank;
	bool level;
};

struct event {
	u64 ps;
	u32 order, bank, mask;
	bool level;
};

static struct segcom_bitbang_host host;
static struct bank_register registers[SEGCOM_GPIO_BANKS][2];
static struct event events[MAX_EVENTS];
static u32 event_count, cpu_ps, bus_ps;
static u64 now_ps, drained_ps[SEGCOM_GPIO_BANKS];
static unsigned int seed;

static void queue_write(struct segcom_register *self, u32 value)
{
	const struct bank_register *reg = container_of(self, struct bank_register, self);
	u64 *at_ps = &drained_ps[reg->bank];

	now_ps += cpu_ps;
	*at_ps = max(*at_ps + bus_ps, now_ps) + (rand_r(&seed) % 40 ? 0 : rand_r(&seed) % 900 * NS);
	if (event_count && events[event_count - 1].mask == value &&
	    events[event_count - 1].bank == reg->bank &&
	    events[event_count - 1].level == reg->level)
		return;
	assert_true(event_count < MAX_EVENTS);
	events[event_count] = (struct event){ *at_ps, event_count, reg->bank, value, reg->level };
	event_count++;
}

static u32 drain(struct segcom_register *self)
{
	u64 *at_ps = &drained_ps[container_of(self, struct bank_register, self)->bank];

	/* A read takes its turn like a write. */
	*at_ps = max(*at_ps + bus_ps, now_ps);
	now_ps = *at_ps;

	return 0;
}

static u64 wait(struct segcom_bitbang_host *unused, u64 ns)
{
	now_ps = max(now_ps, ns * NS);

	return now_ps / NS;
}

static void atomic(struct segcom_bitbang_host *unused, bool begin)
{
}

static int compare_events(const void *one, const void *other)
{
	const struct event *a = one, *b = other;

	return a->ps != b->ps ? (a->ps > b->ps) - (a->ps < b->ps) : (int)(a->order - b->order);
}

/* The pins in turn get bits 3, 6, 9 and so on, of @banks banks. Returns those that are inverted. */
static u64 wire_up(u32 banks)
{
	static const u32 pins[] = {
		0, 1, 2, 3, SEGCOM_BITBANG_XCK, SEGCOM_BITBANG_LP, SEGCOM_BITBANG_FLM,
		SEGCOM_BITBANG_FR
	};
	u64 inverted = 0;

	host.banks = (struct segcom_gpio_banks){ .bus_pins = 4 };
	for (u32 i = 0; i < ARRAY_SIZE(pins); i++) {
		u32 number = rand_r(&seed) % min(banks, host.banks.count + 1);
		struct segcom_gpio_bank *bank = &host.banks.bank[number];

		for (u32 level = 0; level < 2; level++)
			registers[number][level] = (struct bank_register){
				{ queue_write, drain }, number, level
			};
		bank->set = &registers[number][true].self;
		bank->clear = &registers[number][false].self;
		bank->level = bank->set;
		inverted |= (u64)(rand_r(&seed) % 2) << pins[i];
		segcom_gpio_banks_add(&host.banks, pins[i], bank, BIT(3 * i + 3),
				      inverted >> pins[i] & 1);
	}

	return inverted;
}

static u64 after_event(u64 active, const struct event *event, u64 inverted)
{
	for (u32 pin = 0; pin < SEGCOM_GPIO_PINS; pin++) {
		const struct segcom_gpio_line *line = &host.banks.line[pin];

		if (line->bank == &host.banks.bank[event->bank] && line->bit & event->mask)
			active = (active & ~BIT_ULL(pin)) |
				 (u64)(event->level ^ (inverted >> pin & 1)) << pin;
	}

	return active;
}

static void judge(const u8 *frame, u64 inverted)
{
	const u64 xck = BIT_ULL(SEGCOM_BITBANG_XCK), lp = BIT_ULL(SEGCOM_BITBANG_LP);
	u64 active = 0, rose_ps = 0, fell_ps = 0, data_ps = 0, lp_ps = 0;
	u32 clocks = 0, lines = 0;

	qsort(events, event_count, sizeof(*events), compare_events);
	for (const struct event *event = events; event < events + event_count; event++) {
		u64 next = after_event(active, event, inverted), changed = next ^ active;
		u64 ps = event->ps;

		if (changed & 15) {
			assert_true(ps - fell_ps >= 23 * NS);
			data_ps = ps;
		} else if (changed & next & xck) {
			assert_true(ps - fell_ps >= 23 * NS && ps - rose_ps >= 66 * NS);
			assert_true(ps - lp_ps >= 30 * NS && !(active & lp));
			rose_ps = ps;
		} else if (changed & xck) {
			assert_true(ps - rose_ps >= 23 * NS && ps - data_ps >= 15 * NS);
			assert_true(ps - fell_ps >= 66 * NS);
			assert_int_equal(active & 15, frame[clocks / 2] >> clocks % 2 * 4 & 15);
			fell_ps = ps;
			clocks++;
		} else if (changed & lp) {
			assert_true(ps - lp_ps >= 30 * NS && ps - fell_ps >= 50 * NS);
			lines += !(next & lp);
			assert_true(next & lp || clocks == lines * CLOCKS);
			lp_ps = ps;
		}
		active = next;
	}
	assert_int_equal(lines, ROWS);
}

static void limits_hold_on_any_bus(void **state)
{
	static const struct segcom_control control = { .marker = true, .fr = { 0x333 } };
	static u32 words[ROWS * CLOCKS / 8], late[2 * SEGCOM_MAX_LINES];
	struct segcom_frame frame = { .words = (unsigned long *)words };
	static struct segcom_panel panel;
	struct segcom_bitbang bb;
	struct segcom_error err;

	plain_panel(&panel, &segcom_gpio_type, COLUMNS, ROWS);
	panel.wiring.chip[1].model = SEGCOM_ST8016S;
	panel.supplies.vdd_uv = 5000000;
	for (u32 run = 0; run < 400; run++) {
		u64 inverted;

		seed = run;
		inverted = wire_up(1 + run % SEGCOM_GPIO_BANKS);
		bus_ps = 300 << run % 9;
		cpu_ps = rand_r(&seed) % (8 * bus_ps);
		for (u32 i = 0; i < ARRAY_SIZE(words); i++)
			words[i] = rand_r(&seed) * 65537U;
		host.wait = wait;
		host.atomic = atomic;
		host.times = (struct segcom_bitbang_times){ bus_ps, bus_ps, 4 * bus_ps, 0, 85 };
		segcom_late_lines_init(&host.late, &panel.wiring, late);
		assert_int_equal(segcom_bitbang_plan(&bb, &panel, 1000, &host, &host.times, &err),
				 0);

		now_ps += NSEC_PER_MSEC * NS;
		event_count = 0;
		segcom_bitbang_frame(&bb, &frame, &control);
		judge((const u8 *)words, inverted);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(limits_hold_on_any_bus),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
