/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the parts of segcomctl doctor share. */
#ifndef SEGCOM_CTL_DOCTOR_H
#define SEGCOM_CTL_DOCTOR_H

#include "ctl/live-tree.h"

/* A finding, which fails the run, and then what to do about it. */
__printf(1, 2) void segcom_doctor_problem(const char *fmt, ...);
__printf(1, 2) void segcom_doctor_advise(const char *fmt, ...);

/* A module need not be loaded unless it is @wanted_now. */
void segcom_doctor_module(const char *name, bool wanted_now);
void segcom_doctor_firmware(const char *name);
void segcom_doctor_udev_rule(void);
void segcom_doctor_core_clock(const struct segcom_live_tree *live);

#endif
