// SPDX-License-Identifier: GPL-2.0-or-later
/* segcom-overlay: from a panel, a board and a transport to an installed overlay. */

#include <dirent.h>
#include <err.h>
#include <libfdt.h>
#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "picture/pixels.h"
#include "lib/cli.h"
#include "lib/fdt-tree.h"
#include "lib/hosts.h"
#include "lib/paths.h"
#include "overlay/boot.h"
#include "overlay/dacs.h"
#include "overlay/hookups.h"
#include "overlay/origin.h"
#include "overlay/table.h"

/* For the properties that options add. */
#define SPARE_BYTES	256
/* So that microvolts fit a cell. */
#define MAX_VOLTS	1000

static const char usage[] =
	"usage: segcom-overlay PANEL --board BOARD --transport spi|gpio|pru [OPTION]...\n"
	"       segcom-overlay --list\n"
	"Builds, checks and installs an overlay; prints its boot lines and the wiring.\n"
	"PANEL is a name from --list, or a .dtsi, .dts, .dtb or .dtbo file.\n"
	"  -b, --board BOARD    pi0, pi02, pi1 to pi5, rpi for any of them, bbb or pocketbeagle\n"
	"  -t, --transport BUS  pru takes PRU0 if the panel fits; pru0 and pru1 insist\n"
	"      --mainline       the Pi runs Debian's kernel, not Raspberry Pi OS's\n"
	"      --speed HZ       the fastest SPI clock\n"
	"      --refresh HZ     frames a second to aim for\n"
	"      --rotation DEG   0, 90, 180 or 270\n"
	"      --gpio-ns NS     the time of a GPIO write, if you have measured it\n"
	"      --dac CHIP       add an mcp4725 for VLCD or VCOM, or an ad5372 for TFT references\n"
	"      --amplifier G,V  behind that DAC: its gain, and its offset in volts\n"
	"      --range V,V      the least and the most VLCD that the DAC may set\n"
	"      --enable         also change the boot file, keeping a copy\n"
	"      --root FOLDER    the board's files are there, as on a mounted card\n"
	"  -o, --output FILE    write the overlay there and install nothing\n"
	"  -l, --list           name the panels and the boards\n";

enum setting { SPEED, REFRESH, ROTATION, SETTINGS };

struct job {
	const struct segcom_board *board;
	const char *transport, *output, *root;
	bool mainline, enable, list;
	u32 setting[SETTINGS];
	bool given[SETTINGS];
	struct segcom_bus_options host;
	struct segcom_dac_wish dac;

	struct segcom_origin source;
	const struct segcom_hookup *hookup;
	struct segcom_input blob;
	struct segcom_panel panel;
	struct segcom_sim_bus *bus;
	struct segcom_boot boot;
	char name[80];
};

static int is_panel(const struct dirent *entry)
{
	const char *dot = strrchr(entry->d_name, '.');

	return dot && !strcmp(dot, ".dtsi");
}

static int list(struct segcom_error *err)
{
	char path[PATH_MAX + 8];
	struct dirent **entries;
	int count;

	snprintf(path, sizeof(path), "%s/panels", segcom_dtc_library());
	count = scandir(path, &entries, is_panel, alphasort);
	if (count < 0)
		return segcom_refuse(err, "%s: no panel library: %s", path, strerror(errno));

	printf("Panels:\n  %-18s%s\n", "generic", "for a Pi: takes dtoverlay= parameters");
	for (int i = 0; i < count; i++) {
		struct segcom_origin source = {};
		const char *title = NULL;

		*strrchr(entries[i]->d_name, '.') = '\0';
		if (!segcom_origin_open(&source, entries[i]->d_name, err) && source.text.bytes)
			title = strstr(source.text.bytes, "/*");
		title = title ? title + strspn(title, "\n */") : "";
		printf("  %-18s%.*s\n", entries[i]->d_name, (int)strcspn(title, "*\n"), title);
		segcom_origin_close(&source);
		free(entries[i]);
	}
	free(entries);

	puts("Boards:");
	for (const struct segcom_board *board = segcom_boards; board->name; board++)
		printf("  %-18s%s\n", board->name, board->title);

	return 0;
}

