// SPDX-License-Identifier: GPL-2.0-or-later

#include <ctype.h>
#include <err.h>
#include <stdlib.h>

#include "lib/cli.h"

int segcom_cli_fail(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vwarnx(fmt, args);
	va_end(args);

	return SEGCOM_EXIT_REFUSED;
}

int segcom_cli_misuse(const char *usage, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vwarnx(fmt, args);
	va_end(args);
	fputs(usage, stderr);

	return SEGCOM_EXIT_USAGE;
}

int segcom_cli_dispatch(int argc, char **argv, const struct segcom_command *commands,
			size_t count, const char *usage)
{
	if (argc < 2)
		return segcom_cli_misuse(usage, "no command given");

	if (!strcmp(argv[1], "--help") || !strcmp(argv[1], "-h") || !strcmp(argv[1], "help")) {
		fputs(usage, stdout);
		return SEGCOM_EXIT_OK;
	}

	for (size_t i = 0; i < count; i++) {
		int status;

		if (strcmp(argv[1], commands[i].name))
			continue;
		status = commands[i].run(argc - 1, argv + 1);
		if (fflush(stdout) || ferror(stdout))
			return segcom_cli_fail("standard output: %s", strerror(errno));
		return status;
	}

	return segcom_cli_misuse(usage, "unknown command '%s'", argv[1]);
}

bool segcom_cli_number(const char *text, u32 lo, u32 hi, u32 *value)
{
	char *end;
	u64 number = strtoull(text, &end, 10);

	if (!isdigit((unsigned char)*text) || *end || number < lo || number > hi)
		return false;
	*value = number;

	return true;
}

int segcom_cli_option(int argc, char **argv, const char *letters, const struct option *options,
		      const char *usage)
{
	int option;

	opterr = 0;
	option = getopt_long(argc, argv, letters, options, NULL);
	if (option == '?')
		exit(segcom_cli_misuse(usage, "'%s' is no option, or lacks its value",
				       argv[optind - 1]));
	if (option == 'h') {
		fputs(usage, stdout);
		exit(SEGCOM_EXIT_OK);
	}

	return option;
}

u32 segcom_cli_argument(const char *name, u32 lo, u32 hi, const char *usage)
{
	u32 value;

	if (!segcom_cli_number(optarg, lo, hi, &value))
		exit(segcom_cli_misuse(usage, "%s takes a number from %u to %u, not '%s'", name, lo,
				       hi, optarg));

	return value;
}

u32 segcom_cli_choice(const char *name, const char *const *choices, u32 count, const char *usage)
{
	char list[256] = "";

	for (u32 i = 0; i < count; i++) {
		if (!strcmp(optarg, choices[i]))
			return i;
		snprintf(list + strlen(list), sizeof(list) - strlen(list), "%s%s",
			 !i ? "" : i + 1 < count ? ", " : " or ", choices[i]);
	}
	exit(segcom_cli_misuse(usage, "%s takes %s, not '%s'", name, list, optarg));
}

void *segcom_zalloc(size_t count, size_t size)
{
	void *memory = calloc(count ?: 1, size ?: 1);

	if (!memory)
		errx(SEGCOM_EXIT_REFUSED, "out of memory");

	return memory;
}
