// SPDX-License-Identifier: GPL-2.0-or-later

#include <png.h>
#include <stdlib.h>

#include "lib/cli.h"
#include "lib/png-write.h"

struct failure {
	const char *name;
	struct segcom_error *err;
};

static void fail(png_structp png, png_const_charp message)
{
	const struct failure *failure = png_get_error_ptr(png);

	segcom_refuse(failure->err, "%s: %s", failure->name,
		      ferror(png_get_io_ptr(png)) ? strerror(errno) : message);
	png_longjmp(png, 1);
}

static int write_rows(png_structp png, png_infop info, const struct segcom_png_source *source,
		      u8 *bytes)
{
	if (setjmp(png_jmpbuf(png)))
		return -EIO;

	png_set_IHDR(png, info, source->width, source->height, 8,
		     source->channels == 1 ? PNG_COLOR_TYPE_GRAY : PNG_COLOR_TYPE_RGB,
		     PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
	png_set_sRGB(png, info, PNG_sRGB_INTENT_PERCEPTUAL);
	png_write_info(png, info);
	for (u32 y = 0; y < source->height; y++) {
		source->row(source, y, bytes);
		png_write_row(png, bytes);
	}
	png_write_end(png, info);

	return 0;
}

int segcom_png_write(FILE *file, const char *name, const struct segcom_png_source *source,
		     struct segcom_error *err)
{
	struct failure failure = { name, err };
	png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
	png_infop info = png ? png_create_info_struct(png) : NULL;
	u8 *bytes = segcom_zalloc(source->width, source->channels);
	int ret;

	if (info) {
		png_init_io(png, file);
		png_set_error_fn(png, &failure, fail, NULL);
		ret = write_rows(png, info, source, bytes);
	} else {
		ret = segcom_refuse(err, "%s: libpng could not be set up", name);
	}
	png_destroy_write_struct(&png, &info);
	free(bytes);

	return ret;
}
