/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A trace or capture in any format, as levels of a panel's pins. */
#ifndef SEGCOM_CAPTURE_H
#define SEGCOM_CAPTURE_H

#include "sim/capture/channels.h"
#include "sim/capture/text.h"

#define SEGCOM_CAPTURE_USAGE \
	"      --map PIN=CHANNEL,...  say which channel is XCK, LP, FLM, FR, D0 and so on\n" \
	"      --samplerate RATE  such as 24MHz, if the capture does not give it\n"

struct segcom_capture {
	struct segcom_text text;
	struct segcom_channels channels;
	struct segcom_vcd_reader *vcd;
	struct segcom_csv_reader *csv;
	struct segcom_session_reader *session;
	FILE *spool;		/* the changes, once they are needed more than once */

	u8 channel[SEGCOM_TFT_PINS];	/* of each pin that is in @wires */
	u64 wires;		/* the pins that have a channel */
	u64 settled;		/* those, and the pins that the user said have none */
	u64 guessed;		/* the pins that were not found by their own name or --map */
	u64 ignored;		/* channels */
	u64 flagged;		/* the pins that are played inverted */
	u64 moving;		/* the channels that carry data, if anything was guessed */
	u64 busy;		/* likewise, those that move at all often */
	struct segcom_signals signals;	/* likewise, what they say of the module */
	bool either_edge;	/* the data is the same at both edges of XCK */
};

/*
 * Reads the header, or returns NULL. @name is @file in messages. @panel names the pins, and may be
 * NULL for an STN panel that is not known yet. All arguments must outlive the capture.
 */
struct segcom_capture *segcom_capture_new(FILE *file, const char *name,
					  const struct segcom_panel *panel,
					  const struct segcom_capture_options *options,
					  struct segcom_error *err);
void segcom_capture_free(struct segcom_capture *capture);

/* Reads all of the file, so that it can be played any number of times. */
int segcom_capture_spool(struct segcom_capture *capture, struct segcom_error *err);
/* Tells @sink the levels at the first time, at each change and at the last time. */
int segcom_capture_play_channels(struct segcom_capture *capture, struct segcom_sink *sink,
				 struct segcom_error *err);
/* The same by pin, after segcom_capture_map(). */
int segcom_capture_play(struct segcom_capture *capture, struct segcom_sink *sink,
			struct segcom_error *err);

#endif
