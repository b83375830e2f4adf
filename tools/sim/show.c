// SPDX-License-Identifier: GPL-2.0-or-later
/* segcom-sim show: plays a trace into the virtual panel and draws the glass. */

#include <getopt.h>
#include <math.h>
#include <stdlib.h>

#include "lib/cli.h"
#include "lib/output.h"
#include "lib/panel-file.h"
#include "lib/paths.h"
#include "sim/capture/map.h"
#include "sim/commands.h"
#include "sim/virtual/draw.h"
#include "sim/virtual/flicker.h"
#include "sim/virtual/tft.h"

#define MAX_AREAS	64
#define MAX_PICTURES	2000
#define MAX_UV		100000000
#define USUAL_PICTURES	126

static const char usage[] =
	"Usage: segcom-sim show PANEL TRACE -o OUT.png [OPTION]...\n"
	"Plays a trace into the virtual panel, draws the glass and lists violations.\n"
	"TRACE is VCD or CSV, or - for standard input. Exits with 1 if there is a violation.\n"
	"\n"
	"  -o, --output FILE  the picture; - for standard output\n"
	"      --vlcd VOLTS   drive the glass at this V0 - V5 (default: trimmed to suit)\n"
	"      --gamma-refs R1,...,R18  TFT: VH0 to VH256, then VL256 to VL0, in microvolts\n"
	"      --vcom UV      TFT: VCOM in microvolts (default for both: as described)\n"
	"      --at SECONDS   draw this instant (default: the settled glass as last lit)\n"
	"      --scale N      dots a pixel, 1 to 32\n"
	"      --raw          a dot a pixel, no tint, fully off and on as 0 and 255\n"
	"      --area X,Y,W,H report the flicker of these pixels; may be given 64 times\n"
	"      --animate FILE also write an animated PNG, a picture for each frame\n"
	"      --from SECONDS   start it here (default: when the glass is first lit)\n"
	"      --frames N       at most this many pictures, 1 to 2000 (default 126)\n"
	"      --slow FACTOR    play it 1 to 1000 times slower\n"
	SEGCOM_CAPTURE_USAGE
	"  -h, --help         this text\n";

struct request {
	const char *panel, *trace, *output;
	struct segcom_virtual_options options;
	struct segcom_capture_options capture;
	struct segcom_film_options film;
	struct segcom_area area[MAX_AREAS];
	u32 areas, scale;
	u32 reference_uv[SEGCOM_REFERENCES], vcom_uv;
	bool raw, help, film_tuned, has_references, has_vcom;
};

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

static bool parse_real(const char *text, double lo, double hi, double *value)
{
	char *end;

	*value = strtod(text, &end);

	return end != text && !*end && *value >= lo && *value <= hi;
}

/* Exactly @count numbers up to @hi, with commas between them. */
static bool parse_list(const char *text, u32 hi, u32 *value, u32 count)
{
	char *rest = strdupa(text);

	for (u32 i = 0; i < count; i++)
		if (!rest || !segcom_cli_number(strsep(&rest, ","), 0, hi, &value[i]))
			return false;

	return !rest;
}

static int parse_area(struct request *request)
{
	struct segcom_area *area = &request->area[request->areas];
	u32 value[4];

	if (request->areas == MAX_AREAS)
		return segcom_cli_misuse(usage, "--area may be given %u times", MAX_AREAS);
	if (!parse_list(optarg, 1 << 20, value, ARRAY_SIZE(value)) || !value[2] || !value[3])
		return segcom_cli_misuse(usage, "--area takes X,Y,WIDTH,HEIGHT, not '%s'", optarg);
	*area = (struct segcom_area){ value[0], value[1], value[2], value[3] };
	request->areas++;

	return 0;
}

static int parse_film_option(struct segcom_film_options *film, int option)
{
	double seconds;

	switch (option) {
	case 'f':
		if (!parse_real(optarg, 0, 2e6, &seconds))
			return segcom_cli_misuse(usage, "--from takes seconds, not '%s'", optarg);
		film->from_ps = llround(seconds * SEGCOM_PS_PER_SEC);
		return 0;
	case 'n':
		if (segcom_cli_number(optarg, 1, MAX_PICTURES, &film->pictures))
			return 0;
		return segcom_cli_misuse(usage, "--frames takes 1 to %u, not '%s'", MAX_PICTURES,
					 optarg);
	default:
		if (parse_real(optarg, 1, 1000, &film->slow))
			return 0;
		return segcom_cli_misuse(usage, "--slow takes 1 to 1000, not '%s'", optarg);
	}
}

