// SPDX-License-Identifier: GPL-2.0-or-later
/* GPIOs whose writes all take the same time, on a core that is never late. */

#include <stdlib.h>

#include "transport/gpio/bitbang.h"
#include "lib/cli.h"
#include "transport/gpio/tools.h"
#include "lib/panel-kind.h"

#define WAKE_NS		15000

struct sim_gpio {
	struct segcom_sim_bus bus;
	struct segcom_bitbang_host host;
	struct segcom_bitbang bb;
};

static struct sim_gpio *to_gpio(struct segcom_sim_bus *bus)
{
	return container_of(bus, struct sim_gpio, bus);
}

static void gpio_write(struct segcom_bitbang_host *host, u32 pin, bool level)
{
	struct segcom_sim_bus *bus = &container_of(host, struct sim_gpio, host)->bus;

	if (bus->plan->raster.tft.slots)
		pin = pin == SEGCOM_BITBANG_CK ? SEGCOM_PIN_CK : pin + (pin >= SEGCOM_PIN_CK);
	else if (pin >= SEGCOM_BITBANG_XCK)
		pin += SEGCOM_PIN_XCK - SEGCOM_BITBANG_XCK;
	segcom_sim_bus_pin(bus, pin, level);
	bus->now_ps += host->typical_ns * SEGCOM_PS_PER_NS;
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
	       gpio->host.typical_ns);
	if (gpio->host.typical_ns == SEGCOM_SIM_GPIO_NS)
		puts("note: no board's gpiolib is that fast; name yours with --board");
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
	const struct segcom_host *board = options->board;
	u32 write_ns = options->gpio_ns ?: board ? board->gpio_ns : SEGCOM_SIM_GPIO_NS;
	/* The module allows a quarter either way of what it measures. */
	u32 margin_ns = board && !options->gpio_ns ? write_ns / 4 : 0;

	gpio->host = (struct segcom_bitbang_host){
		.write = gpio_write,
		.wait = gpio_wait,
		.atomic = gpio_atomic,
		.fastest_ns = write_ns - margin_ns,
		.typical_ns = write_ns + margin_ns,
		.wake_ns = WAKE_NS,
		.share = board && board->cores == 1 ? SEGCOM_BITBANG_SHARE_ONE_CORE :
						      SEGCOM_BITBANG_SHARE_SMP,
	};
	segcom_late_lines_init(&gpio->host.late, &panel->wiring, gpio + 1);
	if (segcom_bitbang_plan(&gpio->bb, panel, refresh_hz, &gpio->host, err)) {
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
