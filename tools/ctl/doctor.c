// SPDX-License-Identifier: GPL-2.0-or-later
/* segcomctl doctor: follows each display node from the device tree to the console. */

#include <fcntl.h>
#include <linux/fb.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "panel/node.h"
#include "ctl/card.h"
#include "ctl/commands.h"
#include "ctl/doctor.h"
#include "lib/cli.h"
#include "transport/transports.h"

#define LINE_BYTES	512

static u32 problems;

void segcom_doctor_problem(const char *fmt, ...)
{
	va_list args;

	problems++;
	va_start(args, fmt);
	fputs("problem: ", stdout);
	vprintf(fmt, args);
	putchar('\n');
	va_end(args);
}

void segcom_doctor_advise(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	fputs("  to do: ", stdout);
	vprintf(fmt, args);
	putchar('\n');
	va_end(args);
}

static const char *node_path(const struct segcom_live_tree *live, const void *node)
{
	return segcom_live_folder(node) + strlen(segcom_live_folder(live->root));
}

static bool find_device(const void *node, const char *bus, char *device)
{
	char pattern[64];
	bool exists = false;
	glob_t found;

	snprintf(pattern, sizeof(pattern), "/sys/bus/%s/devices/*", bus);
	segcom_system_glob(&found, pattern);
	for (size_t i = 0; i < found.gl_pathc && !exists; i++)
		exists = segcom_live_is(node, found.gl_pathv[i]) &&
			 realpath(found.gl_pathv[i], device);
	globfree(&found);

	return exists;
}

/* Each line of the list is a device, a tab, and the reason if its driver gave one. */
static bool check_deferred(const char *name)
{
	static char list[64 << 10];
	char folder[PATH_MAX];

	segcom_system_read(segcom_system_path(folder, "/sys/kernel/debug"), "devices_deferred",
			   list, sizeof(list));
	for (char *rest = list; rest;) {
		char *reason = strsep(&rest, "\n");

		if (strcmp(strsep(&reason, "\t"), name))
			continue;
		segcom_doctor_problem("the probe of %s is deferred: %s", name,
				      reason && *reason ? reason : "it waits for something that its node names");
		if (reason && strstr(reason, "port:"))
			segcom_doctor_advise("load that driver; on a Raspberry Pi Zero to 4, add dtoverlay=vc4-kms-v3d,nohdmi to config.txt and reboot");
		else
			segcom_doctor_advise("load the driver of that supply, GPIO, backlight, DAC or sensor, or enable its node");
		return true;
	}

	return false;
}

/* The driver's sentence comes first, and then the driver core's, which has only a number. */
static void explain_unbound(const char *name)
{
	char line[LINE_BYTES], last[LINE_BYTES] = "", reason[LINE_BYTES] = "";
	FILE *log;

	if (check_deferred(name))
		return;

	log = segcom_log_open(false);
	while (segcom_log_next(log, name, line, sizeof(line))) {
		bool verdict = strstr(line, "probe with driver");

		if (verdict || !strncmp(line, "error -", strlen("error -")))
			memcpy(reason, verdict && *last ? last : line, sizeof(reason));
		snprintf(last, sizeof(last), "%s", verdict || strstr(line, "[drm]") ? "" : line);
	}

	if (*reason) {
		segcom_doctor_problem("the driver refused %s: %s", name, reason);
		segcom_doctor_advise("fix that, and reboot or load the module again");
	} else {
		segcom_doctor_problem("no driver is bound to %s, and the kernel log %s", name,
				      log ? "does not say why" : "cannot be read");
		segcom_doctor_advise(log ? "load the module again, or reboot, and ask again" :
					   "run: sudo segcomctl doctor");
	}
	if (log)
		fclose(log);
}

/* The number of the device's framebuffer, or -1. */
static int find_framebuffer(const char *device)
{
	char path[PATH_MAX], name[32];

	for (int number = 0; number < FB_MAX; number++) {
		snprintf(name, sizeof(name), "graphics/fb%d", number);
		if (!access(segcom_system_join(path, device, name), F_OK))
			return number;
	}

	return -1;
}

/* Where the first console is. The kernel knows best; without the right to ask, its command line. */
static int console_framebuffer(int any)
{
	struct fb_con2fbmap map = { .console = 1 };
	char path[PATH_MAX], line[4096];
	int fd = open(segcom_system_path(path, "/dev/fb%d", any), O_RDONLY | O_CLOEXEC);
	const char *at;

	if (fd >= 0) {
		int ret = ioctl(fd, FBIOGET_CON2FBMAP, &map);

		close(fd);
		if (!ret)
			return map.framebuffer;
	}
	segcom_system_read(segcom_system_path(path, "/proc"), "cmdline", line, sizeof(line));
	at = strstr(line, "fbcon=");
	at = at ? strstr(at, "map:") : NULL;

	return at && at[4] >= '0' && at[4] <= '9' ? at[4] - '0' : 0;
}

