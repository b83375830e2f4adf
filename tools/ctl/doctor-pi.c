// SPDX-License-Identifier: GPL-2.0-or-later
/* Tells whether a Raspberry Pi's core clock, which its SPI clock follows, is pinned. */

#include <stdlib.h>
#include <unistd.h>

#include "panel/node.h"
#include "ctl/doctor.h"
#include "ctl/system.h"
#include "lib/core-clock.h"
#include "lib/input.h"

#define MAX_CONFIG_BYTES	(256 << 10)

void segcom_doctor_core_clock(const struct segcom_live_tree *live)
{
	struct segcom_error err = {};
	struct segcom_node root = { .tree = &live->tree, .handle = live->root, .err = &err };
	const struct segcom_pi_model *model = segcom_pi_models;
	const char *folder = "/boot/firmware";
	char home[PATH_MAX], path[PATH_MAX];
	struct segcom_input input = {};
	struct segcom_core_clock clock;
	bool unread;

	while (model->compatible && !segcom_node_lists(&root, "compatible", model->compatible))
		model++;
	if (!model->compatible)
		return;

	if (access(segcom_system_path(path, "%s/config.txt", folder), F_OK) &&
	    !access(segcom_system_path(path, "/boot/config.txt"), F_OK))
		folder = "/boot";
	segcom_system_join(path, segcom_system_path(home, "%s", folder), "config.txt");
	unread = segcom_input_load(&input, path, MAX_CONFIG_BYTES, &err) ||
		 segcom_input_to_text(&input, path, &err);
	clock = segcom_core_clock_read(model, unread ? "" : input.bytes, home);
	free(input.bytes);
	if (!clock.pin_mhz)
		return;

	segcom_doctor_problem("the core clock is not pinned: it moves between %ld and %ld MHz, and the refresh rate with it",
			      clock.idle_mhz, clock.busy_mhz);
	segcom_doctor_advise("add the lines [all], core_freq=%ld and core_freq_min=%ld to %s/config.txt and reboot",
			     clock.pin_mhz, clock.pin_mhz, folder);
}
