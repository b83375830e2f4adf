// SPDX-License-Identifier: GPL-2.0-or-later

#include <math.h>
#include <stdlib.h>

#include "lib/cli.h"
#include "lib/paths.h"
#include "sim/capture/capture.h"
#include "sim/show-request.h"
#include "lib/panel-kind.h"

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

static int parse_area(struct segcom_show_request *request)
{
	struct segcom_area *area = &request->area[request->areas];
	u32 value[4];

	if (request->areas == SEGCOM_SHOW_AREAS)
		return segcom_cli_misuse(usage, "--area may be given %u times", SEGCOM_SHOW_AREAS);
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

static int parse_option(struct segcom_show_request *request, int option, const char *word)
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
		fputs(usage, stdout);
		exit(SEGCOM_EXIT_OK);
	case ':':
		return segcom_cli_misuse(usage, "%s needs a value", word);
	default:
		return segcom_cli_misuse(usage, "unknown option '%s'", word);
	}
}

static bool overwrites_input(const struct segcom_show_request *request, const char *output)
{
	return segcom_path_overwrites(output, request->panel) ||
	       segcom_path_overwrites(output, request->trace);
}

int segcom_show_parse(struct segcom_show_request *request, int argc, char **argv)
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

	*request = (struct segcom_show_request){
		.film = { .pictures = USUAL_PICTURES, .slow = 1 },
	};
	while ((option = getopt_long(argc, argv, ":o:h", options, NULL)) != -1) {
		int status = parse_option(request, option, argv[optind - 1]);

		if (status)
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
	if (overwrites_input(request, request->output))
		return segcom_cli_fail("%s: the picture would overwrite an input", request->output);

	return 0;
}

int segcom_show_check(const struct segcom_show_request *request, const struct segcom_panel *panel,
		      struct segcom_error *err)
{
	const char *film = request->film.name;

	if (segcom_is_tft(panel) && request->options.vlcd)
		return segcom_refuse(err, "--vlcd is for STN glass; TFT has --gamma-refs and --vcom");
	if (!segcom_is_tft(panel) && (request->has_references || request->has_vcom))
		return segcom_refuse(err, "--gamma-refs and --vcom are for TFT glass");
	if (film && overwrites_input(request, film))
		return segcom_refuse(err, "%s: the animation would overwrite an input", film);
	if (film && segcom_path_same_output(film, request->output))
		return segcom_refuse(err, "%s: the animation would overwrite the picture", film);

	for (u32 i = 0; i < request->areas; i++) {
		const struct segcom_area *area = &request->area[i];

		if (area->x + area->width > segcom_draw_width(panel) ||
		    area->y + area->height > panel->glass.rows)
			return segcom_refuse(err, "--area %u,%u,%u,%u leaves the %ux%u glass",
					     area->x, area->y, area->width, area->height,
					     segcom_draw_width(panel), panel->glass.rows);
	}

	return 0;
}