static int compile(struct job *job, const struct segcom_hookup *hookup, struct segcom_error *err)
{
	const char *family = hookup->family, *transport = hookup->name;
	char text[2048] = "";
	FILE *source = fmemopen(text, sizeof(text) - 1, "w");

	if (!source)
		return segcom_refuse(err, "out of memory");
	job->hookup = hookup;
	fprintf(source, "#define SEGCOM_RPI_%s\n", job->mainline ? "MAINLINE" : "OS");
	if (job->source.generic)
		fprintf(source,
			"#undef SEGCOM_PANEL\n#include <overlays/generic/segcom-rpi-%s.dtso>\n",
			transport);
	else
		fprintf(source, "/dts-v1/;\n/plugin/;\n#include <boards/%s-%s%s.dtsi>\n", family,
			transport, hookup->tft ? "-tft" : "");
	if (job->dac.name)
		segcom_dac_source(&job->dac, job->board->family, hookup->tft, source);
	fclose(source);
	snprintf(job->name, sizeof(job->name), "segcom-%s-%s%s%s", family, transport,
		 job->source.generic ? "" : "-", job->source.generic ? "" : job->source.stem);

	free(job->blob.bytes);
	job->blob = (struct segcom_input){};

	return segcom_origin_compile(&job->source, text, &job->blob, err);
}

static int apply_settings(struct job *job, struct segcom_error *err)
{
	const char *const properties[SETTINGS] = {
		segcom_transport_named(job->transport)->speed_property, "segcom,refresh-hz",
		"rotation"
	};
	size_t size = job->blob.size + SPARE_BYTES;
	char *fdt = segcom_zalloc(size, 1);
	int ret = fdt_open_into(job->blob.bytes, fdt, size);

	for (int i = 0; i < SETTINGS && !ret; i++)
		if (job->given[i])
			ret = fdt_setprop_u32(fdt, segcom_fdt_display(fdt), properties[i],
					      job->setting[i]);
	ret = ret ?: fdt_pack(fdt);
	free(job->blob.bytes);
	job->blob = (struct segcom_input){ fdt, fdt_totalsize(fdt) };

	return ret ? segcom_refuse(err, "cannot set the options: %s", fdt_strerror(ret)) : 0;
}

static int describe(struct job *job, struct segcom_error *err)
{
	return apply_settings(job, err) ?:
	       segcom_panel_from_fdt(&job->panel, job->blob.bytes, job->blob.size,
				     job->source.path, err);
}

/* Compiles the panel with each hookup that the user's choice stands for, until it fits one. */
static int fit(struct job *job, bool tft, struct segcom_error *err)
{
	const struct segcom_family *family = job->board->family;
	const struct segcom_hookup *hookup = segcom_hookup_next(family, job->transport, tft, NULL);

	if (!hookup)
		return segcom_hookup_refuse(family, job->transport, tft, err);

	for (; hookup; hookup = segcom_hookup_next(family, job->transport, tft, hookup)) {
		if (compile(job, hookup, err))
			break;
		/* The panel's kind shows only once compiled, and may call for other wiring. */
		if (!tft && fdt_node_offset_by_compatible(job->blob.bytes, -1, "sharp,lh168r") >= 0)
			return fit(job, true, err);
		if (!describe(job, err))
			return 0;
	}

	return -EINVAL;
}

/* For "any Raspberry Pi" the rate is a Pi 4's, whose limits are then only a warning. */
static int plan(struct job *job, struct segcom_error *err)
{
	const struct segcom_host *named = segcom_host_find(job->board->name);
	u32 refresh_hz = job->panel.scan.refresh_hz;
	struct segcom_error why;

	job->host.board = named ?: segcom_host_find("pi4");
	job->bus = segcom_sim_bus_new(&job->panel, refresh_hz, &job->host, &why);
	if (job->bus)
		return 0;
	if (named)
		return segcom_refuse(err, "on %s: %s", named->name, why.text);

	job->host.board = NULL;
	job->bus = segcom_sim_bus_new(&job->panel, refresh_hz, &job->host, err);
	if (!job->bus)
		return -EINVAL;
	warnx("a Pi 4 will refuse this, and other models may: %s", why.text);

	return 0;
}

static int build(struct job *job, struct segcom_error *err)
{
	if (job->source.generic && !segcom_board_is_pi(job->board))
		return segcom_refuse(err, "U-Boot passes no parameters to an overlay; name a panel");
	if (fit(job, false, err) ||
	    (job->dac.name && segcom_dac_check(job->dac.name, job->hookup->tft, err)))
		return -EINVAL;

	/* The driver also refuses a panel that the transport cannot scan. */
	return plan(job, err);
}

