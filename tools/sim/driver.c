// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Carries out the sequencer's steps on a simulated transport. It decides nothing
 * itself: it stands where kernel/drm/scan-thread.c and scan-ring.c stand in the module.
 */

#include <stdlib.h>

#include "lib/cli.h"
#include "scan/draw.h"
#include "sim/driver.h"

#define SETTLE_PS	(NSEC_PER_USEC * SEGCOM_PS_PER_NS)

static u64 now_ns(const struct segcom_sim_driver *driver)
{
	return driver->bus->now_ps / SEGCOM_PS_PER_NS;
}

/* A simulated frame ends as its last line is latched, and that row is then still to be driven. */
static void finish_row(struct segcom_sim_bus *bus)
{
	u64 end_ps = bus->latched_ps + bus->plan->line_ns * SEGCOM_PS_PER_NS;

	if (bus->idle)
		bus->idle(bus, end_ps - SETTLE_PS);
	else
		bus->now_ps = max(bus->now_ps, end_ps);
}

static void end_frame(struct segcom_sim_driver *driver)
{
	struct segcom_sequencer *seq = &driver->sequencer;
	struct segcom_sim_bus *bus = driver->bus;

	if (!driver->in_frame)
		return;
	driver->in_frame = false;
	if (seq->has_ring) {
		bus->end_frame(bus);
		driver->frames_scanned++;
		return;
	}

	bus->send(bus, &driver->frames[driver->step.buffer], driver->step.control);
	if (segcom_sequencer_done(seq, 0, now_ns(driver)) & SEGCOM_FRAME_ENDED)
		driver->frames_scanned++;
}

static void begin_ring_frame(struct segcom_sim_driver *driver)
{
	struct segcom_report report;

	end_frame(driver);
	driver->bus->begin_frame(driver->bus, &report);
	segcom_sequencer_ring_frame(&driver->sequencer, &report, now_ns(driver));
	driver->in_frame = true;
}

static void do_step(struct segcom_sim_driver *driver, const struct segcom_step *step)
{
	struct segcom_sim_bus *bus = driver->bus;
	struct segcom_report report;

	switch (step->action) {
	case SEGCOM_PARK:
		bus->park(bus, step->control);
		break;
	case SEGCOM_START_RING:
		bus->start(bus, &step->commands);
		break;
	case SEGCOM_COMMAND_RING:
		bus->command(bus, &step->commands);
		break;
	case SEGCOM_STOP_RING:
		driver->in_frame = false;
		bus->stop(bus, &report);
		segcom_sequencer_ring_frame(&driver->sequencer, &report, now_ns(driver));
		break;
	case SEGCOM_WAIT_FRAME:
		begin_ring_frame(driver);
		break;
	case SEGCOM_SET_DISPOFF:
		if (!driver->panel->supplies.dispoff_gpio && !bus->no_dispoff_pin)
			break;
		if (bus->idle && !step->lit)
			finish_row(bus);
		segcom_sim_bus_pin(bus, SEGCOM_PIN_DISPOFF_N, step->lit);
		break;
	default:
		break;
	}
}

/* Runs steps until there are none, or a frame is to be sent. That is left to end_frame(). */
static void run(struct segcom_sim_driver *driver)
{
	struct segcom_step *step = &driver->step;

	do {
		segcom_sequencer_next(&driver->sequencer, now_ns(driver), step);
		if (step->action == SEGCOM_SEND) {
			driver->in_frame = true;
			return;
		}
		do_step(driver, step);
		segcom_sequencer_done(&driver->sequencer, 0, now_ns(driver));
	} while (step->action != SEGCOM_IDLE);
}

static void begin_frame(struct segcom_sim_driver *driver)
{
	end_frame(driver);
	if (driver->sequencer.has_ring)
		run(driver);
	if (driver->sequencer.has_ring && segcom_sequencer_scanning(&driver->sequencer))
		begin_ring_frame(driver);
	run(driver);
}

