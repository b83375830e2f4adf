// SPDX-License-Identifier: GPL-2.0-or-later

#include <math.h>
#include <png.h>
#include <stdlib.h>
#include <zlib.h>

#include "lib/apng-write.h"
#include "lib/temporary.h"

#define SIGNATURE	"\x89PNG\r\n\x1a\n"
#define SIGNATURE_BYTES	8
/* A chunk is its length, its type, its data and a checksum. */
#define CHUNK_BYTES	12

/* The chunks of an animation begin with a number from @sequence; others pass NULL. */
static void put_chunk(FILE *file, const char *type, u32 *sequence, const u8 *data, u32 size)
{
	u32 head_size = sequence ? 12 : 8;
	u8 head[12], crc[4];

	png_save_uint_32(head, size + head_size - 8);
	memcpy(head + 4, type, 4);
	png_save_uint_32(head + 8, sequence ? (*sequence)++ : 0);
	png_save_uint_32(crc, crc32(crc32(0, head + 4, head_size - 4), data, size));
	fwrite(head, 1, head_size, file);
	fwrite(data, 1, size, file);
	fwrite(crc, 1, sizeof(crc), file);
}

static void put_control(struct segcom_apng *apng, const struct segcom_png_source *source,
			double seconds)
{
	u32 ticks_per_second = seconds < 6 ? 10000 : 10;
	u8 control[22] = {};

	png_save_uint_32(control, source->width);
	png_save_uint_32(control + 4, source->height);
	png_save_uint_16(control + 16, lround(fmin(fmax(seconds * ticks_per_second, 1), 65535)));
	png_save_uint_16(control + 18, ticks_per_second);
	put_chunk(apng->body, "fcTL", &apng->sequence, control, sizeof(control));
}

static void take_chunks(struct segcom_apng *apng, const u8 *png, size_t size)
{
	for (size_t at = SIGNATURE_BYTES; at < size;) {
		u32 length = png_get_uint_32(png + at);
		const u8 *type = png + at + 4, *data = type + 4;

		if (!memcmp(type, "IHDR", 4))
			memcpy(apng->header, data, sizeof(apng->header));
		else if (!memcmp(type, "IDAT", 4) && apng->pictures)
			put_chunk(apng->body, "fdAT", &apng->sequence, data, length);
		else if (!memcmp(type, "IDAT", 4))
			put_chunk(apng->body, "IDAT", NULL, data, length);
		at += CHUNK_BYTES + length;
	}
}

static int refuse_temporary(const struct segcom_apng *apng, struct segcom_error *err)
{
	return segcom_refuse(err, "%s: temporary file: %s", apng->name, strerror(errno));
}

int segcom_apng_add(struct segcom_apng *apng, const struct segcom_png_source *source,
		    double seconds, struct segcom_error *err)
{
	size_t size = 0;
	char *png = NULL;
	FILE *memory;
	int ret;

	apng->body = apng->body ?: segcom_temporary();
	memory = apng->body ? open_memstream(&png, &size) : NULL;
	if (!memory)
		return refuse_temporary(apng, err);

	ret = segcom_png_write(memory, apng->name, source, err);
	if (fclose(memory) && !ret)
		ret = refuse_temporary(apng, err);
	if (!ret) {
		put_control(apng, source, seconds);
		take_chunks(apng, (const u8 *)png, size);
		apng->pictures++;
		if (fflush(apng->body) || ferror(apng->body))
			ret = refuse_temporary(apng, err);
	}
	free(png);

	return ret;
}

int segcom_apng_write(struct segcom_apng *apng, FILE *file, struct segcom_error *err)
{
	u8 control[8] = {}, intent = PNG_sRGB_INTENT_PERCEPTUAL, block[BUFSIZ];
	size_t size;

	png_save_uint_32(control, apng->pictures);
	fwrite(SIGNATURE, 1, SIGNATURE_BYTES, file);
	put_chunk(file, "IHDR", NULL, apng->header, sizeof(apng->header));
	put_chunk(file, "sRGB", NULL, &intent, 1);
	put_chunk(file, "acTL", NULL, control, sizeof(control));
	rewind(apng->body);
	while ((size = fread(block, 1, sizeof(block), apng->body)))
		fwrite(block, 1, size, file);
	put_chunk(file, "IEND", NULL, control, 0);

	return ferror(apng->body) ? refuse_temporary(apng, err) : 0;
}

void segcom_apng_free(struct segcom_apng *apng)
{
	if (apng->body)
		fclose(apng->body);
	apng->body = NULL;
}
