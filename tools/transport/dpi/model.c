// SPDX-License-Identifier: GPL-2.0-or-later
/* The driver's planner and painter over a model of the port, which flips only between pairs. */

#include <stdlib.h>

#include "lib/cli.h"
#include "sim/dpi-model.h"
#include "transport/dpi/paint.h"
#include "transport/dpi/tools.h"

/* Without a board: a PLL that makes any clock, and the smallest picture of any port. */
static const struct segcom_dpi_limits any_port = { .max_size = 2048, .max_porch = 1024 };

struct sim_dpi {
	struct segcom_sim_bus bus;
	const struct segcom_panel *panel;
	struct segcom_dpi_plan plan;
	struct segcom_dpi_pattern pattern[SEGCOM_RENDER_BUFFERS];
	struct segcom_dpi_model port;
	struct segcom_sink from_port;
	struct segcom_offer shown, next;
	bool commanded, in_frame;
	u32 frames, flush_frames;
	u64 pair_ps;		/* when this pair began */
	u32 samples[];
};

static struct sim_dpi *to_dpi(struct segcom_sim_bus *bus)
{
	return container_of(bus, struct sim_dpi, bus);
}

static void port_pins(struct segcom_sink *sink, u64 time_ps, u64 levels)
{
	struct sim_dpi *dpi = container_of(sink, struct sim_dpi, from_port);
	u64 pins = BIT_ULL(SEGCOM_PIN_FR + !dpi->panel->scan.module_fr) - 1;

	dpi->bus.now_ps = max(dpi->bus.now_ps, time_ps);
	segcom_sim_bus_drive(&dpi->bus, pins, levels);
}

static void play_frame(struct sim_dpi *dpi, u32 buffer, bool second)
{
	const struct segcom_dpi_plan *plan = &dpi->plan;
	const struct segcom_dpi_picture picture = {
		dpi->pattern[buffer].samples, plan->width, plan->width, plan->height,
		plan->row_samples, 2 * plan->frame_rows, plan->pixel_hz
	};

	if (!second)
		dpi->pair_ps = dpi->bus.now_ps;
	dpi->bus.now_ps = segcom_dpi_model_play(&dpi->port, &picture, dpi->pair_ps,
						second * plan->frame_rows,
						(second + 1) * plan->frame_rows);
}

static void play_pair(struct sim_dpi *dpi, u32 buffer)
{
	play_frame(dpi, buffer, false);
	play_frame(dpi, buffer, true);
}

static void dpi_prepare(struct segcom_sim_bus *bus, struct segcom_frame *frame,
			const struct segcom_control *control)
{
	struct sim_dpi *dpi = to_dpi(bus);

	segcom_dpi_paint(&dpi->pattern[frame->index], &dpi->plan, frame, control);
}

static void dpi_start(struct segcom_sim_bus *bus, const struct segcom_commands *commands)
{
	struct sim_dpi *dpi = to_dpi(bus);

	dpi->shown = commands->offer;
	dpi->flush_frames = commands->flush_frames;
	dpi->commanded = false;
	dpi->in_frame = false;
	dpi->frames = 0;
	if (dpi->flush_frames)
		segcom_dpi_paint_flush(&dpi->pattern[dpi->shown.buffer], &dpi->plan);
}

static void dpi_command(struct segcom_sim_bus *bus, const struct segcom_commands *commands)
{
	to_dpi(bus)->next = commands->offer;
	to_dpi(bus)->commanded = true;
}

static struct segcom_report last_report(const struct sim_dpi *dpi)
{
	return (struct segcom_report){ dpi->frames, dpi->shown.serial, dpi->shown.fr.phase, 0 };
}

static void dpi_begin_frame(struct segcom_sim_bus *bus, struct segcom_report *report)
{
	struct sim_dpi *dpi = to_dpi(bus);

	if (dpi->commanded && !(dpi->frames % 2)) {
		dpi->shown = dpi->next;
		dpi->commanded = false;
	}
	dpi->in_frame = true;
	dpi->frames++;
	*report = last_report(dpi);
}

