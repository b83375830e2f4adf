// SPDX-License-Identifier: GPL-2.0-or-later
/* segcom-overlay: from a panel, a board and a transport to an installed overlay. */

#include <dirent.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "picture/pixels.h"
#include "lib/cli.h"
#include "lib/paths.h"
#include "overlay/build.h"
#include "overlay/table.h"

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

static void print_lines(const char *text)
{
	for (const char *end; (end = strchr(text, '\n')); text = end + 1)
		printf("  %.*s\n", (int)(end - text), text);
}

static int finish_boot_file(const struct segcom_overlay_job *job, struct segcom_error *err)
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

/* A Pi 5's DPI port has a driver of its own. */
static bool shares_hdmi(const struct segcom_overlay_job *job)
{
	return strcmp(job->asked.board->name, "pi5");
}

static bool takes_uart(const struct segcom_overlay_job *job)
{
	return segcom_board_is_pi(job->asked.board) && job->panel.wiring.data_lines > 8;
}

static void print_costs(const struct segcom_overlay_job *job)
{
	bool port = segcom_transport_of(&job->panel)->uses_display_port;

	if (port && shares_hdmi(job))
		puts("This costs HDMI, with its sound: the panel will be the only screen. With -t spi it stays.");
	if (port && segcom_board_is_pi(job->asked.board))
		puts("SPI0 is turned off, since its pins are data lines.");
	if (port && takes_uart(job))
		printf("So is the serial console on pins 8 and 10%s.\n",
		       job->asked.mainline ? ", and Bluetooth with it" : "");
	else if (takes_uart(job))
		puts("Leave SPI0 and the serial console off, since their pins are data lines.");
}

static int plan_boot_file(struct segcom_overlay_job *job, struct segcom_error *err)
{
	const struct segcom_transport_tools *transport = segcom_transport_of(&job->panel);
	const bool port = transport->uses_display_port && !job->asked.mainline;
	const struct segcom_boot_wish wish = {
		.board = job->asked.board,
		.name = job->name,
		.frees = job->hookup->frees,
		.needs_pru = transport->firmware,
		.pins_clock = transport->uses_core_clock,
		.needs_vc4 = port && shares_hdmi(job),
		.takes_uart = port && takes_uart(job),
	};

	return segcom_boot_plan(&job->boot, &wish, err);
}

static int install(struct segcom_overlay_job *job, struct segcom_error *err)
{
	char path[sizeof(job->boot.folder) + sizeof(job->name) + 8];
	u32 width, height;

	if (job->asked.mainline && !job->asked.board->mainline)
		return segcom_refuse(err, "mainline's tree for the %s does not describe the header; use Raspberry Pi OS's kernel",
				     job->asked.board->name);
	/* Whatever can be refused comes before the first write. */
	if (segcom_origin_open(&job->source, job->asked.panel, err) ||
	    segcom_overlay_build(job, err) ||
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
	print_costs(job);
	segcom_table_print(job->asked.board->family, job->hookup, &job->panel, job->bus,
			   segcom_dac_pins(job->asked.dac.name, job->asked.board->family),
			   job->source.text.bytes);

	return 0;
}

int main(int argc, char **argv)
{
	static struct segcom_overlay_job job;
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
