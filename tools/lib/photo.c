// SPDX-License-Identifier: GPL-2.0-or-later

#include <stb/stb_image.h>
#include <stdlib.h>

#include "lib/photo.h"
#include "lib/cli.h"

#define JPEG_APP1		0xe1
#define JPEG_SCAN		0xda
#define EXIF_ORIENTATION	0x112
#define EXIF_ENTRY_BYTES	12

static const char *format_of(const struct segcom_input *input)
{
	if (!strncmp(input->bytes, "\xff\xd8", 2))
		return "JPEG";
	if (!strncmp(input->bytes, "GIF8", 4))
		return "GIF";

	return strncmp(input->bytes, "BM", 2) ? NULL : "BMP";
}

/* 0 beyond the end. */
static u32 tiff_number(const u8 *tiff, size_t size, u64 at, u32 bytes)
{
	u32 value = 0;

	for (u32 i = 0; at + bytes <= size && i < bytes; i++)
		value = value << 8 | tiff[at + (*tiff == 'M' ? i : bytes - 1 - i)];

	return value;
}

static u32 tiff_orientation(const u8 *tiff, size_t size)
{
	u64 at = tiff_number(tiff, size, 4, 4);

	for (u32 left = tiff_number(tiff, size, at, 2); left--; at += EXIF_ENTRY_BYTES)
		if (tiff_number(tiff, size, at + 2, 2) == EXIF_ORIENTATION)
			return tiff_number(tiff, size, at + 10, 2);

	return 1;
}

/* EXIF's: 1 is upright; 2 to 4 are mirrored, and 5 to 8 transposed as well. */
static u32 orientation_of(const struct segcom_input *input)
{
	const u8 *bytes = (const u8 *)input->bytes;

	for (size_t at = 2; at + 10 < input->size && bytes[at] == 0xff &&
	     bytes[at + 1] != JPEG_SCAN; at += 2 + (bytes[at + 2] << 8 | bytes[at + 3])) {
		if (bytes[at + 1] == JPEG_APP1 && !memcmp(bytes + at + 4, "Exif\0", 6)) {
			u32 found = tiff_orientation(bytes + at + 10, input->size - at - 10);

			return found >= 1 && found <= 8 ? found : 1;
		}
	}

	return 1;
}

static void place(struct segcom_image *image, const u8 *rgba, u32 width, u32 height,
		  u32 orientation)
{
	bool transposed = orientation > 4;
	bool from_right = (orientation - 1) % 4 == 1 || (orientation - 1) % 4 == 2;
	bool from_below = (orientation - 1) % 4 >= 2;

	image->width = transposed ? height : width;
	image->height = transposed ? width : height;
	image->pixels = segcom_zalloc((size_t)width * height, sizeof(*image->pixels));
	for (u32 i = 0; i < width * height; i++, rgba += 4) {
		u32 x = transposed ? i / width : i % width, y = transposed ? i % width : i / width;
		u32 pixel = 0;

		for (u32 c = 0; c < 3; c++)
			pixel = pixel << 8 | segcom_over_white(rgba[c], rgba[3]);
		image->pixels[(from_below ? image->height - 1 - y : y) * image->width +
			      (from_right ? image->width - 1 - x : x)] = pixel;
	}
}

/* stb takes zeros for what a file lacks, so it is given one that notices. */
struct source {
	const struct segcom_input *input;
	size_t at;
	bool ran_out;
};

static int source_read(void *data, char *to, int size)
{
	struct source *source = data;
	size_t got = min_t(size_t, size, source->input->size - source->at);

	memcpy(to, source->input->bytes + source->at, got);
	source->at += got;
	source->ran_out |= size && !got;

	return got;
}

static void source_skip(void *data, int bytes)
{
	struct source *source = data;

	source->at = clamp_t(s64, (s64)source->at + bytes, 0, source->input->size);
}

static int source_ended(void *data)
{
	const struct source *source = data;

	return source->at == source->input->size;
}

static int decode(struct segcom_image *image, const struct segcom_input *input, const char *path,
		  struct segcom_error *err)
{
	static const stbi_io_callbacks callbacks = { source_read, source_skip, source_ended };
	const u8 *bytes = (const u8 *)input->bytes;
	struct source source = { .input = input };
	int width = 0, height = 0, channels;
	u8 *rgba;

	/* A BMP that is stored from the top has a negative height. */
	if (stbi_info_from_memory(bytes, input->size, &width, &height, &channels) &&
	    segcom_image_check_size(width, llabs(height), path, err))
		return -EINVAL;
	rgba = stbi_load_from_callbacks(&callbacks, &source, &width, &height, &channels, 4);
	if (!rgba || source.ran_out) {
		const char *why = rgba ? "it is cut short" : stbi_failure_reason();

		stbi_image_free(rgba);
		return segcom_refuse(err, "%s: a damaged %s, or a kind that is not supported (%s)",
				     path, format_of(input), why);
	}
	place(image, rgba, width, height, *bytes == 0xff ? orientation_of(input) : 1);
	stbi_image_free(rgba);

	return 0;
}

int segcom_photo_load(struct segcom_image *image, const char *path, struct segcom_error *err)
{
	struct segcom_input input;
	int ret = segcom_input_load(&input, path, SEGCOM_IMAGE_MAX_FILE_SIZE, err);

	if (ret)
		return ret;
	if (format_of(&input))
		ret = decode(image, &input, path, err);
	else
		ret = segcom_image_decode_saved(image, &input, path, "JPEG, GIF, BMP, ", err);
	free(input.bytes);

	return ret;
}
