// SPDX-License-Identifier: GPL-2.0-or-later
/* segcom-overlay: from a panel, a board and a transport to an installed overlay. */

#include <dirent.h>
#include <err.h>
#include <libfdt.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "picture/pixels.h"
#include "lib/cli.h"
#include "lib/fdt-tree.h"
#include "lib/hosts.h"
#include "lib/paths.h"
#include "overlay/boot.h"
#include "overlay/hookups.h"
#include "overlay/options.h"
#include "overlay/origin.h"
#include "overlay/table.h"

/* For the properties that options add. */
#define SPARE_BYTES	256

struct job {
	struct segcom_overlay_options asked;
	struct segcom_bus_options host;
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
	fprintf(source, "#define SEGCOM_RPI_%s\n", job->asked.mainline ? "MAINLINE" : "OS");
	if (job->source.generic)
		fprintf(source,
			"#undef SEGCOM_PANEL\n#include <overlays/generic/segcom-rpi-%s.dtso>\n",
			transport);
	else
		fprintf(source, "/dts-v1/;\n/plugin/;\n#include <boards/%s-%s%s.dtsi>\n", family,
			transport, hookup->tft ? "-tft" : "");
	if (job->asked.dac.name)
		segcom_dac_source(&job->asked.dac, job->asked.board->family, hookup->tft, source);
	fclose(source);
	snprintf(job->name, sizeof(job->name), "segcom-%s-%s%s%s", family, transport,
		 job->source.generic ? "" : "-", job->source.generic ? "" : job->source.stem);

	free(job->blob.bytes);
	job->blob = (struct segcom_input){};

	return segcom_origin_compile(&job->source, text, &job->blob, err);
}

static int apply_settings(struct job *job, struct segcom_error *err)
{
	const char *const properties[SEGCOM_SETTINGS] = {
		segcom_transport_named(job->asked.transport)->speed_property, "segcom,refresh-hz",
		"rotation"
	};
	size_t size = job->blob.size + SPARE_BYTES;
	char *fdt = segcom_zalloc(size, 1);
	int ret = fdt_open_into(job->blob.bytes, fdt, size);

	for (int i = 0; i < SEGCOM_SETTINGS && !ret; i++)
		if (job->asked.given[i])
			ret = fdt_setprop_u32(fdt, segcom_fdt_display(fdt), properties[i],
					      job->asked.setting[i]);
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
	const struct segcom_family *family = job->asked.board->family;
	const struct segcom_hookup *hookup;

	hookup = segcom_hookup_next(family, job->asked.transport, tft, NULL);
	if (!hookup)
		return segcom_hookup_refuse(family, job->asked.transport, tft, err);

	for (; hookup; hookup = segcom_hookup_next(family, job->asked.transport, tft, hookup)) {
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
	const struct segcom_host *named = segcom_host_find(job->asked.board->name);
	u32 refresh_hz = job->panel.scan.refresh_hz;
	struct segcom_error why;

	job->host.gpio_ns = job->asked.gpio_ns;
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
	if (job->source.generic && !segcom_board_is_pi(job->asked.board))
		return segcom_refuse(err, "U-Boot passes no parameters to an overlay; name a panel");
	if (fit(job, false, err) ||
	    (job->asked.dac.name && segcom_dac_check(job->asked.dac.name, job->hookup->tft, err)))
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
	bool changes = segcom_boot_changes(boot), pi = segcom_board_is_pi(job->asked.board);
	char copy[sizeof(boot->path) + 32];

	if (job->asked.output) {
		printf("Copy it to %s/%s.dtbo, and add to %s:\n",
		       pi ? "/boot/firmware/overlays" : "/lib/firmware", job->name,
		       pi ? "config.txt" : "uEnv.txt");
	} else if (!changes) {
		printf("%s already has:\n", boot->path);
	} else if (!job->asked.enable) {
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
		       job->asked.enable ? "These are now comments" : "Remove these");
		print_lines(boot->retired.bytes);
	}
	if (boot->advice)
		puts(boot->advice);
	if (pi && job->asked.mainline)
		puts("Debian rewrites config.txt with each kernel:\n"
		     "put the line in /etc/default/raspi-firmware-custom too.");

	return 0;
}

static int plan_boot_file(struct job *job, struct segcom_error *err)
{
	const struct segcom_transport_tools *transport = segcom_transport_of(&job->panel);
	const struct segcom_boot_wish wish = {
		.board = job->asked.board,
		.name = job->name,
		.frees = job->hookup->frees,
		.needs_pru = transport->firmware,
		.pins_clock = transport->uses_core_clock,
	};

	return segcom_boot_plan(&job->boot, &wish, err);
}

static int install(struct job *job, struct segcom_error *err)
{
	char path[sizeof(job->boot.folder) + sizeof(job->name) + 8];
	u32 width, height;

	if (job->asked.mainline && !job->asked.board->mainline)
		return segcom_refuse(err, "mainline's tree for the %s has no SPI for the header; use Raspberry Pi OS's kernel",
				     job->asked.board->name);
	/* Whatever can be refused comes before the first write. */
	if (segcom_origin_open(&job->source, job->asked.panel, err) || build(job, err) ||
	    (!job->asked.output &&
	     segcom_boot_load(&job->boot, job->asked.board, job->asked.root, err)) ||
	    plan_boot_file(job, err))
		return -EINVAL;

	if (job->asked.output && segcom_path_overwrites(job->asked.output, job->source.path))
		return segcom_refuse(err, "%s: that is the panel's own file", job->asked.output);
	/* Debian's Pi has no such folder at first. A failure shows in the write. */
	if (!job->asked.output)
		mkdir(job->boot.folder, 0755);
	snprintf(path, sizeof(path), "%s/%s.dtbo", job->boot.folder, job->name);
	if (segcom_boot_write(job->asked.output ?: path, &job->blob, err))
		return -EINVAL;
	if (job->asked.output && !strcmp(job->asked.output, "-"))
		return 0;

	segcom_screen_size(&job->panel.glass, &width, &height);
	printf("Wrote %s: %ux%u on %s\n", job->asked.output ?: path, width, height,
	       job->hookup->name);
	if (job->host.board)
		printf("Refresh on %s: about %.0f Hz\n", job->host.board->name,
		       segcom_plan_millihertz(job->bus->plan) / 1e3);
	if (finish_boot_file(job, err))
		return -EINVAL;
	segcom_table_print(job->asked.board->family, job->hookup, &job->panel, job->bus,
			   segcom_dac_pins(job->asked.dac.name, job->asked.board->family),
			   job->source.text.bytes);

	return 0;
}

int main(int argc, char **argv)
{
	static struct job job;
	struct segcom_error err;
	int status;

	status = segcom_overlay_options_read(&job.asked, argc, argv);
	if (status)
		return status;

	if (job.asked.list ? list(&err) : install(&job, &err))
		status = segcom_cli_fail("%s", err.text);
	else if (fflush(stdout) || ferror(stdout))
		status = segcom_cli_fail("standard output: %s", strerror(errno));
	segcom_origin_close(&job.source);
	segcom_boot_free(&job.boot);
	free(job.blob.bytes);
	free(job.bus);

	return status;
}