static void print_lines(const char *text)
{
	for (const char *end; (end = strchr(text, '\n')); text = end + 1)
		printf("  %.*s\n", (int)(end - text), text);
}

static int finish_boot_file(const struct job *job, struct segcom_error *err)
{
	const struct segcom_boot *boot = &job->boot;
	bool changes = segcom_boot_changes(boot), pi = segcom_board_is_pi(job->board);
	char copy[sizeof(boot->path) + 32];

	if (job->output) {
		printf("Copy it to %s/%s.dtbo, and add to %s:\n",
		       pi ? "/boot/firmware/overlays" : "/lib/firmware", job->name,
		       pi ? "config.txt" : "uEnv.txt");
	} else if (!changes) {
		printf("%s already has:\n", boot->path);
	} else if (!job->enable) {
		printf("Run again with --enable, or add to %s%s:\n", boot->path,
		       pi ? " under [all]" : "");
	} else {
		if (segcom_boot_save(boot, copy, sizeof(copy), err))
			return -EINVAL;
		printf("Kept a copy as %s\nFrom the next boot, %s has:\n", copy, boot->path);
	}
	print_lines(boot->lines.bytes);

	if (boot->retired.size) {
		printf("%s, since they are in the way:\n",
		       job->enable ? "These are now comments" : "Remove these");
		print_lines(boot->retired.bytes);
	}
	if (boot->advice)
		puts(boot->advice);
	if (pi && job->mainline)
		puts("Debian rewrites config.txt with each kernel:\n"
		     "put the line in /etc/default/raspi-firmware-custom too.");

	return 0;
}

static int plan_boot_file(struct job *job, struct segcom_error *err)
{
	const struct segcom_transport_tools *transport = segcom_transport_of(&job->panel);
	const struct segcom_boot_wish wish = {
		.board = job->board,
		.name = job->name,
		.frees = job->hookup->frees,
		.needs_pru = transport->firmware,
		.pins_clock = transport->uses_core_clock,
	};

	return segcom_boot_plan(&job->boot, &wish, err);
}

static int install(struct job *job, const char *panel, struct segcom_error *err)
{
	char path[sizeof(job->boot.folder) + sizeof(job->name) + 8];
	u32 width, height;

	if (job->mainline && !job->board->mainline)
		return segcom_refuse(err, "mainline's tree for the %s has no SPI for the header; use Raspberry Pi OS's kernel",
				     job->board->name);
	/* Whatever can be refused comes before the first write. */
	if (segcom_origin_open(&job->source, panel, err) || build(job, err) ||
	    (!job->output && segcom_boot_load(&job->boot, job->board, job->root, err)) ||
	    plan_boot_file(job, err))
		return -EINVAL;

	if (job->output && segcom_path_overwrites(job->output, job->source.path))
		return segcom_refuse(err, "%s: that is the panel's own file", job->output);
	/* Debian's Pi has no such folder at first. A failure shows in the write. */
	if (!job->output)
		mkdir(job->boot.folder, 0755);
	snprintf(path, sizeof(path), "%s/%s.dtbo", job->boot.folder, job->name);
	if (segcom_boot_write(job->output ?: path, &job->blob, err))
		return -EINVAL;
	if (job->output && !strcmp(job->output, "-"))
		return 0;

	segcom_screen_size(&job->panel.glass, &width, &height);
	printf("Wrote %s: %ux%u on %s\n", job->output ?: path, width, height, job->hookup->name);
	if (job->host.board)
		printf("Refresh on %s: about %.0f Hz\n", job->host.board->name,
		       segcom_plan_millihertz(job->bus->plan) / 1e3);
	if (finish_boot_file(job, err))
		return -EINVAL;
	segcom_table_print(job->board->family, job->hookup, &job->panel, job->bus,
			   segcom_dac_pins(job->dac.name, job->board->family),
			   job->source.text.bytes);

	return 0;
}

static void set(struct job *job, enum setting which, const char *option, u32 lo, u32 hi)
{
	job->setting[which] = segcom_cli_argument(option, lo, hi, usage);
	job->given[which] = true;
}

static bool read_pair(double *values)
{
	int used = 0;

	return sscanf(optarg, "%lf,%lf%n", &values[0], &values[1], &used) == 2 && !optarg[used] &&
	       fabs(values[0]) < MAX_VOLTS && fabs(values[1]) < MAX_VOLTS;
}