static int parse_option(struct request *request, int option, const char *word)
{
	struct segcom_error err;
	double seconds;

	switch (option) {
	case 'o':
		request->output = optarg;
		return 0;
	case 'v':
		if (parse_real(optarg, 0.1, 100, &request->options.vlcd))
			return 0;
		return segcom_cli_misuse(usage, "--vlcd takes 0.1 to 100 volts, not '%s'", optarg);
	case 'g':
		request->has_references = true;
		if (parse_list(optarg, MAX_UV, request->reference_uv, SEGCOM_REFERENCES))
			return 0;
		return segcom_cli_misuse(usage, "--gamma-refs takes 18 whole microvolts, not '%s'",
					 optarg);
	case 'c':
		request->has_vcom = true;
		if (segcom_cli_number(optarg, 0, MAX_UV, &request->vcom_uv))
			return 0;
		return segcom_cli_misuse(usage, "--vcom takes whole microvolts, not '%s'", optarg);
	case 'a':
		if (!parse_real(optarg, 0, 2e6, &seconds))
			return segcom_cli_misuse(usage, "--at takes seconds, not '%s'", optarg);
		request->options.instant = true;
		request->options.instant_ps = llround(seconds * SEGCOM_PS_PER_SEC);
		return 0;
	case 's':
		if (segcom_cli_number(optarg, 1, SEGCOM_DRAW_MAX_SCALE, &request->scale))
			return 0;
		return segcom_cli_misuse(usage, "--scale takes 1 to %u, not '%s'",
					 SEGCOM_DRAW_MAX_SCALE, optarg);
	case 'r':
		request->raw = true;
		return 0;
	case 'e':
		return parse_area(request);
	case 'm':
		request->film.name = optarg;
		return 0;
	case 'f':
	case 'n':
	case 'w':
		request->film_tuned = true;
		return parse_film_option(&request->film, option);
	case 'p':
		if (segcom_capture_options_map(&request->capture, optarg, &err))
			return segcom_cli_misuse(usage, "%s", err.text);
		return 0;
	case 'z':
		if (segcom_capture_options_rate(&request->capture, optarg, &err))
			return segcom_cli_misuse(usage, "%s", err.text);
		return 0;
	case 'h':
		request->help = true;
		return 0;
	case ':':
		return segcom_cli_misuse(usage, "%s needs a value", word);
	default:
		return segcom_cli_misuse(usage, "unknown option '%s'", word);
	}
}

