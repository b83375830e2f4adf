// SPDX-License-Identifier: GPL-2.0-or-later
/* segcom-sim identify: from a capture of a panel's own controller to a description. */

#include <stdlib.h>
#include <sys/stat.h>

#include "lib/cli.h"
#include "lib/output.h"
#include "lib/paths.h"
#include "sim/capture/map.h"
#include "sim/commands.h"
#include "sim/identify/dts-write.h"
#include "sim/identify/report.h"
#include "sim/virtual/draw.h"
#include "sim/virtual/virtual.h"
#include "stn/signals.h"

static const char usage[] =
	"Usage: segcom-sim identify CAPTURE -o PANEL.dts [OPTION]...\n"
	"Works out an STN panel from a VCD, CSV or sigrok capture of its original controller, and\n"
	"draws the captured picture. CAPTURE may be - for standard input.\n"
	"\n"
	"  -o, --output FILE  the description; a .dtsi gets the panel without a host\n"
	"      --picture FILE the picture (default: the output's name with .png)\n"
	SEGCOM_CAPTURE_USAGE
	"      --ignore CHANNEL,...  channels that are none of the module's signals\n"
	"These are guessed unless given:\n"
	"      --layout single|dual|colour|dual-colour|quadrants|halves\n"
	"      --clocking falling-edge|rising-edge|both-edges|two-clocks\n"
	"      --leftmost high|low  the data line of the leftmost pixel\n"
	"      --upper low|high     the data lines of the upper half\n"
	"      --bus-width N    data lines in all, up to 16\n"
	"      --blank-lines N  lines of a frame that select no row\n"
	"      --idle-clocks N  clocks without pixels at the end of a line\n"
	"      --lead-clocks N  the same at its start\n"
	"  -h, --help         this text\n";

static int parse_option(struct segcom_identification *job, int option)
{
	struct segcom_choices *given = &job->given;
	struct segcom_error err;

	switch (option) {
	case 'o':
		job->output = optarg;
		return 0;
	case 'p':
		job->picture = optarg;
		return 0;
	case 'y':
		given->layout = segcom_layout_argument(usage);
		return 0;
	case 'l':
		given->low_leftmost = segcom_cli_choice("--leftmost", segcom_high_or_low, 2, usage);
		return 0;
	case 'u':
		given->high_upper = !segcom_cli_choice("--upper", segcom_high_or_low, 2, usage);
		return 0;
	case 'w':
		job->bus_width = segcom_cli_argument("--bus-width", 1, SEGCOM_CAPTURE_MAX_BUS,
						     usage);
		return 0;
	case 'c':
		job->options.clocking = &job->clocking;
		job->clocking = segcom_cli_choice("--clocking", segcom_clocking_names,
						  SEGCOM_CLOCKINGS, usage);
		return 0;
	case 'x':
		job->options.ignored = optarg;
		return 0;
	case 'b':
		given->blank_lines = segcom_cli_argument("--blank-lines", 0, SEGCOM_MAX_BLANK_LINES,
							 usage);
		return 0;
	case 'i':
		given->idle_clocks = segcom_cli_argument("--idle-clocks", 0, SEGCOM_MAX_COLUMNS,
							 usage);
		return 0;
	case 'e':
		given->lead_clocks = segcom_cli_argument("--lead-clocks", 0, SEGCOM_MAX_COLUMNS,
							 usage);
		return 0;
	default:
		if (option == 'm' ? segcom_capture_options_map(&job->options, optarg, &err) :
				    segcom_capture_options_rate(&job->options, optarg, &err))
			return segcom_cli_misuse(usage, "%s", err.text);
		return 0;
	}
}

/* The last dot of the last name, or the end. */
static const char *extension(const char *path)
{
	const char *dot = strrchr(path, '.');

	return dot && !strchr(dot, '/') ? dot : path + strlen(path);
}