static int read_options(struct job *job, int argc, char **argv)
{
	static const struct option options[] = {
		{ "board", required_argument, NULL, 'b' },
		{ "transport", required_argument, NULL, 't' },
		{ "mainline", no_argument, NULL, 'm' },
		{ "speed", required_argument, NULL, 's' },
		{ "refresh", required_argument, NULL, 'f' },
		{ "rotation", required_argument, NULL, 'a' },
		{ "gpio-ns", required_argument, NULL, 'g' },
		{ "dac", required_argument, NULL, 'd' },
		{ "amplifier", required_argument, NULL, 'A' },
		{ "range", required_argument, NULL, 'R' },
		{ "enable", no_argument, NULL, 'e' },
		{ "root", required_argument, NULL, 'r' },
		{ "output", required_argument, NULL, 'o' },
		{ "list", no_argument, NULL, 'l' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	int option;

	while ((option = segcom_cli_option(argc, argv, "b:t:o:lh", options, usage)) != -1) {
		switch (option) {
		case 'b':
			job->board = segcom_board_find(optarg);
			if (!job->board)
				return segcom_cli_misuse(usage, "unknown board '%s'", optarg);
			break;
		case 't':
			job->transport = optarg;
			break;
		case 'm':
			job->mainline = true;
			break;
		case 's':
			set(job, SPEED, "--speed", 1, U32_MAX);
			break;
		case 'f':
			set(job, REFRESH, "--refresh", 1, SEGCOM_MAX_REFRESH_HZ);
			break;
		case 'a':
			set(job, ROTATION, "--rotation", 0, 270);
			break;
		case 'g':
			job->host.gpio_ns = segcom_cli_argument("--gpio-ns", 1, 1000000, usage);
			break;
		case 'd':
			job->dac.name = optarg;
			if (!segcom_dac_known(optarg))
				return segcom_cli_misuse(usage, "unknown DAC '%s'", optarg);
			break;
		case 'A':
			job->dac.has_amplifier = read_pair(job->dac.amplifier);
			if (!job->dac.has_amplifier)
				return segcom_cli_misuse(usage, "--amplifier takes GAIN,VOLTS");
			break;
		case 'R':
			job->dac.has_range = read_pair(job->dac.range);
			if (!job->dac.has_range)
				return segcom_cli_misuse(usage, "--range takes VOLTS,VOLTS");
			break;
		case 'e':
			job->enable = true;
			break;
		case 'r':
			/* As from a script's unset variable: do not take it for this machine. */
			if (!*optarg)
				return segcom_cli_misuse(usage, "--root is empty");
			job->root = optarg;
			break;
		case 'o':
			job->output = optarg;
			break;
		default:
			job->list = true;
		}
	}

	return SEGCOM_EXIT_OK;
}

static int check_options(const struct job *job, int panels)
{
	const struct segcom_transport_tools *transport;

	if (job->list)
		return panels ? segcom_cli_misuse(usage, "--list takes no panel") : SEGCOM_EXIT_OK;
	if (panels != 1 || !job->board || !job->transport)
		return segcom_cli_misuse(usage, "name one panel, --board and --transport");
	transport = segcom_transport_named(job->transport);
	if (!transport)
		return segcom_cli_misuse(usage, "unknown transport '%s'", job->transport);
	if (job->given[SPEED] && !transport->speed_property)
		return segcom_cli_misuse(usage, "--speed is for the spi transport");
	if (!job->dac.name && (job->dac.has_amplifier || job->dac.has_range))
		return segcom_cli_misuse(usage, "--amplifier and --range need --dac");
	if (job->enable && job->output)
		return segcom_cli_misuse(usage, "-o installs nothing for --enable to enable");

	return SEGCOM_EXIT_OK;
}

int main(int argc, char **argv)
{
	static struct job job;
	struct segcom_error err;
	int status;

	job.root = getenv("SEGCOM_ROOT") ?: "";
	status = read_options(&job, argc, argv);
	status = status ?: check_options(&job, argc - optind);
	if (status)
		return status;

	if (job.list ? list(&err) : install(&job, argv[optind], &err))
		status = segcom_cli_fail("%s", err.text);
	else if (fflush(stdout) || ferror(stdout))
		status = segcom_cli_fail("standard output: %s", strerror(errno));
	segcom_origin_close(&job.source);
	segcom_boot_free(&job.boot);
	free(job.blob.bytes);
	free(job.bus);

	return status;
}
