// SPDX-License-Identifier: GPL-2.0-or-later

#include <stdlib.h>

#include "core/balance.h"
#include "lib/cli.h"
#include "sim/driver.h"

#define SETTLE_PS	(NSEC_PER_USEC * SEGCOM_PS_PER_NS)

static struct segcom_sim_driver *to_driver(struct segcom_power *power)
{
	return container_of(power, struct segcom_sim_driver, power);
}

struct segcom_frame *segcom_sim_driver_prepare(struct segcom_sim_driver *driver)
{
	struct segcom_frame *frame = &driver->frames[driver->back];

	if (segcom_fr_repeats(&driver->fr)) {
		segcom_fr_next(&driver->fr, false, &driver->control);
		return &driver->frames[!driver->back];
	}

	segcom_renderer_draw(&driver->renderer, 1, frame, driver->back);
	segcom_fr_next(&driver->fr, driver->new_picture, &driver->control);
	driver->new_picture = false;
	driver->back = !driver->back;

	return frame;
}

static const struct segcom_orders *prepare_orders(struct segcom_sim_driver *driver)
{
	struct segcom_orders *orders = &driver->orders;

	if (driver->new_picture) {
		u32 offset = driver->back * orders->ring_bytes;

		segcom_renderer_draw_ring(&driver->renderer, (void *)(driver->bus->ddr + offset),
					  driver->back);
		orders->ring = SEGCOM_SIM_DDR + offset;
		orders->picture++;
		driver->back = !driver->back;
		driver->new_picture = false;
	}
	orders->lit = driver->control.lit;
	orders->fr = driver->fr;

	return orders;
}

void segcom_sim_driver_frame(struct segcom_sim_driver *driver)
{
	struct segcom_sim_bus *bus = driver->bus;

	if (bus->start)
		bus->frame(bus, prepare_orders(driver));
	else
		bus->send(bus, segcom_sim_driver_prepare(driver), &driver->control);
}

static int sim_vdd(struct segcom_power *power, bool on)
{
	struct segcom_sim_bus *bus = to_driver(power)->bus;

	/* The circuit in front of the panel runs from VDD too. */
	segcom_sim_bus_drive(bus, bus->rest, 0);
	bus->now_ps += bus->rest ? SETTLE_PS : 0;
	segcom_sim_bus_pin(bus, SEGCOM_PIN_VDD_EN, on);
	bus->now_ps += bus->rest ? SETTLE_PS : 0;
	segcom_sim_bus_drive(bus, bus->rest, on ? bus->rest : 0);

	return 0;
}

static int sim_vgl(struct segcom_power *power, bool on)
{
	segcom_sim_bus_pin(to_driver(power)->bus, SEGCOM_PIN_VGL_EN, on);

	return 0;
}

static int sim_vgh(struct segcom_power *power, bool on)
{
	segcom_sim_bus_pin(to_driver(power)->bus, SEGCOM_PIN_VGH_EN, on);

	return 0;
}

static int sim_vlcd(struct segcom_power *power, bool on)
{
	struct segcom_sim_bus *bus = to_driver(power)->bus;
	u64 row_end_ps = bus->latched_ps + bus->plan->line_ns * SEGCOM_PS_PER_NS;

	/* Under a running scan, let the last frame that was asked for have its last row. */
	if (power->scanning && !on && bus->idle)
		bus->idle(bus, row_end_ps);
	else if (power->scanning && !on)
		bus->now_ps = max(bus->now_ps, row_end_ps);
	segcom_sim_bus_pin(bus, SEGCOM_PIN_VLCD_EN, on);

	return 0;
}

static void set_lit(struct segcom_sim_driver *driver, bool lit)
{
	driver->control.lit = lit;
	if (driver->panel->dispoff_gpio || (driver->panel->bus == SEGCOM_BUS_GPIO &&
					    !driver->panel->tft))
		segcom_sim_bus_pin(driver->bus, SEGCOM_PIN_DISPOFF_N, lit);
}

static void park(struct segcom_sim_driver *driver)
{
	if (driver->bus->stop)
		driver->bus->stop(driver->bus);
	else
		driver->bus->park(driver->bus, &driver->control);
	set_lit(driver, false);
	driver->control = (struct segcom_control){};
}

