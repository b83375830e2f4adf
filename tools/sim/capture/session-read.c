// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A session has a text called "metadata", and the samples in the files CAPTUREFILE-1,
 * CAPTUREFILE-2 and so on; the oldest have just CAPTUREFILE. Probe n is bit n - 1 of a sample.
 */

#include <math.h>
#include <minizip/unzip.h>
#include <stdlib.h>

#include "lib/cli.h"
#include "lib/temporary.h"
#include "sim/capture/session-read.h"

#define BUFFER_BYTES	65536

struct segcom_session_reader {
	const char *name;
	const struct segcom_channels *channels;
	unzFile zip;
	char samples_name[64];
	u32 sample_bytes;
	u8 bit[SEGCOM_CAPTURE_CHANNELS];	/* of each channel */
	u64 samples, last;
	u64 told;				/* the last sample, as levels of channels */
	char buffer[BUFFER_BYTES + 1];
};

/* The list of files is at the end, and the session may come through a pipe. */
static int open_zip(struct segcom_session_reader *s, struct segcom_text *text,
		    struct segcom_error *err)
{
	FILE *copy = segcom_temporary();
	char path[32];
	size_t got;

	while (copy && (got = segcom_text_read(text, s->buffer, BUFFER_BYTES)))
		fwrite(s->buffer, 1, got, copy);
	if (!copy || fflush(copy) || ferror(copy) || text->error) {
		segcom_refuse(err, "%s: %s%s", s->name, text->error ? "" : "temporary file: ",
			      strerror(text->error ?: errno));
	} else {
		snprintf(path, sizeof(path), "/proc/self/fd/%d", fileno(copy));
		s->zip = unzOpen64(path);
		if (!s->zip)
			segcom_refuse(err, "%s: a ZIP file that is damaged or cut short", s->name);
	}
	if (copy)
		fclose(copy);

	return s->zip ? 0 : -EINVAL;
}

static bool open_member(struct segcom_session_reader *s, const char *name)
{
	return unzLocateFile(s->zip, name, 1) == UNZ_OK && unzOpenCurrentFile(s->zip) == UNZ_OK;
}

static int read_setting(struct segcom_session_reader *s, const char *line,
			struct segcom_channels *channels, double *rate_hz, struct segcom_error *err)
{
	u32 probe, count = channels->count;
	int used = 0;

	if (sscanf(line, "capturefile = %63s", s->samples_name) == 1 ||
	    sscanf(line, "unitsize = %9u", &s->sample_bytes) == 1)
		return 0;
	if (sscanf(line, "probe%9u = %n", &probe, &used) == 1 && used) {
		if (!probe || probe > SEGCOM_CAPTURE_CHANNELS)
			return segcom_refuse(err, "%s: a capture may have %u channels at most",
					     s->name, SEGCOM_CAPTURE_CHANNELS);
		if (count == SEGCOM_CAPTURE_CHANNELS ||
		    segcom_channels_add(channels, line + used, 0) != (int)count)
			return segcom_refuse(err, "%s: probe %u has the name of an earlier one",
					     s->name, probe);
		s->bit[count] = probe - 1;
	} else if (!strncmp(line, "samplerate", strlen("samplerate")) && strchr(line, '=')) {
		*rate_hz = segcom_rate_parse(strchr(line, '=') + 1, NULL);
	}

	return 0;
}

static int read_metadata(struct segcom_session_reader *s, struct segcom_channels *channels,
			 struct segcom_error *err)
{
	double rate_hz = 0;
	int length;

	if (!open_member(s, "metadata"))
		return segcom_refuse(err, "%s: a ZIP file, but no sigrok session; export the capture as VCD or CSV",
				     s->name);
	length = unzReadCurrentFile(s->zip, s->buffer, BUFFER_BYTES);
	if (length < 0 || unzCloseCurrentFile(s->zip) != UNZ_OK)
		return segcom_refuse(err, "%s: its metadata is damaged", s->name);
	s->buffer[length] = 0;
	for (char *rest = s->buffer; rest;)
		if (read_setting(s, strsep(&rest, "\r\n"), channels, &rate_hz, err))
			return -EINVAL;

