// SPDX-License-Identifier: GPL-2.0-or-later

#include <ctype.h>

#include "sim/capture/text.h"

/* All that matters in a capture is ASCII, so UTF-16 only needs its zero bytes dropped. */
static size_t drop_zeros(char *bytes, size_t length)
{
	size_t kept = 0;

	for (size_t i = 0; i < length; i++)
		if (bytes[i])
			bytes[kept++] = bytes[i];

	return kept;
}

static size_t read_file(struct segcom_text *text, char *to, size_t size)
{
	size_t got, kept;

	do {
		got = fread(to, 1, size, text->file);
		kept = text->utf16 ? drop_zeros(to, got) : got;
	} while (got && !kept);
	if (ferror(text->file) && !text->error)
		text->error = errno ?: EIO;

	return kept;
}

void segcom_text_open(struct segcom_text *text, FILE *file, const char *name)
{
	char *head = text->head;
	size_t mark = 0;

	*text = (struct segcom_text){ .file = file, .name = name };
	text->head_length = read_file(text, head, SEGCOM_TEXT_HEAD_BYTES);

	if (!memcmp(head, "\xef\xbb\xbf", 3))
		mark = 3;
	else if (!memcmp(head, "\xff\xfe", 2) || !memcmp(head, "\xfe\xff", 2))
		mark = 2;
	text->utf16 = mark == 2 || (text->head_length >= 4 && !head[0] != !head[1] &&
				    !head[0] == !head[2] && !head[1] == !head[3]);

	text->head_length -= mark;
	memmove(head, head + mark, text->head_length);
	if (text->utf16)
		text->head_length = drop_zeros(head, text->head_length);
	head[text->head_length] = 0;
}

size_t segcom_text_read(struct segcom_text *text, char *to, size_t size)
{
	size_t length = min(size, text->head_length - text->head_used);

	if (!length)
		return text->error ? 0 : read_file(text, to, size);
	memcpy(to, text->head + text->head_used, length);
	text->head_used += length;

	return length;
}

char *segcom_text_printable(char *to, size_t size, const char *from)
{
	size_t i;

	for (i = 0; i + 1 < size && from[i]; i++)
		to[i] = isprint((unsigned char)from[i]) ? from[i] : '?';
	to[i] = 0;

	return to;
}
