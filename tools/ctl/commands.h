/* SPDX-License-Identifier: GPL-2.0-or-later */
/* segcomctl's commands, each with its name in argv[0]. */
#ifndef SEGCOM_CTL_COMMANDS_H
#define SEGCOM_CTL_COMMANDS_H

extern const char segcom_ctl_usage[];

int segcom_ctl_status(int argc, char **argv);
int segcom_ctl_get(int argc, char **argv);
int segcom_ctl_set(int argc, char **argv);
int segcom_ctl_show(int argc, char **argv);
int segcom_ctl_pattern(int argc, char **argv);
int segcom_ctl_save(int argc, char **argv);
int segcom_ctl_restore(int argc, char **argv);
int segcom_ctl_doctor(int argc, char **argv);
int segcom_ctl_gamma(int argc, char **argv);
int segcom_ctl_tune(int argc, char **argv);

#endif