	if (!channels->count || !s->sample_bytes || s->sample_bytes > sizeof(u64))
		return segcom_refuse(err, "%s: the session has no logic channels, or more than %u",
				     s->name, SEGCOM_CAPTURE_CHANNELS);
	segcom_channels_set_rate(channels, rate_hz, 0);
	if (!channels->rate_hz)
		return segcom_refuse(err, "%s: the session does not give its sample rate; use --samplerate",
				     s->name);

	return 0;
}

struct segcom_session_reader *segcom_session_reader_new(struct segcom_text *text,
							struct segcom_channels *channels,
							struct segcom_error *err)
{
	struct segcom_session_reader *s = segcom_zalloc(1, sizeof(*s));

	s->name = text->name;
	s->channels = channels;
	if (!open_zip(s, text, err) && !read_metadata(s, channels, err))
		return s;
	segcom_session_reader_free(s);

	return NULL;
}

void segcom_session_reader_free(struct segcom_session_reader *session)
{
	if (session && session->zip)
		unzClose(session->zip);
	free(session);
}

static u64 time_of(const struct segcom_session_reader *s, u64 sample)
{
	return fmin(round(sample * (1e12 / s->channels->rate_hz)), SEGCOM_MAX_TIME_PS);
}

static void play_sample(struct segcom_session_reader *s, u64 sample, struct segcom_sink *sink)
{
	if (!s->samples || sample != s->last) {
		s->told = 0;
		for (u32 i = 0; i < s->channels->count; i++)
			s->told |= (sample >> s->bit[i] & 1) << i;
		sink->pins(sink, time_of(s, s->samples), s->told);
	}
	s->last = sample;
	s->samples++;
}

static bool play_member(struct segcom_session_reader *s, struct segcom_sink *sink)
{
	const u32 size = s->sample_bytes;
	int got;

	do {
		got = unzReadCurrentFile(s->zip, s->buffer, rounddown(BUFFER_BYTES, size));
		for (int at = 0; at + (int)size <= got; at += size) {
			u64 sample = 0;

			memcpy(&sample, s->buffer + at, size);
			play_sample(s, sample, sink);
		}
	} while (got > 0 && got % size == 0);

	return unzCloseCurrentFile(s->zip) == UNZ_OK && !got;
}

/* The highest number that a part of the samples has. */
static u32 last_part(struct segcom_session_reader *s)
{
	size_t len = strlen(s->samples_name);
	char name[sizeof(s->samples_name) + 16] = "";
	u32 last = 0, part;
	unz_file_info file;

	for (int ret = unzGoToFirstFile(s->zip); ret == UNZ_OK; ret = unzGoToNextFile(s->zip)) {
		ret = unzGetCurrentFileInfo(s->zip, &file, name, sizeof(name) - 1, NULL, 0, NULL,
					    0);
		if (ret == UNZ_OK && !strncmp(name, s->samples_name, len) &&
		    sscanf(name + len, "-%9u", &part) == 1)
			last = max(last, part);
	}

	return last;
}

int segcom_session_reader_play(struct segcom_session_reader *s, struct segcom_sink *sink,
			       struct segcom_error *err)
{
	bool whole = true;

	if (open_member(s, s->samples_name)) {
		whole = play_member(s, sink);
	} else {
		for (u32 part = 1, last = last_part(s); whole && part <= last; part++) {
			char name[sizeof(s->samples_name) + 16];

			snprintf(name, sizeof(name), "%s-%u", s->samples_name, part);
			whole = open_member(s, name) && play_member(s, sink);
		}
	}
	if (!whole || !s->samples)
		return segcom_refuse(err, "%s: its samples are damaged or missing", s->name);
	sink->pins(sink, time_of(s, s->samples - 1), s->told);

	return 0;
}
