// SPDX-License-Identifier: GPL-2.0-or-later

#include <iconv.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "lib/cli.h"
#include "lib/input.h"

int segcom_input_read(struct segcom_input *input, FILE *file, const char *path, size_t limit,
		      struct segcom_error *err)
{
	struct stat st;
	bool regular = !fstat(fileno(file), &st) && S_ISREG(st.st_mode) && st.st_size;
	size_t room = regular ? min_t(u64, st.st_size, limit) : limit;

	*input = (struct segcom_input){};
	if (!regular || (u64)st.st_size <= limit) {
		input->bytes = segcom_zalloc(room + 2, 1);
		input->size = fread(input->bytes, 1, room + 1, file);
	}

	if (ferror(file))
		segcom_refuse(err, "%s: cannot read: %s", path, strerror(errno));
	else if (!input->bytes || input->size > limit)
		segcom_refuse(err, "%s: larger than the limit of %zu KiB", path, limit >> 10);
	else if (!input->size)
		segcom_refuse(err, "%s: the file is empty", path);
	else
		return 0;

	free(input->bytes);
	input->bytes = NULL;

	return -EINVAL;
}

int segcom_input_load(struct segcom_input *input, const char *path, size_t limit,
		      struct segcom_error *err)
{
	FILE *file = fopen(path, "rb");
	int ret;

	*input = (struct segcom_input){};
	if (!file)
		return segcom_refuse(err, "%s: cannot open: %s", path, strerror(errno));
	ret = segcom_input_read(input, file, path, limit, err);
	fclose(file);

	return ret;
}

/* Text in ASCII's range gives UTF-16 away by its zero bytes even without a mark. */
static const char *utf16_kind(const struct segcom_input *input)
{
	const u8 *b = (const u8 *)input->bytes;

	if (input->size < 2)
		return NULL;
	if ((b[0] == 0xff && b[1] == 0xfe) || (b[0] && !b[1]))
		return "UTF-16LE";
	if ((b[0] == 0xfe && b[1] == 0xff) || (!b[0] && b[1]))
		return "UTF-16BE";

	return NULL;
}

static bool to_utf8(struct segcom_input *input, const char *encoding)
{
	size_t in_left = input->size, out_left = 2 * input->size;
	char *text = segcom_zalloc(out_left + 1, 1), *in = input->bytes, *out = text;
	iconv_t converter = iconv_open("UTF-8", encoding);
	bool done = false;

	if (converter != (iconv_t)-1) {
		done = iconv(converter, &in, &in_left, &out, &out_left) != (size_t)-1;
		iconv_close(converter);
	}
	free(input->bytes);
	input->bytes = text;
	input->size = out - text;

	return done;
}

int segcom_input_to_text(struct segcom_input *input, const char *path, struct segcom_error *err)
{
	const char *encoding = utf16_kind(input), *in;
	char *out;

	if ((encoding && !to_utf8(input, encoding)) || memchr(input->bytes, 0, input->size))
		return segcom_refuse(err, "%s: not a text file", path);

	out = input->bytes;
	for (in = out + (strncmp(out, "\xef\xbb\xbf", 3) ? 0 : 3); *in; in++)
		if (in[0] != '\r' || in[1] != '\n')
			*out++ = *in == '\r' ? '\n' : *in;
	*out = '\0';
	input->size = out - input->bytes;

	return 0;
}
