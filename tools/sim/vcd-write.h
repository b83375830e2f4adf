/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SEGCOM_VCD_WRITE_H
#define SEGCOM_VCD_WRITE_H

#include "panel/panel.h"
#include "sim/pins.h"

/* A sink that writes a trace, to the nanosecond. */
struct segcom_vcd_writer {
	struct segcom_sink sink;
	FILE *file;
	u64 flagged;	/* the pins that are written inverted */
	u64 wires, levels;
	u64 time_ns;
};

/* Writes the header for @panel's data lines and all control wires, every one low at time 0. */
void segcom_vcd_writer_init_panel(struct segcom_vcd_writer *vcd, FILE *file,
				  const struct segcom_panel *panel, u64 flagged);
/* Lets the last levels last until @time_ps. */
void segcom_vcd_writer_end(struct segcom_vcd_writer *vcd, u64 time_ps);

#endif
