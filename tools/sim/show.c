// SPDX-License-Identifier: GPL-2.0-or-later
/* segcom-sim show: plays a trace into the virtual panel and draws the glass. */

#include "lib/cli.h"
#include "lib/output.h"
#include "lib/panel-file.h"
#include "sim/capture/map.h"
#include "sim/commands.h"
#include "sim/show-request.h"
#include "sim/virtual/draw.h"
#include "sim/virtual/tft.h"
#include "lib/panel-kind.h"
#include "transport/transports.h"

/* A panel of either kind, of which one pointer is set, and what both kinds have. */
struct played {
	struct segcom_virtual *stn;
	struct segcom_vtft *tft;
	struct segcom_sink *sink;
	const struct segcom_board *board;
	const struct segcom_view *view;
	struct segcom_capture *capture;
	bool instant_passed;
};

static void build(struct played *played, const struct segcom_panel *panel,
		  const struct segcom_virtual_options *options)
{
	if (segcom_is_tft(panel)) {
		struct segcom_vtft *tft = segcom_vtft_new(panel, options);

		*played = (struct played){ .tft = tft, &tft->sink, &tft->board, &tft->view };
	} else {
		struct segcom_virtual *stn = segcom_virtual_new(panel, options);

		*played = (struct played){ .stn = stn, NULL, &stn->sink, &stn->board, &stn->view };
	}
}

static void finish(struct played *played)
{
	if (played->tft)
		segcom_vtft_end(played->tft);
	else
		segcom_virtual_end(played->stn);
	played->instant_passed = played->tft ? played->tft->instant_passed :
					       played->stn->instant_passed;
}

/* A supply that the trace has a wire for is as that wire says, whatever the description. */
static void believe_supplies(struct segcom_panel *panel, u64 wires)
{
	panel->supplies.vdd_switched |= !!(wires & BIT_ULL(SEGCOM_PIN_VDD_EN));
	panel->supplies.vlcd_switched |= !!(wires & BIT_ULL(SEGCOM_PIN_VLCD_EN));
	panel->supplies.vgl_switched |= !!(wires & BIT_ULL(SEGCOM_PIN_VGL_EN));
	panel->supplies.vgh_switched |= !!(wires & BIT_ULL(SEGCOM_PIN_VGH_EN));
}

static int play(const struct segcom_show_request *request, struct segcom_panel *panel,
		struct played *played, struct segcom_error *err)
{
	u64 needs = segcom_is_tft(panel) ? segcom_vtft_needs(panel) : segcom_virtual_needs(panel);
	struct segcom_virtual_options options = request->options;
	bool piped = !strcmp(request->trace, "-");
	FILE *file = piped ? stdin : fopen(request->trace, "r");
	struct segcom_capture *capture;
	int ret = -EINVAL;

	if (!file) {
		segcom_refuse(err, "%s: %s", request->trace, strerror(errno));
		return ret;
	}

	capture = segcom_capture_new(file, piped ? "standard input" : request->trace, panel,
				     &request->capture, err);
	if (capture && !segcom_capture_map(capture, needs, err)) {
		believe_supplies(panel, capture->wires);
		capture->flagged = segcom_flagged_pins(panel);
		options.missing_wires = ~capture->wires;
		options.sample_ps = capture->channels.sample_ps;
		build(played, panel, &options);
		ret = segcom_capture_play(capture, played->sink, err);
		if (!ret)
			finish(played);
	}
	played->capture = capture;
	fclose(file);

	return ret;
}

static void choose_drawing(const struct segcom_show_request *request,
			   struct segcom_drawing *drawing, const struct segcom_panel *panel,
			   const struct segcom_view *view)
{
	if (request->raw)
		segcom_draw_raw(drawing, panel, view);
	else
		segcom_draw_glass(drawing, panel, view, request->scale);
}

static int draw(const struct segcom_show_request *request, const struct played *played,
		FILE *file, struct segcom_error *err)
{
	struct segcom_drawing drawing;

	if (request->options.instant && !played->instant_passed)
		return segcom_refuse(err, "--at is after the end of the trace, which is at %.9f s",
				     (double)played->board->now_ps / SEGCOM_PS_PER_SEC);

	choose_drawing(request, &drawing, played->board->panel, played->view);

	return segcom_png_write(file, request->output, &drawing.source, err);
}

static bool measure_flicker(const struct played *played, const struct segcom_area *area,
			    struct segcom_flicker *flicker)
{
	if (played->tft)
		return segcom_vtft_flicker(played->tft, area, flicker);

