// SPDX-License-Identifier: GPL-2.0-or-later

#include <ctype.h>
#include <png.h>
#include <stdlib.h>

#include "lib/cli.h"
#include "lib/image.h"

int segcom_image_check_size(u32 width, u32 height, const char *path, struct segcom_error *err)
{
	if (!width || !height || (u64)width * height > SEGCOM_IMAGE_MAX_PIXELS)
		return segcom_refuse(err, "%s: %ux%u is outside the limit of 1 to %u pixels", path,
				     width, height, SEGCOM_IMAGE_MAX_PIXELS);

	return 0;
}

static int allocate(struct segcom_image *image, u32 width, u32 height, const char *path,
		    struct segcom_error *err)
{
	if (segcom_image_check_size(width, height, path, err))
		return -EINVAL;
	image->width = width;
	image->height = height;
	image->pixels = segcom_zalloc((size_t)width * height, sizeof(*image->pixels));

	return 0;
}

static int decode_png(struct segcom_image *image, const struct segcom_input *input,
		      const char *path, struct segcom_error *err)
{
	png_image png = { .version = PNG_IMAGE_VERSION };

	if (!png_image_begin_read_from_memory(&png, input->bytes, input->size))
		return segcom_refuse(err, "%s: damaged PNG: %s", path, png.message);
	if (allocate(image, png.width, png.height, path, err)) {
		png_image_free(&png);
		return -EINVAL;
	}

	/* Without the flag, 16-bit files that name no gamma would be taken as linear. */
	png.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
	png.format = PNG_FORMAT_BGRA;
	if (!png_image_finish_read(&png, NULL, image->pixels, 0, NULL))
		return segcom_refuse(err, "%s: damaged PNG: %s", path, png.message);

	for (size_t i = 0; i < (size_t)png.width * png.height; i++) {
		u8 *bgra = (u8 *)&image->pixels[i];

		for (int c = 0; c < 3; c++)
			bgra[c] = segcom_over_white(bgra[c], bgra[3]);
		bgra[3] = 0;
	}

	return 0;
}

struct pnm {
	const u8 *at, *end;
	u32 kind;	/* the digit after the P */
	u32 maxval;
	bool bad;
};

static void pnm_skip(struct pnm *pnm)
{
	for (bool comment = false; pnm->at < pnm->end; pnm->at++) {
		if (*pnm->at == '#' || *pnm->at == '\n' || *pnm->at == '\r')
			comment = *pnm->at == '#';
		else if (!comment && !isspace(*pnm->at))
			break;
	}
}

static u32 pnm_number(struct pnm *pnm, u32 max_digits)
{
	u32 number = 0, digits = 0;

	pnm_skip(pnm);
	for (; digits < max_digits && pnm->at < pnm->end && isdigit(*pnm->at); digits++)
		number = number * 10 + *pnm->at++ - '0';
	pnm->bad |= !digits;

	return number;
}

static u32 pnm_byte(struct pnm *pnm)
{
	pnm->bad |= pnm->at == pnm->end;

	return pnm->bad ? 0 : *pnm->at++;
}

static u32 pnm_sample(struct pnm *pnm, u32 x)
{
	u32 value;

	/* In a bitmap, 1 is black. */
	if (pnm->kind == 1) {
		value = 1 - pnm_number(pnm, 1);
	} else if (pnm->kind == 4) {
		value = !((x % 8 ? pnm->at[-1] : pnm_byte(pnm)) & 0x80 >> x % 8);
	} else if (pnm->kind < 4) {
		value = pnm_number(pnm, 9);
	} else {
		value = pnm_byte(pnm);
		if (pnm->maxval > 255)
			value = value << 8 | pnm_byte(pnm);
	}
	pnm->bad |= value > pnm->maxval;

	return pnm->bad ? 0 : DIV_ROUND_CLOSEST(value * 255, pnm->maxval);
}

static int decode_pnm(struct segcom_image *image, const struct segcom_input *input,
		      const char *path, struct segcom_error *err)
{
	const u8 *bytes = (const u8 *)input->bytes;
	struct pnm pnm = { .at = bytes + 2, .end = bytes + input->size, .kind = bytes[1] - '0' };
	u32 width = pnm_number(&pnm, 9), height = pnm_number(&pnm, 9);

	pnm.maxval = pnm.kind % 3 == 1 ? 1 : pnm_number(&pnm, 9);
	if (pnm.bad || !pnm.maxval || pnm.maxval > 65535 || !isspace(pnm_byte(&pnm)))
		return segcom_refuse(err, "%s: damaged PNM header", path);
	if (allocate(image, width, height, path, err))
		return -EINVAL;

	/* A header written in text mode ends in CR LF; the length tells that from a pixel of 10. */
	if (pnm.kind > 3 && pnm.at[-1] == '\r' && *pnm.at == '\n') {
		u64 row = pnm.kind == 4 ? DIV_ROUND_UP(width, 8) :
			  (u64)width * (pnm.kind == 6 ? 3 : 1) * (pnm.maxval > 255 ? 2 : 1);

		pnm.at += (u64)(pnm.end - pnm.at) > row * height;
	}

	for (u32 i = 0; i < width * height; i++) {
		u32 pixel = pnm_sample(&pnm, i % width);

		if (pnm.kind % 3) {
			pixel *= 0x010101;
		} else {
			pixel = pixel << 8 | pnm_sample(&pnm, 0);
			pixel = pixel << 8 | pnm_sample(&pnm, 0);
		}
		if (pnm.bad)
			return segcom_refuse(err, "%s: pixel %u of row %u is missing or not within 0 to %u",
					     path, i % width, i / width, pnm.maxval);
		image->pixels[i] = pixel;
	}

	return 0;
}

static bool is_pnm(const struct segcom_input *input)
{
	return input->size > 2 && input->bytes[0] == 'P' &&
	       input->bytes[1] >= '1' && input->bytes[1] <= '6';
}

static bool is_png(const struct segcom_input *input)
{
	return input->size >= 8 && !png_sig_cmp((png_const_bytep)input->bytes, 0, 8);
}

int segcom_image_decode(struct segcom_image *image, const struct segcom_input *input,
			const char *path, struct segcom_error *err)
{
	int ret;

	*image = (struct segcom_image){};
	if (is_png(input))
		ret = decode_png(image, input, path, err);
	else if (is_pnm(input))
		ret = decode_pnm(image, input, path, err);
	else
		ret = segcom_refuse(err, "%s: neither PNG nor PNM", path);

	if (ret) {
		free(image->pixels);
		image->pixels = NULL;
	}

	return ret;
}

int segcom_image_decode_saved(struct segcom_image *image, struct segcom_input *input,
			      const char *path, const char *others, struct segcom_error *err)
{
	/* Plain PNM is text, and an editor may have saved it with a byte-order mark. */
	if (!is_png(input) && !is_pnm(input))
		segcom_input_to_text(input, path, err);
	if (*others && !is_png(input) && !is_pnm(input))
		return segcom_refuse(err, "%s: not a %sPNG or PNM file", path, others);

	return segcom_image_decode(image, input, path, err);
}

int segcom_image_load(struct segcom_image *image, const char *path, struct segcom_error *err)
{
	struct segcom_input input;
	int ret = segcom_input_load(&input, path, SEGCOM_IMAGE_MAX_FILE_SIZE, err);

	if (ret)
		return ret;
	ret = segcom_image_decode_saved(image, &input, path, "", err);
	free(input.bytes);

	return ret;
}
