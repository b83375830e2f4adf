/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The commands of segcom-sim. Each gets its own name as argv[0] and returns the exit status. */
#ifndef SEGCOM_COMMANDS_H
#define SEGCOM_COMMANDS_H

int segcom_cmd_check(int argc, char **argv);
int segcom_cmd_trace(int argc, char **argv);
int segcom_cmd_show(int argc, char **argv);
int segcom_cmd_identify(int argc, char **argv);
int segcom_cmd_describe(int argc, char **argv);
int segcom_cmd_preview(int argc, char **argv);

#endif