static int sim_flush(struct segcom_power *power)
{
	struct segcom_sim_driver *driver = to_driver(power);

	driver->orders.flush_frames = segcom_flush_frames(driver->panel);
	if (driver->bus->start)
		driver->bus->start(driver->bus, prepare_orders(driver));
	for (u32 i = 0; i < driver->orders.flush_frames; i++)
		segcom_sim_driver_frame(driver);
	park(driver);
	driver->orders.flush_frames = 0;

	return 0;
}

static int sim_scan(struct segcom_power *power, bool on)
{
	struct segcom_sim_driver *driver = to_driver(power);

	segcom_fr_restart(&driver->fr);
	driver->control.marker = on;
	if (on)
		set_lit(driver, true);
	else
		park(driver);
	if (on && driver->bus->start)
		driver->bus->start(driver->bus, prepare_orders(driver));

	return 0;
}

static void sim_wait(struct segcom_power *power, u32 us)
{
	struct segcom_sim_driver *driver = to_driver(power);
	u64 until_ps = driver->bus->now_ps + us * NSEC_PER_USEC * SEGCOM_PS_PER_NS;

	while (power->scanning && driver->bus->now_ps < until_ps)
		segcom_sim_driver_frame(driver);
	driver->bus->now_ps = max(driver->bus->now_ps, until_ps);
}

static const struct segcom_power_ops power_ops = {
	.vdd = sim_vdd,
	.vlcd = sim_vlcd,
	.vgl = sim_vgl,
	.vgh = sim_vgh,
	.flush = sim_flush,
	.scan = sim_scan,
	.wait = sim_wait,
};

static void *hold(struct segcom_sim_driver *driver, size_t size)
{
	driver->bytes_held += size;

	return segcom_zalloc(size, 1);
}

struct segcom_rhythm segcom_sim_rhythm(const struct segcom_panel *panel,
				       const struct segcom_sim_bus *bus, u32 levels)
{
	struct segcom_balance work;

	return segcom_balance_choose(&work, panel, bus->plan, levels, panel->fr_lines);
}

void segcom_sim_driver_init(struct segcom_sim_driver *driver, const struct segcom_panel *panel,
			    struct segcom_sim_bus *bus, const struct segcom_tone_params *params)
{
	const struct segcom_raster *raster = &bus->plan->raster;
	const struct segcom_rhythm rhythm = segcom_sim_rhythm(panel, bus, params->levels);
	struct segcom_tone_params tone = *params;

	tone.levels = rhythm.levels;
	*driver = (struct segcom_sim_driver){
		.panel = panel,
		.bus = bus,
		.rhythm = rhythm,
		.power = { .ops = &power_ops, .panel = panel },
		.bytes_held = sizeof(*driver) + sizeof(*panel) + sizeof(*params) +
			      sizeof(struct segcom_balance),
	};
	driver->shadow = hold(driver, panel->columns * panel->rows);
	driver->memory = hold(driver, segcom_renderer_size(panel, raster, rhythm.levels));
	for (u32 i = 0; i < SEGCOM_RENDER_BUFFERS; i++)
		driver->frames[i].words = hold(driver, segcom_frame_size(raster));

	if (bus->start) {
		driver->orders.ring_bytes = segcom_ring_size(raster, rhythm.levels);
		bus->ddr_bytes = SEGCOM_RENDER_BUFFERS * driver->orders.ring_bytes;
		bus->ddr = hold(driver, bus->ddr_bytes);
		driver->new_picture = true;
	}

	if (bus->template)
		bus->template(bus, driver->frames[0].words);
	segcom_renderer_init(&driver->renderer, driver->memory, panel, raster, rhythm.levels,
			     driver->frames[0].words);
	segcom_tone_build(&driver->tone, panel, &tone);
	segcom_fr_init(&driver->fr, raster->lines, &rhythm);
}

void segcom_sim_driver_release(struct segcom_sim_driver *driver)
{
	for (u32 i = 0; i < SEGCOM_RENDER_BUFFERS; i++)
		free(driver->frames[i].words);
	free(driver->bus->ddr);
	free(driver->memory);
	free(driver->shadow);
}

void segcom_sim_driver_commit(struct segcom_sim_driver *driver, const struct segcom_source *source,
			      const struct segcom_rect *damage)
{
	struct segcom_rect rect = {};

	segcom_screen_size(driver->panel, &rect.x2, &rect.y2);
	rect = segcom_pixels_convert(driver->panel, driver->shadow, source, damage ?: &rect);
	if (segcom_renderer_update(&driver->renderer, driver->shadow, &driver->tone, &rect))
		driver->new_picture = true;
}
