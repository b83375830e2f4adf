/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads a logic analyser's CSV export as a stream, in fixed memory. */
#ifndef SEGCOM_CSV_READ_H
#define SEGCOM_CSV_READ_H

#include "sim/capture/channels.h"
#include "sim/capture/text.h"

struct segcom_csv_reader;

/* Reads up to the first samples and fills in @channels, or returns NULL. */
struct segcom_csv_reader *segcom_csv_reader_new(struct segcom_text *text,
						struct segcom_channels *channels,
						struct segcom_error *err);
/*
 * Tells @sink the channels' levels at the first time, at each change and at the last time. If the
 * sample rate is not known, the least step between rows then stands for the sample period.
 */
int segcom_csv_reader_play(struct segcom_csv_reader *csv, struct segcom_sink *sink,
			   struct segcom_error *err);
void segcom_csv_reader_free(struct segcom_csv_reader *csv);

#endif
