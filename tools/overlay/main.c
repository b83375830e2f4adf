// SPDX-License-Identifier: GPL-2.0-or-later
/* segcom-overlay: from a panel, a board and a transport to an installed overlay. */

#include <stdlib.h>
#include <sys/stat.h>

#include "lib/library.h"
#include "picture/pixels.h"
#include "lib/cli.h"
#include "lib/paths.h"
#include "overlay/build.h"
#include "overlay/extras.h"
#include "overlay/hat.h"
#include "overlay/table.h"

static int list(struct segcom_error *err)
{
	struct dirent **entries;
	int count = segcom_library_names(&entries);

	if (count < 0)
		return segcom_refuse(err, "%s/panels: no panel library: %s", segcom_dtc_library(),
				     strerror(errno));

	printf("Panels:\n  %-18s%s\n", "generic", "for a Pi: takes dtoverlay= parameters");
	for (int i = 0; i < count; i++) {
		struct segcom_origin source = {};
		const char *title = NULL;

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
	if (boot->retired.size && boot->spare.size) {
		puts("This overlay has no need of what these turn off; undo that to have it back:");
		print_lines(boot->spare.bytes);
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
		printf("This costs HDMI, with its sound: the panel will be the only screen.%s\n",
		       job->panel.wiring.data_lines > 8 ? "" : " With -t spi it stays.");
	if (port && segcom_board_is_pi(job->asked.board))
		puts("SPI0 is turned off, since its pins are data lines.");
	if (port && takes_uart(job))
		printf("So is the serial console on pins 8 and 10%s.\n",
		       job->asked.mainline ? ", and Bluetooth with it" : "");
	else if (takes_uart(job))
		puts("Leave SPI0 and the serial console off, since their pins are data lines.");
}

static void print_refresh(const struct segcom_overlay_job *job)
{
	u32 mhz = segcom_plan_millihertz(job->bus->plan), aim = job->panel.scan.refresh_hz;

	if (mhz + 500 >= aim * 1000)
		printf("about %.0f Hz, which is the aim\n", mhz / 1e3);
	else
		printf("about %.0f Hz for an aim of %u; %s\n", mhz / 1e3, aim,
		       job->bus->plan->limit);
}

static int compare(struct segcom_overlay_job *job, struct segcom_error *err)
{
	static struct segcom_overlay_job trial;
	bool any = false;

	if (segcom_origin_open(&job->source, job->asked.panel, err))
		return -EINVAL;
	for (u32 i = 0; segcom_transports[i]; i++) {
		printf("-t %s: ", segcom_transports[i]->type->name);
		if (!segcom_overlay_try(&trial, job, segcom_transports[i], err)) {
			printf("no. %s\n\n", err->text);
			continue;
		}
		any = true;
		print_refresh(&trial);
		printf("Parts: %s%s.\n%s\n",
		       trial.hookup->tft ? "see Documentation/tft-hardware.md" :
					   segcom_transports[i]->parts,
		       trial.bus->needs_watchdog ? ", and the watchdog" : "",
		       segcom_transports[i]->cost);
		print_costs(&trial);
		putchar('\n');
	}
	if (!any)
		return segcom_refuse(err, "no transport of this board can carry the panel");
	puts("Run again with one of these, to get the overlay and its wiring.");

	return 0;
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
	printf("Refresh on %s: ", job->host.board ? job->host.board->name : "an ideal host");
	print_refresh(job);
	if (finish_boot_file(job, err))
		return -EINVAL;
	print_costs(job);
	if (job->asked.hat)
		segcom_hat_print(job);
	else
		segcom_table_print(job->asked.board->family, job->hookup, &job->panel, job->bus,
				   segcom_dac_pins(job->asked.dac.name, job->asked.board->family),
				   job->source.text.bytes);
	segcom_extras_print(job);
	if (job->source.text.bytes && strstr(job->source.text.bytes, "[?]"))
		puts("Before you apply power, read what the panel's file marks [?] as uncertain.");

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

	if (job.asked.list ? list(&err) :
	    (job.asked.transport || job.asked.hat ? install : compare)(&job, &err))
		status = segcom_cli_fail("%s", err.text);
	else if (fflush(stdout) || ferror(stdout))
		status = segcom_cli_fail("standard output: %s", strerror(errno));
	segcom_origin_close(&job.source);
	segcom_boot_free(&job.boot);
	free(job.blob.bytes);
	free(job.bus);

	return status;
}
