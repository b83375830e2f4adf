// SPDX-License-Identifier: GPL-2.0-or-later

#include <stdlib.h>

#include "lib/cli.h"
#include "lib/progress.h"
#include "lib/temporary.h"
#include "sim/capture/capture.h"
#include "sim/capture/csv-read.h"
#include "sim/capture/session-read.h"
#include "sim/capture/vcd-read.h"

#define PROGRESS_CHANGES	4096

struct counter {
	struct segcom_sink sink, *next;
	u64 changes;
};

struct change {
	u64 time_ps, levels;
};

struct spooler {
	struct segcom_sink sink;
	FILE *file;
};

struct mapper {
	struct segcom_sink sink, *next;
	u64 pins[SEGCOM_CAPTURE_CHANNELS];
	u64 used, channels, levels;
};

static bool looks_like_csv(const char *head)
{
	head += strspn(head, " \t\r\n");
	while (!strncmp(head, "META ", 5)) {
		head += strcspn(head, "\r\n");
		head += strspn(head, " \t\r\n");
	}

	return *head != '$' && strpbrk(head, ",;\t|") && !strstr(head, "$end");
}

struct segcom_capture *segcom_capture_new(FILE *file, const char *name,
					  const struct segcom_panel *panel,
					  const struct segcom_capture_options *options,
					  struct segcom_error *err)
{
	struct segcom_capture *capture = segcom_zalloc(1, sizeof(*capture));
	struct segcom_text *text = &capture->text;

	capture->channels.panel = panel;
	capture->channels.options = options;
	segcom_text_open(text, file, name);

	if (!memcmp(text->head, "PK\3\4", 4))
		capture->session = segcom_session_reader_new(text, &capture->channels, err);
	else if (looks_like_csv(text->head))
		capture->csv = segcom_csv_reader_new(text, &capture->channels, err);
	else
		capture->vcd = segcom_vcd_reader_new(text, &capture->channels, err);
	if (capture->csv || capture->vcd || capture->session)
		return capture;
	free(capture);

	return NULL;
}

void segcom_capture_free(struct segcom_capture *capture)
{
	if (!capture)
		return;
	if (capture->spool)
		fclose(capture->spool);
	segcom_vcd_reader_free(capture->vcd);
	segcom_csv_reader_free(capture->csv);
	segcom_session_reader_free(capture->session);
	free(capture);
}

static void spool_change(struct segcom_sink *sink, u64 time_ps, u64 levels)
{
	const struct change change = { time_ps, levels };

	fwrite_unlocked(&change, sizeof(change), 1, container_of(sink, struct spooler, sink)->file);
}

static int refuse_spool(const struct segcom_capture *capture, struct segcom_error *err)
{
	return segcom_refuse(err, "%s: temporary file: %s", capture->text.name, strerror(errno));
}

int segcom_capture_spool(struct segcom_capture *capture, struct segcom_error *err)
{
	struct spooler spooler = { .sink.pins = spool_change };
	int ret;

	if (capture->spool)
		return 0;
	spooler.file = segcom_temporary();
	if (!spooler.file)
		return refuse_spool(capture, err);

	ret = segcom_capture_play_channels(capture, &spooler.sink, err);
	capture->spool = spooler.file;
	if (!ret && (fflush(spooler.file) || ferror(spooler.file)))
		return refuse_spool(capture, err);

	return ret;
}

static int play_source(struct segcom_capture *capture, struct segcom_sink *sink,
		       struct segcom_error *err)
{
	struct change change;

	if (!capture->spool && capture->session)
		return segcom_session_reader_play(capture->session, sink, err);
	if (!capture->spool)
		return capture->csv ? segcom_csv_reader_play(capture->csv, sink, err) :
				      segcom_vcd_reader_play(capture->vcd, sink, err);

	rewind(capture->spool);
	while (fread_unlocked(&change, sizeof(change), 1, capture->spool))
		sink->pins(sink, change.time_ps, change.levels);

	return ferror(capture->spool) ? refuse_spool(capture, err) : 0;
}

static void count_change(struct segcom_sink *sink, u64 time_ps, u64 levels)
{
	struct counter *counter = container_of(sink, struct counter, sink);

	if (!(counter->changes++ % PROGRESS_CHANGES))
		segcom_progress("playing the pins, ms:", time_ps / 1000000000);
	counter->next->pins(counter->next, time_ps, levels);
}

int segcom_capture_play_channels(struct segcom_capture *capture, struct segcom_sink *sink,
				 struct segcom_error *err)
{
	struct counter counter = { .sink.pins = count_change, .next = sink };
	int ret = play_source(capture, &counter.sink, err);

	segcom_progress_end();

	return ret;
}

static void map_change(struct segcom_sink *sink, u64 time_ps, u64 channels)
{
	struct mapper *mapper = container_of(sink, struct mapper, sink);

	for (u64 rest = (channels ^ mapper->channels) & mapper->used; rest; rest &= rest - 1)
		mapper->levels ^= mapper->pins[__builtin_ctzll(rest)];
	mapper->channels = channels;
	mapper->next->pins(mapper->next, time_ps, mapper->levels);
}

int segcom_capture_play(struct segcom_capture *capture, struct segcom_sink *sink,
			struct segcom_error *err)
{
	struct mapper mapper = {
		.sink.pins = map_change, .next = sink, .levels = capture->flagged & capture->wires
	};

	for (u32 pin = 0; pin < SEGCOM_TFT_PINS; pin++) {
		if (capture->wires & BIT_ULL(pin)) {
			mapper.pins[capture->channel[pin]] |= BIT_ULL(pin);
			mapper.used |= BIT_ULL(capture->channel[pin]);
		}
	}

	return segcom_capture_play_channels(capture, &mapper.sink, err);
}