/* Only one panel can have the console, so it is enough that one has. */
static void check_console(u32 framebuffers)
{
	int own = __ffs(framebuffers), console = console_framebuffer(own);
	char folder[PATH_MAX], name[64];

	if (console >= 0 && console < FB_MAX && framebuffers & BIT(console))
		return;
	segcom_system_read(segcom_system_path(folder, "/sys/class/graphics/fb%d", console), "name",
			   name, sizeof(name));
	name[strcspn(name, "\n")] = '\0';
	if (*name)
		segcom_doctor_problem("the console is on another framebuffer, fb%d (%s), so the panel stays off until a program draws",
				      console, name);
	else
		segcom_doctor_problem("the console is on no framebuffer, so the panel stays off until a program draws");
	segcom_doctor_advise("if you want it on the panel, run con2fbmap 1 %d, or add fbcon=map:%d to the kernel's command line",
			     own, own);
}

static void check_bound(const char *device, const char *driver, u32 *framebuffers)
{
	int framebuffer = find_framebuffer(device);
	char dispoff[4];

	if (strncmp(driver, "segcom", strlen("segcom"))) {
		segcom_doctor_problem("%s is held by the driver %s", basename(device), driver);
		segcom_doctor_advise("remove what binds that driver, such as a driver_override");
		return;
	}
	printf("ok: %s drives %s\n", driver, basename(device));
	if (framebuffer >= 0)
		*framebuffers |= BIT(framebuffer);

	segcom_system_read(device, "dispoff", dispoff, sizeof(dispoff));
	if (*dispoff == '1') {
		segcom_doctor_problem("%s is blanked", basename(device));
		segcom_doctor_advise("run: sudo segcomctl --card %s set dispoff 0",
				     basename(device));
	}
}

static void check_display(const struct segcom_live_tree *live, const struct segcom_node *node,
			  const struct segcom_transport_tools *transport, u32 *framebuffers)
{
	const char *path = node_path(live, node->handle);
	char device[PATH_MAX], driver[NAME_MAX + 1] = "", module[32];
	bool exists = find_device(node->handle, transport->device_bus, device);
	static struct segcom_panel panel;
	struct segcom_error err;
	u32 before = problems;

	if (exists)
		segcom_system_link(device, "driver", driver, sizeof(driver));
	if (*driver) {
		check_bound(device, driver, framebuffers);
		if (transport->uses_display_port)
			segcom_doctor_udev_rule();
		return;
	}

	snprintf(module, sizeof(module), "segcom_%s", transport->type->name);
	segcom_doctor_module(module, exists);
	if (segcom_panel_describe(&panel, transport->type, &live->tree, node->handle, &err)) {
		segcom_doctor_problem("the driver refuses the description in %s: %s", path,
				      err.text);
		segcom_doctor_advise("fix the overlay until segcom-sim check accepts it, install it and reboot");
	}
	if (transport->firmware)
		segcom_doctor_firmware(segcom_node_string(node, "firmware-name") ?:
				       transport->firmware);

	if (!exists) {
		segcom_doctor_problem("the kernel has made no device of %s", path);
		segcom_doctor_advise("%s", transport->no_device_advice ?:
				     "put the node at the root of the tree, or on a simple-bus");
	} else if (problems == before) {
		explain_unbound(basename(device));
	}
}

static void check_tree(const struct segcom_live_tree *live)
{
	const void *handle = NULL, *disabled = NULL;
	bool found = false, uses_core_clock = false;
	u32 framebuffers = 0;

	while ((handle = segcom_live_next(live, handle))) {
		struct segcom_error err = {};
		struct segcom_node node = { .tree = &live->tree, .handle = handle, .err = &err };
		const struct segcom_transport_tools *transport;

		transport = segcom_transport_of_node(&live->tree, handle);
		if (!transport)
			continue;
		if (strncmp(segcom_node_string(&node, "status") ?: "okay", "ok", 2)) {
			disabled = handle;
			continue;
		}
		found = true;
		uses_core_clock |= transport->uses_core_clock;
		check_display(live, &node, transport, &framebuffers);
	}

	if (!found && disabled) {
		segcom_doctor_problem("%s is disabled", node_path(live, disabled));
		segcom_doctor_advise("give it status = \"okay\" in the overlay, and reboot");
	} else if (!found) {
		segcom_doctor_problem("the overlay is not applied: the device tree has no segcom node");
		segcom_doctor_advise("on a Raspberry Pi, copy NAME.dtbo to /boot/firmware/overlays, add dtoverlay=NAME to config.txt and reboot; vclog -m shows the firmware's complaints");
		segcom_doctor_advise("on a BeagleBone, name it in a uboot_overlay_addr line of /boot/uEnv.txt and reboot");
	}
	if (!found)
		segcom_doctor_module("segcom", false);
	if (uses_core_clock)
		segcom_doctor_core_clock(live);
	if (framebuffers)
		check_console(framebuffers);
}

int segcom_ctl_doctor(int argc, char **argv)
{
	static const struct option options[] = { { "help", no_argument, NULL, 'h' }, {} };
	struct segcom_live_tree live;
	struct segcom_error err;

	segcom_cli_option(argc, argv, "h", options, segcom_ctl_usage);
	if (optind != argc)
		return segcom_cli_misuse(segcom_ctl_usage, "doctor takes no argument");

	if (segcom_live_open(&live, &err)) {
		segcom_doctor_problem("%s, so no overlay can be applied", err.text);
		segcom_doctor_advise("run this on the board; without one, segcom-sim check examines a description");
	} else {
		check_tree(&live);
		segcom_live_close(&live);
	}
	if (!problems)
		puts("No problem found.");

	return problems ? SEGCOM_EXIT_REFUSED : SEGCOM_EXIT_OK;
}
