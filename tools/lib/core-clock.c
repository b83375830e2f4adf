// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads from config.txt between which rates a Raspberry Pi's core clock moves. */

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>

#include "lib/core-clock.h"
#include "lib/input.h"

#define MAX_CONFIG_BYTES	(256 << 10)
#define MAX_INCLUDE_DEPTH	4
#define PI4_4KP60_MHZ		550

const struct segcom_pi_model segcom_pi_models[] = {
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
	{}
};

/* Settings are 0 until a line has them. */
struct config {
	const struct segcom_pi_model *model;
	const char *folder;
	bool other_model, none;
	long core, core_min, gpu, gpu_min, fixed, force_turbo, hdmi_4kp60;
};

static void read_text(struct config *config, const char *text, int depth);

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

static void read_include(struct config *config, const char *name, int depth)
{
	struct segcom_input input = {};
	struct segcom_error err;
	char path[PATH_MAX];

	if (*config->folder &&
	    snprintf(path, sizeof(path), "%s/%s", config->folder, name) < PATH_MAX &&
	    !segcom_input_load(&input, path, MAX_CONFIG_BYTES, &err) &&
	    !segcom_input_to_text(&input, path, &err))
		read_text(config, input.bytes, depth);
	free(input.bytes);
}

static void read_line(struct config *config, const char *line, int depth)
{
	char word[256];

	if (sscanf(line, " %255[^ \t\r#]", word) != 1)
		return;
	if (*word == '[')
		read_filter(config, word);
	if (config->other_model || config->none)
		return;

	if (sscanf(line, " core_freq=%9ld", &config->core) == 1 ||
	    sscanf(line, " core_freq_min=%9ld", &config->core_min) == 1 ||
	    sscanf(line, " core_freq_fixed=%9ld", &config->fixed) == 1 ||
	    sscanf(line, " gpu_freq=%9ld", &config->gpu) == 1 ||
	    sscanf(line, " gpu_freq_min=%9ld", &config->gpu_min) == 1 ||
	    sscanf(line, " hdmi_enable_4kp60=%9ld", &config->hdmi_4kp60) == 1 ||
	    sscanf(line, " force_turbo=%9ld", &config->force_turbo) == 1)
		return;
	if (sscanf(line, " include %255s", word) == 1 && depth < MAX_INCLUDE_DEPTH)
		read_include(config, word, depth + 1);
}

static void read_text(struct config *config, const char *text, int depth)
{
	char line[512];

	for (int len; *text; text += len + !!text[len]) {
		len = strcspn(text, "\n");
		snprintf(line, sizeof(line), "%.*s", len, text);
		read_line(config, line, depth);
	}
}

struct segcom_core_clock segcom_core_clock_read(const struct segcom_pi_model *model,
						const char *text, const char *folder)
{
	struct config config = { .model = model, .folder = folder };
	bool pi4 = strstr(model->filters, "[pi4]");
	struct segcom_core_clock clock = {};

	read_text(&config, text, 0);
	/* gpu_freq sets several clocks at once, and core_freq overrides it. */
	clock.busy_mhz = config.core ?: config.gpu ?:
			 pi4 && config.hdmi_4kp60 ? PI4_4KP60_MHZ : model->busy_mhz;
	clock.idle_mhz = config.core_min ?: config.gpu_min ?: model->idle_mhz;

	/* The usual choices: the top on a Pi 4, and the idle rate before it. */
	if (!config.fixed && !config.force_turbo && clock.idle_mhz < clock.busy_mhz)
		clock.pin_mhz = pi4 ? clock.busy_mhz : model->idle_mhz;

	return clock;
}
