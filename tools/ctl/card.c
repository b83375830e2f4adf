// SPDX-License-Identifier: GPL-2.0-or-later

#include <endian.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "ctl/card.h"
#include "ctl/live-tree.h"
#include "lib/cli.h"
#include "transport/transports.h"

/* sysfs cuts a longer write short. */
#define MAX_VALUE_BYTES	4095

const char *const segcom_knobs[SEGCOM_KNOBS] = {
	"dispoff", "refresh_hz", "gray_levels", "fr_lines", "invert", "dither", "vlcd_microvolt",
	"gamma_refs", "vcom_microvolt",
};

const char *segcom_card_wanted;

static void name_card(struct segcom_card *card)
{
	static const char base[] = "/devicetree/base/";
	char path[PATH_MAX], folder[PATH_MAX];
	const char *name = NULL;

	if (realpath(segcom_system_join(path, card->folder, "of_node"), folder))
		name = strstr(folder, base);
	name = name ? name + strlen(base) : card->device;
	snprintf(card->name, sizeof(card->name), "%.*s", (int)sizeof(card->name) - 1, name);
	for (char *c = card->name; (c = strchr(c, '/'));)
		*c = '-';
}

/* By sysfs alone: whoever opens a card may become its master, and others' cards are not ours. */
static bool read_card(struct segcom_card *card, const char *folder)
{
	char driver[NAME_MAX + 1];

	if (!segcom_cli_number(basename(folder) + strlen("card"), 0, U32_MAX, &card->number))
		return false;
	segcom_system_join(card->folder, folder, "device");
	segcom_system_link(card->folder, "driver", driver, sizeof(driver));
	if (strncmp(driver, "segcom", strlen("segcom")))
		return false;

	segcom_system_link(folder, "device", card->device, sizeof(card->device));
	segcom_system_path(card->node, "/dev/dri/card%u", card->number);
	name_card(card);

	return true;
}

static bool is_wanted(const struct segcom_card *card)
{
	const char *wanted = segcom_card_wanted;
	char path[PATH_MAX];
	u32 number;

	if (!wanted || !strcmp(wanted, card->name) || !strcmp(wanted, card->device))
		return true;
	/* It may be a link in /dev/dri/by-path. */
	if (strchr(wanted, '/'))
		wanted = basename(realpath(wanted, path) ?: wanted);
	if (!strncmp(wanted, "card", strlen("card")))
		wanted += strlen("card");

	return segcom_cli_number(wanted, card->number, card->number, &number);
}

int segcom_card_find(struct segcom_card *card, struct segcom_error *err)
{
	char all[sizeof(err->text)] = "";
	struct segcom_card other;
	u32 matches = 0;
	glob_t found;

	segcom_system_glob(&found, "/sys/class/drm/card*");
	for (size_t i = 0; i < found.gl_pathc; i++) {
		size_t len = strlen(all);

		if (!read_card(&other, found.gl_pathv[i]))
			continue;
		snprintf(all + len, sizeof(all) - len, "%scard%u (%s)", len ? ", " : "",
			 other.number, other.name);
		if (is_wanted(&other)) {
			*card = other;
			matches++;
		}
	}
	globfree(&found);

	if (!*all)
		return segcom_refuse(err, "no segcom panel found; segcomctl doctor says why");
	if (!matches)
		return segcom_refuse(err, "--card: '%.80s' is no segcom panel; there is %s",
				     segcom_card_wanted, all);
	if (matches > 1)
		return segcom_refuse(err, "several panels; choose one with --card: %s", all);

	return 0;
}

int segcom_card_describe(const struct segcom_card *card, struct segcom_panel *panel,
			 struct segcom_error *err)
{
	char path[PATH_MAX], folder[PATH_MAX];
	struct segcom_live_tree live;
	const struct segcom_transport_tools *transport;
	const void *node = NULL;
	int ret;

