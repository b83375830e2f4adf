/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads a value change dump from any source as a stream, in fixed memory. */
#ifndef SEGCOM_VCD_READ_H
#define SEGCOM_VCD_READ_H

#include "sim/capture/channels.h"
#include "sim/capture/text.h"

struct segcom_vcd_reader;

/* Reads the header and adds its one-bit wires to @channels, or returns NULL. */
struct segcom_vcd_reader *segcom_vcd_reader_new(struct segcom_text *text,
						struct segcom_channels *channels,
						struct segcom_error *err);
/* Tells @sink the channels at the first time, each change and the last time; x and z are 0. */
int segcom_vcd_reader_play(struct segcom_vcd_reader *vcd, struct segcom_sink *sink,
			   struct segcom_error *err);
void segcom_vcd_reader_free(struct segcom_vcd_reader *vcd);

#endif
