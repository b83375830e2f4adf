// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * GPIOs whose writes all take the same time, on a core that is never late. A board
 * has registers for them; without one, they are written one by one.
 */

#include <stdlib.h>

#include "transport/gpio/bitbang.h"
#include "lib/cli.h"
#include "transport/gpio/tools.h"
#include "lib/panel-kind.h"

#define WAKE_NS		15000

/* Of the scan's loop, for each clock. Writes are posted, so the bus works meanwhile. */
#define CLOCK_INSTRUCTIONS	70
#define BANK_PINS		32

struct sim_register {
	struct segcom_register self;
	struct sim_gpio *gpio;
	u32 first_pin;
	bool level;
};

struct sim_gpio {
	struct segcom_sim_bus bus;
	struct segcom_bitbang_host host;
	struct segcom_bitbang bb;
	struct sim_register registers[SEGCOM_GPIO_PINS / BANK_PINS][2];
};

static struct sim_gpio *to_gpio(struct segcom_sim_bus *bus)
{
	return container_of(bus, struct sim_gpio, bus);
}

static u32 sim_pin(bool tft, u32 pin)
{
	if (tft)
		return pin == SEGCOM_BITBANG_CK ? SEGCOM_PIN_CK : pin + (pin >= SEGCOM_PIN_CK);

	return pin < SEGCOM_BITBANG_XCK ? pin : pin + SEGCOM_PIN_XCK - SEGCOM_BITBANG_XCK;
}

u64 segcom_sim_gpio_flagged(const struct segcom_panel *panel)
{
	u64 pins = 0;

	for (u64 left = segcom_gpio_config(panel)->flagged; left; left &= left - 1)
		pins |= BIT_ULL(sim_pin(segcom_is_tft(panel), __ffs64(left)));

	return segcom_connector_levels(&panel->signals, pins);
}

static void move_pin(struct segcom_sim_bus *bus, u32 pin, bool level)
{
	segcom_sim_bus_pin(bus, sim_pin(bus->plan->raster.tft.slots, pin), level);
}

static void gpio_write(struct segcom_bitbang_host *host, u32 pin, bool level)
{
	struct segcom_sim_bus *bus = &container_of(host, struct sim_gpio, host)->bus;

	move_pin(bus, pin, level);
	bus->now_ps += host->times.typical_ps;
}

static void register_write(struct segcom_register *self, u32 value)
{
	struct sim_register *reg = container_of(self, struct sim_register, self);

	for (; value; value &= value - 1)
		move_pin(&reg->gpio->bus, reg->first_pin + __ffs(value), reg->level);
	reg->gpio->bus.now_ps += reg->gpio->host.times.typical_ps;
}

static u32 register_read(struct segcom_register *self)
{
	return 0;
}

static void add_banks(struct sim_gpio *gpio, const struct segcom_panel *panel)
{
	struct segcom_gpio_banks *banks = &gpio->host.banks;

	banks->bus_pins = segcom_gpio_config(panel)->bus_pins;
	for (u32 pin = 0; pin < SEGCOM_BITBANG_PINS; pin++) {
		struct segcom_gpio_bank *bank = &banks->bank[pin / BANK_PINS];
		struct sim_register *reg = gpio->registers[pin / BANK_PINS];

		for (u32 level = 0; level < 2; level++)
			reg[level] = (struct sim_register){
				{ register_write, register_read }, gpio, rounddown(pin, BANK_PINS),
				level
			};
		bank->set = &reg[true].self;
		bank->clear = &reg[false].self;
		bank->level = bank->set;
		segcom_gpio_banks_add(banks, pin, bank, BIT(pin % BANK_PINS), false);
	}
}

static struct segcom_bitbang_times estimate(const struct segcom_panel *panel,
					    const struct segcom_bus_options *options)
{
	const struct segcom_host *board = options->board;
	u32 write_ns = options->gpio_ns ?: board ? board->gpio_ns : SEGCOM_SIM_GPIO_NS;
	u32 write_ps = write_ns * SEGCOM_PS_PER_NS;
	/* The module allows a quarter either way of what it measures. */
	u32 margin_ps = board && !options->gpio_ns ? write_ps / 4 : 0;
	struct segcom_bitbang_times times = {
		write_ps - margin_ps, write_ps + margin_ps, .wake_ns = WAKE_NS,
		.share = board && board->cores == 1 ? SEGCOM_BITBANG_SHARE_ONE_CORE :
						      SEGCOM_BITBANG_SHARE_SMP,
	};

	if (board) {
		u32 data_banks = DIV_ROUND_UP(panel->wiring.data_lines, board->gpio_bank_lines);

		times.clock_ps = clamp_t(u64, (2ULL * data_banks + 2) * times.typical_ps,
					 CLOCK_INSTRUCTIONS * 1250000 / board->mhz, U32_MAX);
	}

	return times;
}

static u64 gpio_wait(struct segcom_bitbang_host *host, u64 ns)
{
	struct segcom_sim_bus *bus = &container_of(host, struct sim_gpio, host)->bus;

	bus->now_ps = max(bus->now_ps, ns * SEGCOM_PS_PER_NS);

	return bus->now_ps / SEGCOM_PS_PER_NS;
}

static void gpio_atomic(struct segcom_bitbang_host *host, bool begin)
{
}

static void gpio_send(struct segcom_sim_bus *bus, struct segcom_frame *frame,
		      const struct segcom_control *control)
{
	segcom_bitbang_frame(&to_gpio(bus)->bb, frame, control);
}

static void gpio_park(struct segcom_sim_bus *bus, const struct segcom_control *last)
{
	segcom_bitbang_park(&to_gpio(bus)->bb);
}

static void gpio_describe(struct segcom_sim_bus *bus)
{
	const struct sim_gpio *gpio = to_gpio(bus);

	printf("transport: GPIO, assuming %u ns a write; the driver measures the real time\n",
	       (u32)DIV_ROUND_UP(gpio->host.times.typical_ps, SEGCOM_PS_PER_NS));
	if (!gpio->host.banks.count)
		puts("note: this is for pins that are written one by one; name your board with --board");
	puts("note: a GPIO scan stops with the CPU, so it needs the hardware watchdog");
	if (gpio->bb.fr_late)
		puts("note: at this speed FR follows LP later than the chips' tDF allows");
}

struct segcom_sim_bus *segcom_sim_gpio_new(const struct segcom_panel *panel, u32 refresh_hz,
					   const struct segcom_bus_options *options,
					   struct segcom_error *err)
{
	struct sim_gpio *gpio = segcom_zalloc(1, sizeof(*gpio) +
						 segcom_late_lines_size(&panel->wiring));

	gpio->host.write = gpio_write;
	gpio->host.wait = gpio_wait;
	gpio->host.atomic = gpio_atomic;
	gpio->host.times = estimate(panel, options);
	if (options->board)
		add_banks(gpio, panel);
	segcom_late_lines_init(&gpio->host.late, &panel->wiring, gpio + 1);
	if (segcom_bitbang_plan(&gpio->bb, panel, refresh_hz, &gpio->host, &gpio->host.times,
				err)) {
		free(gpio);
		return NULL;
	}

	gpio->bus = (struct segcom_sim_bus){
		.send = gpio_send,
		.park = gpio_park,
		.describe = gpio_describe,
		.plan = &gpio->bb.plan,
		.late_ns = &gpio->host.late.worst_ns,
		.needs_watchdog = true,
		.no_dispoff_pin = !segcom_is_tft(panel),
	};

	return &gpio->bus;
}
