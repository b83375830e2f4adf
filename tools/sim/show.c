// SPDX-License-Identifier: GPL-2.0-or-later
/* segcom-sim show: plays a trace into the virtual panel and draws the glass. */

#include <getopt.h>
#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "lib/cli.h"
#include "lib/output.h"
#include "lib/panel-file.h"
#include "sim/commands.h"
#include "sim/vcd-read.h"
#include "sim/virtual/draw.h"
#include "sim/virtual/virtual.h"

static const char usage[] =
	"Usage: segcom-sim show PANEL TRACE.vcd -o OUT.png [OPTION]...\n"
	"Plays a trace into the virtual panel, draws the glass and lists violations.\n"
	"TRACE may be - for standard input. Exits with 1 if there is a violation.\n"
	"\n"
	"  -o, --output FILE  the picture; - for standard output\n"
	"      --vlcd VOLTS   drive the glass at this V0 - V5 (default: trimmed to suit)\n"
	"      --at SECONDS   draw this instant (default: the settled glass as last lit)\n"
	"      --scale N      dots a pixel, 1 to 32\n"
	"      --raw          a dot a pixel, no tint, fully off and on as 0 and 255\n"
	"  -h, --help         this text\n";

struct request {
	const char *panel, *trace, *output;
	struct segcom_virtual_options options;
	u32 scale;
	bool raw, help;
};

static bool parse_real(const char *text, double lo, double hi, double *value)
{
	char *end;

	*value = strtod(text, &end);

	return end != text && !*end && *value >= lo && *value <= hi;
}

static int parse_option(struct request *request, int option, const char *word)
{
	double seconds;

	switch (option) {
	case 'o':
		request->output = optarg;
		return 0;
	case 'v':
		if (parse_real(optarg, 0.1, 100, &request->options.vlcd))
			return 0;
		return segcom_cli_misuse(usage, "--vlcd takes 0.1 to 100 volts, not '%s'", optarg);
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
		{ "at", required_argument, NULL, 'a' },
		{ "scale", required_argument, NULL, 's' },
		{ "raw", no_argument, NULL, 'r' },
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
	request->panel = argv[optind];
	request->trace = argv[optind + 1];

	return 0;
}

static bool overwrites(const char *output, const char *input)
{
	struct stat out, in;

	return !stat(output, &out) && !stat(input, &in) && S_ISREG(out.st_mode) &&
	       out.st_dev == in.st_dev && out.st_ino == in.st_ino;
}

static struct segcom_virtual *play(const struct request *request, const struct segcom_panel *panel,
				   struct segcom_error *err)
{
	struct segcom_virtual_options options = request->options;
	bool piped = !strcmp(request->trace, "-");
	FILE *file = piped ? stdin : fopen(request->trace, "r");
	struct segcom_virtual *virt = NULL;
	struct segcom_vcd_reader *vcd;

	if (!file) {
		segcom_refuse(err, "%s: %s", request->trace, strerror(errno));
		return NULL;
	}

	vcd = segcom_vcd_reader_new(file, piped ? "standard input" : request->trace, err);
	if (vcd && !segcom_vcd_reader_require(vcd, segcom_virtual_needs(panel), err)) {
		options.missing_wires = ~segcom_vcd_reader_wires(vcd);
		virt = segcom_virtual_new(panel, &options);
		if (segcom_vcd_reader_play(vcd, &virt->sink, err)) {
			segcom_virtual_free(virt);
			virt = NULL;
		}
	}
	segcom_vcd_reader_free(vcd);
	fclose(file);

	return virt;
}

static int draw(const struct request *request, const struct segcom_virtual *virt, FILE *file,
		struct segcom_error *err)
{
	struct segcom_drawing drawing;

	if (request->options.instant && !virt->instant_passed)
		return segcom_refuse(err, "--at is after the end of the trace, which is at %.9f s",
				     (double)virt->told_ps / SEGCOM_PS_PER_SEC);

	if (request->raw)
		segcom_draw_raw(&drawing, virt->board.panel, &virt->view);
	else
		segcom_draw_glass(&drawing, virt->board.panel, &virt->view, request->scale);

	return segcom_png_write(file, request->output, &drawing.source, err);
}

/* Returns how many kinds of violation there are, or a negative error. */
static int show(const struct request *request, const struct segcom_panel *panel, FILE *picture,
		struct segcom_error *err)
{
	struct segcom_virtual *virt = play(request, panel, err);
	int ret;

	if (!virt)
		return -EINVAL;
	segcom_virtual_end(virt);
	ret = draw(request, virt, picture, err);
	if (!ret) {
		segcom_virtual_report(virt, strcmp(request->output, "-") ? stdout : stderr);
		ret = virt->board.log.kinds;
	}
	segcom_virtual_free(virt);

	return ret;
}

int segcom_cmd_show(int argc, char **argv)
{
	static struct segcom_panel panel;
	struct request request = {};
	struct segcom_output out;
	struct segcom_error err;
	int ret = parse(&request, argc, argv);

	if (ret)
		return ret;
	if (request.help) {
		fputs(usage, stdout);
		return SEGCOM_EXIT_OK;
	}
	if (overwrites(request.output, request.panel) || overwrites(request.output, request.trace))
		return segcom_cli_fail("%s: the picture would overwrite an input", request.output);
	if (segcom_panel_load(&panel, request.panel, &err) ||
	    segcom_output_open(&out, request.output, &err))
		return segcom_cli_fail("%s", err.text);

	ret = show(&request, &panel, out.file, &err);
	if (ret < 0)
		segcom_output_discard(&out);
	if (ret < 0 || segcom_output_commit(&out, &err))
		return segcom_cli_fail("%s", err.text);

	return ret ? SEGCOM_EXIT_REFUSED : SEGCOM_EXIT_OK;
}
