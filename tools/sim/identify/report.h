/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What identify tells of a capture: what it found, what it had to guess, and what is left over. */
#ifndef SEGCOM_IDENTIFY_REPORT_H
#define SEGCOM_IDENTIFY_REPORT_H

#include "sim/identify/guess.h"

struct segcom_identification {
	const char *input, *output, *picture;
	char beside[PATH_MAX];
	struct segcom_capture_options options;
	struct segcom_choices given;
	enum segcom_clocking clocking;
	u32 bus_width;

	struct segcom_capture *capture;
	struct segcom_measurement m;
	struct segcom_guess guess;
	struct segcom_panel panel;
};

void segcom_report_findings(const struct segcom_identification *job, FILE *file);
void segcom_report_doubts(const struct segcom_identification *job, FILE *file);
/* Prints each thing in the capture that the description does not explain, and counts them. */
u32 segcom_report_unexplained(const struct segcom_identification *job, FILE *file);

#endif
