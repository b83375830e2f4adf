/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The channels of a capture, and what their names and the user say of them. */
#ifndef SEGCOM_CAPTURE_CHANNELS_H
#define SEGCOM_CAPTURE_CHANNELS_H

#include "base/error.h"
#include "sim/capture/pin-names.h"

#define SEGCOM_CAPTURE_CHANNELS	64
#define SEGCOM_NO_CHANNEL	(-1)
/* 26 days, which leaves room to subtract any two times. */
#define SEGCOM_MAX_TIME_PS	BIT_ULL(61)

/* What the command line says of a capture. All zero leaves everything to the file. */
struct segcom_capture_options {
	char map[SEGCOM_TFT_PINS][2][SEGCOM_NAME_BYTES];	/* a pin's name, its channel's */
	u32 mapped;
	double rate_hz;
	const char *ignored;	/* names of channels, between commas; or NULL */
	const enum segcom_clocking *clocking;	/* of a panel that is not known; or NULL */
};

struct segcom_channels {
	const struct segcom_panel *panel;	/* names the pins; NULL for any STN panel */
	const struct segcom_capture_options *options;
	u32 count;
	bool overflowed;	/* some wires found no room */
	char name[SEGCOM_CAPTURE_CHANNELS][SEGCOM_NAME_BYTES];
	u32 distance[SEGCOM_CAPTURE_CHANNELS];	/* of several with one name, the nearest counts */
	double rate_hz;		/* 0 if not known */
	double time_unit_ps;	/* of a CSV file's first column, if that was taken for times */
	u64 sample_ps;		/* how far a time between two edges may be off; 0 if exact */
};

/* These take the argument of --map and of --samplerate. */
int segcom_capture_options_map(struct segcom_capture_options *options, const char *text,
			       struct segcom_error *err);
int segcom_capture_options_rate(struct segcom_capture_options *options, const char *text,
				struct segcom_error *err);
/* Reads "24000000", "24M" or "12,5 MHz", up to @end. Returns 0 if there is no such rate. */
double segcom_rate_parse(const char *text, const char **end);

/* Finds room for a wire @depth scopes deep. Returns its channel, or SEGCOM_NO_CHANNEL. */
int segcom_channels_add(struct segcom_channels *channels, const char *name, u32 depth);
int segcom_channels_find(const struct segcom_channels *channels, const char *name);
/* The file gives @rate_hz, or 0, and has rounded its times to @unit_ps. */
void segcom_channels_set_rate(struct segcom_channels *channels, double rate_hz, u64 unit_ps);

#endif
