// SPDX-License-Identifier: GPL-2.0-or-later
/* segcom-sim identify: from a capture of a panel's own controller to a description. */

#include <stdlib.h>
#include <sys/stat.h>

#include "lib/cli.h"
#include "lib/output.h"
#include "lib/panel-file.h"
#include "lib/paths.h"
#include "sim/capture/map.h"
#include "sim/commands.h"
#include "sim/identify/dts-write.h"
#include "sim/virtual/draw.h"
#include "sim/virtual/virtual.h"

static const char usage[] =
	"Usage: segcom-sim identify CAPTURE -o PANEL.dts [OPTION]...\n"
	"Works out an STN panel from a VCD or CSV capture of its original controller, and draws\n"
	"the captured picture. CAPTURE may be - for standard input.\n"
	"\n"
	"  -o, --output FILE  the description; a .dtsi gets the panel without a host\n"
	"      --picture FILE the picture (default: the output's name with .png)\n"
	SEGCOM_CAPTURE_USAGE
	"These are guessed unless given:\n"
	"      --layout single|dual|colour|dual-colour|quadrants\n"
	"      --leftmost high|low  the data line of the leftmost pixel\n"
	"      --upper low|high     the data lines of the upper half\n"
	"      --bus-width N    data lines in all: 1, 2, 4, 8 or 16\n"
	"      --blank-lines N  lines of a frame that select no row\n"
	"      --idle-clocks N  clocks without pixels at the end of a line\n"
	"      --lead-clocks N  the same at its start\n"
	"  -h, --help         this text\n";

struct job {
	const char *input, *output, *picture;
	char beside[PATH_MAX];
	struct segcom_capture_options options;
	struct segcom_choices given;
	u32 bus_width;

	struct segcom_capture *capture;
	struct segcom_measurement m;
	struct segcom_guess guess;
	struct segcom_panel panel;
};

static int parse_either(const char *name, const char *no, const char *yes, int *choice)
{
	*choice = !strcmp(optarg, yes);
	if (*choice || !strcmp(optarg, no))
		return 0;

	return segcom_cli_misuse(usage, "%s takes %s or %s, not '%s'", name, no, yes, optarg);
}

static int parse_layout(int *layout)
{
	for (*layout = 0; *layout < SEGCOM_LAYOUTS; ++*layout)
		if (!strcmp(optarg, segcom_glass_layouts[*layout].name))
			return 0;

	return segcom_cli_misuse(usage, "there is no layout '%s'", optarg);
}

static int parse_option(struct job *job, int option)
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
		return parse_layout(&given->layout);
	case 'l':
		return parse_either("--leftmost", "high", "low", &given->low_leftmost);
	case 'u':
		return parse_either("--upper", "low", "high", &given->high_upper);
	case 'w':
		if (segcom_cli_number(optarg, 1, SEGCOM_CAPTURE_MAX_BUS, &job->bus_width) &&
		    !(job->bus_width & (job->bus_width - 1)))
			return 0;
		return segcom_cli_misuse(usage, "--bus-width takes 1, 2, 4, 8 or 16, not '%s'",
					 optarg);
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

