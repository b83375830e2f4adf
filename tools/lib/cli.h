/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What every command-line tool here does the same way. */
#ifndef SEGCOM_CLI_H
#define SEGCOM_CLI_H

#include <getopt.h>

#include "base/port.h"

enum segcom_exit {
	SEGCOM_EXIT_OK,
	SEGCOM_EXIT_REFUSED,	/* a refused input, or a violation found */
	SEGCOM_EXIT_USAGE,
};

struct segcom_command {
	const char *name;
	int (*run)(int argc, char **argv);
};

/* Runs the command that argv[1] names; @usage answers --help. */
int segcom_cli_dispatch(int argc, char **argv, const struct segcom_command *commands,
			size_t count, const char *usage);

/* Print "tool: message" to stderr and return the exit status that goes with it. */
__printf(1, 2) int segcom_cli_fail(const char *fmt, ...);
__printf(2, 3) int segcom_cli_misuse(const char *usage, const char *fmt, ...);

/* A whole decimal number from @lo to @hi, and nothing else. */
bool segcom_cli_number(const char *text, u32 lo, u32 hi, u32 *value);

/* getopt_long() that ends the program itself on option 'h' and on wrong usage. */
int segcom_cli_option(int argc, char **argv, const char *letters, const struct option *options,
		      const char *usage);
/* The current option's argument as a number; likewise. */
u32 segcom_cli_argument(const char *name, u32 lo, u32 hi, const char *usage);
/* Likewise as the place of a word among @count @choices. */
u32 segcom_cli_choice(const char *name, const char *const *choices, u32 count, const char *usage);

/* Zeroed memory; ends the program if there is none. */
void *segcom_zalloc(size_t count, size_t size);

#endif