static void dpi_end_frame(struct segcom_sim_bus *bus)
{
	struct sim_dpi *dpi = to_dpi(bus);

	play_frame(dpi, dpi->shown.buffer, !(dpi->frames % 2));
	dpi->in_frame = false;
}

/* A frame ends at the port's vblank, and the port's clock does not wait for anything. */
static void dpi_idle(struct segcom_sim_bus *bus, u64 until_ps)
{
}

static void dpi_stop(struct segcom_sim_bus *bus, struct segcom_report *report)
{
	struct sim_dpi *dpi = to_dpi(bus);

	for (u32 frames = 0; frames < dpi->flush_frames; frames += 2)
		play_pair(dpi, dpi->shown.buffer);
	if (dpi->in_frame)
		dpi_end_frame(bus);
	if (dpi->frames % 2)
		play_frame(dpi, dpi->shown.buffer, true);
	*report = last_report(dpi);

	segcom_dpi_paint_park(&dpi->pattern[!dpi->shown.buffer], &dpi->plan);
	play_pair(dpi, !dpi->shown.buffer);
}

static void dpi_describe(struct segcom_sim_bus *bus)
{
	const struct sim_dpi *dpi = to_dpi(bus);
	const struct segcom_dpi_plan *plan = &dpi->plan;

	printf("transport: DPI, pixel clock %.3f MHz, %u samples for each XCK\n",
	       plan->pixel_hz / 1e6, plan->high + plan->low);
	printf("port: %ux%u of %ux%u for two frames, %u row%s a line; its two buffers take %.1f MB\n",
	       plan->width, plan->height, plan->row_samples, 2 * plan->frame_rows, plan->line_rows,
	       plan->line_rows > 1 ? "s" : "", bus->bytes_held / 1e6);
	if (!dpi->panel->scan.module_fr)
		puts("FR passes through a flip-flop, since the port's pins fall in blanking");
	puts("note: every frame is shown twice, so gray and motion run at half the refresh");
}

static const struct segcom_dpi_limits *find_limits(const struct segcom_host *board)
{
	const struct segcom_dpi_limits *limits = segcom_dpi_ports;

	if (!board)
		return &any_port;
	while (board->dpi_port && strcmp(limits->name, board->dpi_port))
		limits++;

	return board->dpi_port ? limits : NULL;
}

struct segcom_sim_bus *segcom_sim_dpi_new(const struct segcom_panel *panel, u32 refresh_hz,
					  const struct segcom_bus_options *options,
					  struct segcom_error *err)
{
	const struct segcom_dpi_limits *limits = find_limits(options->board);
	struct segcom_dpi_plan plan;
	struct sim_dpi *dpi;
	size_t samples;

	if (!limits) {
		segcom_refuse(err, "%s: compatible: this board has no DPI port on its header",
			      panel->name);
		return NULL;
	}
	if (segcom_dpi_plan(&plan, panel, limits, refresh_hz, err))
		return NULL;

	samples = (size_t)plan.width * plan.height;
	dpi = segcom_zalloc(1, sizeof(*dpi) + SEGCOM_RENDER_BUFFERS * samples * sizeof(u32));
	dpi->bus = (struct segcom_sim_bus){
		.prepare = dpi_prepare,
		.start = dpi_start,
		.command = dpi_command,
		.begin_frame = dpi_begin_frame,
		.end_frame = dpi_end_frame,
		.idle = dpi_idle,
		.stop = dpi_stop,
		.describe = dpi_describe,
		.plan = &dpi->plan.plan,
		.bytes_held = SEGCOM_RENDER_BUFFERS * samples * sizeof(u32),
	};
	dpi->panel = panel;
	dpi->plan = plan;
	for (u32 i = 0; i < SEGCOM_RENDER_BUFFERS; i++)
		dpi->pattern[i] = (struct segcom_dpi_pattern){ dpi->samples + i * samples,
							       plan.width, false };
	dpi->from_port.pins = port_pins;
	dpi->port = (struct segcom_dpi_model){ .sink = &dpi->from_port, .log = options->host_log };

	return &dpi->bus;
}
