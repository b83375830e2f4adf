// SPDX-License-Identifier: GPL-2.0-or-later
/* segcomctl get and set. */

#include "ctl/card.h"
#include "ctl/commands.h"
#include "lib/cli.h"

/* Only before the knob: a negative number is a bad value, not an option. */
static void take_options(int *argc, char ***argv)
{
	static const struct option options[] = { { "help", no_argument, NULL, 'h' }, {} };

	segcom_cli_option(*argc, *argv, "+h", options, segcom_ctl_usage);
	*argc -= optind - 1;
	*argv += optind - 1;
}

int segcom_ctl_get(int argc, char **argv)
{
	char text[SEGCOM_KNOB_BYTES];
	struct segcom_error err;
	struct segcom_card card;

	take_options(&argc, &argv);
	if (argc != 2)
		return segcom_cli_misuse(segcom_ctl_usage, "get takes a knob");
	if (segcom_card_find(&card, &err) || segcom_card_get(&card, argv[1], text, &err))
		return segcom_cli_fail("%s", err.text);
	fputs(text, stdout);

	return SEGCOM_EXIT_OK;
}

int segcom_ctl_set(int argc, char **argv)
{
	struct segcom_error err;
	struct segcom_card card;

	take_options(&argc, &argv);
	if (argc != 3 || !*argv[2])
		return segcom_cli_misuse(segcom_ctl_usage, "set takes a knob and a value");
	if (segcom_card_find(&card, &err) || segcom_card_set(&card, argv[1], argv[2], &err))
		return segcom_cli_fail("%s", err.text);

	return SEGCOM_EXIT_OK;
}