	if (!realpath(segcom_system_join(path, card->folder, "of_node"), folder))
		*folder = '\0';
	if (segcom_live_open(&live, err))
		return -EINVAL;
	do
		node = segcom_live_next(&live, node);
	while (node && strcmp(segcom_live_folder(node), folder));

	transport = node ? segcom_transport_of_node(&live.tree, node) : NULL;
	ret = node ? segcom_panel_describe(panel, transport ? transport->type : NULL, &live.tree,
					   node, err) :
		     segcom_refuse(err, "card%u has no node in the device tree", card->number);
	segcom_live_close(&live);

	return ret;
}

/* The folder has other files too, such as driver_override. */
bool segcom_card_has(const struct segcom_card *card, const char *knob)
{
	char path[PATH_MAX];

	for (u32 i = 0; i < SEGCOM_KNOBS; i++)
		if (!strcmp(knob, segcom_knobs[i]))
			return !access(segcom_system_join(path, card->folder, knob), F_OK);

	return false;
}

static int refuse_knob(const struct segcom_card *card, const char *knob, struct segcom_error *err)
{
	char all[SEGCOM_KNOB_BYTES] = "";
	int len = 0;

	for (u32 i = 0; i < SEGCOM_KNOBS; i++)
		if (segcom_card_has(card, segcom_knobs[i]))
			len += snprintf(all + len, sizeof(all) - len, " %s", segcom_knobs[i]);

	return segcom_refuse(err, "%.80s: no such knob; this panel has%s", knob, all);
}

int segcom_card_get(const struct segcom_card *card, const char *knob, char *text,
		    struct segcom_error *err)
{
	int len;

	if (!segcom_card_has(card, knob))
		return refuse_knob(card, knob, err);
	len = segcom_system_read(card->folder, knob, text, SEGCOM_KNOB_BYTES);

	return len < 0 ? segcom_refuse(err, "%s: %s", knob, strerror(-len)) : 0;
}

static int refuse_value(const struct segcom_card *card, const char *knob, const char *text,
			FILE *log, struct segcom_error *err)
{
	int cause = errno, shown = min_t(int, strcspn(text, "\n"), 40);
	const char *more = text[shown] && text[shown] != '\n' ? "..." : "";
	char line[sizeof(err->text)];
	size_t len = strlen(knob);

	while (segcom_log_next(log, card->device, line, sizeof(line)))
		if (!strncmp(line, knob, len) && line[len] == ':')
			return segcom_refuse(err, "%s: the driver refuses '%.*s%s'%s", knob, shown,
					     text, more, line + len);

	return segcom_refuse(err, "%s: the driver refuses '%.*s%s': %s; the kernel log says why",
			     knob, shown, text, more, strerror(cause));
}

int segcom_card_set(const struct segcom_card *card, const char *knob, const char *text,
		    struct segcom_error *err)
{
	char path[PATH_MAX];
	int fd, ret = 0;
	FILE *log;

	if (!segcom_card_has(card, knob))
		return refuse_knob(card, knob, err);
	if (strlen(text) > MAX_VALUE_BYTES)
		return segcom_refuse(err, "%s: the value is longer than the limit of %u bytes",
				     knob, MAX_VALUE_BYTES);
	fd = open(segcom_system_join(path, card->folder, knob), O_WRONLY | O_TRUNC | O_CLOEXEC);
	if (fd < 0)
		return segcom_refuse(err, "%s: %s%s", knob, strerror(errno),
				     errno == EACCES ? "; only root may set a knob" : "");

	log = segcom_log_open(true);
	if (write(fd, text, strlen(text)) < 0)
		ret = refuse_value(card, knob, text, log, err);
	if (log)
		fclose(log);
	close(fd);

	return ret;
}

bool segcom_card_property(const struct segcom_card *card, const char *name, u32 *cell)
{
	char folder[PATH_MAX];
	u32 big[2];
	int len = segcom_system_read(segcom_system_join(folder, card->folder, "of_node"), name,
				     (char *)big, sizeof(big));

	if (cell && len >= (int)sizeof(*big))
		*cell = be32toh(big[0]);

	return len >= 0;
}
