// SPDX-License-Identifier: GPL-2.0-or-later
/* segcom-sim trace: the driver's own code, from power-up to power-down, as a VCD. */

#include <err.h>
#include <getopt.h>
#include <stdlib.h>

#include "lib/cli.h"
#include "lib/image.h"
#include "lib/output.h"
#include "lib/panel-file.h"
#include "lib/paths.h"
#include "lib/photo.h"
#include "lib/progress.h"
#include "lib/scale.h"
#include "sim/commands.h"
#include "sim/driver.h"
#include "sim/vcd-write.h"
#include "transport/transports.h"
#include "lib/panel-kind.h"

#define MAX_FRAMES	100000
/* Further ones are read again at their turn, so that a film need not fit in memory. */
#define KEPT_PICTURES	16
#define MAX_DDR_NS	100000000
#define QUIET_PS	(10 * NSEC_PER_USEC * SEGCOM_PS_PER_NS)

static const char usage[] =
	"usage: segcom-sim trace PANEL PICTURE... [OPTION]... -o OUT.vcd\n"
	"Runs the driver from power-up through some lit frames to power-down.\n"
	"Several pictures take turns, a frame each; one whose frame has to wait delays the rest.\n"
	"  -o, --output FILE  the trace; - is standard output\n"
	"  --frames N         lit frames; a scan ends with a pair (default: until every picture\n"
	"                     has been shown and its gray has settled)\n"
	"  --late-every N     draw nothing in time for every Nth frame, as on a busy host\n"
	"  --fit              scale each picture to the screen; it may then be JPEG, GIF or BMP too\n"
	"  --invert           as the sysfs knob\n"
	"  --dither           as the sysfs knob\n"
	"  --board BOARD      plan for its GPIOs and clocks, as check does\n"
	"  --gpio-ns NS       the time of one GPIO write (default: the board's, or else 25)\n"
	"  --ddr-ns NS        the time of a PRU's read of DDR (default 215)\n"
	"  --ddr-max-ns NS    let each read take a time between that and this\n"
	"  --spi-hz HZ        force SCLK, even past the chips' limits\n"
	"  --spi-bytes FILE   also write each transfer: start in ns, SCLK in Hz, bytes in hex\n"
	"  --r30 FILE         also write each change of a PRU's R30: time in ns, value in hex\n"
	"  --dpi-pins FILE    likewise for the 24 pins of a DPI port\n";

struct job {
	const char *output, *host_log;
	u32 frames, late_every;
	bool fit;
	struct segcom_tone_params params;
	struct segcom_bus_options options;
	struct segcom_panel panel;
	char **paths;
	struct segcom_image images[KEPT_PICTURES + 1];
	u32 pictures;
};