static void wait_for_ring(struct segcom_sim_driver *driver)
{
	while (segcom_sequencer_ring_awaited(&driver->sequencer))
		begin_frame(driver);
}

static void draw(struct segcom_sim_driver *driver)
{
	struct segcom_sequencer *seq = &driver->sequencer;
	struct segcom_sim_bus *bus = driver->bus;
	struct segcom_control forecast;
	struct segcom_draw draw;

	if (driver->dirty)
		wait_for_ring(driver);
	if (!segcom_sequencer_draw_begin(seq, driver->dirty, now_ns(driver), &draw))
		return;

	if (bus->late_ns)
		draw.unknowns.late_ns = *bus->late_ns;
	segcom_draw_frame(driver->glass, driver->renderer, driver->balance, driver->frames,
			  segcom_sequencer_draws_rings(seq), &draw);
	if (bus->prepare) {
		segcom_draw_forecast(&draw.offer, &forecast);
		bus->prepare(bus, &driver->frames[draw.offer.buffer], &forecast);
	}
	driver->dirty = false;
	segcom_sequencer_draw_end(seq, &draw);
}

void segcom_sim_driver_late_frame(struct segcom_sim_driver *driver)
{
	begin_frame(driver);
	end_frame(driver);
}

void segcom_sim_driver_frame(struct segcom_sim_driver *driver)
{
	/* A scan's first frame was drawn as it started. */
	if (driver->frames_scanned || driver->in_frame || driver->dirty)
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
	struct segcom_sim_driver *driver = to_driver(power);
	struct segcom_sequencer *seq = &driver->sequencer;

	if (power->scanning) {
		segcom_sequencer_switch(seq, on);
		do {
			draw(driver);
			begin_frame(driver);
		} while (!segcom_sequencer_switch_due(seq));
		if (!on)
			finish_row(driver->bus);
	}
	segcom_sim_bus_pin(driver->bus, pins[rail], on);
	if (power->scanning)
		segcom_sequencer_switched(seq, on, now_ns(driver));

	return 0;
}

static int sim_flush(struct segcom_power *power)
{
	struct segcom_sim_driver *driver = to_driver(power);

	draw(driver);
	segcom_sequencer_flush(&driver->sequencer);
	do
		begin_frame(driver);
	while (driver->in_frame);

	return 0;
}

static int sim_scan(struct segcom_power *power, bool on)
{
	struct segcom_sim_driver *driver = to_driver(power);
	struct segcom_sequencer *seq = &driver->sequencer;

	if (on) {
		driver->frames_scanned = 0;
		segcom_sequencer_start(seq);
		draw(driver);
		if (seq->has_ring)
			run(driver);
		/* The first pair that is painted is dark. */
		while (seq->paints_pairs && driver->frames_scanned < 2)
			segcom_sim_driver_frame(driver);
		return 0;
	}

	if (seq->paints_pairs)
		wait_for_ring(driver);
	segcom_sequencer_stop(seq);
	while (segcom_sequencer_scanning(seq))
		segcom_sim_driver_frame(driver);
	draw(driver);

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
	.set_voltages = sim_set_voltages,
	.rail = sim_rail,
	.flush = sim_flush,
	.scan = sim_scan,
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
	return segcom_glass_ops(&panel->glass)->choose_modulation(panel, bus->plan, levels,
								  panel->scan.fr_lines);
}

/* Both buffers lie in one block, which a transport with rings sees as its DDR. */
static struct segcom_rings alloc_buffers(struct segcom_sim_driver *driver, u32 levels)
{
	struct segcom_sim_bus *bus = driver->bus;
	u32 frames = segcom_sequencer_draws_rings(&driver->sequencer) ?
		     driver->glass->ring_frames(levels) : 1;
	struct segcom_rings rings = { .bytes = segcom_ring_size(&bus->plan->raster, frames) };