static int parse(struct request *request, int argc, char **argv)
{
	static const struct option options[] = {
		{ "output", required_argument, NULL, 'o' },
		{ "vlcd", required_argument, NULL, 'v' },
		{ "gamma-refs", required_argument, NULL, 'g' },
		{ "vcom", required_argument, NULL, 'c' },
		{ "at", required_argument, NULL, 'a' },
		{ "scale", required_argument, NULL, 's' },
		{ "raw", no_argument, NULL, 'r' },
		{ "area", required_argument, NULL, 'e' },
		{ "animate", required_argument, NULL, 'm' },
		{ "from", required_argument, NULL, 'f' },
		{ "frames", required_argument, NULL, 'n' },
		{ "slow", required_argument, NULL, 'w' },
		{ "map", required_argument, NULL, 'p' },
		{ "samplerate", required_argument, NULL, 'z' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	int option;

	while ((option = getopt_long(argc, argv, ":o:h", options, NULL)) != -1) {
		int status = parse_option(request, option, argv[optind - 1]);

		if (status || request->help)
			return status;
	}
	if (argc - optind != 2)
		return segcom_cli_misuse(usage, "show takes a panel and a trace");
	if (!request->output)
		return segcom_cli_misuse(usage, "-o must name the picture to write");
	if (request->raw && request->scale > 1)
		return segcom_cli_misuse(usage, "--raw has one dot a pixel and takes no --scale");
	if (request->film_tuned && !request->film.name)
		return segcom_cli_misuse(usage, "--from, --frames and --slow need --animate");
	if (request->areas && request->options.instant)
		return segcom_cli_misuse(usage, "--area is for flicker, which --at leaves out");
	request->panel = argv[optind];
	request->trace = argv[optind + 1];

	return 0;
}

static int check_request(const struct request *request, const struct segcom_panel *panel,
			 struct segcom_error *err)
{
	const char *film = request->film.name;

	if (panel->tft && request->options.vlcd)
		return segcom_refuse(err, "--vlcd is for STN glass; TFT has --gamma-refs and --vcom");
	if (!panel->tft && (request->has_references || request->has_vcom))
		return segcom_refuse(err, "--gamma-refs and --vcom are for TFT glass");
	if (film && (segcom_path_overwrites(film, request->panel) ||
		     segcom_path_overwrites(film, request->trace)))
		return segcom_refuse(err, "%s: the animation would overwrite an input", film);
	if (film && segcom_path_same_output(film, request->output))
		return segcom_refuse(err, "%s: the animation would overwrite the picture", film);

	for (u32 i = 0; i < request->areas; i++) {
		const struct segcom_area *area = &request->area[i];

		if (area->x + area->width > segcom_draw_width(panel) ||
		    area->y + area->height > panel->rows)
			return segcom_refuse(err, "--area %u,%u,%u,%u leaves the %ux%u glass",
					     area->x, area->y, area->width, area->height,
					     segcom_draw_width(panel), panel->rows);
	}

	return 0;
}

static void build(struct played *played, const struct segcom_panel *panel,
		  const struct segcom_virtual_options *options)
{
	if (panel->tft) {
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
	panel->vdd_switched |= !!(wires & BIT_ULL(SEGCOM_PIN_VDD_EN));
	panel->vlcd_switched |= !!(wires & BIT_ULL(SEGCOM_PIN_VLCD_EN));
	panel->vgl_switched |= !!(wires & BIT_ULL(SEGCOM_PIN_VGL_EN));
	panel->vgh_switched |= !!(wires & BIT_ULL(SEGCOM_PIN_VGH_EN));
}

static int play(const struct request *request, struct segcom_panel *panel,
		struct played *played, struct segcom_error *err)
{
	u64 needs = panel->tft ? segcom_vtft_needs(panel) : segcom_virtual_needs(panel);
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

static void choose_drawing(const struct request *request, struct segcom_drawing *drawing,
			   const struct segcom_panel *panel, const struct segcom_view *view)
{
	if (request->raw)
		segcom_draw_raw(drawing, panel, view);
	else
		segcom_draw_glass(drawing, panel, view, request->scale);
}

static int draw(const struct request *request, const struct played *played, FILE *file,
		struct segcom_error *err)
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

static void report_flicker(const struct request *request, const struct played *played,
			   FILE *file)
{
	const struct segcom_panel *panel = played->board->panel;
	const struct segcom_area glass = { 0, 0, segcom_draw_width(panel), panel->rows };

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

static void report(const struct request *request, const struct played *played)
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
static int show(const struct request *request, struct segcom_panel *panel, FILE *picture,
		FILE *animation, struct segcom_error *err)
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

static int show_and_film(const struct request *request, struct segcom_panel *panel,
			 FILE *picture, struct segcom_error *err)
{
	struct request filmed = *request;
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
	struct request request = { .film = { .pictures = USUAL_PICTURES, .slow = 1 } };
	struct segcom_output out;
	struct segcom_error err;
	int ret = parse(&request, argc, argv);

	if (ret)
		return ret;
	if (request.help) {
		fputs(usage, stdout);
		return SEGCOM_EXIT_OK;
	}
	if (segcom_path_overwrites(request.output, request.panel) ||
	    segcom_path_overwrites(request.output, request.trace))
		return segcom_cli_fail("%s: the picture would overwrite an input", request.output);
	if (segcom_panel_load(&panel, request.panel, &err) ||
	    check_request(&request, &panel, &err) ||
	    segcom_output_open(&out, request.output, &err))
		return segcom_cli_fail("%s", err.text);

	if (request.has_references)
		memcpy(panel.reference_uv, request.reference_uv, sizeof(panel.reference_uv));
	if (request.has_vcom)
		panel.vcom_uv = request.vcom_uv;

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
