/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads the logic channels of a sigrok session, which is a ZIP file. */
#ifndef SEGCOM_CAPTURE_SESSION_READ_H
#define SEGCOM_CAPTURE_SESSION_READ_H

#include "sim/capture/channels.h"
#include "sim/capture/text.h"

struct segcom_session_reader;

/* Adds its channels to @channels, or returns NULL. */
struct segcom_session_reader *segcom_session_reader_new(struct segcom_text *text,
							struct segcom_channels *channels,
							struct segcom_error *err);
int segcom_session_reader_play(struct segcom_session_reader *session, struct segcom_sink *sink,
			       struct segcom_error *err);
void segcom_session_reader_free(struct segcom_session_reader *session);

#endif