	bus->ddr_bytes = SEGCOM_RENDER_BUFFERS * rings.bytes;
	bus->ddr = hold(driver, bus->ddr_bytes);
	for (u32 i = 0; i < SEGCOM_RENDER_BUFFERS; i++) {
		driver->frames[i] = (struct segcom_frame){
			.words = (unsigned long *)(bus->ddr + i * rings.bytes), .index = i
		};
		rings.address[i] = SEGCOM_SIM_DDR + i * rings.bytes;
	}

	return rings;
}

static void take_plan(struct segcom_sim_driver *driver, struct segcom_sim_bus *bus,
		      const struct segcom_tone_params *params)
{
	const struct segcom_panel *panel = driver->panel;
	const struct segcom_modulation modulation = segcom_sim_modulation(panel, bus,
									  params->levels);
	const struct segcom_glass_ops *glass = driver->glass;
	const struct segcom_raster *raster = &bus->plan->raster;
	struct segcom_tone_params tone = *params;
	struct segcom_rings rings;

	tone.levels = modulation.levels;
	tone.lines = segcom_plan_duty(bus->plan);
	driver->bus = bus;
	driver->dirty = true;
	driver->bytes_held += bus->bytes_held;
	driver->renderer = hold(driver, glass->renderer_size(panel, raster, tone.levels));
	rings = alloc_buffers(driver, tone.levels);

	if (bus->template)
		bus->template(bus, driver->frames[0].words);
	glass->renderer_init(driver->renderer, panel, raster, tone.levels, driver->frames[0].words);
	glass->build_tone(&driver->tone, panel, &tone);
	segcom_shadow_touch(driver->shadow);
	segcom_sequencer_plan(&driver->sequencer, bus->plan, &modulation, &rings);
	if (glass->balance)
		glass->balance->plan(driver->balance, panel, bus->plan, tone.levels,
				     segcom_sequencer_draws_rings(&driver->sequencer));
}

void segcom_sim_driver_init(struct segcom_sim_driver *driver, const struct segcom_panel *panel,
			    struct segcom_sim_bus *bus, const struct segcom_tone_params *params)
{
	*driver = (struct segcom_sim_driver){
		.panel = panel,
		.glass = segcom_glass_ops(&panel->glass),
		.bytes_held = sizeof(*driver) + sizeof(*panel) + sizeof(*params),
	};
	driver->shadow = hold(driver, segcom_shadow_size(&panel->glass));
	segcom_shadow_init(driver->shadow, &panel->glass);
	if (driver->glass->balance)
		driver->balance = hold(driver, driver->glass->balance->size(panel));
	segcom_power_init(&driver->power, &power_ops, panel);
	segcom_sequencer_init(&driver->sequencer, panel, bus->start);
	take_plan(driver, bus, params);
}

void segcom_sim_driver_replan(struct segcom_sim_driver *driver, struct segcom_sim_bus *bus,
			      const struct segcom_tone_params *params)
{
	const struct segcom_sim_bus *old = driver->bus;

	bus->sink = old->sink;
	bus->now_ps = old->now_ps;
	bus->levels = old->levels;
	free(old->ddr);
	free(driver->renderer);
	take_plan(driver, bus, params);
	driver->glass->update(driver->renderer, driver->shadow, &driver->tone);
}

void segcom_sim_driver_release(struct segcom_sim_driver *driver)
{
	free(driver->bus->ddr);
	free(driver->renderer);
	free(driver->balance);
	free(driver->shadow);
}

void segcom_sim_driver_commit(struct segcom_sim_driver *driver, const struct segcom_source *source,
			      const struct segcom_rect *damage)
{
	const struct segcom_glass *glass = &driver->panel->glass;
	struct segcom_rect rect = {};

	segcom_screen_size(glass, &rect.x2, &rect.y2);
	segcom_shadow_copy(driver->shadow, source, damage ?: &rect);
	if (driver->glass->update(driver->renderer, driver->shadow, &driver->tone))
		driver->dirty = true;
}
