/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the guest tells the host. capture.py has the same in Python. */
#ifndef SEGCOM_BED_RECORD_H
#define SEGCOM_BED_RECORD_H

#include <linux/types.h>

enum segcom_bed_kind {
	SEGCOM_BED_TRANSFER,	/* chip select falls; the bytes, at @value Hz */
	SEGCOM_BED_DONE,	/* it has risen; the same buffer as it is by now */
	SEGCOM_BED_PINS,	/* levels from now on, in @value */
	SEGCOM_BED_TEXT,	/* written to /dev/bed */
	SEGCOM_BED_WAITING,	/* the guest stands still until the host has written to it */
	SEGCOM_BED_END,		/* the machine is off */
	SEGCOM_BED_PRU_PINS,	/* as SEGCOM_BED_PINS, but written by run-pru */
	SEGCOM_BED_DAC,		/* @value: an output's number, then 32 bits of microvolts */
	SEGCOM_BED_STUCK,	/* a transfer after whose bytes chip select stays low */
	SEGCOM_BED_RELEASED,	/* until now */
	SEGCOM_BED_SCANOUT,	/* a DPI port begins a frame at @value Hz: a segcom_bed_scanout */
	SEGCOM_BED_SCANNED,	/* it has ended or broken off; the same memory as it is by now */
};

/* Little-endian, and followed by @len bytes. */
struct segcom_bed_record {
	__u16 kind;
	__u16 word_bits;
	__u32 len;
	__u64 time_ns;
	__u64 value;
};

/* Followed by the pixels. The frame begins with its vertical blanking. */
struct segcom_bed_scanout {
	__u32 width, height, pitch;	/* in pixels; a height of 0 is all black */
	__u32 row_samples, total_rows;
	__u32 divider;			/* of vc4's pixel clock, in 4096ths; else 0 */
};

/* The PRU subsystem's memory: RAM above that which Linux is given. tree.py has the same. */
#define SEGCOM_BED_PRUSS	0x3e300000

/* To run-pru: catch up with @time_ns, and then take the rest. It answers with a mask of events. */
struct segcom_bed_pru_step {
	__u64 time_ns;
	__u64 levels;		/* of the pins that are not R30's */
	__u32 core;
	__u32 control;		/* written to the core's control register */
	__u32 control_written;
	__u32 unused;
};

#endif
