// SPDX-License-Identifier: GPL-2.0-or-later
/* segcomctl save and restore. */

#include <err.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "ctl/commands.h"
#include "ctl/settings.h"
#include "lib/cli.h"
#include "lib/input.h"
#include "lib/output.h"

#define FOLDER	"/etc/segcom"

static char *own_path(char *path, const struct segcom_card *card)
{
	return segcom_system_path(path, FOLDER "/%s.conf", card->name);
}

static int read_knob(const struct segcom_card *card, u32 index, struct segcom_settings *settings,
		     struct segcom_error *err)
{
	char *text = settings->knob[index];

	if (segcom_card_get(card, segcom_knobs[index], text, err))
		return -EINVAL;
	text[strcspn(text, "\n")] = '\0';

	return 0;
}

/* A card without a node can have had no table set. */
static int read_lut(const struct segcom_card *card, struct segcom_lut *lut,
		    struct segcom_error *err)
{
	struct segcom_kms kms;
	int ret;

	if (access(card->node, F_OK) && errno == ENOENT)
		return 0;
	if (segcom_kms_peek(&kms, card, err))
		return -EINVAL;
	ret = segcom_kms_read_lut(&kms, lut, err);
	segcom_kms_close(&kms);

	return ret;
}

static int write_file(const struct segcom_settings *settings, const char *path,
		      struct segcom_error *err)
{
	struct segcom_output out;

	if (segcom_output_open(&out, path, err))
		return -EINVAL;
	segcom_settings_print(settings, out.file);

	return segcom_output_commit_synced(&out, err);
}

int segcom_settings_save(const struct segcom_card *card, const char *path,
			 struct segcom_error *err)
{
	struct segcom_settings settings = { .has_lut = true };
	char own[PATH_MAX];

	/* Not dispoff: nobody wants a panel that boots blank. */
	for (u32 i = 0; i < SEGCOM_KNOBS; i++)
		if (strcmp(segcom_knobs[i], "dispoff") && segcom_card_has(card, segcom_knobs[i]) &&
		    read_knob(card, i, &settings, err))
			return -EINVAL;
	if (read_lut(card, &settings.lut, err))
		return -EINVAL;
	if (!path && mkdir(segcom_system_path(own, FOLDER), 0755) && errno != EEXIST)
		return segcom_refuse(err, "%s: cannot create: %s", own, strerror(errno));

	return write_file(&settings, path ?: own_path(own, card), err);
}

/* Reads what is about to change, and drops from @wanted what is right already. */
static int compare(const struct segcom_card *card, struct segcom_settings *wanted,
		   struct segcom_settings *before, struct segcom_error *err)
{
	for (u32 i = 0; i < SEGCOM_KNOBS; i++) {
		if (*wanted->knob[i] && read_knob(card, i, before, err))
			return -EINVAL;
		if (!strcmp(wanted->knob[i], before->knob[i]))
			*wanted->knob[i] = '\0';
	}
	if (wanted->has_lut && read_lut(card, &before->lut, err))
		return -EINVAL;
	if (wanted->lut.present == before->lut.present &&
	    (!wanted->lut.present ||
	     !memcmp(wanted->lut.entry, before->lut.entry, sizeof(before->lut.entry))))
		wanted->has_lut = false;

	return 0;
}

/* All or nothing: the display is claimed first, and a refusal undoes what went before it. */
static int apply(const struct segcom_card *card, struct segcom_settings *wanted,
		 struct segcom_error *err)
{
	struct segcom_settings before = {};
	struct segcom_error why;
	struct segcom_kms kms;
	sigset_t all, mask;
	int ret = 0;
	u32 done;

	if (compare(card, wanted, &before, err) ||
	    (wanted->has_lut && segcom_kms_open(&kms, card, err)))
		return -EINVAL;
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &mask);

	for (done = 0; done < SEGCOM_KNOBS; done++) {
		if (*wanted->knob[done])
			ret = segcom_card_set(card, segcom_knobs[done], wanted->knob[done], err);
		if (ret)
			break;
	}
	if (wanted->has_lut) {
		ret = ret ?: segcom_kms_write_lut(&kms, &wanted->lut, err);
		segcom_kms_close(&kms);
	}
	while (ret && done--)
		if (*wanted->knob[done] &&
		    segcom_card_set(card, segcom_knobs[done], before.knob[done], &why))
			warnx("cannot put the old value back: %s", why.text);
	sigprocmask(SIG_SETMASK, &mask, NULL);

	return ret;
}

static int restore(const struct segcom_card *card, const char *path, struct segcom_error *err)
{
	struct segcom_settings settings;
	struct segcom_input input;
	struct segcom_error why;
	int ret;

	if (segcom_input_load(&input, path, SEGCOM_SETTINGS_MAX_BYTES, err))
		return -EINVAL;
	ret = segcom_settings_parse(&settings, input.bytes, input.size, path, err);
	free(input.bytes);
	if (!ret && apply(card, &settings, &why))
		ret = segcom_refuse(err, "%s: not restored: %s", path, why.text);

	return ret;
}

int segcom_ctl_save(int argc, char **argv)
{
	static const struct option options[] = { { "help", no_argument, NULL, 'h' }, {} };
	struct segcom_error err;
	struct segcom_card card;
	char own[PATH_MAX];
	const char *path;

	/* Another command may have had its options read before. */
	optind = 0;
	segcom_cli_option(argc, argv, "h", options, segcom_ctl_usage);
	path = optind < argc ? argv[optind] : NULL;
	if (argc - optind > 1)
		return segcom_cli_misuse(segcom_ctl_usage, "save takes at most one file");
	if (segcom_card_find(&card, &err) || segcom_settings_save(&card, path, &err))
		return segcom_cli_fail("%s", err.text);
	if (!path)
		printf("saved in %s\n", own_path(own, &card));

	return SEGCOM_EXIT_OK;
}

int segcom_ctl_restore(int argc, char **argv)
{
	static const struct option options[] = {
		{ "if-saved", no_argument, NULL, 'i' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	struct segcom_error err;
	struct segcom_card card;
	bool if_saved = false;
	char own[PATH_MAX];
	const char *path;

	while (segcom_cli_option(argc, argv, "h", options, segcom_ctl_usage) != -1)
		if_saved = true;
	if (argc - optind > 1)
		return segcom_cli_misuse(segcom_ctl_usage, "restore takes at most one file");
	if (segcom_card_find(&card, &err))
		return segcom_cli_fail("%s", err.text);

	path = argv[optind] ?: own_path(own, &card);
	if (if_saved && access(path, F_OK) && errno == ENOENT)
		return SEGCOM_EXIT_OK;

	return restore(&card, path, &err) ? segcom_cli_fail("%s", err.text) : SEGCOM_EXIT_OK;
}
