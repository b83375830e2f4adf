/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads a value change dump from any source as a stream, in fixed memory. */
#ifndef SEGCOM_VCD_READ_H
#define SEGCOM_VCD_READ_H

#include "core/error.h"
#include "core/panel.h"
#include "sim/pins.h"

struct segcom_vcd_reader;

/* Reads the header, or returns NULL. @name is @file in messages; @panel names the wires. */
struct segcom_vcd_reader *segcom_vcd_reader_new(FILE *file, const char *name,
						const struct segcom_panel *panel,
						struct segcom_error *err);
/* The pins that the trace has a wire for. */
u64 segcom_vcd_reader_wires(const struct segcom_vcd_reader *vcd);
/* Refuses a trace that lacks one of @wires. */
int segcom_vcd_reader_require(const struct segcom_vcd_reader *vcd, u64 wires,
			      struct segcom_error *err);
/* Tells @sink the levels at the first time, at each change and at the last time; x and z are 0. */
int segcom_vcd_reader_play(struct segcom_vcd_reader *vcd, struct segcom_sink *sink,
			   struct segcom_error *err);
void segcom_vcd_reader_free(struct segcom_vcd_reader *vcd);

#endif