	return segcom_flicker_measure(flicker, &played->stn->settled, &played->stn->crystal,
				      played->view, area);
}

static void report_flicker(const struct segcom_show_request *request, const struct played *played,
			   FILE *file)
{
	const struct segcom_panel *panel = played->board->panel;
	const struct segcom_area glass = { 0, 0, segcom_draw_width(panel), panel->glass.rows };

	for (u32 i = 0; i < max(request->areas, 1U); i++) {
		const struct segcom_area *area = request->areas ? &request->area[i] : &glass;
		struct segcom_flicker flicker;

		if (!measure_flicker(played, area, &flicker)) {
			fputs("flicker: unknown; the trace is too short or does not repeat\n",
			      file);
			return;
		}
		fputs("flicker", file);
		if (request->areas)
			fprintf(file, " at %u,%u,%u,%u", area->x, area->y, area->width,
				area->height);
		fprintf(file, ": pixel %.3f mean, %.3f worst; patch %.3f mean, %.3f worst\n",
			flicker.pixel.mean, flicker.pixel.worst, flicker.patch.mean,
			flicker.patch.worst);
	}
}

static void report(const struct segcom_show_request *request, const struct played *played)
{
	bool taken = !strcmp(request->output, "-") || !strcmp(request->film.name ?: "", "-");
	FILE *file = taken ? stderr : stdout;

	if (played->capture->guessed) {
		fputs("channels: ", file);
		segcom_capture_print_map(played->capture, file);
		fputc('\n', file);
	}
	if (played->tft)
		segcom_vtft_report(played->tft, file);
	else
		segcom_virtual_report(played->stn, file);
	if (!request->options.instant)
		report_flicker(request, played, file);
	fprintf(file, "violations: %u\n", played->board->log.kinds);
}

/* Returns how many kinds of violation there are, or a negative error. */
static int show(const struct segcom_show_request *request, struct segcom_panel *panel,
		FILE *picture, FILE *animation, struct segcom_error *err)
{
	struct played played = {};
	int ret = play(request, panel, &played, err);

	if (!ret)
		ret = draw(request, &played, picture, err);
	if (!ret && animation)
		ret = segcom_film_write(request->options.film, played.board->now_ps, animation,
					err);
	if (!ret) {
		report(request, &played);
		ret = played.board->log.kinds;
	}
	if (played.tft)
		segcom_vtft_free(played.tft);
	if (played.stn)
		segcom_virtual_free(played.stn);
	segcom_capture_free(played.capture);

	return ret;
}

static int show_and_film(const struct segcom_show_request *request, struct segcom_panel *panel,
			 FILE *picture, struct segcom_error *err)
{
	struct segcom_show_request filmed = *request;
	struct segcom_output out;
	struct segcom_film film;
	int ret;

	if (segcom_output_open(&out, request->film.name, err))
		return -EINVAL;
	segcom_film_init(&film, panel, request->options.vlcd, &request->film);
	choose_drawing(request, &film.drawing, panel, &film.view);
	filmed.options.film = &film;

	ret = show(&filmed, panel, picture, out.file, err);
	segcom_film_free(&film);
	if (ret < 0)
		segcom_output_discard(&out);
	else if (segcom_output_commit(&out, err))
		ret = -EIO;

	return ret;
}

int segcom_cmd_show(int argc, char **argv)
{
	static struct segcom_panel panel;
	struct segcom_show_request request;
	struct segcom_output out;
	struct segcom_error err;
	int ret = segcom_show_parse(&request, argc, argv);

	if (ret)
		return ret;
	if (segcom_panel_load(&panel, request.panel, &err) ||
	    segcom_show_check(&request, &panel, &err) ||
	    segcom_output_open(&out, request.output, &err))
		return segcom_cli_fail("%s", err.text);

	if (request.has_references)
		memcpy(panel.gamma.reference_uv, request.reference_uv,
		       sizeof(panel.gamma.reference_uv));
	if (request.has_vcom)
		panel.gamma.vcom_uv = request.vcom_uv;

	if (request.film.name)
		ret = show_and_film(&request, &panel, out.file, &err);
	else
		ret = show(&request, &panel, out.file, NULL, &err);
	if (ret < 0)
		segcom_output_discard(&out);
	if (ret < 0 || segcom_output_commit(&out, &err))
		return segcom_cli_fail("%s", err.text);

	return ret ? SEGCOM_EXIT_REFUSED : SEGCOM_EXIT_OK;
}
