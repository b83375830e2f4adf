// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Carries out the sequencer's steps on a simulated transport. It decides nothing
 * itself: it stands where kernel/drm/scan-thread.c and scan-ring.c stand in the module.
 */

#include <stdlib.h>

#include "lib/cli.h"
#include "sim/driver.h"

#define SETTLE_PS	(NSEC_PER_USEC * SEGCOM_PS_PER_NS)

static u64 now_ns(const struct segcom_sim_driver *driver)
{
	return driver->bus->now_ps / SEGCOM_PS_PER_NS;
}

static void scan_ring_frame(struct segcom_sim_driver *driver)
{
	struct segcom_sequencer *seq = &driver->sequencer;
	struct segcom_sim_bus *bus = driver->bus;
	u32 showing = bus->frame(bus);

	driver->frames_scanned++;
	if (segcom_sequencer_ring_frame(seq, showing, now_ns(driver)))
		bus->command(bus, segcom_sequencer_commands(seq, now_ns(driver)));
}

static bool pair_ended(const struct segcom_sim_driver *driver)
{
	return driver->frames_scanned && !(driver->frames_scanned % 2);
}

/* A simulated frame ends as its last line is latched, and that row is then still to be driven. */
static void finish_row(struct segcom_sim_bus *bus)
{
	u64 end_ps = bus->latched_ps + bus->plan->line_ns * SEGCOM_PS_PER_NS;

	if (bus->idle)
		bus->idle(bus, end_ps);
	else
		bus->now_ps = max(bus->now_ps, end_ps);
}

static enum segcom_action run_step(struct segcom_sim_driver *driver)
{
	struct segcom_sim_bus *bus = driver->bus;
	struct segcom_step step;

	segcom_sequencer_next(&driver->sequencer, now_ns(driver), &step);
	switch (step.action) {
	case SEGCOM_SEND:
		bus->send(bus, &driver->frames[step.buffer], step.control);
		break;
	case SEGCOM_PARK:
		bus->park(bus, step.control);
		break;
	case SEGCOM_START_RING:
		bus->start(bus, &step.commands);
		break;
	case SEGCOM_COMMAND_RING:
		bus->command(bus, &step.commands);
		break;
	case SEGCOM_STOP_RING:
		bus->stop(bus);
		break;
	case SEGCOM_WAIT_PAIR:
		while (!pair_ended(driver))
			scan_ring_frame(driver);
		finish_row(bus);
		break;
	case SEGCOM_SET_DISPOFF:
		if (driver->panel->supplies.dispoff_gpio || bus->no_dispoff_pin)
			segcom_sim_bus_pin(bus, SEGCOM_PIN_DISPOFF_N, step.lit);
		break;
	case SEGCOM_BACK_OFF:
	case SEGCOM_IDLE:
		break;
	}
	if (segcom_sequencer_done(&driver->sequencer, 0) & SEGCOM_FRAME_ENDED)
		driver->frames_scanned++;

	return step.action;
}

static void run_until(struct segcom_sim_driver *driver, enum segcom_action last)
{
	enum segcom_action action;

	do
		action = run_step(driver);
	while (action != last && action != SEGCOM_IDLE);
}

static void draw(struct segcom_sim_driver *driver)
{
	struct segcom_sequencer *seq = &driver->sequencer;
	struct segcom_sim_bus *bus = driver->bus;
	struct segcom_control forecast;
	struct segcom_frame *frame;
	struct segcom_draw draw;

	while (driver->dirty && segcom_sequencer_ring_awaited(seq))
		scan_ring_frame(driver);
	if (!segcom_sequencer_draw_begin(seq, driver->dirty, &draw))
		return;

	frame = &driver->frames[draw.buffer];
	if (seq->has_ring)
		driver->glass->draw_ring(driver->renderer, frame->words, draw.buffer);
	else
		driver->glass->draw(driver->renderer, draw.steps, frame, draw.buffer);
	if (draw.scanning && bus->prepare) {
		segcom_draw_forecast(&draw, &forecast);
		bus->prepare(bus, frame, &forecast);
	}
	driver->dirty = false;
	segcom_sequencer_draw_end(seq, &draw);
}

void segcom_sim_driver_late_frame(struct segcom_sim_driver *driver)
{
	run_until(driver, SEGCOM_SEND);
	if (driver->sequencer.has_ring && segcom_sequencer_scanning(&driver->sequencer))
		scan_ring_frame(driver);
}

void segcom_sim_driver_frame(struct segcom_sim_driver *driver)
{
	draw(driver);
	segcom_sim_driver_late_frame(driver);
}

