// SPDX-License-Identifier: GPL-2.0-or-later

#include <ctype.h>

#include "sim/capture/text.h"

static int next_byte(struct segcom_text *text)
{
	return text->first_used < text->first_length ? (u8)text->first[text->first_used++] :
						       getc_unlocked(text->file);
}

/* One unit of UTF-16 at a time. No name that matters lies beyond those. */
static size_t read_utf16(struct segcom_text *text, char *to, size_t size)
{
	size_t length = 0;

	while (length + 3 <= size) {
		int one = next_byte(text), other = one == EOF ? EOF : next_byte(text);
		u32 unit, more;

		if (other == EOF)
			break;
		unit = text->big_endian ? one << 8 | other : other << 8 | one;
		more = (unit >= 0x80) + (unit >= 0x800);
		to[length++] = (more ? 0xff80 >> more & 0xff : 0) | unit >> 6 * more;
		while (more--)
			to[length++] = 0x80 | (unit >> 6 * more & 0x3f);
	}

	return length;
}

static size_t read_file(struct segcom_text *text, char *to, size_t size)
{
	size_t got = 0;

	if (text->utf16) {
		got = read_utf16(text, to, size);
	} else {
		while (got < size && text->first_used < text->first_length)
			to[got++] = next_byte(text);
		got += fread(to + got, 1, size - got, text->file);
	}
	if (ferror(text->file) && !text->error)
		text->error = errno ?: EIO;

	return got;
}

void segcom_text_open(struct segcom_text *text, FILE *file, const char *name)
{
	char *first = text->first;

	*text = (struct segcom_text){ .file = file, .name = name };
	text->first_length = fread(first, 1, sizeof(text->first), file);

	if (!memcmp(first, "\xef\xbb\xbf", 3))
		text->first_used = 3;
	else if (!memcmp(first, "\xff\xfe", 2) || !memcmp(first, "\xfe\xff", 2))
		text->first_used = 2;
	text->utf16 = text->first_used == 2 || (text->first_length == 4 && !first[0] != !first[1] &&
						!first[0] == !first[2] && !first[1] == !first[3]);
	text->big_endian = !first[0] || (u8)first[0] == 0xfe;

	text->head_length = read_file(text, text->head, SEGCOM_TEXT_HEAD_BYTES);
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
