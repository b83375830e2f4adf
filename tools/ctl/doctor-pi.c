// SPDX-License-Identifier: GPL-2.0-or-later
/* A Raspberry Pi's SPI clock follows its core clock, which the firmware lowers when idle. */

#include <ctype.h>
#include <stdlib.h>
#include <unistd.h>

#include "panel/node.h"
#include "ctl/doctor.h"
#include "ctl/system.h"
#include "lib/input.h"

#define MAX_CONFIG_BYTES	(256 << 10)
#define MAX_INCLUDE_DEPTH	4

/* The first row that fits holds. Pi 1 and 2 have a steady clock, and a Pi 5's SPI has its own. */
static const struct model {
	const char *compatible;
	const char *filters;	/* the sections of config.txt that it reads */
	long busy_mhz, idle_mhz;
} models[] = {
	{ "raspberrypi,model-zero", "[pi0]", 400, 250 },
	{ "raspberrypi,model-zero-w", "[pi0][pi0w]", 400, 250 },
	{ "raspberrypi,model-zero-2-w", "[pi0][pi0w][pi02]", 400, 250 },
	{ "raspberrypi,2-model-b-rev2", "[pi2]", 250, 250 },
	{ "raspberrypi,3-model-b-plus", "[pi3][pi3+]", 400, 250 },
	{ "raspberrypi,3-model-a-plus", "[pi3][pi3+]", 400, 250 },
	{ "raspberrypi,400", "[pi4][pi400]", 500, 200 },
	{ "raspberrypi,4-compute-module", "[pi4][cm4]", 500, 200 },
	{ "brcm,bcm2711", "[pi4]", 500, 200 },
	{ "brcm,bcm2837", "[pi3]", 400, 250 },
	{ "brcm,bcm2836", "[pi2]", 250, 250 },
	{ "brcm,bcm2835", "[pi1]", 250, 250 },
};

struct config {
	const struct model *model;
	char folder[PATH_MAX];
	bool other_model, none;
	long busy_mhz, idle_mhz, force_turbo;
};

static void read_config(struct config *config, const char *name, int depth);

/* Filters of other kinds, such as by serial number, are taken to hold. */
static void read_filter(struct config *config, char *filter)
{
	for (char *c = filter; *c; c++)
		*c = tolower((u8)*c);

	if (!strcmp(filter, "[all]")) {
		config->other_model = false;
		config->none = false;
	} else if (!strcmp(filter, "[none]")) {
		config->none = true;
	} else if (!strncmp(filter, "[pi", 3) || !strncmp(filter, "[cm", 3)) {
		config->other_model = !strstr(config->model->filters, filter);
	}
}

static void read_line(struct config *config, const char *line, int depth)
{
	char word[256];

	if (sscanf(line, " %255[^ \t#]", word) != 1)
		return;
	if (*word == '[')
		read_filter(config, word);
	if (config->other_model || config->none)
		return;

	if (sscanf(line, " core_freq=%9ld", &config->busy_mhz) == 1 ||
	    sscanf(line, " core_freq_min=%9ld", &config->idle_mhz) == 1 ||
	    sscanf(line, " force_turbo=%9ld", &config->force_turbo) == 1)
		return;
	if (sscanf(line, " include %255s", word) == 1 && depth < MAX_INCLUDE_DEPTH)
		read_config(config, word, depth + 1);
}

static void read_config(struct config *config, const char *name, int depth)
{
	struct segcom_input input;
	struct segcom_error err;
	char path[PATH_MAX];

	if (!segcom_input_load(&input, segcom_system_join(path, config->folder, name),
			       MAX_CONFIG_BYTES, &err) && !segcom_input_to_text(&input, path, &err))
		for (char *rest = input.bytes; rest;)
			read_line(config, strsep(&rest, "\n"), depth);
	free(input.bytes);
}

void segcom_doctor_core_clock(const struct segcom_live_tree *live)
{
	struct segcom_error err = {};
	struct segcom_node root = { .tree = &live->tree, .handle = live->root, .err = &err };
	const char *folder = "/boot/firmware";
	struct config config = {};
	char path[PATH_MAX];
	long pin_mhz;

	for (size_t i = 0; i < ARRAY_SIZE(models) && !config.model; i++)
		if (segcom_node_lists(&root, "compatible", models[i].compatible))
			config.model = &models[i];
	if (!config.model)
		return;

	if (access(segcom_system_path(path, "%s/config.txt", folder), F_OK) &&
	    !access(segcom_system_path(path, "/boot/config.txt"), F_OK))
		folder = "/boot";
	segcom_system_path(config.folder, "%s", folder);
	config.busy_mhz = config.model->busy_mhz;
	config.idle_mhz = config.model->idle_mhz;
	read_config(&config, "config.txt", 0);
	if (config.force_turbo || config.idle_mhz >= config.busy_mhz)
		return;

	segcom_doctor_problem("the core clock is not pinned: it moves between %ld and %ld MHz, and the refresh rate with it",
			      config.idle_mhz, config.busy_mhz);
	/* The usual choices: 500 on a Pi 4, and 250 before it. */
	pin_mhz = config.model->idle_mhz < 250 ? config.model->busy_mhz : config.model->idle_mhz;
	segcom_doctor_advise("add the lines [all], core_freq=%ld and core_freq_min=%ld to %s/config.txt and reboot",
			     pin_mhz, pin_mhz, folder);
}