static struct segcom_sim_driver *to_driver(struct segcom_power *power)
{
	return container_of(power, struct segcom_sim_driver, power);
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

static int sim_set_voltages(struct segcom_power *power)
{
	return 0;
}

static int sim_rail(struct segcom_power *power, enum segcom_rail rail, bool on)
{
	static const u32 pins[] = { SEGCOM_PIN_VLCD_EN, SEGCOM_PIN_VGL_EN, SEGCOM_PIN_VGH_EN };
	struct segcom_sim_bus *bus = to_driver(power)->bus;

	if (power->scanning && !on)
		finish_row(bus);
	segcom_sim_bus_pin(bus, pins[rail], on);

	return 0;
}

static int sim_flush(struct segcom_power *power)
{
	struct segcom_sim_driver *driver = to_driver(power);

	draw(driver);
	segcom_sequencer_flush(&driver->sequencer);
	run_until(driver, SEGCOM_IDLE);

	return 0;
}

static int sim_scan(struct segcom_power *power, bool on)
{
	struct segcom_sim_driver *driver = to_driver(power);
	struct segcom_sequencer *seq = &driver->sequencer;

	if (!on) {
		segcom_sequencer_stop(seq);
		while (segcom_sequencer_scanning(seq))
			segcom_sim_driver_frame(driver);
		return 0;
	}

	draw(driver);
	driver->frames_scanned = 0;
	segcom_sequencer_start(seq);
	if (seq->has_ring)
		run_until(driver, SEGCOM_IDLE);

	return 0;
}

static void sim_wait_pair(struct segcom_power *power)
{
	struct segcom_sim_driver *driver = to_driver(power);

	while (!pair_ended(driver))
		segcom_sim_driver_frame(driver);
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
	.set_voltages = sim_set_voltages,
	.rail = sim_rail,
	.flush = sim_flush,
	.scan = sim_scan,
	.wait_pair = sim_wait_pair,
	.wait = sim_wait,
};

static void *hold(struct segcom_sim_driver *driver, size_t size)
{
	driver->bytes_held += size;

	return segcom_zalloc(size, 1);
}

struct segcom_modulation segcom_sim_modulation(const struct segcom_panel *panel,
					       const struct segcom_sim_bus *bus, u32 levels)
{
	const struct segcom_glass_ops *glass = segcom_glass_ops(&panel->glass);
	void *scratch = segcom_zalloc(glass->scratch_bytes + 1, 1);
	struct segcom_modulation modulation;

	modulation = glass->choose_modulation(scratch, panel, bus->plan, levels,
					      panel->scan.fr_lines);
	free(scratch);

	return modulation;
}

/* Both buffers lie in one block, which a transport with rings sees as its DDR. */
static struct segcom_rings alloc_buffers(struct segcom_sim_driver *driver, u32 levels)
{
	struct segcom_sim_bus *bus = driver->bus;
	u32 frames = bus->start ? driver->glass->ring_frames(levels) : 1;
	struct segcom_rings rings = { .bytes = segcom_ring_size(&bus->plan->raster, frames) };

	bus->ddr_bytes = SEGCOM_RENDER_BUFFERS * rings.bytes;
	bus->ddr = hold(driver, bus->ddr_bytes);
	for (u32 i = 0; i < SEGCOM_RENDER_BUFFERS; i++) {
		driver->frames[i].words = (unsigned long *)(bus->ddr + i * rings.bytes);
		rings.address[i] = SEGCOM_SIM_DDR + i * rings.bytes;
	}

	return rings;
}

void segcom_sim_driver_init(struct segcom_sim_driver *driver, const struct segcom_panel *panel,
			    struct segcom_sim_bus *bus, const struct segcom_tone_params *params)
{
	const struct segcom_modulation modulation = segcom_sim_modulation(panel, bus,
									  params->levels);
	const struct segcom_glass_ops *glass = segcom_glass_ops(&panel->glass);
	const struct segcom_raster *raster = &bus->plan->raster;
	struct segcom_tone_params tone = *params;
	struct segcom_rings rings;

	tone.levels = modulation.levels;
	*driver = (struct segcom_sim_driver){
		.panel = panel,
		.glass = glass,
		.bus = bus,
		.dirty = true,
		.bytes_held = sizeof(*driver) + sizeof(*panel) + sizeof(*params) +
			      glass->scratch_bytes,
	};
	driver->shadow = hold(driver, panel->glass.columns * panel->glass.rows);
	driver->renderer = hold(driver, glass->renderer_size(panel, raster, tone.levels));
	rings = alloc_buffers(driver, tone.levels);

	if (bus->template)
		bus->template(bus, driver->frames[0].words);
	glass->renderer_init(driver->renderer, panel, raster, tone.levels, driver->frames[0].words);
	glass->build_tone(&driver->tone, panel, &tone);
	segcom_power_init(&driver->power, &power_ops, panel);
	segcom_sequencer_init(&driver->sequencer, panel, bus->start);
	segcom_sequencer_plan(&driver->sequencer, raster->lines, &modulation, &rings);
}

void segcom_sim_driver_release(struct segcom_sim_driver *driver)
{
	free(driver->bus->ddr);
	free(driver->renderer);
	free(driver->shadow);
}

void segcom_sim_driver_commit(struct segcom_sim_driver *driver, const struct segcom_source *source,
			      const struct segcom_rect *damage)
{
	const struct segcom_glass *glass = &driver->panel->glass;
	struct segcom_rect rect = {};

	segcom_screen_size(glass, &rect.x2, &rect.y2);
	rect = segcom_pixels_convert(glass, driver->shadow, source, damage ?: &rect);
	if (driver->glass->update(driver->renderer, driver->shadow, &driver->tone, &rect))
		driver->dirty = true;
}
