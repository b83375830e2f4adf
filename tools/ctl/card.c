// SPDX-License-Identifier: GPL-2.0-or-later

#include <endian.h>
#include <fcntl.h>
#include <glob.h>
#include <unistd.h>

#include "ctl/card.h"

int segcom_card_find(struct segcom_card *card, struct segcom_error *err)
{
	unsigned int number;
	glob_t found;
	int ret = -ENODEV;

	/* Connectors have a device too, but theirs is the card, which has no knobs. */
	if (!glob("/sys/class/drm/card*/device/fr_lines", 0, NULL, &found)) {
		if (sscanf(found.gl_pathv[0], "/sys/class/drm/card%u/", &number) == 1)
			ret = 0;
		globfree(&found);
	}
	if (ret)
		return segcom_refuse(err, "no segcom panel found; is the module loaded and the overlay applied?");

	snprintf(card->folder, sizeof(card->folder), "/sys/class/drm/card%u/device", number);
	snprintf(card->node, sizeof(card->node), "/dev/dri/card%u", number);

	return 0;
}

static int open_knob(const struct segcom_card *card, const char *knob, int flags,
		     struct segcom_error *err)
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "%s/%s", card->folder, knob);
	errno = ENOENT;
	fd = strchr(knob, '/') ? -1 : open(path, flags);
	if (fd < 0)
		return segcom_refuse(err, "%s: %s", knob,
				     errno == ENOENT ? "no such knob" : strerror(errno));

	return fd;
}

int segcom_card_get(const struct segcom_card *card, const char *knob, char *text,
		    struct segcom_error *err)
{
	int fd = open_knob(card, knob, O_RDONLY, err), ret = 0;
	ssize_t len;

	if (fd < 0)
		return fd;
	len = read(fd, text, SEGCOM_KNOB_BYTES - 1);
	if (len < 0)
		ret = segcom_refuse(err, "%s: %s", knob, strerror(errno));
	else
		text[len] = '\0';
	close(fd);

	return ret;
}

int segcom_card_set(const struct segcom_card *card, const char *knob, const char *text,
		    struct segcom_error *err)
{
	int fd = open_knob(card, knob, O_WRONLY, err), ret = 0;

	if (fd < 0)
		return fd;
	if (write(fd, text, strlen(text)) < 0)
		ret = segcom_refuse(err, "%s: the driver refuses '%.180s': %s; the kernel log says why",
				    knob, text, strerror(errno));
	close(fd);

	return ret;
}

bool segcom_card_property(const struct segcom_card *card, const char *name, u32 *cell)
{
	char path[PATH_MAX];
	FILE *file;
	u32 big;

	snprintf(path, sizeof(path), "%s/of_node/%s", card->folder, name);
	file = fopen(path, "rb");
	if (!file)
		return false;
	if (cell && fread(&big, sizeof(big), 1, file))
		*cell = be32toh(big);
	fclose(file);

	return true;
}