static int parse(struct job *job, int argc, char **argv)
{
	static const struct option options[] = {
		{ "output", required_argument, NULL, 'o' },
		{ "frames", required_argument, NULL, 'f' },
		{ "late-every", required_argument, NULL, 'l' },
		{ "fit", no_argument, NULL, 'F' },
		{ "invert", no_argument, NULL, 'i' },
		{ "dither", no_argument, NULL, 'd' },
		{ "board", required_argument, NULL, 'B' },
		{ "gpio-ns", required_argument, NULL, 'g' },
		{ "ddr-ns", required_argument, NULL, 'r' },
		{ "ddr-max-ns", required_argument, NULL, 'R' },
		{ "spi-hz", required_argument, NULL, 's' },
		{ "spi-bytes", required_argument, NULL, 'b' },
		{ "r30", required_argument, NULL, 'b' },
		{ "dpi-pins", required_argument, NULL, 'b' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	int option;

	while ((option = segcom_cli_option(argc, argv, "o:h", options, usage)) != -1) {
		switch (option) {
		case 'o':
			job->output = optarg;
			break;
		case 'f':
			job->frames = segcom_cli_argument("--frames", 1, MAX_FRAMES, usage);
			break;
		case 'l':
			job->late_every = segcom_cli_argument("--late-every", 1, MAX_FRAMES, usage);
			break;
		case 'F':
			job->fit = true;
			break;
		case 'i':
			job->params.invert = true;
			break;
		case 'd':
			job->params.dither = true;
			break;
		case 'B':
			job->options.board = segcom_host_find(optarg);
			if (!job->options.board)
				return segcom_cli_misuse(usage, "unknown board '%s'", optarg);
			break;
		case 'g':
			job->options.gpio_ns = segcom_cli_argument("--gpio-ns", 1, 1000000, usage);
			break;
		case 'r':
			job->options.ddr_ns = segcom_cli_argument("--ddr-ns", 5, MAX_DDR_NS, usage);
			break;
		case 'R':
			job->options.ddr_max_ns = segcom_cli_argument("--ddr-max-ns", 5, MAX_DDR_NS,
								      usage);
			break;
		case 's':
			job->options.spi_hz = segcom_cli_argument("--spi-hz", 1000, 200000000,
								  usage);
			break;
		case 'b':
			job->host_log = optarg;
			break;
		}
	}

	if (argc - optind < 2)
		return segcom_cli_misuse(usage, "trace takes a panel and one or more pictures");
	if (!job->output)
		return segcom_cli_misuse(usage, "trace needs -o");

	return SEGCOM_EXIT_OK;
}

static int check_outputs(const struct job *job, char **inputs, struct segcom_error *err)
{
	for (; *inputs; inputs++)
		if (segcom_path_overwrites(job->output, *inputs) ||
		    (job->host_log && segcom_path_overwrites(job->host_log, *inputs)))
			return segcom_refuse(err, "%s: an output would overwrite this input",
					     *inputs);
	/* Standard output takes both. */
	if (job->host_log && strcmp(job->output, "-") &&
	    segcom_path_same_output(job->host_log, job->output))
		return segcom_refuse(err, "%s: the host's log would overwrite the trace",
				     job->host_log);

	return 0;
}

static struct segcom_image *image_of(struct job *job, u32 picture)
{
	return &job->images[min_t(u32, picture, KEPT_PICTURES)];
}

static int load_picture(struct job *job, u32 picture, struct segcom_error *err)
{
	struct segcom_image *image = image_of(job, picture);
	u32 width, height;

	free(image->pixels);
	image->pixels = NULL;
	if ((job->fit ? segcom_photo_load : segcom_image_load)(image, job->paths[picture], err))
		return -EINVAL;
	segcom_screen_size(&job->panel.glass, &width, &height);
	if (job->fit && (image->width != width || image->height != height)) {
		struct segcom_image whole = *image;

		*image = (struct segcom_image){
			.width = width, .height = height,
			.pixels = segcom_zalloc((size_t)width * height, sizeof(*image->pixels)),
		};
		segcom_canvas_fit(image, &whole);
		free(whole.pixels);
	}
	if (image->width != width || image->height != height)
		return segcom_refuse(err, "%s: the picture is %ux%u, and the screen is %ux%u; --fit scales it",
				     job->paths[picture], image->width, image->height, width,
				     height);

	return 0;
}

static int load(struct job *job, char **paths, struct segcom_error *err)
{
	if (segcom_panel_load(&job->panel, *paths, err))
		return -EINVAL;
	job->params.levels = job->panel.scan.gray_levels;

	for (job->paths = paths + 1; job->paths[job->pictures]; job->pictures++)
		if (load_picture(job, job->pictures, err))
			return -EINVAL;

	return 0;
}

static void commit(struct segcom_sim_driver *driver, const struct segcom_image *image)
{
	const struct segcom_source source = {
		.bytes = (const u8 *)image->pixels,
		.pitch = image->width * sizeof(*image->pixels),
		.format = SEGCOM_XRGB8888,
	};

	segcom_sim_driver_commit(driver, &source, NULL);
}

/* A gray comes out right only while all its frames are shown once, or all twice. */
struct manner {
	u32 repeats, singles, pairs;
};

static u32 steps_in_one_manner(struct manner *manner, const struct segcom_sequencer *seq)
{
	manner->singles = seq->repeats == manner->repeats ? manner->singles + 1 : 0;
	manner->pairs = manner->singles < 2 ? manner->pairs + 1 : 0;
	if (!seq->shown.driven)
		*manner = (struct manner){};
	manner->repeats = seq->repeats;

	/* Pairs may last for just two periods, and the trace has to end before they do. */
	return max(manner->singles, manner->pairs * 4 / 7);
}

static int scan_pictures(struct job *job, struct segcom_sim_driver *driver, FILE *file,
			 struct segcom_error *err)
{
	const struct segcom_sequencer *seq = &driver->sequencer;
	u32 period = segcom_is_tft(&job->panel) ? 1 :
		     (seq->modulation.levels - 1) << seq->modulation.paired;
	bool still = job->pictures == 1 && !job->late_every && !seq->modulation.paired;
	bool done = false;
	struct manner manner = {};
	u32 picture = 0, shown = 0;

	for (u32 frame = 0; !done && !ferror(file); frame++) {
		bool late = job->late_every && (frame + 1) % job->late_every == 0;
		u32 serial = seq->shown.serial;

		segcom_progress("running the driver, frame", frame);
		if (picture >= KEPT_PICTURES && load_picture(job, picture, err))
			return -EINVAL;
		if (job->pictures > 1)
			commit(driver, image_of(job, picture));
		if (late)
			segcom_sim_driver_late_frame(driver);
		else
			segcom_sim_driver_frame(driver);

		/* Like a client that waits for its flip. */
		if (!segcom_sequencer_picture_awaited(seq) &&
		    (late || !frame || seq->shown.steady || seq->shown.serial != serial))
			picture = ++shown % job->pictures;

		if (job->frames)
			done = frame + 1 == job->frames;
		else if (still)
			done = steps_in_one_manner(&manner, seq) >= 2 * period;
		else
			done = frame + 1 >= 2 * period && shown >= job->pictures;
		done |= frame + 1 >= MAX_FRAMES + 2 * job->pictures;
	}

	return 0;
}

static int run(struct job *job, struct segcom_sim_bus *bus, FILE *file, struct segcom_error *err)
{
	struct segcom_sim_driver driver;
	struct segcom_vcd_writer vcd;
	int ret;

	segcom_vcd_writer_init_panel(&vcd, file, &job->panel, segcom_flagged_pins(&job->panel));
	bus->sink = &vcd.sink;
	bus->now_ps = QUIET_PS;
	segcom_sim_driver_init(&driver, &job->panel, bus, &job->params);

	commit(&driver, &job->images[0]);
	segcom_power_up(&driver.power);
	ret = scan_pictures(job, &driver, file, err);
	segcom_progress_end();
	segcom_power_down(&driver.power);
	if (bus->late_lines)
		warnx("late lines: %u; dropped frames: %u", bus->late_lines, bus->dropped_frames);

	segcom_vcd_writer_end(&vcd, bus->now_ps + QUIET_PS);
	segcom_sim_driver_release(&driver);
	bus->sink = NULL;

	return ret;
}

static int write_files(struct job *job, struct segcom_error *err)
{
	struct segcom_output trace = {}, bytes = {};
	struct segcom_sim_bus *bus;
	int ret = -EINVAL;

	if (job->host_log && segcom_output_open(&bytes, job->host_log, err))
		return ret;
	job->options.host_log = bytes.file;

	bus = segcom_sim_bus_new(&job->panel, job->panel.scan.refresh_hz, &job->options, err);
	if (bus && !segcom_output_open(&trace, job->output, err)) {
		ret = run(job, bus, trace.file, err) ?: segcom_output_commit(&trace, err);
		segcom_output_discard(&trace);
	}
	if (!ret && bytes.file)
		ret = segcom_output_commit(&bytes, err);
	segcom_output_discard(&bytes);
	free(bus);

	return ret;
}

int segcom_cmd_trace(int argc, char **argv)
{
	static struct job job;
	struct segcom_error err;
	int status = parse(&job, argc, argv);

	if (!status && (check_outputs(&job, argv + optind, &err) ||
			load(&job, argv + optind, &err) || write_files(&job, &err)))
		status = segcom_cli_fail("%s", err.text);
	for (u32 i = 0; i < ARRAY_SIZE(job.images); i++)
		free(job.images[i].pixels);

	return status;
}