static int parse(struct segcom_identification *job, int argc, char **argv)
{
	static const struct option options[] = {
		{ "output", required_argument, NULL, 'o' },
		{ "picture", required_argument, NULL, 'p' },
		{ "map", required_argument, NULL, 'm' },
		{ "samplerate", required_argument, NULL, 's' },
		{ "layout", required_argument, NULL, 'y' },
		{ "clocking", required_argument, NULL, 'c' },
		{ "ignore", required_argument, NULL, 'x' },
		{ "leftmost", required_argument, NULL, 'l' },
		{ "upper", required_argument, NULL, 'u' },
		{ "bus-width", required_argument, NULL, 'w' },
		{ "blank-lines", required_argument, NULL, 'b' },
		{ "idle-clocks", required_argument, NULL, 'i' },
		{ "lead-clocks", required_argument, NULL, 'e' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	struct stat output;
	int option;

	while ((option = segcom_cli_option(argc, argv, "o:h", options, usage)) != -1)
		if (parse_option(job, option))
			return SEGCOM_EXIT_USAGE;
	if (argc - optind != 1)
		return segcom_cli_misuse(usage, "identify takes one capture");
	if (!job->output)
		return segcom_cli_misuse(usage, "-o must name the description to write");
	job->input = argv[optind];
	if (job->picture)
		return 0;

	if (!strcmp(job->output, "-") || (!stat(job->output, &output) && !S_ISREG(output.st_mode)))
		return segcom_cli_misuse(usage, "-o names no plain file, so --picture is needed");
	snprintf(job->beside, sizeof(job->beside), "%.*s.png",
		 (int)(extension(job->output) - job->output), job->output);
	job->picture = job->beside;

	return 0;
}

static int work_out(struct segcom_identification *job, struct segcom_error *err)
{
	u64 needs = SEGCOM_WIRE(XCK) | SEGCOM_WIRE(LP) | SEGCOM_WIRE(FLM) |
		    (BIT_ULL(job->bus_width) - 1);

	if (segcom_capture_spool(job->capture, err) ||
	    segcom_capture_map(job->capture, needs, err) ||
	    segcom_measure(&job->m, job->capture, err))
		return -EINVAL;
	if (!segcom_guess(&job->guess, &job->m, &job->given))
		return segcom_refuse(err, "no panel with these options has %u data lines, %u clocks a line and %u lines",
				     job->m.bus_width, job->m.clocks, job->m.frame.lines);

	return segcom_dts_try(&job->panel, &job->m, &job->guess, job->capture->channels.sample_ps,
			      err);
}

static int write_files(const struct segcom_identification *job, const struct segcom_virtual *virt,
		       struct segcom_error *err)
{
	struct segcom_output description, picture;
	struct segcom_drawing drawing;

	if (segcom_output_open(&description, job->output, err))
		return -EINVAL;
	if (segcom_output_open(&picture, job->picture, err))
		goto discard;

	segcom_draw_glass(&drawing, &job->panel, &virt->view, 0);
	if (segcom_png_write(picture.file, job->picture, &drawing.source, err)) {
		segcom_output_discard(&picture);
		goto discard;
	}
	if (segcom_output_commit(&picture, err))
		goto discard;
	segcom_dts_write(description.file, &job->m, &job->guess, job->capture->channels.sample_ps,
			 segcom_dts_is_whole(job->output));

	return segcom_output_commit(&description, err);

discard:
	segcom_output_discard(&description);

	return -EINVAL;
}

/* The picture comes from playing the capture into the description, which proves both. */
static int confirm(const struct segcom_identification *job, struct segcom_error *err)
{
	const struct segcom_virtual_options options = {
		.missing_wires = ~job->capture->wires,
		/* Edges at one instant become a limit of 1 ns. */
		.sample_ps = job->capture->channels.sample_ps ?: SEGCOM_PS_PER_NS,
	};
	FILE *file = strcmp(job->output, "-") && strcmp(job->picture, "-") ? stdout : stderr;
	struct segcom_virtual *virt = segcom_virtual_new(&job->panel, &options);
	int ret = segcom_capture_play(job->capture, &virt->sink, err);

	if (!ret) {
		segcom_virtual_end(virt);
		ret = write_files(job, virt, err);
	}
	if (!ret) {
		segcom_report_findings(job, file);
		segcom_report_doubts(job, file);
		ret = segcom_report_unexplained(job, file);
		if (virt->board.log.kinds)
			fputs("The capture does not play cleanly into this description:\n", file);
		segcom_violations_print(&virt->board.log, &job->panel, file);
		ret += virt->board.log.kinds;
	}
	segcom_virtual_free(virt);

	return ret;
}

int segcom_cmd_identify(int argc, char **argv)
{
	static struct segcom_identification job = {
		.given = { SEGCOM_OPEN, SEGCOM_OPEN, SEGCOM_OPEN, SEGCOM_OPEN, SEGCOM_OPEN,
			   SEGCOM_OPEN },
	};
	struct segcom_error err;
	int ret = parse(&job, argc, argv);
	FILE *file;

	if (ret)
		return ret;
	if (segcom_path_overwrites(job.output, job.input) ||
	    segcom_path_overwrites(job.picture, job.input))
		return segcom_cli_fail("%s: an output would overwrite the capture", job.input);
	if (segcom_path_same_output(job.picture, job.output))
		return segcom_cli_fail("%s: the picture would overwrite the description",
				       job.picture);
	file = strcmp(job.input, "-") ? fopen(job.input, "r") : stdin;
	if (!file)
		return segcom_cli_fail("%s: %s", job.input, strerror(errno));

	job.capture = segcom_capture_new(file, file == stdin ? "standard input" : job.input, NULL,
					 &job.options, &err);
	ret = job.capture ? work_out(&job, &err) ?: confirm(&job, &err) : -EINVAL;
	segcom_measurement_free(&job.m);
	segcom_capture_free(job.capture);
	fclose(file);
	if (ret < 0)
		return segcom_cli_fail("%s", err.text);

	return ret ? SEGCOM_EXIT_REFUSED : SEGCOM_EXIT_OK;
}