static int parse(struct job *job, int argc, char **argv)
{
	static const struct option options[] = {
		{ "output", required_argument, NULL, 'o' },
		{ "picture", required_argument, NULL, 'p' },
		{ "map", required_argument, NULL, 'm' },
		{ "samplerate", required_argument, NULL, 's' },
		{ "layout", required_argument, NULL, 'y' },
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

static void print_findings(const struct job *job, FILE *file)
{
	const struct segcom_measurement *m = &job->m;
	u64 sample_ps = job->capture->channels.sample_ps;

	fputs("channels: ", file);
	segcom_capture_print_map(job->capture, file);
	fprintf(file, "\nsize: %ux%u\nlayout: %s\nbus width: %u\n", job->guess.width,
		job->guess.height, job->guess.layout->name, m->bus_width);
	fprintf(file, "refresh: %.2f Hz\nlines: %u\nblank lines: %d\nclocks: %u\n", m->refresh_hz,
		m->frame.lines, job->guess.is.blank_lines, m->clocks);
	if (!m->fr_lines)
		fputs("FR period: no FR\n", file);
	else if (m->fr_lines == m->frame.lines)
		fputs("FR period: flips every frame\n", file);
	else
		fprintf(file, "FR period: flips every %u lines\n", m->fr_lines);
	if ((u64)m->least_ps[SEGCOM_LEAST_XCK_PERIOD] < 5 * sample_ps / 2)
		fputs("warning: XCK has under three samples a period, so clocks may be lost; sample faster\n",
		      file);
}

static void print_other_layouts(const struct job *job, FILE *file)
{
	struct segcom_choices choices = job->given;
	struct segcom_guess other;
	const char *lead = "; or";

	fprintf(file, "  --layout %s", job->guess.layout->name);
	for (choices.layout = 0; choices.layout < SEGCOM_LAYOUTS; choices.layout++) {
		if (choices.layout == job->guess.is.layout ||
		    !segcom_guess(&other, &job->m, &choices))
			continue;
		fprintf(file, "%s %s (%ux%u)", lead, other.layout->name, other.width, other.height);
		lead = ",";
	}
	fputc('\n', file);
}

static void print_odd_channels(const struct job *job, FILE *file)
{
	const struct segcom_capture *capture = job->capture;
	u64 unused = capture->moving & segcom_capture_spare(capture);

	for (u32 line = 0; line < job->m.bus_width; line++)
		if (job->m.still & BIT_ULL(line))
			fprintf(file, "  D%u never moves: check its probe, or capture a busier picture\n",
				line);
	for (; unused; unused &= unused - 1)
		fprintf(file, "  Channel %s moves like data but is left out: is a line missing?\n",
			capture->channels.name[__builtin_ctzll(unused)]);
}

static void print_doubts(const struct job *job, FILE *file)
{
	const struct segcom_choices *given = &job->given, *is = &job->guess.is;
	const struct segcom_measurement *m = &job->m;

	fprintf(file, "Pins alone cannot tell these. If %s looks wrong, change them:\n",
		job->picture);
	if (given->layout == SEGCOM_OPEN)
		print_other_layouts(job, file);
	if (given->low_leftmost == SEGCOM_OPEN && job->guess.chain_width > 1)
		fprintf(file, "  --leftmost %s; the other mirrors each group of %u columns\n",
			is->low_leftmost ? "low" : "high", job->guess.chain_width);
	if (given->high_upper == SEGCOM_OPEN && job->guess.layout->scans > 1)
		fprintf(file, "  --upper %s; the other swaps the halves\n",
			is->high_upper ? "high" : "low");
	if (given->blank_lines == SEGCOM_OPEN)
		fprintf(file, "  --blank-lines %d; a blank line looks like an empty row\n",
			is->blank_lines);
	if (given->idle_clocks == SEGCOM_OPEN || given->lead_clocks == SEGCOM_OPEN)
		fprintf(file, "  --idle-clocks %d --lead-clocks %d; these look like empty columns\n",
			is->idle_clocks, is->lead_clocks);
	if (!job->bus_width)
		fprintf(file, "  --bus-width %u; a data line that never moves looks like a spare channel\n",
			m->bus_width);
	print_odd_channels(job, file);
	if (m->no_dispoff)
		fputs("  VLCD is switched while /DISPOFF is high, so the module is taken to have no such pin.\n",
		      file);
	if (!m->fr_lines)
		fputs("  The module is taken to make its own FR. If it has an M pin, capture that too.\n",
		      file);
	fputs("  The supplies' voltages and polarity must be measured on the original board.\n",
	      file);
}

/* The description is read back as any other, so none is written that the driver would refuse. */
static int load_description(struct job *job, struct segcom_error *err)
{
	struct segcom_error why;
	FILE *file = tmpfile();
	char path[32];
	int ret;

	if (!file)
		return segcom_refuse(err, "temporary file: %s", strerror(errno));
	segcom_dts_write(file, &job->m, &job->guess, job->capture->channels.sample_ps, true);
	fflush(file);
	snprintf(path, sizeof(path), "/proc/self/fd/%d", fileno(file));
	ret = segcom_panel_load(&job->panel, path, &why);
	fclose(file);
	if (ret)
		return segcom_refuse(err, "the %ux%u panel that was found cannot be described: %s",
				     job->guess.width, job->guess.height, why.text);

	return 0;
}

static int work_out(struct job *job, struct segcom_error *err)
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

	return load_description(job, err);
}

static int write_files(const struct job *job, const struct segcom_virtual *virt,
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
			 strcmp(extension(job->output), ".dtsi"));

	return segcom_output_commit(&description, err);

discard:
	segcom_output_discard(&description);

	return -EINVAL;
}

/* The picture comes from playing the capture into the description, which proves both. */
static int confirm(const struct job *job, struct segcom_error *err)
{
	const struct segcom_virtual_options options = {
		.missing_wires = ~job->capture->wires,
		.sample_ps = job->capture->channels.sample_ps,
	};
	FILE *file = strcmp(job->output, "-") && strcmp(job->picture, "-") ? stdout : stderr;
	struct segcom_virtual *virt = segcom_virtual_new(&job->panel, &options);
	int ret = segcom_capture_play(job->capture, &virt->sink, err);

	if (!ret) {
		segcom_virtual_end(virt);
		ret = write_files(job, virt, err);
	}
	if (!ret) {
		print_findings(job, file);
		print_doubts(job, file);
		if (virt->board.log.kinds)
			fputs("The capture does not play cleanly into this description:\n", file);
		segcom_violations_print(&virt->board.log, &job->panel, file);
		ret = virt->board.log.kinds;
	}
	segcom_virtual_free(virt);

	return ret;
}

int segcom_cmd_identify(int argc, char **argv)
{
	static struct job job = {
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
